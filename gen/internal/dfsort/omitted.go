package dfsort

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cobgen/cobgen/gen/internal/jcl"
	"github.com/cobgen/cobgen/gen/internal/plan"
	"github.com/cobgen/cobgen/gen/internal/source"
)

// checkOthers tells of the steps that the program leaves out.
func (p *planner) checkOthers(chosen []*jcl.Step, stream *plan.JobStream) {
	used, appended, temporary := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, step := range stream.Steps {
		for _, dd := range step.DDs {
			for _, set := range dd.DataSets {
				whole, _, _ := strings.Cut(set.Name, "(") // who names a library or a group names all that it holds
				used[set.Name], used[whole] = set.Name != "", set.Name != ""
				temporary[set.Name] = strings.HasPrefix(set.Name, "&&") && !stream.IsOneSort()
				appended[set.Name] = appended[set.Name] || set.Mod && !set.Delete && set.Name != ""
			}
		}
	}
	first, last := slices.Index(p.job.Steps, chosen[0]), slices.Index(p.job.Steps, chosen[len(chosen)-1])
	sorts := p.sortSteps()
	var others []string
	for i, step := range p.job.Steps {
		foreign, name := !slices.Contains(sorts, step), cmp.Or(step.Name(), "with no name")
		if foreign && !step.AfterEnd {
			others = append(others, name+" ("+cmp.Or(step.Program, "a procedure that was not found")+")")
		}
		if i < first {
			p.warnOfDeletion(step, appended)
		}
		if pos, set := firstShared(step, temporary); i > last && set != "" {
			p.diags.Warnf(pos, "the step %s is left out, and %s is gone when the program ends: bind that to keep it", name, set)
		}
		if i <= first || i >= last || slices.Contains(chosen, step) {
			continue
		}
		switch pos, set := firstShared(step, used); {
		case set != "" && foreign:
			p.diags.Errorf(pos, "the step %s lies between the chosen ones and names their data set %s, but is no sort: "+
				"make one program of the steps before it and one of those after it, with --step", name, set)
		case set != "":
			p.diags.Warnf(pos, "the step %s is left out, although it lies between the chosen ones and names their data set %s",
				name, set)
		}
	}
	if others != nil && (len(chosen) > 1 || strings.EqualFold(p.Step, "all")) {
		p.diags.Warnf(p.whole(), "the program leaves out the steps of other programs, and takes them to end with 0: %s",
			strings.Join(others, ", "))
	}
}

// warnOfDeletion tells of a step that may clear a data set to which the program appends.
func (p *planner) warnOfDeletion(step *jcl.Step, appended map[string]bool) {
	if pos, set := firstShared(step, appended); set != "" && (step.Program == "IEFBR14" || step.Program == "IDCAMS") {
		p.diags.Warnf(pos, "the program appends to %s, and leaves out this step: if it deletes that, do so before each run", set)
	}
}

// firstShared returns the first of some data sets that a step names, in a DD statement or, as IDCAMS does, in its data.
func firstShared(step *jcl.Step, used map[string]bool) (source.Pos, string) {
	for _, name := range step.Names {
		for _, dd := range step.DDs[name] {
			if set := dd.DataSet(); used[set.Name] {
				return dd.Pos, set.Name
			}
			for _, line := range dd.Data {
				for _, word := range strings.FieldsFunc(line.String(), func(r rune) bool { return strings.ContainsRune(" ()',=", r) }) {
					if word = strings.ToUpper(word); used[word] && strings.Contains(word, ".") {
						return line[0].Pos, word
					}
				}
			}
		}
	}
	return source.Pos{}, ""
}
