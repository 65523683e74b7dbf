package gen_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cobgen/cobgen/gen"
)

func TestPipelineWarnsOfInStreamRecords(t *testing.T) {
	job := filepath.Join(t.TempDir(), "job.jcl")
	text := "//S EXEC PGM=SORT\n//SORTIN DD *\nb\n//SORTOUT DD DSN=A.B\n//SYSIN DD *\n SORT FIELDS=(1,1,CH,A)\n"
	if err := os.WriteFile(job, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var warnings string
	if _, err := gen.Pipeline(job, gen.Options{Warn: func(message string) { warnings += message }}); err != nil {
		t.Fatal(err)
	}
	if want := "does not hold the in-stream records of SORTIN"; !strings.Contains(warnings, want) {
		t.Errorf("the warnings are %q, and lack %q", warnings, want)
	}
}
