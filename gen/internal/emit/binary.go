package emit

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/cobgen/cobgen/gen/internal/emit/code"
	"github.com/cobgen/cobgen/gen/internal/plan"
)

// lineHints sets what the runtime needs to read an input as lines, which --framing can ask of any file.
func (e *emitter) lineHints(m *code.Members, j *job, input *plan.File) {
	if fields := j.BinaryFields(input); len(fields) > 0 {
		var id strings.Builder
		for _, f := range fields {
			fmt.Fprint(&id, f.BinaryField)
		}
		m.Set("Binary", e.Once(id.String(), code.Unexported(j.base)+"BinaryFields", func(name string) {
			e.Decl("%s are the fields whose bytes could be taken for the end of a line.", name).
				Var().Id(name).Op("=").Index().Qual(code.SpecPkg, "BinaryField").Add(binaryFields(fields).Braces())
		}))
	}
	if !e.Encoding.Page.EBCDIC() {
		if last := j.LastRead(input); last > 0 {
			m.Set("LastRead", jen.Lit(last))
		}
	}
}

func binaryFields(fields []plan.BinaryField) (list code.Members) {
	for _, f := range fields {
		var m code.Members
		m.Set("Name", jen.Lit(f.Name))
		m.Set("Offset", jen.Lit(f.Offset))
		m.Set("Size", jen.Lit(f.Size))
		m.SetIf("Packed", f.Packed)
		m.SetIf("Optional", f.Optional)
		if len(f.Tables) > 0 {
			m.Set("Tables", jen.Index().Qual(code.SpecPkg, "Table").ValuesFunc(func(g *jen.Group) {
				for _, t := range f.Tables {
					g.Values(jen.Id("Count").Op(":").Lit(t.Count), jen.Id("Stride").Op(":").Lit(t.Stride))
				}
			}))
		}
		list = append(list, jen.Values(m...))
	}
	return list
}
