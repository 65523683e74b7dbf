package engine

import (
	"errors"

	"github.com/cobgen/cobgen/rt"
	"github.com/cobgen/cobgen/rt/internal/batch"
	"github.com/cobgen/cobgen/rt/spec"
)

var errSequence = &rt.Error{Condition: rt.ErrSequence, Err: errors.New("the record sorts before the one above it")}

// A sequence checks that an input is in order.
type sequence struct {
	key     *spec.Key
	last    []byte
	started bool
}

// within checks the records of one batch among themselves, with as many spare entries. It may run beside other calls.
func (s *sequence) within(r *batch.Result, spare []spec.Entry) {
	copy(spare, r.Entries)
	s.key.Encode(0, r.Data, spare)
	for i := 1; i < len(spare); i++ {
		if spare[i-1].Key >= spare[i].Key && s.key.Compare(r.Record(i-1), r.Record(i)) > 0 {
			r.Fail(i, errSequence)
			return
		}
	}
}

// follow checks a batch against the one before it.
func (s *sequence) follow(r *batch.Result) {
	if r.Len() == 0 {
		return
	}
	if s.started && s.key.Compare(s.last, r.Record(0)) > 0 {
		r.Fail(0, errSequence)
		return
	}
	s.last, s.started = append(s.last[:0], r.Record(r.Len()-1)...), true
}
