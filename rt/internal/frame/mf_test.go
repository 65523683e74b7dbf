package frame

import (
	"slices"
	"strings"
	"testing"

	"github.com/cobgen/cobgen/rt"
	"github.com/cobgen/cobgen/rt/internal/batch"
	"github.com/cobgen/cobgen/rt/spec"
)

func TestShortMicroFocusRecords(t *testing.T) {
	var records batch.Batch
	for n := range 6 {
		records.Add([]byte("ABCDE"[:n]), 0)
	}
	// A dot is padding to four bytes, and a dash is padding to eight.
	for longest, body := range map[int]string{
		4094: "\x40\x00..----\x40\x01A.----\x40\x02AB----\x40\x03ABC...\x40\x04ABCD..\x40\x05ABCDE.",
		4095: "\x40\x00\x00\x00----\x40\x00\x00\x01A...\x40\x00\x00\x02AB..\x40\x00\x00\x03ABC." +
			"\x40\x00\x00\x04ABCD\x40\x00\x00\x05ABCDE...",
	} {
		format := Format{File: spec.File{Framing: rt.MF, Size: spec.Size{Max: longest}}}
		file := func(dot, dash string) string {
			return string(mfHeader(format.Size)) + strings.NewReplacer(".", dot, "-", dash).Replace(body)
		}
		if got, err := writeAll(format, records); err != nil || string(got) != file(" ", " ") {
			t.Errorf("up to %d bytes: wrote %q and %v", longest, got[mfHeaderSize:], err)
		}
		for _, in := range []string{file(" ", " "), file("\x00", "\x00"), file(" ", "")} {
			for chunkSize := mfHeaderSize; chunkSize <= len(in); chunkSize++ {
				if got, _, faulty := readAll(t, format, []byte(in), chunkSize); faulty || !same(got, records) {
					t.Fatalf("in chunks of %d, %q gives %q, fault %v", chunkSize, in[mfHeaderSize:], got.Data, faulty)
				}
			}
		}
	}
}

// The file's header decides how wide its prefixes are, whatever the job would write.
func TestMicroFocusOffsetsFollowTheHeader(t *testing.T) {
	var records batch.Batch
	records.Add([]byte("ABC"), 0)
	records.Add([]byte("DEF"), 0)
	format := func(longest int) Format {
		return Format{File: spec.File{Framing: rt.MF, Size: spec.Size{Max: longest}}}
	}
	for written, read := range map[int]int{80: 5000, 5000: 80} {
		file, err := writeAll(format(written), records)
		_, offsets, faulty := readAll(t, format(read), file, 4096)
		if err != nil || faulty || !slices.Equal(offsets, []int64{mfHeaderSize, mfHeaderSize + mfLeastSpan}) {
			t.Errorf("written for %d bytes and read for %d: offsets %v, fault %v, error %v", written, read, offsets, faulty, err)
		}
	}
}

func TestIndexedFileIsNamed(t *testing.T) {
	for _, magic := range []string{mfShortIndexMagic, mfLongIndexMagic, mfShortMagic} {
		data := make([]byte, 1024)
		copy(data, magic)
		data[mfTagAt], data[mfOrganizationAt] = mfTag, mfIndexed
		for _, framing := range []rt.Framing{rt.MF, rt.Fixed, rt.RDW, rt.Line} {
			var c Chunk
			format := Format{File: spec.File{Framing: framing, Size: spec.Size{Max: 16}}}
			if _, err := NewReader(bytesSource(data), format, 4096).Next(t.Context(), &c); err != nil ||
				c.Fault == nil || !strings.Contains(c.Fault.Error(), "indexed file") {
				t.Errorf("%q as %s: got %v and %v", magic, framing, err, c.Fault)
			}
		}
	}
}
