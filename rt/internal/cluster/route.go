package cluster

import (
	"context"
	"errors"
	"fmt"

	"github.com/cobgen/cobgen/rt"
	"github.com/cobgen/cobgen/rt/spec"
)

// A summary is what became of a split.
type summary struct {
	Split       int
	Counts      counts
	Digest      digest
	First, Last []uint64 // in a MERGE, the keys of the first and last records that it passes on
	Rejects     string   // the hidden file that has them

	Fault         *sentError
	Warnings      []*sentError
	InvalidKeys   int64
	FirstInvalid  *sentError
	FirstRejected *sentError
}

// Route reads a split, emits its records in blocks for [Worker.Sort], and returns a message for [Worker.Audit].
// A block is valid until emit returns.
//
// Every attempt emits the same blocks. Each range gets at least one, so that the runner has it sorted even if it is empty.
func (w *Worker) Route(ctx context.Context, index int, divided []byte, emit func(key int, block []byte)) ([]byte, error) {
	d, err := decode[division](divided)
	if err != nil {
		return nil, err
	}
	blocks := newBlockWriter(w.job, index, w.Partitions*d.Ranges, func(to int, block []byte) {
		emit(w.keyOf(to/d.Ranges, to%d.Ranges), block)
	})
	p := newRouter(w.job, d.Bounds)
	s, checksum, err := w.summarize(ctx, index, func(record []byte, number int64) {
		if !d.Faulty {
			blocks.add(p.find(record, index, number), record)
		}
	})
	if err != nil {
		return nil, err
	}
	if sampled, ok := d.Checksums[index]; ok && s.Fault == nil && checksum != sampled {
		return nil, fmt.Errorf("%s: %w", w.Splits[index].Path, errChanged)
	}
	s.Digest = blocks.flush(index == 0)
	return encode(s)
}

// keyOf returns the key under which the blocks of one of a partition's ranges pass the shuffle.
func (p *plan) keyOf(partition, index int) int { return index*p.Partitions + partition }

// rangeOf is the inverse of keyOf.
func (p *plan) rangeOf(key int) (partition, index int) { return key % p.Partitions, key / p.Partitions }

// summarize reads a split, and stores its rejects. It yields each record that is left, with its number among those.
func (w *Worker) summarize(ctx context.Context, index int, yield func([]byte, int64)) (s *summary, checksum uint32, err error) {
	s, keys := &summary{Split: index}, &keyEncoder{key: w.job.Key}
	var passed int64
	var last []byte
	err = w.withRejects(func(rejects string) error {
		r, err := w.read(ctx, w.Splits[index:index+1], rejects, func(record []byte) {
			if w.job.Verb == spec.Merge {
				if last = append(last[:0], record...); passed == 0 {
					s.First = keys.encode(record)
				}
			}
			if keys.invalid(record) {
				s.InvalidKeys++
			}
			yield(record, passed)
			passed++
		})
		s.Counts, s.Fault, s.FirstRejected, checksum = countsOf(r.Stats), r.fault, toSend(r.FirstRejected), r.checksum
		s.keepWarnings(r.Warnings, w.Splits[index].Start == 0)
		// The first split's rejects are kept even if there are none, for the header that their framing may have.
		if err == nil && s.Fault == nil && rejects != "" && (r.Rejected > 0 || index == 0) {
			s.Rejects = w.hiddenBeside(w.Rejects)
			err = w.upload(ctx, rejects, s.Rejects)
		}
		return err
	})
	if s.First != nil {
		s.Last = keys.encode(last)
	}
	return s, checksum, err
}

func (s *summary) keepWarnings(warnings []*rt.Error, startsFile bool) {
	for _, warning := range warnings {
		if errors.Is(warning, rt.ErrIncompatible) {
			s.FirstInvalid = toSend(warning)
		} else if startsFile {
			s.Warnings = append(s.Warnings, toSend(warning))
		}
	}
}
