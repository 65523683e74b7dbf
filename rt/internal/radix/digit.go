package radix

import (
	"math/bits"

	"github.com/cobgen/cobgen/rt/spec"
)

// A digit is some bits of a word, as a mask. They are neighbours, unless the processor can pick any bits out at once.
type digit uint64

// topNeighbours returns the digit of at most width neighbours that covers the highest of the varying bits.
func topNeighbours(varying uint64, width int) digit {
	top := bits.Len64(varying)
	shift := max(top-width, 0)
	shift += bits.TrailingZeros64(varying >> shift)
	return digit((1<<(top-shift) - 1) << shift)
}

// size returns the number of values that the digit has.
func (d digit) size() int { return 1 << bits.OnesCount64(uint64(d)) }

// below returns those of a word's bits that are less significant than the digit.
func (d digit) below(word uint64) uint64 { return word & uint64(d&-d-1) }

// shift returns how far a digit of neighbours lies from the word's low end.
func (d digit) shift() int { return bits.TrailingZeros64(uint64(d)) & 63 }

// countNeighbours sets counts to the number of entries with each value of the digit.
func (d digit) countNeighbours(entries []spec.Entry, counts []uint32) {
	shift := d.shift()
	clear(counts)
	for i := range entries {
		counts[entries[i].Key&uint64(d)>>shift]++
	}
}

// scatterNeighbours moves each entry to the next place for its value of the digit.
func (d digit) scatterNeighbours(dst, src []spec.Entry, next []uint32) {
	shift := d.shift()
	for _, e := range src {
		place := &next[e.Key&uint64(d)>>shift]
		dst[*place] = e
		*place++
	}
}

// startsOf turns counts into the places where each value starts.
func startsOf(counts []uint32) []uint32 {
	var start uint32
	for i, n := range counts {
		counts[i] = start
		start += n
	}
	return counts
}

// varyingBits returns the bits in which any entry differs from word.
func varyingBits(entries []spec.Entry, word uint64) uint64 {
	var varying uint64
	for ; len(entries) >= 4; entries = entries[4:] {
		varying |= (entries[0].Key ^ word) | (entries[1].Key ^ word) | (entries[2].Key ^ word) | (entries[3].Key ^ word)
	}
	for i := range entries {
		varying |= entries[i].Key ^ word
	}
	return varying
}
