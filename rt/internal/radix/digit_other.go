//go:build !amd64 || purego

package radix

import "github.com/cobgen/cobgen/rt/spec"

func topDigit(varying uint64, width int) digit { return topNeighbours(varying, width) }

func (d digit) count(entries []spec.Entry, counts []uint32) { d.countNeighbours(entries, counts) }

func (d digit) scatter(dst, src []spec.Entry, next []uint32) { d.scatterNeighbours(dst, src, next) }
