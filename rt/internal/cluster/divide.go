package cluster

import "iter"

// A division is what the samples of all splits tell.
type division struct {
	Ranges    int            // in each partition
	Bounds    []rank         // between all ranges
	Checksums map[int]uint32 // of the splits that were read whole
	Faulty    bool           // the job will fail, so no record need be sent
}

// Divide takes the samples of every split, in any order, and returns a message for [Worker.Route] and
// [Worker.Concatenate].
func (w *Worker) Divide(messages iter.Seq[[]byte]) ([]byte, error) {
	samplings, err := collect(messages, len(w.Splits), "split", func(s *sampling) int { return s.Split })
	if err != nil {
		return nil, err
	}
	d := &division{Checksums: map[int]uint32{}}
	var samples []sample
	for _, s := range samplings {
		if s.Whole {
			d.Checksums[s.Split] = s.Checksum
		}
		samples, d.Faulty = append(samples, s.Samples...), d.Faulty || s.Faulty
	}
	d.Ranges = w.rangesFor(totalWeight(samples))
	d.Bounds = chooseBounds(samples, w.Partitions*d.Ranges)
	return encode(d)
}

// maxRanges bounds the size of a division, which every task reads.
const maxRanges = 1 << 20

// rangesFor returns how many ranges each partition needs, if all have so many bytes of records together.
func (p *plan) rangesFor(bytes float64) int {
	return int(min(bytes/float64(p.Partitions)/float64(p.RangeSize)+1, float64(maxRanges/p.Partitions)))
}
