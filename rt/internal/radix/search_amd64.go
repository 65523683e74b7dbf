//go:build !purego

package radix

import "github.com/cobgen/cobgen/rt/spec"

// searchMany does the work of [level.search] for all but a few last entries, and returns for how many.
// It takes eight at a time, since each step must wait for the one before.
//
//go:noescape
func searchMany(tree []uint64, entries []spec.Entry) int
