package cluster

import (
	"encoding/binary"
	"errors"
	"hash/crc32"

	"github.com/cobgen/cobgen/rt"
	"github.com/cobgen/cobgen/rt/spec"
)

// A block is records of one split for one range, in their order, and then a trailer:
//
//	4 bytes  the split
//	4 bytes  the block's number among those of its split and range
//	4 bytes  the CRC-32C of all before it
const (
	checksumSize = 4
	trailerSize  = 8 + checksumSize
)

// A split's unsent blocks take about routeMemory, unless that would make each smaller than minBlock.
const (
	routeMemory = 64 << 20
	minBlock    = 16 << 10
	maxBlock    = 256 << 10 // It stays in the cache while the runner copies it.
)

// A digest is the sum of the checksums of blocks that have records. It tells whether the blocks that were sorted are
// of the very attempts whose summaries count.
type digest uint64

// blockFormat describes the records of blocks as a file, which is how the runtime reads them.
func blockFormat(job *spec.Job) spec.File {
	file := spec.File{Name: "the shuffle", Framing: rt.Fixed, Size: sortedSize(job)}
	if !file.Size.Fixed() || file.Size.Max == 0 {
		file.Framing, file.Size.Min = rt.VarSeq1, 0
	}
	return file
}

// A blockWriter makes the blocks of a split.
type blockWriter struct {
	split    int
	prefixed bool // each record follows its length
	limit    int
	unsent   []unsentBlock // for each range
	digest   digest
	emit     func(to int, block []byte)
}

type unsentBlock struct {
	data   []byte
	number uint32
}

func newBlockWriter(job *spec.Job, split, ranges int, emit func(to int, block []byte)) *blockWriter {
	return &blockWriter{
		split: split, prefixed: blockFormat(job).Framing == rt.VarSeq1, emit: emit,
		limit: min(max(routeMemory/ranges, minBlock), maxBlock), unsent: make([]unsentBlock, ranges),
	}
}

func (w *blockWriter) add(to int, record []byte) {
	b := &w.unsent[to]
	if len(b.data) > 0 && len(b.data)+len(record) > w.limit {
		w.send(to)
	}
	if w.prefixed {
		b.data = binary.BigEndian.AppendUint32(b.data, uint32(len(record)))
	}
	b.data = append(b.data, record...)
}

// flush sends the last blocks, and if all is set the empty ones too.
func (w *blockWriter) flush(all bool) digest {
	for to, b := range w.unsent {
		if len(b.data) > 0 || all {
			w.send(to)
		}
	}
	return w.digest
}

func (w *blockWriter) send(to int) {
	b := &w.unsent[to]
	data := binary.BigEndian.AppendUint64(b.data, uint64(w.split)<<32|uint64(b.number))
	checksum := crc32.Checksum(data, castagnoli)
	if data = binary.BigEndian.AppendUint32(data, checksum); len(b.data) > 0 {
		w.digest += digest(checksum)
	}
	*b = unsentBlock{data: data[:0], number: b.number + 1}
	w.emit(to, data)
}

// A trailer describes a block.
type trailer struct {
	order    uint64 // It puts a range's blocks in input order.
	checksum uint32
}

var errDamaged = errors.New("a block of records was damaged in the shuffle or in a work file")

// openBlock checks a block, and takes it apart.
func openBlock(block []byte) (records []byte, t trailer, err error) {
	if len(block) < trailerSize {
		return nil, t, errDamaged
	}
	records, end := block[:len(block)-trailerSize], block[len(block)-trailerSize:]
	t = trailer{binary.BigEndian.Uint64(end), binary.BigEndian.Uint32(end[8:])}
	if t.checksum != crc32.Checksum(block[:len(block)-checksumSize], castagnoli) {
		return nil, t, errDamaged
	}
	return records, t, nil
}
