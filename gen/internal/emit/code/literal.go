package code

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/cobgen/cobgen/gen/internal/plan"
	"github.com/cobgen/cobgen/rt/spec"
)

// The packages that generated code imports. No local variable may take the name of one that its routine uses.
const (
	RTPkg      = "github.com/cobgen/cobgen/rt"
	SpecPkg    = RTPkg + "/spec"
	RunPkg     = RTPkg + "/run"
	JCLPkg     = RTPkg + "/jcl"
	ICETOOLPkg = RTPkg + "/icetool"
	KeyPkg     = RTPkg + "/key"
	FieldPkg   = RTPkg + "/field"
	ReportPkg  = RTPkg + "/report"
	DFSORTPkg  = RTPkg + "/utility"
	TypedPkg   = RTPkg + "/typed"
	ViewPkg    = RTPkg + "/view"
)

// ByteSlice returns the type []byte.
func ByteSlice() *jen.Statement { return jen.Index().Byte() }

// HexLit returns an untyped constant in hexadecimal.
func HexLit(v uint64) *jen.Statement { return jen.Id(fmt.Sprintf("0x%02x", v)) }

// ByteAt returns record[offset].
func ByteAt(record string, offset int) *jen.Statement { return jen.Id(record).Index(jen.Lit(offset)) }

// BytesAt returns record[offset:offset+size].
func BytesAt(record string, offset, size int) *jen.Statement {
	return jen.Id(record).Index(jen.Lit(offset), jen.Lit(offset+size))
}

// BytesOf returns the bytes of a field that lies in no table.
func BytesOf(record string, f plan.Field) *jen.Statement { return BytesAt(record, f.Offset, f.Size) }

// Load returns the unsigned integer in 1 to 8 bytes of record, as a uint64. It reads no other byte.
func Load(record string, offset, size int, littleEndian bool) *jen.Statement {
	name := fmt.Sprintf("Big%d", size*8)
	switch {
	case size == 1:
		return jen.Uint64().Call(ByteAt(record, offset))
	case littleEndian:
		name = fmt.Sprintf("Little%d", size*8)
	}
	return jen.Qual(KeyPkg, name).Call(BytesAt(record, offset, size))
}

// SizeLit returns a spec.Size.
func SizeLit(size spec.Size) *jen.Statement {
	return jen.Qual(SpecPkg, "Size").Values(jen.Id("Min").Op(":").Lit(size.Min), jen.Id("Max").Op(":").Lit(size.Max))
}

// OutcomeLit returns a spec.Outcome.
func OutcomeLit(outcome spec.Outcome) *jen.Statement {
	return jen.Qual(SpecPkg, [...]string{spec.Code0: "Code0", spec.Code4: "Code4", spec.Code16: "Code16"}[outcome])
}

// Members are the elements of a composite literal, which keep their order and take a line each.
type Members []jen.Code

// Set adds a field of a struct, unless its value is nil.
func (m *Members) Set(name string, value jen.Code) {
	if s, ok := value.(*jen.Statement); value == nil || ok && s == nil {
		return
	}
	*m = append(*m, jen.Id(name).Op(":").Add(value))
}

// SetIf adds a field that is true, if it is.
func (m *Members) SetIf(name string, value bool) {
	if value {
		m.Set(name, jen.True())
	}
}

// SetText adds a field that is a string, unless that is empty.
func (m *Members) SetText(name, text string) {
	if text != "" {
		m.Set(name, jen.Lit(text))
	}
}

// Braces returns the members between braces.
func (m Members) Braces() *jen.Statement {
	return jen.Custom(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}, m...)
}

// BytesLit returns a []byte that holds b.
func BytesLit(b []byte) *jen.Statement { return ByteSlice().Call(jen.Lit(string(b))) }

// Scratch returns size bytes that stay on the stack.
func Scratch(size int) *jen.Statement { return jen.Make(ByteSlice(), jen.Lit(size)) }

// LongestLiteral is the length in bytes up to which a literal is extended or repeated at generation time.
const LongestLiteral = 64

// Int64Lit returns an untyped constant.
func Int64Lit(n int64) *jen.Statement { return jen.Id(fmt.Sprint(n)) }

// LitUnlessZero returns an untyped constant, or nil for 0.
func LitUnlessZero[N int | int64](n N) *jen.Statement {
	if n == 0 {
		return nil
	}
	return Int64Lit(int64(n))
}

// ContextType returns the type context.Context.
func ContextType() *jen.Statement { return jen.Qual("context", "Context") }
