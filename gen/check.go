package gen

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cobgen/cobgen/gen/internal/cobol/bind"
	"github.com/cobgen/cobgen/gen/internal/cobol/syntax"
	"github.com/cobgen/cobgen/gen/internal/dfsort"
	"github.com/cobgen/cobgen/gen/internal/source"
)

// A Verdict tells whether one sort can be generated.
type Verdict struct {
	Path string `json:"path"`
	Step string `json:"step,omitempty"` // what --step takes, or for a COBOL statement --statement; empty for a whole file

	Ready   bool   `json:"ready"`
	Reason  string `json:"reason,omitempty"`  // the kind of fault, in words that all sorts with such a fault share
	Message string `json:"message,omitempty"` // the fault itself, with its place
}

// Check reads the jobs and programs in some files and below some folders, and gives a verdict on each of their sorts.
// It generates nothing. A file that a job uses as a member gets no verdict of its own.
func Check(ctx context.Context, paths []string, opts Options) ([]Verdict, error) {
	s, err := opts.settings()
	if err != nil {
		return nil, err
	}
	if opts.Step != "" || opts.Statement != 0 || len(opts.Keys) > 0 {
		return nil, errors.New("--step, --statement and --key have no meaning for a check, which takes every sort that it finds")
	}
	var diags source.List
	c := &checker{settings: s, seen: map[string]bool{}, members: map[string]bool{}}
	if c.dfsort, err = s.dfsortConfig(&diags); err != nil {
		return nil, err
	}
	for _, root := range paths {
		if err := c.walk(ctx, root); err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(c.verdicts, func(v Verdict) bool { return c.members[absolute(v.Path)] }), nil
}

type checker struct {
	*settings
	dfsort        dfsort.Config
	verdicts      []Verdict
	seen, members map[string]bool // by absolute path
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// Mainframe sources have any ending or none, so these lists only settle what a file's content cannot.
var (
	quotingEndings = strings.Fields(".md .rst .adoc .htm .html .xml .json .yml .yaml .log .lst .txtar " +
		".go .java .py .js .ts .c .h .sh .rexx .rex .cpy")
	sourceEndings = strings.Fields(".jcl .ctl .proc .prc .cbl .cob")
)

func (c *checker) walk(ctx context.Context, root string) error {
	if info, err := os.Stat(root); err != nil {
		return err
	} else if !info.IsDir() {
		c.file(root, true)
		return nil
	}
	return fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		path, ending := filepath.Join(root, name), strings.ToLower(filepath.Ext(name))
		switch hidden := name != "." && strings.HasPrefix(filepath.Base(name), "."); {
		case err != nil:
			c.verdicts = append(c.verdicts, unreadable(path, err))
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !slices.Contains(quotingEndings, ending):
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
				c.file(path, slices.Contains(sourceEndings, ending))
			}
		}
		return context.Cause(ctx)
	})
}

func unreadable(path string, err error) Verdict {
	return Verdict{Path: path, Reason: "a file cannot be read", Message: err.Error()}
}

// file checks one file. Unless it is meant to be a source, it is no fault if it holds no text.
func (c *checker) file(path string, meant bool) {
	if c.seen[absolute(path)] {
		return
	}
	c.seen[absolute(path)] = true
	switch file, err := source.Load(path); {
	case err != nil && (meant || errors.Is(err, fs.ErrPermission)):
		c.verdicts = append(c.verdicts, unreadable(path, err))
	case err != nil:
	case dfsort.KindOfText(file) != dfsort.Other:
		steps, members := dfsort.Check(file, c.dfsort)
		for _, step := range steps {
			c.add(path, step.Name, step.Diags)
		}
		for _, member := range members {
			c.members[absolute(member)] = absolute(member) != absolute(path)
		}
	case slices.ContainsFunc(file.Lines, sortVerb.MatchString) && slices.ContainsFunc(file.Lines, cobolWords.MatchString):
		c.program(file)
	}
}

var (
	sortVerb   = regexp.MustCompile(`(?i)^[^*'"]*(^|[\s.\d])(SORT|MERGE)(\s|$)`)
	cobolWords = regexp.MustCompile(`(?i)\b(PROCEDURE\s+DIVISION|SD\s+[\w-]+\s*(\.|$|RECORD|DATA))`)
)

func (c *checker) program(file *source.File) {
	var diags source.List
	tree := syntax.Parse(file, c.syntax, &diags)
	if diags.HasErrors() {
		c.add(file.Name, "", &diags)
		return
	}
	cfg := c.bind
	cfg.LRECL, cfg.Framings = 0, nil // they are for other sources
	for cfg.Statement = 1; cfg.Statement <= bind.CountStatements(tree); cfg.Statement++ {
		diags = source.List{}
		bind.Unit(tree, cfg, &diags)
		c.add(file.Name, strconv.Itoa(cfg.Statement), &diags)
	}
}

// add gives a verdict. A length that the job does not say is its reason only if nothing else is wrong.
func (c *checker) add(path, step string, diags *source.List) {
	v := Verdict{Path: path, Step: step, Ready: !diags.HasErrors()}
	for _, d := range diags.All() {
		if !d.Warning && (v.Reason == "" || v.Reason == unknownLength && reasonFor(d.Message) != unknownLength) {
			v.Reason, v.Message = reasonFor(d.Message), d.Error()
		}
	}
	c.verdicts = append(c.verdicts, v)
}

const unknownLength = "the job does not give the record length"

// reasons are for the messages that name something of one job alone.
var reasons = []struct {
	message *regexp.Regexp
	reason  string
}{
	{regexp.MustCompile(`^the record length of .* is not known`), unknownLength},
	{regexp.MustCompile(`^the symbol &.* has no value`), "a JCL symbol has no value"},
	{regexp.MustCompile(`^the procedure .* was not found`), "a procedure was not found"},
	{regexp.MustCompile(`^the INCLUDE member .* was not found`), "an INCLUDE member was not found"},
	{regexp.MustCompile(`(which was|^the statements .* were) not found`), "a member with statements or symbols was not found"},
	{regexp.MustCompile(`is written by the step`), "the statements are made while the job runs"},
	{regexp.MustCompile(`is not a known symbol`), "a DFSORT symbol is not defined"},
	{regexp.MustCompile(`^COPY |copybook .* not found`), "a copybook was not found"},
	{regexp.MustCompile(`^expected |^unknown statement`), "a statement is malformed"},
	{regexp.MustCompile(`nests (in a circle|deeper)`), "procedures, members or IF statements nest too deeply"},
}

var (
	afterFirstClause = regexp.MustCompile(`[:;] .*`)
	numbers          = regexp.MustCompile(`\b\d+\b`)
)

func reasonFor(message string) string {
	for _, r := range reasons {
		if r.message.MatchString(message) {
			return r.reason
		}
	}
	return source.Printable(numbers.ReplaceAllString(afterFirstClause.ReplaceAllString(message, ""), "N"))
}
