package tests

import (
	"testing"

	"github.com/cobgen/cobgen/tests/internal/harness"
)

func TestNamesLetJobsShareAPackage(t *testing.T) {
	t.Parallel()
	module := harness.NewModule(t, map[string]string{
		"sort.ctl": " INCLUDE COND=(1,1,CH,EQ,C'A')\n SORT FIELDS=(1,2,CH,A)\n",
		"job.jcl":  "//JOB JOB\n//S EXEC PGM=SORT\n//SORTIN DD DSN=A,LRECL=9\n//SORTOUT DD DSN=B\n//SYSIN DD *\n SORT FIELDS=COPY\n",
		"use.go":   "package jobs\n\nvar _, _, _ = SortShort, SortLong, CopyAll\n",
	})
	short := []string{"gen", "sort.ctl", "--lrecl", "10", "--name", "Short"}
	for _, args := range [][]string{
		short, {"gen", "sort.ctl", "--lrecl", "99", "--name", "long"}, {"gen", "job.jcl", "--name", "All"}, append(short, "--check"),
	} {
		wantText(t, "the warnings", module.Cobgen(args...).Want(0).Stderr, "")
	}
	module.Vet()
}
