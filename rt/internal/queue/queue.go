// Package queue holds any number of records in their order, in a bounded amount of memory.
package queue

import (
	"encoding/binary"
	"hash/crc32"
	"slices"

	"github.com/cobgen/cobgen/rt/internal/disk"
)

const (
	blockSize  = 256 << 10
	headerSize = 12 // a record's tag and its length
)

// A Queue keeps its newest records in memory, and older ones in blocks of a work file. It must be closed.
type Queue struct {
	TempDir string

	blocks []block
	tail   []byte
	start  int // of the oldest record, in the first block or else in tail

	file   *disk.Work
	loaded block
	buffer []byte // holds loaded
}

type block struct {
	offset   int64
	size     int
	checksum uint32
}

// Add appends a copy of a record, with a tag that is the caller's to use.
func (q *Queue) Add(record []byte, tag int64) error {
	if len(q.tail) >= blockSize {
		if err := q.makeRoom(); err != nil {
			return err
		}
	}
	q.tail = binary.LittleEndian.AppendUint64(q.tail, uint64(tag))
	q.tail = binary.LittleEndian.AppendUint32(q.tail, uint32(len(record)))
	q.tail = append(q.tail, record...)
	return nil
}

func (q *Queue) makeRoom() (err error) {
	if len(q.blocks) == 0 && q.start > len(q.tail)/2 {
		q.tail, q.start = slices.Delete(q.tail, 0, q.start), 0
		return nil
	}
	if q.file == nil {
		if q.file, err = disk.CreateWork(q.TempDir); err != nil {
			return err
		}
	}
	q.blocks = append(q.blocks, block{q.file.Size(), len(q.tail), crc32.ChecksumIEEE(q.tail)})
	err, q.tail = q.file.Append(q.tail), q.tail[:0]
	return err
}

// Remove takes out the oldest record, which must exist. It is valid until the next call of any method.
func (q *Queue) Remove() (record []byte, tag int64, err error) {
	data, err := q.load(0)
	if err != nil {
		return nil, 0, err
	}
	record, tag = first(data[q.start:])
	if q.start += headerSize + len(record); q.start < len(data) {
		return record, tag, nil
	}
	if q.start = 0; len(q.blocks) == 0 {
		q.tail = q.tail[:0]
	} else {
		q.forget(1)
	}
	return record, tag, nil
}

// Each calls f with each record, the oldest first, and leaves them in the queue.
func (q *Queue) Each(f func(record []byte) error) error {
	for i, start := 0, q.start; i <= len(q.blocks); i, start = i+1, 0 {
		data, err := q.load(i)
		for err == nil && start < len(data) {
			record, _ := first(data[start:])
			start += headerSize + len(record)
			err = f(record)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func first(data []byte) (record []byte, tag int64) {
	return data[headerSize:][:binary.LittleEndian.Uint32(data[8:])], int64(binary.LittleEndian.Uint64(data))
}

// load returns the block with the given index. The tail follows the last.
func (q *Queue) load(i int) ([]byte, error) {
	if i == len(q.blocks) {
		return q.tail, nil
	}
	if b := q.blocks[i]; b != q.loaded {
		q.loaded, q.buffer = block{}, slices.Grow(q.buffer[:0], b.size)[:b.size]
		if err := q.file.Read(q.buffer, b.offset); err != nil {
			return nil, err
		}
		if crc32.ChecksumIEEE(q.buffer) != b.checksum {
			return nil, q.file.Damaged(b.offset)
		}
		q.loaded = b
	}
	return q.buffer, nil
}

// forget removes the first n blocks, and frees their space.
func (q *Queue) forget(n int) {
	for _, b := range q.blocks[:n] {
		q.file.Free(b.offset, int64(b.size))
	}
	q.blocks = q.blocks[n:]
}

// Clear removes all records.
func (q *Queue) Clear() {
	q.forget(len(q.blocks))
	q.tail, q.start = q.tail[:0], 0
}

// Close removes the work file.
func (q *Queue) Close() { q.file.Close() }
