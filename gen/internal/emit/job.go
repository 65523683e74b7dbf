package emit

import (
	"github.com/dave/jennifer/jen"

	"github.com/cobgen/cobgen/gen/internal/emit/code"
	"github.com/cobgen/cobgen/gen/internal/emit/key"
	"github.com/cobgen/cobgen/gen/internal/emit/step"
	"github.com/cobgen/cobgen/gen/internal/plan"
	"github.com/cobgen/cobgen/rt/spec"
)

// A job is a planned job, with its names in the generated file.
type job struct {
	*plan.Job
	base    string     // the sort file's name in Go, from which the names of the job's routines are made
	builder string     // its spec.Builder function
	order   *key.Order // nil in a copy

	steps     *step.Emitter
	usesToday bool
}

func (e *emitter) newJob(planned *plan.Job) *job {
	j := &job{Job: planned, base: e.Base(planned.Work.Name)}
	j.steps = step.New(e.File, j.today)
	j.builder = e.Declare("new" + j.base + "Job")
	if j.Verb != spec.Copy {
		j.order = key.NewOrder(e.File, j.base, j.Keys, j.ShortKeys)
		j.steps.Order = j.order
	}
	return j
}

// today returns the date of the run, a time.Time, for use within the builder.
func (j *job) today() *jen.Statement {
	j.usesToday = true
	return jen.Id("today")
}

var verbNames = [...]string{spec.Sort: "Sort", spec.Merge: "Merge", spec.Copy: "Copy"}

// builder declares the function that describes the job to the runtime, and the routines that it names.
func (e *emitter) builder(j *job) {
	decl := e.Decl("%s describes one run: the %s of %s.", j.builder, code.Unexported(verbNames[j.Verb]), j.Work.Name)

	var m code.Members
	m.Set("Name", jen.Lit(j.Work.Name))
	m.Set("Source", jen.Lit(e.Source))
	m.Set("Generator", jen.Lit(e.cfg.Version))
	m.Set("Verb", jen.Qual(code.SpecPkg, verbNames[j.Verb]))
	m.SetIf("EBCDIC", e.Encoding.Page.EBCDIC())
	m.Set("Inputs", e.inputs(j))
	m.Set("Join", e.join(j))
	m.Set("Record", code.SizeLit(j.Work.Size))
	m.Set("Validate", e.records.Validator(j.Work))
	m.Set("Before", j.steps.Steps(j.Before))
	m.Set("Key", j.key())
	m.Set("Sum", e.sum(j))
	m.Set("After", j.steps.Steps(j.After))
	m.Set("Outputs", e.outputs(j))
	m.SetText("Attention", j.Attention)

	date := jen.Qual("time", "Time")
	if j.usesToday || len(j.Exits()) > 0 {
		date = j.today().Add(date)
	}
	decl.Func().Id(j.builder).Params(append([]jen.Code{date}, j.exitParams()...)...).Op("*").Qual(code.SpecPkg, "Job").
		Block(append(j.steps.Setup, jen.Return(jen.Op("&").Qual(code.SpecPkg, "Job").Add(m.Braces())))...)
}

func (j *job) key() jen.Code {
	if j.order == nil {
		return nil
	}
	j.order.Declare()
	return j.order.Value(j.today)
}

// sum returns the job's *spec.Sum, or nil if it has none.
func (e *emitter) sum(j *job) jen.Code {
	s := j.Sum
	if s == nil {
		return nil
	}
	m := j.steps.Sum(j.base, s)
	if s.Dropped != nil {
		m.Set("Dropped", jen.Op("&").Qual(code.SpecPkg, "File").Add(e.fileLit(s.Dropped)))
	}
	return jen.Op("&").Qual(code.SpecPkg, "Sum").Add(m.Braces())
}

func (e *emitter) outputs(j *job) jen.Code {
	if len(j.Outputs) == 0 {
		return nil
	}
	var list code.Members
	for _, output := range j.Outputs {
		var m code.Members
		m.Set("Steps", j.steps.Steps(output.Steps))
		m.Set("Files", fileList(output.Files, e.fileLit))
		if output.SplitBy != 0 {
			m.Set("SplitBy", jen.Lit(output.SplitBy))
		}
		m.SetIf("Discards", output.Discards)
		list = append(list, m.Braces())
	}
	return jen.Index().Qual(code.SpecPkg, "Output").Values(list...)
}
