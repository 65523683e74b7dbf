package cluster

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/cobgen/cobgen/rt"
)

// counts tell what became of some records.
type counts struct{ In, Rejected, Dropped, Out int64 }

func countsOf(s rt.Stats) counts { return counts{s.In, s.Rejected, s.Dropped, s.Out} }

func (c *counts) add(more counts) {
	*c = counts{c.In + more.In, c.Rejected + more.Rejected, c.Dropped + more.Dropped, c.Out + more.Out}
}

// An audit is the sum of all summaries.
type audit struct {
	Counts        counts
	Digest        digest
	Rejects       []string // the hidden files that have them, in order
	FirstRejected *sentError
	Warnings      []*sentError
	Fault         *sentError // if set, nothing is sorted
}

// Audit takes the summary of every split, in any order, and returns a message for [Worker.Sort] and [Worker.Report].
func (w *Worker) Audit(ctx context.Context, messages iter.Seq[[]byte]) ([]byte, error) {
	summaries, err := collect(messages, len(w.Splits), "split", func(s *summary) int { return s.Split })
	if err != nil {
		return nil, err
	}
	a := new(audit)
	if a.Fault, err = w.firstFault(ctx, summaries); err != nil {
		return nil, err
	}
	for _, s := range summaries {
		a.Counts.add(s.Counts)
		a.Digest += s.Digest
		a.FirstRejected, a.Warnings = cmp.Or(a.FirstRejected, s.FirstRejected), append(a.Warnings, s.Warnings...)
		if s.Rejects != "" {
			a.Rejects = append(a.Rejects, s.Rejects)
		}
	}
	if a.Fault == nil {
		a.Warnings = append(a.Warnings, invalidKeys(summaries)...)
	}
	return encode(a)
}

// firstFault returns the earliest fault in the input. Up to there, it numbers the summaries' records by their file.
func (w *Worker) firstFault(ctx context.Context, summaries []*summary) (*sentError, error) {
	var records int64  // before the split, in its file
	var above *summary // the last of a MERGE that passed on any record
	for i, s := range summaries {
		if w.Splits[i].Start == 0 {
			records = 0
		}
		if fault, err := w.checkOrderAcross(ctx, above, s); fault != nil || err != nil {
			return fault.after(records), err
		}
		if s.Last != nil {
			above = s
		}
		if s.Fault != nil {
			return s.Fault.after(records), nil
		}
		s.FirstInvalid.after(records)
		s.FirstRejected.after(records)
		records += s.Counts.In
	}
	return nil, nil
}

// checkOrderAcross checks that an input of a MERGE stays in order from one split to the next.
func (w *Worker) checkOrderAcross(ctx context.Context, above, below *summary) (*sentError, error) {
	// A split with a fault may have passed on none of the records before it.
	if above == nil || below.Fault == nil && (below.First == nil || slices.Compare(above.Last, below.First) <= 0) {
		return nil, nil
	}
	pair := []split{w.Splits[above.Split], w.Splits[below.Split]}
	if pair[0].Input != pair[1].Input {
		return nil, nil
	}
	// Reading the two together has the runtime find the record, which steps may have moved from the split's start.
	r, err := w.scan(ctx, func([]byte) {}, pair...)
	if err == nil && r.fault == nil {
		err = fmt.Errorf("%s: %w", pair[1].Path, errChanged)
	}
	return r.fault, err
}

// invalidKeys returns one warning for the invalid keys of all splits, if there are any.
func invalidKeys(summaries []*summary) []*sentError {
	var first *sentError
	var n int64
	for _, s := range summaries {
		if n += s.InvalidKeys; first == nil {
			first = s.FirstInvalid
		}
	}
	if first == nil {
		return nil
	}
	if cause, _, _ := strings.Cut(first.Cause, ";"); n > 1 {
		first.Cause = fmt.Sprintf("%s; %d records are like this first one, and sort by their digit nibbles", cause, n)
	}
	return []*sentError{first}
}
