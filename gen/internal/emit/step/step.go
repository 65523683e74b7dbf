package step

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/cobgen/cobgen/gen/internal/emit/code"
	"github.com/cobgen/cobgen/gen/internal/plan"
)

// Steps returns a []spec.Step, or nil if there are none.
func (e *Emitter) Steps(steps []plan.Step) jen.Code {
	if len(steps) == 0 {
		return nil
	}
	var list code.Members
	for _, step := range steps {
		list = append(list, jen.Values(e.step(step)...))
	}
	return jen.Index().Qual(code.SpecPkg, "Step").Add(list.Braces())
}

func (e *Emitter) step(step plan.Step) (m code.Members) {
	if window, ok := step.(plan.Window); ok {
		m.Set("Skip", code.LitUnlessZero(window.Skip))
		m.Set("Limit", code.LitUnlessZero(window.Limit))
		return m
	}
	if expander, size := e.expander(step); expander != nil {
		m.Set("Expand", expander)
		m.Set("Size", code.SizeLit(size))
		return m
	}
	r := e.routineOf(step)
	switch step := step.(type) {
	case *plan.Reformat:
		if r.UsesIndex {
			m.Set("Number", r.Value(e.today))
		} else {
			m.Set("Format", r.Value(e.today))
		}
		m.Set("Size", code.SizeLit(step.Size))
		if growth := min(step.Growth(), step.Size.Max); growth > step.Size.Min {
			m.Set("Growth", jen.Lit(growth))
		}
	case *plan.Trim:
		m.Set("Format", r.Value(e.today))
		m.Set("Size", code.SizeLit(step.Size))
	default:
		m.Set("Keep", r.Value(e.today))
	}
	m.SetIf("Ordered", r.Ordered)
	return m
}

// routineOf returns a step's routine, which it declares the first time.
func (e *Emitter) routineOf(step plan.Step) *code.Routine {
	if r := e.routines[step]; r != nil {
		return r
	}
	r := code.NewRoutine()
	e.routines[step] = r
	keep := jen.Params(jen.Id("record").Add(code.ByteSlice())).Params(jen.Bool(), jen.Error())
	records := jen.List(jen.Id("out"), jen.Id("record")).Add(code.ByteSlice())
	format := jen.Params(records).Params(jen.Int(), jen.Error())
	switch step := step.(type) {
	case *plan.Select:
		e.DeclareRoutine(r, "keep"+code.GoName(step.Name), "selects the records for "+step.Name, keep, e.selectBody(r, step))
	case *plan.Selection:
		doc := "chooses the records for " + step.Name
		e.DeclareRoutine(r, "choose"+code.GoName(step.Name), doc, keep, e.selectionBody(r, step))
	case *plan.Reformat:
		r.MayIndex = step.IfThen == nil
		body := e.reformatBody(r, step)
		if r.UsesIndex {
			format = jen.Params(records, jen.Id("index").Int64()).Params(jen.Int(), jen.Error())
		}
		e.DeclareRoutine(r, "build"+code.GoName(step.Name), "builds the record for "+step.Name, format, body)
	case *plan.Trim:
		e.DeclareRoutine(r, "trim"+code.GoName(step.Name), "changes the end of the record for "+step.Name, format, e.trimBody(step))
	default:
		panic(fmt.Sprintf("emit: unknown step %T", step))
	}
	return r
}

func (e *Emitter) trimBody(t *plan.Trim) []jen.Code {
	record, length := jen.Id("record"), jen.Id("length")
	if t.Byte != nil {
		record = code.DFSORTCall("Trim", record, e.UnitLit(uint16(*t.Byte)))
	}
	copied := jen.Copy(jen.Id("out"), record)
	if t.Suffix == nil {
		return []jen.Code{jen.Return(copied, jen.Nil())}
	}
	suffix := jen.Copy(jen.Id("out").Index(length, jen.Empty()), jen.Lit(string(t.Suffix)))
	return []jen.Code{jen.Add(length).Op(":=").Add(copied), jen.Return(jen.Add(length).Op("+").Add(suffix), jen.Nil())}
}
