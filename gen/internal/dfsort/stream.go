package dfsort

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cobgen/cobgen/gen/internal/jcl"
	"github.com/cobgen/cobgen/gen/internal/plan"
	"github.com/cobgen/cobgen/gen/internal/source"
	rtjcl "github.com/cobgen/cobgen/rt/jcl"
)

// read expands the job, and reports whether it could.
// A file that is not JCL is the operators of one ICETOOL step.
func (p *planner) read() bool {
	if p.bare = KindOf(p.file) != JCL; p.bare {
		p.job = jcl.OneStep(p.file, "ICETOOL", "TOOLIN")
		return true
	}
	p.job = jcl.Read(p.file, jcl.Config{Library: p.library, Symbols: p.Symbols}, p.diags)
	return p.job != nil
}

// stream plans the chosen steps of a JCL job. It returns nil if there are none.
func (p *planner) stream() *plan.JobStream {
	if !p.read() {
		return nil
	}
	chosen := p.choose()
	if chosen == nil {
		return nil
	}
	s := &plan.JobStream{Name: cmp.Or(p.job.Name, strings.TrimSuffix(filepath.Base(p.file.Name), filepath.Ext(p.file.Name)))}
	canAbend := false
	for r := range p.readers {
		if !slices.Contains(chosen, r.step) {
			r.planQuietly()
			continue
		}
		r.chosen, r.alone = true, len(chosen) == 1 && !isTool(r.step)
		step := r.plan()
		if len(chosen) > 1 { // who asks for one step wants it to run
			r.placeAmong(chosen, canAbend)
		}
		if s.Steps, canAbend = append(s.Steps, step), canAbend || step.Abend; len(s.Steps) == len(chosen) {
			break
		}
	}
	p.checkOthers(chosen, s)
	if !s.IsOneSort() {
		p.CheckFileNames(slices.Sorted(maps.Keys(p.flagged)), p.whole(), p.diags)
	}
	return s
}

// placeAmong gives a planned step its condition, and refuses what a program of several steps cannot do.
func (r *stepReader) placeAmong(chosen []*jcl.Step, canAbend bool) {
	step := r.planned
	if step.When, step.WhenText = r.step.When(chosen, canAbend, r.diags); step.When == plan.Settled(true) {
		step.When = nil
	} else if step.When == plan.Settled(false) {
		r.diags.Warnf(step.Pos, "the step %s never runs, because of %s", step.Name, step.WhenText)
	}
	if step.Sort != nil {
		for _, exit := range step.Sort.Exits() {
			r.diags.Errorf(exit.Pos, "an exit is supported only in a step that is generated alone: choose it with --step %s", r.name)
		}
	}
	for _, dd := range step.DDs {
		isGeneration := func(set rtjcl.DataSet) bool { return set.Kind == rtjcl.Generation }
		if !r.step.SameJob(chosen[0]) && slices.ContainsFunc(dd.DataSets, isGeneration) {
			r.diags.Errorf(step.Pos, "%s is a generation, and these are counted anew in each job: "+
				"make one program of each job's steps, with --step", dd.Name)
		}
	}
}

// readers yields a reader for each sort and ICETOOL step in turn, which must be planned before the next.
func (p *planner) readers(yield func(*stepReader) bool) {
	sorts := p.sortSteps()
	names := p.stepNames(sorts)
	for _, step := range p.job.Steps {
		if at := slices.Index(sorts, step); at < 0 {
			p.forget(step)
		} else if !yield(&stepReader{planner: p, step: step, name: names[at], diags: p.diags}) {
			return
		}
	}
}

// planQuietly plans a step that is left out, since what it writes may be all that tells the length of a later input.
func (r *stepReader) planQuietly() {
	r.forget(r.step)
	r.diags = new(source.List)
	r.plan()
}
