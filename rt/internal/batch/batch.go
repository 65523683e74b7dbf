// Package batch holds records in bulk, and takes them through a job's steps.
package batch

import (
	"encoding/binary"
	"slices"

	"github.com/cobgen/cobgen/rt/internal/memory"
	"github.com/cobgen/cobgen/rt/spec"
)

// EntrySize is the size of a [spec.Entry] in bytes.
const EntrySize = 16

// A Batch is a sequence of records, which may lie anywhere in its data.
type Batch struct {
	Data    []byte
	Entries []spec.Entry
}

// Len returns the number of records.
func (b Batch) Len() int { return len(b.Entries) }

// Record returns the record with the given index.
func (b Batch) Record(i int) []byte { return b.Entries[i].Record(b.Data) }

// Cut returns the first n records, and the rest.
func (b Batch) Cut(n int) (head, rest Batch) {
	return Batch{b.Data, b.Entries[:n]}, Batch{b.Data, b.Entries[n:]}
}

// Fit returns how many of the first records fit in room, if each takes its length and overhead, and the sum of
// their lengths.
func (b Batch) Fit(room, overhead int) (n, bytes int) {
	for i, e := range b.Entries {
		if room -= e.Len() + overhead; room < 0 {
			return i, bytes
		}
		bytes += e.Len()
	}
	return len(b.Entries), bytes
}

// Lengths returns the least and the greatest length of the records, and their sum.
func (b Batch) Lengths() (size spec.Size, bytes int) {
	least, most := spec.MaxRecord, 0
	for _, e := range b.Entries {
		least, most, bytes = min(least, e.Len()), max(most, e.Len()), bytes+e.Len()
	}
	return spec.Size{Min: least, Max: most}, bytes
}

// Number sets the key of each entry to its index.
func (b Batch) Number() {
	for i := range b.Entries {
		b.Entries[i].Key = uint64(i)
	}
}

// Ahead starts loading the records that a loop which is now at index i will soon need.
// Sorted records are scattered over memory, and waiting for each in turn would take several times as long.
func (b Batch) Ahead(i int) {
	if i%stride == 0 {
		b.fetchStride(i)
	}
}

// stride is how many records are asked for at once. It takes that many to keep the memory busy.
const stride = 32

// fetchStride asks for the stride after the one that starts at i, and at first for that one too.
func (b Batch) fetchStride(i int) {
	const reach = 192 // The processor follows a longer record by itself.
	from := min(i+stride, b.Len())
	if i == 0 {
		from = 0
	}
	prefetch(b.Data, b.Entries[from:min(i+2*stride, b.Len())], reach)
}

// AppendTo appends the records to dst, end to end.
func (b Batch) AppendTo(dst []byte) []byte {
	n, bytes := gather(dst[len(dst):cap(dst)], b.Data, b.Entries, 0)
	dst, b.Entries = dst[:len(dst)+bytes], b.Entries[n:]
	for i, e := range b.Entries {
		b.Ahead(i)
		dst = append(dst, e.Record(b.Data)...)
	}
	return dst
}

// AppendWithLengths is AppendTo, but puts each record's length before it, as 4 bytes in little-endian order.
func (b Batch) AppendWithLengths(dst []byte) []byte {
	n, bytes := gather(dst[len(dst):cap(dst)], b.Data, b.Entries, 4)
	dst = dst[:len(dst)+bytes]
	for _, e := range b.Entries[n:] {
		dst = append(binary.LittleEndian.AppendUint32(dst, uint32(e.Len())), e.Record(b.Data)...)
	}
	return dst
}

// arrange copies the records end to end to data at offset, and describes them, with their keys, in entries.
func (b Batch) arrange(data []byte, offset int, entries []spec.Entry) {
	b.AppendTo(data[offset:offset])
	for i, e := range b.Entries {
		entries[i] = moved(e, offset)
		offset += e.Len()
	}
}

// Place copies records that lie in b.Data in their order, and whose lengths sum to bytes, to data at offset, and
// describes them in entries. With no gaps between them, it is one copy.
func (b Batch) Place(data []byte, offset, bytes int, entries []spec.Entry) {
	if b.Len() == 0 {
		return
	}
	first, last := b.Entries[0], b.Entries[b.Len()-1]
	span := b.Data[first.Offset() : last.Offset()+last.Len()]
	if len(span) != bytes {
		b.arrange(data, offset, entries)
		return
	}
	copy(data[offset:], span)
	b.Shift(offset-first.Offset(), entries)
}

// Shift describes in entries the same records at offsets that are so much greater.
func (b Batch) Shift(by int, entries []spec.Entry) {
	for i, e := range b.Entries {
		entries[i] = moved(e, e.Offset()+by)
	}
}

// moved returns the entry for the same record and key at another offset.
func moved(e spec.Entry, offset int) spec.Entry {
	to := spec.EntryAt(offset, e.Len())
	to.Key = e.Key
	return to
}

// Reset empties the batch, and keeps its buffers.
func (b *Batch) Reset() { b.Data, b.Entries = b.Data[:0], b.Entries[:0] }

// Grow makes room for so many more records, and bytes.
func (b *Batch) Grow(records, bytes int) {
	b.Data, b.Entries = memory.Grow(b.Data, bytes), memory.Grow(b.Entries, records)
}

// Add appends a copy of a record, with a key that is the caller's to use.
func (b *Batch) Add(record []byte, key uint64) {
	copy(b.Spare(len(record)), record)
	b.Keep(len(record), key)
}

// Spare returns room for a new record of up to size bytes.
func (b *Batch) Spare(size int) []byte {
	b.Data = slices.Grow(b.Data, size)
	return b.Data[len(b.Data) : len(b.Data)+size]
}

// Keep appends the record of n bytes that was built in the room that Spare returned.
func (b *Batch) Keep(n int, key uint64) {
	e := spec.EntryAt(len(b.Data), n)
	e.Key = key
	b.Data, b.Entries = b.Data[:len(b.Data)+n], append(b.Entries, e)
}

// Append appends copies of the records of src, end to end.
func (b *Batch) Append(src Batch) {
	_, bytes := src.Lengths()
	b.Grow(src.Len(), bytes)
	first := b.Len()
	b.Data, b.Entries = b.Data[:len(b.Data)+bytes], b.Entries[:first+src.Len()]
	src.arrange(b.Data, len(b.Data)-bytes, b.Entries[first:])
}

// prepend is Append, but the copies come before the other records.
func (b *Batch) prepend(src Batch) {
	n := b.Len()
	b.Append(src)
	b.Entries = slices.Insert(b.Entries[:n], 0, b.Entries[n:]...)
}

// Prefetch starts loading the first reach bytes of each record.
func (b Batch) Prefetch(reach int) { prefetch(b.Data, b.Entries, reach) }
