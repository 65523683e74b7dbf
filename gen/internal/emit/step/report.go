package step

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cobgen/cobgen/gen/internal/emit/code"
	"github.com/cobgen/cobgen/gen/internal/emit/expr"
	"github.com/cobgen/cobgen/gen/internal/plan"
)

func reportLit(name string, m code.Members) *jen.Statement {
	return jen.Qual(code.ReportPkg, name).Add(m.Braces())
}

// detail returns a *report.Detail, or nil for nil.
func (e *Emitter) detail(d *plan.Detail) *jen.Statement {
	if d == nil {
		return nil
	}
	var m code.Members
	m.Set("Build", e.lines(d.Build))
	m.Set("Size", code.SizeLit(d.Size))
	m.Set("Space", e.spaceLit())
	m.Set("Repeat", code.LitUnlessZero(d.Repeat))
	m.SetIf("Rebuild", d.Rebuild)
	return jen.Op("&").Add(reportLit("Detail", m))
}

// lines returns a report.Routine, or nil for nil.
func (e *Emitter) lines(f *plan.Reformat) *jen.Statement {
	if f == nil {
		return nil
	}
	r := e.routines[f]
	if r == nil {
		r = code.NewRoutine()
		e.routines[f] = r
		signature := jen.Params(jen.Id("text").Op("*").Qual(code.ReportPkg, "Text"),
			jen.List(jen.Id("out"), jen.Id("record")).Add(code.ByteSlice())).Params(jen.Int(), jen.Error())
		e.DeclareRoutine(r, "build"+code.GoName(f.Name), "builds the lines for "+f.Name, signature, e.reformatBody(r, f))
	}
	return r.Value(e.today)
}

// above returns the statements that give the report.Text the lines above a step's own. Their fields are those
// of from, and their rests those of record.
func (w *reformatter) above(from, record string, lines []*plan.Reformat) (body []jen.Code) {
	for len(lines) > 0 {
		blank := 0
		for blank < len(lines) && lines[blank].Blank() {
			blank++
		}
		if blank > 0 {
			body, lines = append(body, jen.Id("text").Dot("Blank").Call(jen.Lit(blank))), lines[blank:]
			continue
		}
		line, name := lines[0], w.routine.Variable("line")
		body = append(body, jen.Id(name).Op(":=").Id("text").Dot("Room").Call(jen.Lit(line.Size.Max)))
		body = append(body, w.parts(from, name, line.Parts)...)
		length := jen.Lit(line.Size.Max)
		if line.Rest != nil {
			var rest []jen.Code
			rest, length = w.rest(name, record, line)
			body = append(body, rest...)
		}
		body, lines = append(body, jen.Id("text").Dot("Keep").Call(length)), lines[1:]
	}
	return body
}

func (e *Emitter) report(r *plan.Report) jen.Code {
	var m code.Members
	m.Set("Detail", e.detail(r.Detail))
	m.Set("Size", code.SizeLit(r.Size))
	m.Set("Space", e.spaceLit())
	m.Set("Lines", jen.Lit(r.Lines))
	if r.Controls {
		m.SetText("Controls", string(e.Encoding.Page.MustEncode("1 0-")))
	}
	m.Set("Title", e.block(r.Title))
	m.SetIf("NumberedTitle", r.NumberedTitle)
	m.Set("Header", e.block(r.Header))
	m.Set("FirstHeader", e.block(r.FirstHeader))
	if len(r.Sections) > 0 {
		m.Set("Sections", e.sections(r.Sections))
		m.Set("Break", e.sectionBreak(r))
	}
	m.Set("Closing", e.block(r.Closing))
	m.Set("Footer", e.block(r.Footer))
	m.Set("Summary", e.block(r.Summary))
	m.Set("Statistics", e.statistics(r.Name, &r.Statistics))
	m.Set("Shortest", code.LitUnlessZero(r.Input.Min))
	return jen.Op("&").Add(reportLit("Report", m))
}

func (e *Emitter) block(b plan.Block) *jen.Statement {
	if b.Build == nil {
		return nil
	}
	var m code.Members
	m.Set("Build", e.lines(b.Build))
	m.Set("Height", jen.Lit(b.Height()))
	m.SetIf("Joined", b.Joined)
	return jen.Qual(code.ReportPkg, "Block").Values(m...)
}

func (e *Emitter) sections(sections []plan.Section) jen.Code {
	var list code.Members
	for _, s := range sections {
		var m code.Members
		m.Set("Header", e.block(s.Header))
		m.Set("Trailer", e.block(s.Trailer))
		m.SetIf("OnEachPage", s.OnEachPage)
		m.SetIf("NewPage", s.NewPage)
		m.Set("Skip", code.LitUnlessZero(s.Skip))
		list = append(list, m.Braces())
	}
	return jen.Index().Qual(code.ReportPkg, "Section").Add(list.Braces())
}

func (e *Emitter) sectionBreak(r *plan.Report) jen.Code {
	return e.Once(fmt.Sprintf("break %p", r), "break"+code.GoName(r.Name), func(name string) {
		var body, cases []jen.Code
		if r.BreakView.Short == plan.ShortFilled {
			body = append(body, e.extend("a", r.BreakView), e.extend("b", r.BreakView))
		}
		for i, s := range r.Sections {
			differ := jen.String().Call(code.BytesOf("a", s.Field)).Op("!=").String().Call(code.BytesOf("b", s.Field))
			cases = append(cases, jen.Case(differ).Block(jen.Return(jen.Lit(i)).Add(code.Comment("%s", s.Field.Name))))
		}
		e.Decl("%s returns the level of the first section that ends between two records.", name).
			Func().Id(name).Params(jen.List(jen.Id("a"), jen.Id("b")).Add(code.ByteSlice())).Int().
			Block(append(body, jen.Switch().Block(cases...), jen.Return(jen.Lit(len(r.Sections))))...)
	})
}

// statistics returns a report.Statistics, or nil if no field has any.
func (e *Emitter) statistics(name string, s *plan.Statistics) *jen.Statement {
	if len(s.Fields) == 0 {
		return nil
	}
	add := e.Once(fmt.Sprintf("statistics %p", s), "count"+code.GoName(name), func(declared string) {
		from := expr.Record{Data: "record", Routine: code.NewRoutine()}
		var body []jen.Code
		if s.View.Short == plan.ShortFilled {
			body = append(body, e.extend("record", s.View))
		}
		for i, f := range s.Fields {
			if check := expr.CheckNumber(e.File, from, f, false); check != nil {
				body = append(body, code.OrReturn(check))
			}
			body = append(body, jen.Id("fields").Index(jen.Lit(i)).Dot("Add").Call(expr.ReadNumber(e.File, from.Bytes(f), f)))
		}
		e.Decl("%s adds a record to the statistics of %s.", declared, name).Func().Id(declared).
			Params(jen.Id("fields").Index().Qual(code.ReportPkg, "Statistic"), jen.Id("record").Add(code.ByteSlice())).Error().
			Block(slices.Concat(expr.DeclareRDW(from.Routine), body, []jen.Code{jen.Return(jen.Nil())})...)
	})
	return jen.Qual(code.ReportPkg, "Statistics").Values(jen.Id("Fields").Op(":").Lit(len(s.Fields)), jen.Id("Add").Op(":").Add(add))
}

func (e *Emitter) recount(r *plan.Recount) jen.Code {
	var m code.Members
	m.SetIf("HasHeader", r.HasHeader)
	m.Set("IsTrailer", e.routineOf(r.IsTrailer).Value(e.today))
	if r.Selection != nil {
		m.Set("Keep", e.routineOf(r.Selection).Value(e.today))
	}
	m.Set("Detail", e.detail(r.Detail))
	m.Set("Statistics", e.statistics(r.Name, &r.Statistics))
	m.Set("Update", e.lines(r.Update))
	m.Set("Room", jen.Lit(r.Update.Size.Max))
	return jen.Op("&").Add(reportLit("Recount", m))
}

// countDigits are enough for any number of records or pages.
const countDigits = 15

// statistic returns a figure of the report.Text that a routine has.
func statistic(s plan.Statistic) integer {
	totals := jen.Id("text").Dot("Scope")
	if s.Running {
		totals = jen.Id("text").Dot("Running")
	}
	if s.Figure == plan.Count {
		return shortInteger(totals.Dot("Count"), countDigits)
	}
	figure := totals.Dot("Fields").Index(jen.Lit(s.Field)).
		Dot([...]string{plan.Total: "Total", plan.Minimum: "Minimum", plan.Maximum: "Maximum", plan.Average: "Average"}[s.Figure])
	if s.Figure == plan.Average {
		figure.Call()
	}
	return integer{long: figure, digits: expr.ArithmeticDigits}
}

func pageNumber() integer { return shortInteger(jen.Id("text").Dot("Page"), countDigits) }
