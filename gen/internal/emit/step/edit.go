package step

import (
	"bytes"

	"github.com/dave/jennifer/jen"

	"github.com/cobgen/cobgen/gen/internal/emit/code"
	"github.com/cobgen/cobgen/gen/internal/emit/expr"
	"github.com/cobgen/cobgen/gen/internal/plan"
)

// edited writes a number through a pattern. One that is too long for its span is built aside, and then cut.
func (e *Emitter) edited(r *code.Routine, to span, value jen.Code, ed plan.Edited) []jen.Code {
	lead, trail := len(ed.Lead.Plus), len(ed.Trail.Plus)
	width := lead + len(ed.Body) + trail
	n, digits := jen.Id(r.Variable("number")), r.Variable("digits")
	body := []jen.Code{jen.Add(n).Op(":=").Add(value), jen.Id(digits).Op(":=").Add(e.DFSORTCode()).Dot("Digits").Call(n)}
	text := to.cut(to.size-width, width)
	if body = append(body, e.blank(to.cut(0, to.size-width))...); width > to.size {
		text = span{r.Variable("text"), 0, width}
		body = append(body, jen.Var().Id(text.of).Index(jen.Lit(width)).Byte())
	}
	if len(ed.Places) < len(ed.Body) {
		body = append(body, e.constant(text.cut(lead, len(ed.Body)), ed.Body))
	}
	body = append(body, placeDigits(text.cut(lead, len(ed.Body)), digits, ed.Places)...)
	if ed.Shown > 0 {
		body = append(body, e.DFSORTCode().Dot("Suppress").Call(text.cut(0, lead+ed.Shown).bytes(), bySign(n, ed.Lead)))
	} else if lead > 0 {
		body = append(body, jen.Copy(text.cut(0, lead).bytes(), bySign(n, ed.Lead)))
	}
	if trail > 0 {
		body = append(body, jen.Copy(text.cut(width-trail, trail).bytes(), bySign(n, ed.Trail)))
	}
	if width > to.size {
		body = append(body, jen.Copy(to.bytes(), text.cut(width-to.size, to.size).bytes()))
	}
	if ed.Starred && len(ed.Places) < expr.ArithmeticDigits {
		star := e.Encoding.Page.MustEncode("*")
		body = append(body, jen.If(jen.Op("!").Add(n).Dot("Fits").Call(jen.Lit(len(ed.Places)))).Block(e.constant(to, star)))
	}
	return body
}

// placeDigits copies the last of a number's digits to their places, a run at a time.
func placeDigits(to span, digits string, places []int) (body []jen.Code) {
	for len(places) > 0 {
		run := 1
		for run < len(places) && places[run] == places[0]+run {
			run++
		}
		body = append(body, jen.Copy(to.cut(places[0], run).bytes(), code.BytesAt(digits, 2*expr.HalfDigits-len(places), run)))
		places = places[run:]
	}
	return body
}

func bySign(n jen.Code, text plan.BySign) *jen.Statement {
	if bytes.Equal(text.Plus, text.Minus) {
		return jen.Lit(string(text.Plus))
	}
	return jen.Add(n).Dot("BySign").Call(jen.Lit(string(text.Plus)), jen.Lit(string(text.Minus)))
}
