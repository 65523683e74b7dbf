//go:build !amd64 || purego

package radix

import "github.com/cobgen/cobgen/rt/spec"

// searchMany does the work of [level.search] for all but a few last entries, and returns for how many.
// It takes four at a time, since each step must wait for the one before.
func searchMany(tree []uint64, entries []spec.Entry) int {
	n, leaves := len(entries)&^3, uint64(len(tree))
	for at := 0; at < n; at += 4 {
		e := (*[4]spec.Entry)(entries[at:])
		a, b, c, d := uint64(1), uint64(1), uint64(1), uint64(1)
		for a < leaves {
			a, b = descend(tree, a, e[0].Key), descend(tree, b, e[1].Key)
			c, d = descend(tree, c, e[2].Key), descend(tree, d, e[3].Key)
		}
		e[0].Key, e[1].Key, e[2].Key, e[3].Key = a-leaves, b-leaves, c-leaves, d-leaves
	}
	return n
}
