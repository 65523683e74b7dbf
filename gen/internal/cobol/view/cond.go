package view

import (
	"math/big"
	"slices"

	"github.com/cobgen/cobgen/gen/internal/plan"
	"github.com/cobgen/cobgen/gen/internal/plan/storage"
	"github.com/cobgen/cobgen/rt"
	"github.com/cobgen/cobgen/rt/field"
)

// A test evaluates a condition on a record that has its full length.
type test func(record []byte) bool

// compile returns the test of a COBOL condition in the given occurrences, or nil if there is no condition.
func compile(cond plan.Cond, formats storage.Formats, at subscripts) test {
	anyIs := func(want bool, terms []plan.Cond) test {
		tests := make([]test, len(terms))
		for i, term := range terms {
			tests[i] = compile(term, formats, at)
		}
		return func(record []byte) bool {
			return slices.ContainsFunc(tests, func(t test) bool { return t(record) == want })
		}
	}
	not := func(t test) test { return func(record []byte) bool { return !t(record) } }
	switch c := cond.(type) {
	case plan.And:
		return not(anyIs(false, c))
	case plan.Or:
		return anyIs(true, c)
	case plan.Not:
		return not(compile(c.Cond, formats, at))
	case plan.Class:
		return classTest(at.locate(c.Field), c.Members, formats)
	case plan.Relation:
		left, _ := c.Left.(plan.Field) // The binder puts any literal on the right.
		right := c.Right
		if f, ok := right.(plan.Field); ok {
			right = at.locate(f)
		}
		left = at.locate(left)
		return func(record []byte) bool { return holds(c.Op, operands{formats, record}.compare(c, left, right)) }
	}
	return nil
}

func holds(op plan.Op, order int) bool {
	return [...]bool{
		plan.Equal: order == 0, plan.NotEqual: order != 0, plan.Less: order < 0, plan.LessOrEqual: order <= 0,
		plan.Greater: order > 0, plan.GreaterOrEqual: order >= 0,
	}[op]
}

func classTest(f plan.Field, members []plan.Span, formats storage.Formats) test {
	var ranges []uint16
	for _, span := range members {
		ranges = append(ranges, span.First, span.Last)
	}
	code, number := formats.Code(f.Type), formats.Number(f.Type)
	return func(record []byte) bool {
		switch b := record[f.Offset:f.End()]; {
		case members != nil:
			return code.Within(b, ranges...)
		case f.Category != plan.Numeric:
			return code.Numeric(b)
		default:
			return number == nil || number.Valid(b)
		}
	}
}

// operands reads those of a relation from one record.
type operands struct {
	storage.Formats
	record []byte
}

func (o operands) compare(r plan.Relation, left plan.Field, right plan.Operand) int {
	literal, _ := right.(plan.Literal)
	switch r.Rule {
	case plan.AsNumbers:
		return o.compareNumbers(left, right)
	case plan.AsBooleans:
		a, b := o.booleans(left), o.booleans(right)
		if literal.All && a.EqualAll(b) || !literal.All && a.Equal(b) {
			return 0
		}
		return 1
	}
	var weights []uint16
	if r.Collation != nil {
		weights = r.Collation.Weights
	}
	national := r.Rule == plan.AsNational
	code, a, b := o.Plain(national).Code, o.characters(left, national), o.characters(right, national)
	if literal.All {
		return code.CompareAll(a, b, weights)
	}
	return code.Compare(a, b, weights)
}

func (o operands) booleans(operand plan.Operand) field.Booleans {
	if f, ok := operand.(plan.Field); ok {
		return o.Booleans(f, o.record)
	}
	literal, _ := operand.(plan.Literal)
	return field.ASCII.Booleans(literal.Booleans())
}

func (o operands) characters(operand plan.Operand, national bool) []byte {
	f, ok := operand.(plan.Field)
	if !ok {
		literal, _ := operand.(plan.Literal)
		return literal.Bytes
	}
	b := o.record[f.Offset:f.End()]
	if zoned, ok := o.Number(f.Type).(field.Zoned); ok {
		b = zoned.Characters(make([]byte, f.Size+2*max(-f.Scale, 0)), b)
	}
	if national && f.Form != plan.UTF16 {
		return o.Plain(true).Widen(nil, b, o.Plain(false))
	}
	return b
}

func (o operands) compareNumbers(left plan.Field, right plan.Operand) int {
	other, isField := right.(plan.Field)
	format, leftFloats := storage.Float(left.Type)
	if _, rightFloats := storage.Float(other.Type); !leftFloats && !rightFloats {
		return o.decimal(left).Compare(o.decimal(right))
	}
	value := o.float(right)
	if !isField && left.Size == 4 && !format.Hex { // A constant is rounded as the item is.
		value = float64(float32(value))
	}
	return field.CompareFloats(o.float(left), value)
}

func (o operands) decimal(operand plan.Operand) rt.Decimal {
	if f, ok := operand.(plan.Field); ok {
		return o.Number(f.Type).Decimal(o.record[f.Offset:f.End()])
	}
	literal, _ := operand.(plan.Literal)
	const most = 38 // digits; only a floating-point literal has more
	digits, excess := literal.Number.String(), max(len(new(big.Int).Abs(literal.Number).String())-most, 0)
	return field.Shift(rt.MustDecimal(digits[:len(digits)-excess]), literal.Scale-excess)
}

func (o operands) float(operand plan.Operand) float64 {
	f, _ := operand.(plan.Field)
	if format, ok := storage.Float(f.Type); ok {
		return format.Float64(o.record[f.Offset:f.End()])
	}
	return field.Nearest(o.decimal(operand))
}
