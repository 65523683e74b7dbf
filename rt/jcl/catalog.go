package jcl

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cobgen/cobgen/rt"
)

// A catalog is the folder in which data sets are files of their own names.
type catalog struct {
	dir   string
	names []string // of what it held at the job's start, in order
}

const lastGeneration = 9999

func (c *catalog) list() error {
	if c.dir == "" {
		return nil
	}
	entries, err := os.ReadDir(c.dir)
	if err != nil {
		return fmt.Errorf("the folder of data sets: %w", err)
	}
	for _, entry := range entries {
		c.names = append(c.names, entry.Name())
	}
	return nil
}

func (c *catalog) find(set DataSet, output bool) (*place, error) {
	if !filepath.IsLocal(filepath.FromSlash(set.Path)) {
		advice := "bind it"
		if strings.Contains(set.Name, "&") {
			advice += ", or give its symbols values with --set when the program is built"
		}
		return nil, fmt.Errorf("the name %s cannot be that of a file in %s: %s", set.Name, c.dir, advice)
	}
	p, generations := new(place), c.generations(set.Path)
	names := []string{set.Path}
	switch latest := len(generations) - 1; {
	case set.Kind == Generation && set.Generation > 0:
		number := set.Generation
		if latest >= 0 {
			number += generationOf(generations[latest], set.Path)
		}
		if number > lastGeneration {
			p.fault = fmt.Errorf("%s would be beyond generation %d", set.Name, lastGeneration)
		}
		names[0] = fmt.Sprintf("%s.G%04dV00", set.Path, number)
	case set.Kind == Generation && latest+set.Generation < 0:
		p.fault = fmt.Errorf("%s does not exist: %s holds %d of its generations", set.Name, c.dir, len(generations))
	case set.Kind == Generation:
		names[0] = generations[latest+set.Generation]
	case latest >= 0 && !output && !slices.Contains(c.names, set.Path): // a group's own name means them all
		names = generations
		slices.Reverse(names)
	case strings.Contains(set.Path, "/"):
		p.library = filepath.Dir(filepath.Join(c.dir, set.Path))
	}
	for _, name := range names {
		p.files = append(p.files, rt.File{Path: filepath.Join(c.dir, name)})
	}
	p.cataloged = true
	return p, nil
}

// generations returns the names of a group's generations, the oldest first. Of each it takes the latest version.
func (c *catalog) generations(group string) (names []string) {
	last := 0
	for _, name := range c.names {
		switch number := generationOf(name, group); number {
		case 0:
		case last:
			names[len(names)-1] = name
		default:
			names, last = append(names, name), number
		}
	}
	return names
}

// generationOf returns the number in a name of the form GROUP.GnnnnVnn, and 0 for any other.
func generationOf(name, group string) int {
	rest, ok := strings.CutPrefix(name, group+".G")
	number, version, _ := strings.Cut(rest, "V")
	n, numberErr := strconv.ParseUint(number, 10, 16)
	_, versionErr := strconv.ParseUint(version, 10, 8)
	if !ok || len(number) != 4 || len(version) != 2 || cmp.Or(numberErr, versionErr) != nil {
		return 0
	}
	return int(n)
}
