package cluster

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"github.com/cobgen/cobgen/rt/spec"
)

// A rank is a record's place in the order of the output.
type rank struct {
	Words []uint64 // the encoded key; none in a copy
	Split int
	Index int64 // among the records that the split passes on
}

func (a rank) compare(b rank) int {
	return cmp.Or(slices.Compare(a.Words, b.Words), cmp.Compare(a.Split, b.Split), cmp.Compare(a.Index, b.Index))
}

// A keyEncoder encodes the key of one record at a time.
type keyEncoder struct {
	key   *spec.Key // nil in a copy
	entry [1]spec.Entry
}

func keyWords(key *spec.Key) int {
	if key == nil {
		return 0
	}
	return key.Words
}

func (k *keyEncoder) word(record []byte, i int) uint64 {
	k.entry[0] = spec.EntryAt(0, len(record))
	k.key.Encode(i, record, k.entry[:])
	return k.entry[0].Key
}

func (k *keyEncoder) encode(record []byte) []uint64 {
	words := make([]uint64, keyWords(k.key))
	for i := range words {
		words[i] = k.word(record, i)
	}
	return words
}

// invalid reports whether a record has a numeric key with a bad digit or sign.
func (k *keyEncoder) invalid(record []byte) bool {
	if k.key == nil || k.key.Invalid == nil {
		return false
	}
	k.entry[0] = spec.EntryAt(0, len(record))
	at, _ := k.key.Invalid(record, k.entry[:])
	return at >= 0
}

// A sample stands for Weight bytes of records.
type sample struct {
	Rank   rank
	Weight float64
}

func totalWeight(samples []sample) (total float64) {
	for _, s := range samples {
		total += s.Weight
	}
	return total
}

// chooseBounds returns the first rank of each range but the first, so that all have about the same weight.
// If there are too few samples, the last ranges get no bound, and so no records.
func chooseBounds(samples []sample, ranges int) []rank {
	slices.SortFunc(samples, func(a, b sample) int { return a.Rank.compare(b.Rank) })
	total, before := totalWeight(samples), 0.0
	var bounds []rank
	for _, s := range samples {
		for len(bounds)+1 < ranges && before+s.Weight/2 > total*float64(len(bounds)+1)/float64(ranges) {
			bounds = append(bounds, s.Rank)
		}
		before += s.Weight
	}
	return bounds
}

// A router finds the range of a record.
type router struct {
	keyEncoder
	bounds   []rank
	leading  []uint64 // the first word of each bound
	together bool     // equal keys must share a range
}

func newRouter(job *spec.Job, bounds []rank) *router {
	p := &router{keyEncoder: keyEncoder{key: job.Key}, bounds: bounds, together: job.Sum != nil}
	for i := 0; i < len(bounds) && job.Key != nil; i++ {
		p.leading = append(p.leading, bounds[i].Words[0])
	}
	return p
}

// find returns the number of bounds at or before a record. Most records need only the first word of their key.
func (p *router) find(record []byte, split int, index int64) int {
	if len(p.leading) > 0 {
		word := p.word(record, 0)
		if less := countLess(p.leading, word); less == len(p.leading) || p.leading[less] != word {
			return less
		}
	}
	before, tied := 0, p.bounds
	for i := 0; i < keyWords(p.key) && len(tied) > 0; i++ {
		word := p.word(record, i)
		less := sort.Search(len(tied), func(j int) bool { return tied[j].Words[i] >= word })
		before, tied = before+less, tied[less:]
		if len(tied) == 0 || tied[0].Words[i] != word {
			return before
		}
		tied = tied[:sort.Search(len(tied), func(j int) bool { return tied[j].Words[i] > word })]
	}
	if p.together {
		return before + len(tied)
	}
	return before + sort.Search(len(tied), func(j int) bool {
		return tied[j].Split > split || tied[j].Split == split && tied[j].Index > index
	})
}

// countLess is a binary search of at least one word. It has no branch on the data, which would be a guess each time.
func countLess(sorted []uint64, word uint64) int {
	at := 0
	for n := len(sorted); n > 1; n -= n / 2 {
		_, less := bits.Sub64(sorted[at+n/2], word, 0)
		at += n / 2 & -int(less)
	}
	_, less := bits.Sub64(sorted[at], word, 0)
	return at + int(less)
}
