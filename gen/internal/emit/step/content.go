package step

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cobgen/cobgen/gen/internal/emit/code"
	"github.com/cobgen/cobgen/gen/internal/emit/expr"
	"github.com/cobgen/cobgen/gen/internal/plan"
)

// A span is a range of the bytes of a variable.
type span struct {
	of           string
	offset, size int
}

func (s span) bytes() *jen.Statement { return code.BytesAt(s.of, s.offset, s.size) }

// cut returns size bytes of s, after the first skip.
func (s span) cut(skip, size int) span { return span{s.of, s.offset + skip, size} }

// content returns the statements that fill a span.
func (e *Emitter) content(from expr.Record, to span, content plan.Content) []jen.Code {
	c := &calculation{Emitter: e, from: from}
	var body []jen.Code
	switch content := content.(type) {
	case plan.Constant:
		return []jen.Code{e.constant(to, content)}
	case plan.RunDate:
		return []jen.Code{jen.Copy(to.bytes(), expr.DateText(e.File, from.Routine, content))}
	case plan.PageLabel:
		return []jen.Code{e.pageLabel(to)}
	case plan.Copied:
		return e.copied(from, to, content)
	case plan.Spelt:
		return e.spelt(from, to, content)
	case plan.Justified:
		return e.justified(from, to, content)
	case plan.Lookup:
		return []jen.Code{e.lookup(from, to, content)}
	case plan.DateText:
		body = c.dateText(to, content)
	case plan.WeekdayName:
		body = c.weekdayName(to, content)
	case plan.DateDifference:
		body = c.dateDifference(to, content)
	case plan.Stored:
		body = []jen.Code{e.storeNumber(to.bytes(), c.value(content.Value), content)}
	case plan.Edited:
		body = e.edited(from.Routine, to, c.value(content.Value), content)
	default:
		panic(fmt.Sprintf("emit: unknown content %T", content))
	}
	return slices.Concat(c.before, c.orAsterisks(to, body), c.after)
}

func (e *Emitter) constant(to span, pattern []byte) jen.Code {
	switch {
	case to.size == 1:
		return code.ByteAt(to.of, to.offset).Op("=").Add(e.UnitLit(uint16(pattern[0])))
	case to.size <= max(code.LongestLiteral, len(pattern)):
		return jen.Copy(to.bytes(), jen.Lit(string(bytes.Repeat(pattern, to.size/len(pattern)))))
	}
	return jen.Qual(code.FieldPkg, "Repeat").Call(to.bytes(), jen.Lit(string(pattern)))
}

func (e *Emitter) blank(to span) []jen.Code {
	if to.size <= 0 {
		return nil
	}
	return []jen.Code{e.constant(to, []byte{e.Encoding.Page.Space()})}
}

func (e *Emitter) copied(from expr.Record, to span, c plan.Copied) []jen.Code {
	used := to.cut(0, c.Field.Size)
	body := []jen.Code{jen.Copy(used.bytes(), from.Bytes(c.Field))}
	if c.Table != nil {
		body = append(body, code.DFSORTCall("Translate", used.bytes(), e.translation(c.Table)))
	}
	return append(body, e.blank(to.cut(used.size, to.size-used.size))...)
}

func (e *Emitter) translation(t *plan.Translation) *jen.Statement {
	return e.Once("translation "+t.Name+string(t.Bytes), "translate"+code.GoName(t.Name), func(name string) {
		rows := jen.Lit("")
		for row := range slices.Chunk(t.Bytes, 16) {
			rows.Op("+").Line().Id(`"` + escaped(row) + `"`)
		}
		e.Decl("%s holds what TRAN=%s makes of each byte.", name, t.Name).Const().Id(name).Op("=").Add(rows)
	})
}

// escaped spells each byte in hexadecimal, so that the rows of a table line up.
func escaped(row []byte) (text string) {
	for _, b := range row {
		text += fmt.Sprintf(`\x%02x`, b)
	}
	return text
}

func (e *Emitter) spelt(from expr.Record, to span, s plan.Spelt) (body []jen.Code) {
	f, source := s.Field, from.Bytes(s.Field)
	if from.Holder(f) == to.of && f.Offset < to.offset+to.size && to.offset < f.End() {
		saved := from.Routine.Variable("saved")
		body = append(body, jen.Id(saved).Op(":=").Index(jen.Lit(f.Size)).Byte().Call(source))
		source = jen.Id(saved).Index(jen.Op(":"))
	}
	return append(body, e.spell(to.bytes(), source, s.Spelling))
}

func (e *Emitter) spell(to, from jen.Code, s plan.Spelling) jen.Code {
	function, base := "Hex", 16
	if s.Binary {
		function, base = "Bits", 2
	}
	if s.Reverse {
		function = "FromDigits"
	}
	return code.DFSORTCall(function, to, from, e.digitsLit(base))
}

// digitsLit returns the digits of a base, in the data's encoding.
func (e *Emitter) digitsLit(base int) *jen.Statement {
	return jen.Lit(string(e.Encoding.Page.MustEncode("0123456789ABCDEF"[:base])))
}

func (e *Emitter) lookup(from expr.Record, to span, l plan.Lookup) jen.Code {
	var cases []jen.Code
	for _, entry := range l.Entries {
		cases = append(cases, jen.Case(expr.Cond(e.File, from, entry.Match)).Block(e.content(from, to, entry.Content)...))
	}
	otherwise := []jen.Code{jen.Return(jen.Lit(0), code.DFSORTCall("NoMatch", from.Bytes(l.Field), jen.Lit(l.Field.Name)))}
	if l.Default != nil {
		otherwise = e.content(from, to, l.Default)
	}
	return jen.Switch().Block(append(cases, jen.Default().Block(otherwise...))...)
}
