//go:build !purego

package radix

import "github.com/cobgen/cobgen/rt/spec"

// picksBits is set if the processor has the instructions PEXT and PDEP, and they are fast.
var picksBits = func() bool {
	const (
		features, bmi2 = 7, 1 << 8
		amd, hygon     = 0x68747541, 0x6f677948 // "Auth" and "Hygo"
		zen3           = 0x19                   // Earlier families take hundreds of cycles for each.
	)
	leaves, vendor := cpuid(0)
	if _, flags := cpuid(features); leaves < features || flags&bmi2 == 0 {
		return false
	}
	model, _ := cpuid(1)
	return vendor != amd && vendor != hygon || model>>8&0xF+model>>20&0xFF >= zen3
}()

// topDigit leaves out the bits between those that vary, where it can. A digit then goes twice as far in a number that is
// written as text.
func topDigit(varying uint64, width int) digit {
	if picksBits {
		return digit(topBits(varying, width))
	}
	return topNeighbours(varying, width)
}

func (d digit) count(entries []spec.Entry, counts []uint32) {
	if picksBits {
		clear(counts[:d.size()])
		countPicked(entries, d, counts)
	} else {
		d.countNeighbours(entries, counts)
	}
}

// scatter does not check the places in next, which must come from a count of the same entries.
func (d digit) scatter(dst, src []spec.Entry, next []uint32) {
	if picksBits {
		scatterPicked(dst[:len(src)], src, d, next[:d.size()])
	} else {
		d.scatterNeighbours(dst, src, next)
	}
}

func cpuid(leaf uint32) (eax, ebx uint32)

// topBits returns the n highest of the bits that are set in a word.
func topBits(word uint64, n int) uint64

//go:noescape
func countPicked(entries []spec.Entry, d digit, counts []uint32)

//go:noescape
func scatterPicked(dst, src []spec.Entry, d digit, next []uint32)
