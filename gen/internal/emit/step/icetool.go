package step

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cobgen/cobgen/gen/internal/emit/code"
	"github.com/cobgen/cobgen/gen/internal/emit/expr"
	"github.com/cobgen/cobgen/gen/internal/plan"
	"github.com/cobgen/cobgen/rt/spec"
)

func icetoolLit(name string, m code.Members) *jen.Statement {
	return jen.Op("&").Qual(code.ICETOOLPkg, name).Add(m.Braces())
}

// operation is [Emitter.expander] for the steps of ICETOOL's operators.
func (e *Emitter) operation(step plan.Step) (jen.Code, spec.Size) {
	var m code.Members
	switch step := step.(type) {
	case *plan.Splice:
		return e.splice(step), step.Size
	case *plan.Subset:
		return subset(step), step.Size
	case *plan.SetAside:
		m.Set("Headers", code.LitUnlessZero(step.Headers))
		m.Set("Trailers", code.LitUnlessZero(step.Trailers))
		e.Setup = append(e.Setup, jen.Id("aside").Op(":=").Add(icetoolLit("SetAside", m)))
		return jen.Id("aside"), step.Size
	case *plan.PutBack:
		m.Set("Aside", jen.Id("aside"))
		m.Set("Size", code.SizeLit(step.Size))
		m.Set("Space", e.spaceLit())
		return icetoolLit("PutBack", m), step.Size
	case *plan.Resize:
		m.Set("Length", jen.Lit(step.Length))
		m.Set("Space", e.spaceLit())
		return icetoolLit("Resize", m), spec.Size{Min: step.Length, Max: step.Length}
	case *plan.RecordCount:
		return recordCount(step), spec.Size{Min: plan.CountSize, Max: plan.CountSize}
	case *plan.Stats:
		return e.stats(step), spec.Size{Min: 1, Max: 1}
	case *plan.Verify:
		return e.verify(step), step.Size
	}
	return nil, spec.Size{}
}

func (e *Emitter) splice(s *plan.Splice) jen.Code {
	var body []jen.Code
	for i, f := range s.With {
		function, args := "Lay", []jen.Code{jen.Id("spliced"), jen.Id("record"), jen.Lit(f.Offset), jen.Lit(f.End())}
		if s.UnlessBlank {
			function, args = "LayUnlessBlank", append(args, e.spaceLit())
		}
		lay := jen.Qual(code.ICETOOLPkg, function).Call(args...).Add(code.Comment("%s", f.Name))
		if s.InTurn {
			lay = jen.Case(jen.Lit(i + 1)).Block(lay)
		}
		body = append(body, lay)
	}
	nth := jen.Id("_")
	if s.InTurn {
		nth, body = jen.Id("nth"), []jen.Code{jen.Switch(jen.Id("nth")).Block(body...)}
	}
	r := code.NewRoutine()
	e.DeclareRoutine(r, "overlay"+code.GoName(s.Name), "lays the WITH fields of a record over its base",
		jen.Params(jen.List(jen.Id("spliced"), jen.Id("record")).Add(code.ByteSlice()), nth.Int64()), body)

	var m code.Members
	m.Set("Key", e.groupKey(s.Name, s.Keys, s.ShortKeys))
	m.Set("Overlay", r.Value(e.today))
	m.SetIf("WithAll", s.WithAll)
	m.SetIf("Cumulative", s.InTurn || s.UnlessBlank)
	m.SetIf("Grows", s.Grows)
	m.SetIf("Shrinks", s.Shrinks)
	if s.Grows {
		m.Set("Space", e.spaceLit())
	}
	m.SetIf("KeepBase", s.KeepBase)
	m.SetIf("KeepSingle", s.KeepSingle)
	return icetoolLit("Splice", m)
}

func subset(s *plan.Subset) jen.Code {
	var m, ranges code.Members
	for _, r := range s.Ranges {
		ranges = append(ranges, jen.Values(jen.Id("First").Op(":").Add(code.Int64Lit(r.First)), jen.Id("Last").Op(":").Add(code.Int64Lit(r.Last))))
	}
	if ranges != nil {
		m.Set("Ranges", jen.Index().Qual(code.ICETOOLPkg, "Range").Add(ranges.Braces()))
	}
	m.Set("Last", code.LitUnlessZero(s.Last))
	m.SetIf("Remove", s.Remove)
	return icetoolLit("Subset", m)
}

func recordCount(c *plan.RecordCount) jen.Code {
	var m code.Members
	m.SetText("Label", c.Label)
	m.Set("Adjust", code.LitUnlessZero(c.Adjust))
	if c.Code != 0 {
		m.Set("Test", jen.Func().Params(jen.Id("count").Int64()).Bool().
			Values(jen.Return(jen.Id("count").Op(expr.Operator(c.Op)).Add(code.Int64Lit(c.Than)))))
		m.Set("Code", jen.Lit(c.Code))
	}
	return icetoolLit("Count", m)
}

func (e *Emitter) stats(s *plan.Stats) jen.Code {
	var m code.Members
	m.Set("Names", jen.Index().String().ValuesFunc(func(g *jen.Group) {
		for _, f := range s.Statistics.Fields {
			g.Lit(f.Name)
		}
	}))
	m.Set("Statistics", e.statistics(s.Name, &s.Statistics))
	m.SetIf("Long", s.Long)
	return icetoolLit("Stats", m)
}

func (e *Emitter) verify(v *plan.Verify) jen.Code {
	r := code.NewRoutine()
	note := func(err jen.Code) jen.Code { return jen.Id("v").Dot("Note").Call(err) }
	var body []jen.Code
	switch v.View.Short {
	case plan.ShortFails:
		body = append(body, ifShort("record", v.View, note(shortError("record", v.View, "ICETOOL needs each ON field whole")), jen.Return()))
	case plan.ShortFilled:
		body = append(body, e.extend("record", v.View))
	}
	from := expr.Record{Data: "record", Routine: r}
	for _, f := range v.View.Fields {
		if f.IsDate() {
			date := expr.FieldDate(e.File, from, f, &plan.Century{Start: 1900}) // any window will do
			body = append(body, note(date.Dot("Check").Call(from.Bytes(f), jen.Lit(f.Name))))
		} else if plan.Verifiable(f) {
			body = append(body, note(expr.CheckNumber(e.File, from, f, v.Signs)))
		}
	}
	e.DeclareRoutine(r, "verify"+code.GoName(v.Name), "checks the fields of "+v.Name,
		jen.Params(jen.Id("v").Op("*").Qual(code.ICETOOLPkg, "Verify"), jen.Id("record").Add(code.ByteSlice())),
		slices.Concat(expr.DeclareRDW(r), body))

	var m code.Members
	m.Set("Check", r.Value(e.today))
	m.Set("Limit", code.Int64Lit(v.Limit))
	m.SetIf("Guards", v.Guards)
	return icetoolLit("Verify", m)
}

func (e *Emitter) pageLabel(to span) jen.Code {
	characters := e.Encoding.Page.MustEncode("- 0")
	return jen.Qual(code.ICETOOLPkg, "PageLabel").Call(to.bytes(), jen.Id("text").Dot("Page"), jen.Lit(string(characters)))
}
