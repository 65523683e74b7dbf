// Package proposals tests the five papers, and the generated Go API, as a Go program that uses them does.
package proposals

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cobgen/cobgen/tests/internal/harness"
)

func TestMain(m *testing.M) { harness.Main(m) }

// TestGeneratedAPI generates every job of testdata into one package, and there runs the tests that lie beside them.
// A job's first line may give flags, as "*> cobgen FLAGS".
func TestGeneratedAPI(t *testing.T) {
	t.Parallel()
	module := harness.NewModule(t, nil)
	if err := os.CopyFS(module.Path, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	jobs, err := filepath.Glob(module.File("*.cbl"))
	if err != nil || len(jobs) == 0 {
		t.Fatal("no jobs:", err)
	}
	for _, path := range jobs {
		job := filepath.Base(path)
		args := []string{"gen", job, "--package", "user", "-o", job + ".go"}
		first, _, _ := strings.Cut(module.Read(job), "\n")
		if flags, ok := strings.CutPrefix(first, "*> cobgen "); ok {
			args = append(args, strings.Fields(flags)...)
		}
		module.Cobgen(args...).Want(0)
	}
	if result := module.Test(); result.Code != 0 {
		t.Errorf("%s%s", result.Stdout, result.Stderr)
	}
}
