package expr

import (
	"github.com/dave/jennifer/jen"

	"github.com/cobgen/cobgen/gen/internal/emit/code"
	"github.com/cobgen/cobgen/gen/internal/plan"
	"github.com/cobgen/cobgen/rt/field"
)

// Booleans returns the field.Booleans of a boolean field.
func Booleans(file *code.File, p Record, f plan.Field) *jen.Statement {
	if f.Form != plan.Bits || p.Whole { // a value of any length has a character for each position
		return code.CodeLit(file.Formats().Code(f.Type)).Dot("Booleans").Call(p.Bytes(f))
	}
	count := jen.Lit(f.Bits)
	if p.Varies(f) {
		count = Linear(code.LitUnlessZero(p.Table.FirstBit()-f.FirstBit()), p.Table.Occurs.StrideBits, p.Count())
	}
	return jen.Qual(code.FieldPkg, "Bits").Call(jen.Id(p.Data).Index(jen.Op(":")), start(f, 1), count)
}

// equalBooleans returns a test of two boolean operands, of which only the right may be a literal with ALL.
func (e emitter) equalBooleans(p Record, left, right plan.Operand) *jen.Statement {
	positions := func(operand plan.Operand) *jen.Statement {
		if f, ok := operand.(plan.Field); ok {
			return Booleans(e.File, p, f)
		}
		literal, _ := operand.(plan.Literal)
		return BooleansLit(BooleanDigits(literal, len(literal.Bytes)))
	}
	method := "Equal"
	if literal, ok := right.(plan.Literal); ok && literal.All {
		method = "EqualAll"
	}
	return positions(left).Dot(method).Call(positions(right))
}

// BooleanDigits returns a boolean literal as the characters 0 and 1. One with ALL is repeated to count of them.
func BooleanDigits(literal plan.Literal, count int) []byte {
	digits := literal.Booleans()
	if !literal.All {
		return digits
	}
	all := make([]byte, count)
	field.Repeat(all, string(digits))
	return all
}

// BooleansLit returns the field.Booleans that the characters 0 and 1 stand for.
func BooleansLit(digits []byte) *jen.Statement {
	return code.CodeLit(field.ASCII).Dot("Booleans").Call(code.BytesLit(digits))
}
