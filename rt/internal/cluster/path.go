package cluster

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const separators = "/" + string(filepath.Separator)

func isURL(path string) bool { return strings.Contains(path, "://") }

// absolute returns a path that means the same to a worker, whose current folder is not the driver's.
func absolute(path string) (string, error) {
	base, rest, err := resolve(path)
	return base + rest, err
}

// resolve cuts the absolute form of a path or a pattern in two. The base stands for the current folder and all up to
// the last "..", and is free of links: cleaning link/../x, as package filepath does, would name another file.
func resolve(path string) (base, rest string, err error) {
	const separator = string(filepath.Separator)
	if isURL(path) {
		return "", path, nil
	}
	if filepath.Separator != '/' { // Windows itself cleans a path before it follows links.
		path, err = filepath.Abs(path)
		return "", path, err
	}
	if !filepath.IsAbs(path) {
		if base, err = os.Getwd(); err != nil {
			return "", "", err
		}
		path = separator + path
	}
	if at := strings.LastIndex(path, "/../"); at >= 0 {
		at += len("/..")
		if base, err = filepath.EvalSymlinks(base + path[:at]); err != nil {
			return "", "", err
		}
		path = path[at:]
	}
	return strings.TrimSuffix(base, separator), filepath.Clean(path), nil
}

// splitPath cuts a path or a URL after its last separator.
func splitPath(path string) (folder, name string) {
	at := strings.LastIndexAny(path, separators) + 1
	return path[:at], path[at:]
}

// literal turns a path into a pattern that matches only that path.
func literal(path string) string {
	if filepath.Separator == '/' || isURL(path) {
		path = strings.ReplaceAll(path, `\`, `\\`)
	}
	return strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]").Replace(path)
}

// hiddenFrom reports whether a path has a name that starts with a dot, and that only a wildcard of the pattern gave.
func hiddenFrom(glob, path string) bool {
	dotted := func(path string) []string {
		names := strings.FieldsFunc(path, func(r rune) bool { return strings.ContainsRune(separators, r) })
		return slices.DeleteFunc(names, func(name string) bool { return name[0] != '.' })
	}
	return len(dotted(path)) > len(dotted(glob))
}

// samePlace reports whether two paths, which need not exist, are one name in one folder.
func samePlace(a, b string) bool {
	folderA, nameA := splitPath(a)
	folderB, nameB := splitPath(b)
	infoA, errA := os.Stat(folderA)
	infoB, errB := os.Stat(folderB)
	return a == b || nameA == nameB && errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
