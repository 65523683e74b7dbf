package plan

import "github.com/cobgen/cobgen/gen/internal/charset"

// A Key is a field that orders records.
type Key struct {
	Field
	Descending bool
	Collation  *Collation // for text; nil is the order of the bytes, or of the national code units
	SignedZero bool       // -0 sorts before +0
	Century    *Century   // for the two-digit year of the Year forms
}

// ReachOf returns the length that a record needs to hold all the keys.
func ReachOf(keys []Key) (reach int) {
	for _, k := range keys {
		reach = max(reach, k.End())
	}
	return reach
}

// A Collation gives each character its place. Characters that share a weight compare equal.
type Collation struct {
	Name    string
	Weights []uint16 // by byte (256 of them) or by national code unit (65,536)
}

// A Century is the window of 100 years in which a two-digit year lies.
type Century struct {
	Start   int // the first year, or how many years before the run's that is
	Sliding bool
}

// OrderOf returns the collation that gives the data's characters the order that they have in another page, or nil if
// they have it already. Those that the page lacks come last.
func (e Encoding) OrderOf(name string, page *charset.Page) *Collation {
	if e.Page.EBCDIC() == page.EBCDIC() {
		return nil
	}
	collation := &Collation{Name: name, Weights: make([]uint16, 256)}
	for b := range collation.Weights {
		collation.Weights[b] = uint16(256 + b)
		if there, ok := page.Byte(e.Page.Rune(byte(b))); ok {
			collation.Weights[b] = uint16(there)
		}
	}
	return collation
}
