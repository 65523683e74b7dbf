package engine

import (
	"fmt"
	"slices"

	"github.com/cobgen/cobgen/rt"
	"github.com/cobgen/cobgen/rt/internal/batch"
	"github.com/cobgen/cobgen/rt/internal/frame"
	"github.com/cobgen/cobgen/rt/spec"
)

// A fitter gives the records of one file the length that the sort file asks for, and refuses those that cannot have it.
type fitter struct {
	format frame.Format
	record spec.Size // of the sort file
	limit  int       // the longest that both files allow
	line   int       // the length to which a line is filled with spaces; 0 if the file is not lines

	out batch.Batch
}

func (f *fitter) describe(format frame.Format, job *spec.Job) {
	f.format, f.record, f.limit, f.line = format, job.Record, min(format.Size.Max, job.Record.Max), 0
	if !format.Lines() {
		return
	}
	// A line has lost its trailing spaces, so it is taken to have had as many as it needs.
	f.line = format.Size.Min
	if !job.Record.Fixed() {
		f.line = max(f.line, job.Record.Min)
		if job.Key != nil && !slices.ContainsFunc(job.Before, batch.Formats) {
			f.line = max(f.line, job.Key.Reach)
		}
	}
	f.line = min(f.line, f.limit)
}

// least returns the length of the shortest record that fits as it is.
func (f *fitter) least() int { return max(f.record.Min, f.line) }

// fit replaces the batch's records with fitting ones. It copies them only if one changes.
func (f *fitter) fit(result *batch.Result) {
	read := spec.Size{Min: f.format.Size.Max, Max: f.format.Size.Max}
	if f.format.Framing != rt.Fixed {
		read, _ = result.Lengths()
	}
	if read.Min >= f.least() && read.Max <= f.limit {
		return
	}
	f.out.Reset()
	f.out.Grow(result.Len(), result.Len()*f.least())
	for i, e := range result.Entries {
		if err := f.add(&f.out, e.Record(result.Data), uint64(i)); err != nil {
			result.Fault, result.FaultKey = err, uint64(i)
			break
		}
	}
	result.Batch = f.out
}

// add appends a fitting copy of the record to out.
func (f *fitter) add(out *batch.Batch, record []byte, key uint64) error {
	record, err := f.format.Limit(record, f.limit)
	if err != nil {
		return err
	}
	n := max(len(record), f.line)
	if n < f.record.Min && !f.record.Fixed() {
		return &rt.Error{
			Condition: rt.ErrRelease,
			Err:       fmt.Errorf("the record has %d bytes, and at least %d are needed", n, f.record.Min),
		}
	}
	room := out.Spare(max(n, f.record.Min))
	f.format.Blank(room[copy(room, record):n])
	if n < len(room) {
		f.format.Fill(room, n)
	}
	out.Keep(len(room), key)
	return nil
}
