package gen

import (
	"cmp"

	"github.com/cobgen/cobgen/gen/internal/target/beam"
)

// A Target is where a job's program runs.
type Target string

// The targets.
const (
	Local Target = "local" // one machine
	Beam  Target = "beam"  // a cluster, as an Apache Beam pipeline
)

// Pipeline returns the files of a self-contained Go module that runs a job on Apache Beam, by their paths with
// slashes. Its root package is the program.
func Pipeline(job string, opts Options) (map[string][]byte, error) {
	opts.Target = Beam
	unit, err := loadUnit(job, opts)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(beam.Check(unit), checkStandalone(job, unit)); err != nil {
		return nil, err
	}
	return beam.Module(unit, Version)
}
