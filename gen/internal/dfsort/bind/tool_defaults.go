package bind

import (
	"fmt"
	"strings"

	"github.com/cobgen/cobgen/gen/internal/plan"
)

// NoInput is the name of the input of an operator that reads nothing. It must be given a dummy data set.
const NoInput = "NULLFILE"

// defaults lists the options that hold unless a statement sets them.
func (t *operator) defaults() {
	t.options.sortIn, t.LRECL, t.Copybook = []string{NoInput}, 1+rdwSize, nil
	l := &listing{operator: t, fields: t.inspect()}
	o := defaultOptions
	yes := map[bool]string{false: "NO", true: "YES"}
	var lines []*line
	for _, row := range [][2]string{
		{"OPTION", "DEFAULT"}, {"------", "-------"},
		{"CHALT", yes[o.chalt]}, {"EQUALS", yes[true]}, {"LOCALE", "NONE"}, {"NULLOUT", outcomeNames[o.nullout]},
		{"OVFLO", outcomeNames[o.ovflo]}, {"PAD", outcomeNames[o.pad]}, {"SOLRF", yes[o.solrf]}, {"SPANINC", "RC16"},
		{"SZERO", yes[o.szero]}, {"TRUNC", outcomeNames[o.trunc]}, {"VLLONG", yes[o.vllong]}, {"VLSCMP", yes[o.vlscmp]},
		{"VLSHRT", yes[o.vlshrt]}, {"Y2PAST", fmt.Sprint(o.century.Start)}, {"ZDPRINT", yes[o.zdprint]},
	} {
		next := t.newLine()
		next.text(0, t.encode(t.at, row[0]+strings.Repeat(" ", 10-len(row[0]))+row[1]))
		lines = append(lines, next)
	}
	l.finishReport(&plan.Report{
		Name: t.job.Work.Name, Input: t.input.size, Lines: len(lines), Controls: true, Title: l.block("", plan.View{}, lines),
	})
}
