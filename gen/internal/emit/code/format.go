package code

import (
	"reflect"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cobgen/cobgen/gen/internal/plan/storage"
	"github.com/cobgen/cobgen/rt/field"
)

// Formats returns those of the data's fields.
func (f *File) Formats() storage.Formats { return storage.In(f.Encoding) }

// CodeLit returns a field.Code.
func CodeLit(encoding field.Code) *jen.Statement { //nolint:revive // Code is the name of the type
	return jen.Qual(FieldPkg, [...]string{
		field.ASCII: "ASCII", field.EBCDIC: "EBCDIC", field.UTF16BE: "UTF16BE", field.UTF16LE: "UTF16LE",
	}[encoding])
}

var signNames = [...]string{
	field.Trailing: "Trailing", field.Leading: "Leading", field.TrailingSeparate: "TrailingSeparate",
	field.LeadingSeparate: "LeadingSeparate", field.NoNibble: "NoNibble",
}

// FormatLit returns a value of one of package field's formats, such as a field.Packed, as a composite literal.
// In the header of an if or a for statement it needs parentheses.
func (f *File) FormatLit(format any) *jen.Statement {
	var set Members
	value := reflect.ValueOf(format)
	for member, v := range value.Fields() {
		if v.IsZero() {
			continue
		}
		switch v := v.Interface().(type) {
		case field.Code:
			set.Set(member.Name, CodeLit(v))
		case field.Sign:
			set.Set(member.Name, jen.Qual(FieldPkg, signNames[v]))
		case *field.Page:
			set.Set(member.Name, f.page())
		default:
			set.Set(member.Name, jen.Lit(v))
		}
	}
	return jen.Qual(FieldPkg, value.Type().Name()).Values(set...)
}

// page returns the *field.Page of EBCDIC data.
func (f *File) page() *jen.Statement {
	return f.Once("page", "codePage", func(name string) {
		var rows []jen.Code
		for row := range slices.Chunk([]rune(f.Formats().Characters()), 16) {
			rows = append(rows, jen.Op("+").Line().Lit(string(row)))
		}
		f.Decl("%s is %s.", name, f.Encoding.Page.Name()).
			Var().Id(name).Op("=").Qual(FieldPkg, "NewPage").Call(jen.Lit("").Add(rows...))
	})
}

// UnitLit returns a byte or a code unit, as a character where that helps.
func (f *File) UnitLit(unit uint16) *jen.Statement {
	if ' ' <= unit && unit <= '~' && !f.Encoding.Page.EBCDIC() {
		return jen.LitRune(rune(unit))
	}
	return HexLit(uint64(unit))
}

// Space returns an alphanumeric or a national space, in the data's encoding.
func (f *File) Space(national bool) string {
	switch {
	case !national:
		return string([]byte{f.Encoding.Page.Space()})
	case f.Encoding.LittleEndian:
		return " \x00"
	}
	return "\x00 "
}
