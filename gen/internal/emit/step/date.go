package step

import (
	"github.com/dave/jennifer/jen"

	"github.com/cobgen/cobgen/gen/internal/emit/code"
	"github.com/cobgen/cobgen/gen/internal/emit/expr"
	"github.com/cobgen/cobgen/gen/internal/plan"
)

// date declares a variable that holds a utility.FieldDate, and returns its name.
func (c *calculation) date(d plan.FieldDate) string {
	name, f := c.from.Routine.Variable("day"), d.Field
	value := expr.FieldDate(c.File, c.from, f, &d.Century)
	if d.Checked {
		value = c.changed(value.Dot(map[int]string{3: "Julian", 4: "Gregorian"}[f.RestDigits()]).Call(), d)
	}
	c.before = append(c.before, jen.Id(name).Op(":=").Add(value))
	if !d.Checked {
		c.before = append(c.before, code.OrReturn(jen.Id(name).Dot("Check").Call(c.from.Bytes(f), jen.Lit(f.Name)), jen.Lit(0)))
	}
	return name
}

func (c *calculation) changed(date *jen.Statement, d plan.FieldDate) *jen.Statement {
	switch d.Change {
	case plan.ByDays:
		return date.Dot("AddDays").Call(c.count(d))
	case plan.ByMonths:
		return date.Dot("AddMonths").Call(c.count(d))
	case plan.ByYears:
		return date.Dot("AddMonths").Call(c.count(d).Op("*").Lit(12))
	case plan.ToWeekday:
		return date.Dot(map[bool]string{false: "Next", true: "Previous"}[d.Back]).Call(jen.Qual("time", d.Weekday.String()))
	case plan.ToEndOfWeek:
		return date.Dot("EndOfWeek").Call()
	case plan.ToEndOfMonth:
		return date.Dot("EndOfPeriod").Call(jen.Lit(1))
	case plan.ToEndOfQuarter:
		return date.Dot("EndOfPeriod").Call(jen.Lit(3))
	case plan.ToEndOfYear:
		return date.Dot("EndOfPeriod").Call(jen.Lit(12))
	case plan.ToAgeInMonths:
		return date.Dot("AgeInMonths").Call(c.runDay())
	case plan.ToAgeInDays:
		return date.Dot("AgeInDays").Call(c.runDay())
	}
	return date
}

func (c *calculation) runDay() *jen.Statement {
	return c.from.Routine.Constant("runDay", c.from.Routine.Today(), "AGE")
}

// count returns the int by which a date moves forward.
func (c *calculation) count(d plan.FieldDate) *jen.Statement {
	if literal, ok := d.Count.(plan.Literal); ok {
		n := int(literal.Number.Int64())
		if d.Back {
			n = -n
		}
		return jen.Lit(n)
	}
	n := c.integer(d.Count).long.Dot("Count").Call()
	if d.Back {
		return jen.Op("-").Add(n)
	}
	return n
}

// datePart returns one of a date's numbers, an int.
func datePart(date string, part plan.DatePart) *jen.Statement {
	return jen.Id(date).Dot([...]string{
		plan.Year: "Year", plan.Month: "Month", plan.Day: "Day", plan.DayOfYear: "YearDay", plan.BesideYear: "Rest",
		plan.DayOfWeek: "Weekday", plan.WeekUSA: "WeekUSA", plan.WeekISO: "WeekISO",
	}[part.Unit]).Call()
}

func (c *calculation) dateText(to span, t plan.DateText) (body []jen.Code) {
	date, at := c.date(t.Date), 0
	for i, part := range t.Parts {
		if i > 0 && t.Separator != nil {
			body = append(body, c.constant(to.cut(at, len(t.Separator)), t.Separator))
			at += len(t.Separator)
		}
		body = append(body, jen.Id(date).Dot("Put").Call(c.DFSORTCode(), to.cut(at, part.Digits).bytes(), datePart(date, part)))
		at += part.Digits
	}
	c.mayBeImpossible(date, t.Date)
	return body
}

func (c *calculation) weekdayName(to span, w plan.WeekdayName) []jen.Code {
	date := c.date(w.Date)
	c.mayBeImpossible(date, w.Date)
	return []jen.Code{jen.Id(date).Dot("PutWeekday").Call(c.DFSORTCode(), to.bytes(), jen.Lit(string(w.Names)))}
}

func (c *calculation) dateNumber(n plan.DateNumber) integer {
	date, sum, digits := c.date(n.Date), jen.Null(), plan.DigitsOf(n.Parts)
	left := digits
	for _, part := range n.Parts {
		if sum.Add(datePart(date, part)); part.Unit == plan.Year && part.Digits == 2 {
			sum.Op("%").Lit(100)
		}
		if left -= part.Digits; left > 0 {
			sum.Op("*").Id(expr.PowerOfTen(left).String()).Op("+")
		}
	}
	c.mayBeImpossible(date, n.Date)
	return shortInteger(jen.Id(date).Dot("Number").Call(sum, jen.Lit(digits)), digits)
}

func (c *calculation) mayBeImpossible(date string, d plan.FieldDate) {
	if d.Checked {
		c.starred = jen.Id(date).Dot("Impossible").Call()
	}
}

func (c *calculation) dateDifference(to span, d plan.DateDifference) []jen.Code {
	left, right, r := c.date(d.Left), c.date(d.Right), c.from.Routine
	days, known := jen.Id(r.Variable("days")), jen.Id(r.Variable("known"))
	c.before = append(c.before, jen.List(days, known).Op(":=").Id(left).Dot("DaysSince").Call(jen.Id(right)))
	c.starred = jen.Op("!").Add(known)
	signs := c.Encoding.Page.MustEncode("+-")
	return []jen.Code{
		jen.Copy(to.cut(0, 1).bytes(), bySign(code.DFSORTCall("Int", days), plan.BySign{Plus: signs[:1], Minus: signs[1:]})),
		c.DFSORTCode().Dot("PutZoned").Call(to.cut(1, to.size-1).bytes(), code.DFSORTCall("Int", jen.Max(days, jen.Op("-").Add(days)))),
	}
}

// orAsterisks returns the statements that fill a span, unless a date turns out to be impossible.
func (c *calculation) orAsterisks(to span, body []jen.Code) []jen.Code {
	if c.starred == nil {
		return body
	}
	star := c.Encoding.Page.MustEncode("*")
	return []jen.Code{jen.If(c.starred).Block(c.constant(to, star)).Else().Block(body...)}
}
