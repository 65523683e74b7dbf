// Package harness runs cobgen, and the programs that it generates, as a user does.
package harness

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// scratch holds what the tests of one package share.
var scratch string

// Main runs the tests of a package that uses the harness. Call it from TestMain.
func Main(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "cobgen-test-"); err != nil {
		panic(err)
	}
	code := m.Run()
	if err := os.RemoveAll(scratch); err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(code)
}

// Root returns the folder of the project's go.mod.
var Root = sync.OnceValue(func() string {
	out, err := exec.Command("go", "env", "GOMOD").Output()
	if err != nil {
		panic(err)
	}
	return filepath.Dir(strings.TrimSpace(string(out)))
})

var buildCobgen = sync.OnceValues(func() (string, error) {
	if scratch == "" {
		return "", errors.New("TestMain must call harness.Main")
	}
	// The go command reuses a test's result unless a file that the test itself looked at has changed.
	for _, folder := range []string{"cmd", "gen", "rt", "templates"} {
		err := filepath.WalkDir(filepath.Join(Root(), folder), func(path string, _ fs.DirEntry, err error) error {
			_, _ = os.Stat(path)
			return err
		})
		if err != nil {
			return "", err
		}
	}
	cmd := exec.Command("go", "build", "-ldflags=-s -w", "-o", scratch, "./cmd/cobgen")
	cmd.Dir = Root()
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, out)
	}
	return exec.LookPath(filepath.Join(scratch, "cobgen"))
})

// Cobgen returns the path of the cobgen command, which it builds once.
func Cobgen(t testing.TB) string {
	t.Helper()
	path, err := buildCobgen()
	if err != nil {
		t.Fatalf("building cobgen: %v", err)
	}
	return path
}

// OnlyInCI skips a slow test unless the variable CI is set.
func OnlyInCI(t testing.TB) {
	t.Helper()
	if os.Getenv("CI") == "" {
		t.Skip("slow; set CI=1 to run it")
	}
}

// Need skips a test if a tool is not installed. In CI that is a failure.
func Need(t testing.TB, tool string) {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

// A Dir is a folder in which to run commands.
type Dir struct {
	Path  string
	Env   []string // each NAME=VALUE, on top of the test's own
	Stdin string

	t testing.TB
}

// NewDir returns a temporary folder that holds the given files.
func NewDir(t testing.TB, files map[string]string) Dir {
	t.Helper()
	d := Dir{Path: t.TempDir(), t: t}
	for name, content := range files {
		d.Write(name, content)
	}
	return d
}

// For returns the same folder for use in another test, such as a subtest.
func (d Dir) For(t testing.TB) Dir {
	d.t = t
	return d
}

// With returns the same folder with further variables, each NAME=VALUE.
func (d Dir) With(env ...string) Dir {
	d.Env = append(d.Env[:len(d.Env):len(d.Env)], env...)
	return d
}

// File returns the path of a file in the folder.
func (d Dir) File(name string) string { return filepath.Join(d.Path, filepath.FromSlash(name)) }

// Write stores a file, in new folders if need be.
func (d Dir) Write(name, content string) {
	d.t.Helper()
	err := errors.Join(os.MkdirAll(filepath.Dir(d.File(name)), 0o777), os.WriteFile(d.File(name), []byte(content), 0o666))
	if err != nil {
		d.t.Fatal(err)
	}
}

// Read returns a file that must exist.
func (d Dir) Read(name string) string {
	d.t.Helper()
	content, err := os.ReadFile(d.File(name))
	if err != nil {
		d.t.Fatal(err)
	}
	return string(content)
}

// Has reports whether a file exists.
func (d Dir) Has(name string) bool {
	_, err := os.Lstat(d.File(name))
	return err == nil
}

// Command returns a command that runs in the folder, and is killed when the test ends.
func (d Dir) Command(program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(d.t.Context(), program, args...)
	cmd.Dir = d.Path
	cmd.Env = append(cmd.Environ(), d.Env...)
	return cmd
}

// Run runs a program to its end.
func (d Dir) Run(program string, args ...string) Result {
	d.t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := d.Command(program, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(d.Stdin), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		d.t.Fatal(err)
	}
	return Result{
		Code: cmd.ProcessState.ExitCode(), Stdout: stdout.String(), Stderr: stderr.String(),
		t: d.t, command: filepath.Base(program) + " " + strings.Join(args, " "),
	}
}

// Cobgen runs the cobgen command to its end.
func (d Dir) Cobgen(args ...string) Result {
	d.t.Helper()
	return d.Run(Cobgen(d.t), args...)
}

// A Result is how a command ended.
type Result struct {
	Code           int
	Stdout, Stderr string

	t       testing.TB
	command string
}

// Want stops the test unless the command exited with code, and its standard error contains each of the texts.
func (r Result) Want(code int, texts ...string) Result {
	r.t.Helper()
	if r.Code != code {
		r.t.Fatalf("%s: exit code %d, want %d\n%s%.2000s", r.command, r.Code, code, r.Stderr, r.Stdout)
	}
	for _, text := range texts {
		if !strings.Contains(r.Stderr, text) {
			r.t.Fatalf("%s: standard error lacks %q:\n%s", r.command, text, r.Stderr)
		}
	}
	return r
}
