package bind

import (
	"github.com/cobgen/cobgen/gen/internal/dfsort/syntax"
	"github.com/cobgen/cobgen/gen/internal/plan"
)

// A condBinder binds conditions.
type condBinder struct {
	scope
	common  *format
	guarded bool // see guardedTerm
}

var connectives = []string{"AND", "&", "OR", "|"}

func (t *condBinder) expression(owner *node) plan.Cond {
	r := t.cursor(owner)
	var either plan.Or
	var all plan.And
	for {
		ok := try(func() {
			all = append(all, t.guardedTerm(r))
			if n := r.peek(0); n != nil && !n.is(connectives...) {
				t.fail(n, "expected AND or OR, found %s", describe(n))
			}
		})
		if !ok {
			r.skipTo(connectives...)
		}
		if r.accept("AND", "&") {
			continue
		}
		if either, all = append(either, all), nil; !r.accept("OR", "|") {
			return either
		}
	}
}

var relations = map[string]plan.Op{
	"EQ": plan.Equal,
	"NE": plan.NotEqual,
	"LT": plan.Less,
	"LE": plan.LessOrEqual,
	"GT": plan.Greater,
	"GE": plan.GreaterOrEqual,
}

func (t *condBinder) term(r *cursor) plan.Cond {
	if n := r.peek(0); n != nil && n.Kind == syntax.Group {
		return t.expression(r.next(""))
	}
	left := t.field(r, t.common)
	r.keyword()
	if _, ok := bitOperators[nameOf(r.peek(0))]; !ok || left.format != nil {
		r.needFormat(left)
		t.allow(left, left.format.condition, "a condition")
	}
	operator := r.next("an operator such as EQ")
	if test, ok := bitOperators[nameOf(operator)]; ok {
		return t.maskTest(r, left, test)
	}
	if operator.is("RE", "REH") {
		return t.regexpTest(r, left, operator)
	}
	op, ok := relations[nameOf(operator)]
	if !ok {
		t.fail(operator, "expected EQ, NE, GT, GE, LT, LE or a bit operator, found %s", describe(operator))
	}
	r.expand()
	var cond plan.Cond
	switch n := r.peek(0); {
	case left.format.name == "SS":
		cond = t.substring(r, left)
	case r.accept("NUM"):
		cond = t.numericTest(left)
	case characterSets[nameOf(n)] != "":
		cond = t.setTest(r.next(""), left)
	case n != nil && isBits(n):
		cond = t.patternTest(r.next(""), left)
	default:
		return t.comparison(r, left, op)
	}
	if op == plan.NotEqual {
		return plan.Not{Cond: cond}
	}
	if op != plan.Equal {
		t.fail(operator, "this test takes only EQ or NE")
	}
	return cond
}

func (t *condBinder) substring(r *cursor, f field) plan.Cond {
	n := r.next("a constant")
	constant := plan.Literal{Bytes: t.text(n, n.Name()).bytes, Text: n.String()}
	if len(constant.Bytes) > f.Size {
		return plan.Contains{Whole: constant, Part: f.Field}
	}
	return plan.Contains{Whole: f.Field, Part: constant}
}

func (t *condBinder) numericTest(f field) plan.Cond {
	switch f.format.name {
	case "FS", "CH":
		f.Type = plan.Type{}
	case "ZD", "PD":
	default:
		t.fail(f.at, "NUM tests a field of format FS, CH, ZD or PD, but this is %s", f.format.name)
	}
	return plan.Class{Field: f.Field}
}
