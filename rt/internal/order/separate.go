package order

import (
	"cmp"
	"context"
	"slices"

	"github.com/cobgen/cobgen/rt/internal/parallel"
)

// Input that is in order, or in reverse order, fills one bucket, since the sample shows only one end of its keys. But the
// segments of that bucket do not overlap, and so can be sorted apart.

// An extent is a segment, with the first and the last of its records in the result.
type extent struct {
	segment
	first, last bound
}

// A bound is a record, and the segment that it lies in.
type bound struct {
	record []byte
	segment
}

// compare orders bounds as the result does.
func (u unloader) compare(a, b bound) int {
	return cmp.Or(u.key.Compare(a.record, b.record), inInputOrder(a.segment, b.segment))
}

// extentOf takes a segment whose keys agree before the given word.
func (u unloader) extentOf(w *worker, s segment, word int) extent {
	w.entries = u.appendEntries(w.entries[:0], []segment{s}, u.key, word)
	least, most := w.entries[0].Key, w.entries[0].Key
	for _, e := range w.entries {
		least, most = min(least, e.Key), max(most, e.Key)
	}
	var first, last []byte
	for _, e := range w.entries {
		if e.Key == least && (first == nil || u.key.Compare(e.Record(u.region.Bytes), first) < 0) {
			first = e.Record(u.region.Bytes)
		}
		if e.Key == most && (last == nil || u.key.Compare(e.Record(u.region.Bytes), last) > 0) {
			last = e.Record(u.region.Bytes)
		}
	}
	return extent{s, bound{first, s}, bound{last, s}}
}

// separateLarge cuts each large span, where it can. That changes the order of its segments.
func (u unloader) separateLarge(ctx context.Context, segments []segment, spans []span) (cut []span, err error) {
	for _, s := range spans {
		if !u.isLarge(s) || !u.seemsOrdered(segments[s.from:s.to], s.word) {
			cut = append(cut, s)
			continue
		}
		extents := make([]extent, s.to-s.from)
		err := parallel.For(ctx, len(u.workers), len(extents), func(worker, from, to int) {
			for i := from; i < to; i++ {
				extents[i] = u.extentOf(&u.workers[worker], segments[s.from+i], s.word)
			}
		})
		if err != nil {
			return nil, err
		}
		cut = u.appendSeparate(cut, segments, s, extents)
	}
	return cut, nil
}

// seemsOrdered reports whether the segments are long, and the two in the middle do not overlap.
func (u unloader) seemsOrdered(segments []segment, word int) bool {
	const long = 16 << 10 // The extents of shorter ones would take too much memory.
	middle := len(segments) / 2
	if middle == 0 || len(segments) > u.bytes()/long {
		return false
	}
	a, b := u.extentOf(&u.workers[0], segments[middle-1], word), u.extentOf(&u.workers[0], segments[middle], word)
	return u.compare(a.last, b.first) < 0 || u.compare(b.last, a.first) < 0
}

// appendSeparate appends a span for each set of a span's segments that overlap each other.
func (u unloader) appendSeparate(spans []span, segments []segment, whole span, extents []extent) []span {
	slices.SortFunc(extents, func(a, b extent) int { return u.compare(a.first, b.first) })
	for at := whole.from; len(extents) > 0; {
		s := span{from: at, to: at, word: whole.word}
		for last := extents[0].last; len(extents) > 0 && u.compare(extents[0].first, last) <= 0; extents = extents[1:] {
			segments[s.to] = extents[0].segment
			s.add(extents[0].segment)
			if u.compare(extents[0].last, last) > 0 {
				last = extents[0].last
			}
		}
		slices.SortFunc(segments[s.from:s.to], inInputOrder)
		spans, at = append(spans, s), s.to
	}
	return spans
}

// inInputOrder compares two segments of one bucket. The region is filled from its end.
func inInputOrder(a, b segment) int { return cmp.Compare(b.offset, a.offset) }
