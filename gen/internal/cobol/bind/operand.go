package bind

import (
	"strings"

	"github.com/cobgen/cobgen/gen/internal/cobol/layout"
	"github.com/cobgen/cobgen/gen/internal/cobol/syntax"
	"github.com/cobgen/cobgen/gen/internal/plan"
	"github.com/cobgen/cobgen/rt/spec"
)

// recordOf returns an item as a record with a Go type of its own, or nil after an error.
func (s site) recordOf(d *layout.Decl) *layout.Record {
	r := s.layout().Part(d, s.diags)
	if r != nil {
		s.use(r)
	}
	return r
}

// operand returns the record that stands for the identifier of FROM or INTO, whose value the caller passes.
// It returns nil after an error.
func (s site) operand(ref *syntax.Ref) (*plan.Item, *layout.Decl) {
	d := s.scope.ResolveItem(ref, nil, s.diags)
	if d == nil || !s.checkSubscripts(ref, len(d.Tables())) {
		return nil, nil
	}
	if ref.Modifier != nil {
		return s.sliceOf(ref, d), d
	}
	if r := s.recordOf(d); r != nil {
		return r.Item, d
	}
	return nil, nil
}

func (s site) checkSubscripts(ref *syntax.Ref, want int) bool {
	if len(ref.Subscripts) != want {
		s.diags.Errorf(ref.Position(), "the number of subscripts of %s must be %d, not %d", ref, want, len(ref.Subscripts))
	}
	return len(ref.Subscripts) == want
}

// A slice is a reference modification, as far as its type goes.
type slice struct {
	of     *layout.Decl
	length int // in positions; 0 if only the program can tell
}

func (s site) sliceOf(ref *syntax.Ref, d *layout.Decl) *plan.Item {
	whole := s.layout().Part(d, s.diags)
	if whole == nil || !s.checkModifiable(ref, whole.Field) {
		return nil
	}
	field, ok := s.aside().modify(whole.Field, ref)
	key := slice{d, positions(field)}
	if !ok || whole.AnyLength || whole.Unsteady(d) != "" && ref.Modifier.Length == nil {
		key.length = 0
	}
	if s.slices[key] == nil {
		item := &plan.Item{Pos: d.Pos, Level: 1, AnyLength: key.length == 0}
		item.Field = sliceField(plan.Field{Name: whole.Name, Type: whole.Type}, 0, key.length)
		item.Length = spec.Size{Min: item.Size, Max: item.Size}
		if item.AnyLength {
			item.Length.Max = spec.MaxRecord
		}
		s.slices[key] = item
		s.unit.Records = append(s.unit.Records, item)
	}
	return s.slices[key]
}

func (s site) checkModifiable(ref *syntax.Ref, f plan.Field) bool {
	ok := inCharacters(f.Type) || f.Form == plan.Bits
	if !ok {
		s.diags.Errorf(ref.Position(), "%s is %s, so it cannot be reference-modified", ref, f.Text)
	}
	return ok
}

// positions returns the length of a field in its own characters or bits.
func positions(f plan.Field) int {
	switch f.Form {
	case plan.UTF16:
		return f.Size / 2
	case plan.Bits:
		return f.Bits
	}
	return f.Size
}

// modify applies a reference modification, which must be constant.
func (s site) modify(f plan.Field, ref *syntax.Ref) (plan.Field, bool) {
	total := positions(f)
	if f.Tail != nil { // only what is there at any count can be relied on
		lacking := (f.Tail.Occurs.Max - f.Tail.Occurs.Min) * f.Tail.Occurs.StrideBits
		total -= (lacking*total + f.Size*8 - 1) / (f.Size * 8)
		if ref.Modifier.Length == nil {
			s.diags.Errorf(ref.Position(), "the length of %s varies, so its reference modification needs a length", ref)
			return f, false
		}
	}
	start, ok := s.layout().Integer(ref.Modifier.Start, s.scope, "a position in "+f.Name, 1, total, s.diags)
	length := total - start + 1
	if ok && ref.Modifier.Length != nil {
		length, ok = s.layout().Integer(ref.Modifier.Length, s.scope, "a length in "+f.Name, 1, length, s.diags)
	}
	if !ok {
		return f, false
	}
	return sliceField(f, start-1, length), true
}

// sliceField returns the plain text or boolean field that some positions of f make.
func sliceField(f plan.Field, start, length int) plan.Field {
	part := plan.Field{Name: f.Name, Tables: f.Tables, Offset: f.Offset + start, Size: length}
	part.Type = plan.Type{Form: f.Form, Text: "part of " + f.Text}
	symbol := "X"
	switch f.Form {
	case plan.UTF16:
		part.Category, symbol = plan.National, "N"
		part.Offset, part.Size = f.Offset+2*start, 2*length
	case plan.Bits:
		part.Offset, part.Bit, part.Bits = f.Offset, f.Bit, length
		shift(&part, start)
	}
	if f.Category == plan.Boolean {
		part.Category, symbol = plan.Boolean, "1"
	}
	part.Picture = strings.Repeat(symbol, max(length, 1))
	return part
}

// shift moves a field by some bits.
func shift(f *plan.Field, bits int) {
	bits += f.FirstBit()
	f.Offset, f.Bit = bits/8, bits%8
	if f.Form == plan.Bits {
		f.Size = (f.Bit + f.Bits + 7) / 8
	}
}
