package view

import (
	"cmp"
	"math"

	"github.com/cobgen/cobgen/gen/internal/plan"
	"github.com/cobgen/cobgen/gen/internal/plan/storage"
	"github.com/cobgen/cobgen/rt/field"
	"github.com/cobgen/cobgen/rt/key"
	"github.com/cobgen/cobgen/rt/spec"
)

// A word returns one word of a record's encoded key.
type word func(record []byte) uint64

// sortKey returns the order that generated code would have, for the runtime to sort by without a Go compiler.
func sortKey(keys []plan.Key, encoding plan.Encoding) *spec.Key {
	var words []word
	for _, k := range keys {
		for _, w := range keyWords(k, storage.In(encoding)) {
			if ascending := w; k.Descending {
				w = func(record []byte) uint64 { return ^ascending(record) }
			}
			words = append(words, w)
		}
	}
	return &spec.Key{
		Reach: plan.ReachOf(keys),
		Words: len(words),
		Encode: func(word int, data []byte, entries []spec.Entry) {
			for i, entry := range entries {
				entries[i].Key = words[word](entry.Record(data))
			}
		},
		Compare: func(a, b []byte) int {
			for _, w := range words {
				if order := cmp.Compare(w(a), w(b)); order != 0 {
					return order
				}
			}
			return 0
		},
	}
}

func keyWords(k plan.Key, formats storage.Formats) []word {
	switch number := formats.Number(k.Type).(type) {
	case field.Zoned:
		return zonedWords(k.Field, number)
	case field.Packed:
		first := 2*k.Size - k.Digits
		if k.Form == plan.Packed {
			first--
		}
		return signed(k.Field, number.Minus, pack(k.Digits, 4, 15, func(record []byte, i int) uint64 {
			return uint64(record[k.Offset+(first+i)/2]>>(4-(first+i)%2*4)) & 0xF
		}))
	case field.Binary:
		return binaryWords(k.Field)
	}
	if float, ok := storage.Float(k.Type); ok {
		return floatWords(k, float)
	}
	char := characterAt(k.Field, formats.Code(k.Type))
	switch count := storage.Positions(k.Field); {
	case k.Collation != nil:
		return pack(count, 16, 4, func(record []byte, i int) uint64 { return uint64(k.Collation.Weights[char(record, i)]) })
	case k.Form == plan.UTF16:
		return pack(count, 16, 4, char)
	default:
		return pack(count, 8, 8, char)
	}
}

// pack returns the words that hold count values of so many bits, a given number to the word.
func pack(count, bits, perWord int, value func(record []byte, i int) uint64) []word {
	var words []word
	for first := 0; first < count; first += perWord {
		words = append(words, func(record []byte) (w uint64) {
			for i := first; i < min(first+perWord, count); i++ {
				w = w<<bits | value(record, i)
			}
			return w
		})
	}
	return words
}

// signed gives a field's sign to the words of its magnitude, which have 60 bits at most.
func signed(f plan.Field, isMinus func([]byte) bool, magnitude []word) []word {
	words := make([]word, len(magnitude))
	for i, w := range magnitude {
		words[i] = func(record []byte) uint64 {
			if isMinus(record[f.Offset:f.End()]) {
				return key.Signed(w(record), math.MaxUint64, 60)
			}
			return key.Signed(w(record), 0, 60)
		}
	}
	return words
}

func characterAt(f plan.Field, code field.Code) func(record []byte, i int) uint64 {
	return func(record []byte, i int) uint64 {
		switch at := f.Offset + 2*i; code {
		case field.UTF16BE:
			return uint64(record[at])<<8 | uint64(record[at+1])
		case field.UTF16LE:
			return uint64(record[at+1])<<8 | uint64(record[at])
		}
		return uint64(record[f.Offset+i])
	}
}

func zonedWords(f plan.Field, number field.Zoned) []word {
	char, first, punched := characterAt(f, number.Code), 0, -1
	switch {
	case f.Sign == plan.LeadingSeparate:
		first = 1
	case number.Code == field.EBCDIC: // The sign leaves the digit's nibble as it is.
	case f.Sign == plan.Leading:
		punched = 0
	case f.Sign == plan.Trailing:
		punched = f.Digits - 1
	}
	return signed(f, number.Minus, pack(f.Digits, 4, 15, func(record []byte, i int) uint64 {
		if i == punched {
			return key.PunchedDigit(byte(char(record, i)))
		}
		return char(record, first+i) & 0xF
	}))
}

// byteAt returns the bytes of a binary or floating-point field, the most significant first.
func byteAt(f plan.Field, record []byte, i int) uint64 {
	if f.LittleEndian {
		i = f.Size - 1 - i
	}
	return uint64(record[f.Offset+i])
}

func binaryWords(f plan.Field) []word {
	return pack(f.Size, 8, 8, func(record []byte, i int) uint64 {
		if i == 0 && f.Sign != plan.Unsigned {
			return byteAt(f, record, i) ^ 0x80
		}
		return byteAt(f, record, i)
	})
}

func floatWords(k plan.Key, float field.Float) []word {
	stored := pack(k.Size, 8, 8, func(record []byte, i int) uint64 { return byteAt(k.Field, record, i) })[0]
	if float.Hex {
		return signed(k.Field, float.Minus, []word{
			func(record []byte) uint64 { return key.HexExponent(stored(record) << (64 - 8*k.Size)) },
			func(record []byte) uint64 { return key.HexFraction(stored(record) << (64 - 8*k.Size)) },
		})
	}
	order, nan := key.Float64, uint64(math.MaxUint64)
	if k.Size == 4 {
		order = key.Float32
	}
	if k.Descending { // NaN sorts last in either direction.
		nan = 0
	}
	return []word{func(record []byte) uint64 { return order(stored(record), nan) }}
}
