package jcl

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/cobgen/cobgen/rt"
	"github.com/cobgen/cobgen/rt/internal/command"
	"github.com/cobgen/cobgen/rt/internal/disk"
	"github.com/cobgen/cobgen/rt/spec"
)

// An Operator is one statement of ICETOOL. It has a Mode or a Job.
type Operator struct {
	Text string // for the messages
	Mode Mode
	Job  spec.Builder
}

// A Mode says which of the operators up to the next MODE run.
type Mode uint8

// The modes.
const (
	Stop     Mode = iota + 1 // those up to the first that ends with 12 or more
	Continue                 // all
	Scan                     // none
)

// An operation is an expander, before or after the sort of an operator's job, that the step around it attends to.
type operation interface {
	// Begin is called before the job runs, with the writer of TOOLMSG and the folder for work files.
	Begin(messages io.Writer, tempDir string)

	// Finish is called after it, and returns a code for the operator. If the job has failed, 0 stands for 16.
	Finish(stats rt.Stats, failed bool) (code int)
}

// codeToolError is the least code with which an operator has failed.
const codeToolError = 12

// tool runs the operators of an ICETOOL step.
func (r *runner) tool(ctx context.Context, s *step, done *rt.StepResult) {
	var held bytes.Buffer
	messages := r.messages
	if s.toolmsg.uses[0].parts[0].place != nil {
		messages = &held
	}
	mode := Stop
	for i, operator := range s.Operators {
		fmt.Fprintln(messages, operator.Text)
		switch {
		case operator.Mode != 0:
			mode = operator.Mode
		case ctx.Err() != nil:
			done.Code = codeFailed
			fallthrough
		case mode == Scan:
			fmt.Fprintln(messages, "  NOT RUN")
		default:
			code := r.operator(ctx, s, i, messages, &done.Stats)
			fmt.Fprintf(messages, "  RETURN CODE:  %02d\n", code)
			if done.Code = max(done.Code, code); code >= codeToolError && mode == Stop {
				mode = Scan
			}
		}
	}
	if messages == &held {
		options := rt.Options{TempDir: r.options.TempDir, Threads: 1}
		if _, err := s.toolmsg.run(ctx, options, rt.File{Name: messagesFile, Reader: &held}); err != nil {
			done.Code = codeFailed
			r.report(s.Name, rt.Stats{}, err)
		}
	}
}

// operator runs the job of a step's ith operator, and returns its code.
func (r *runner) operator(ctx context.Context, s *step, i int, messages io.Writer, total *rt.Stats) (code int) {
	t := s.operators[i]
	var operations []operation
	for _, step := range slices.Concat(t.job.Before, t.job.After) {
		if o, ok := step.Expand.(operation); ok {
			o.Begin(messages, disk.WorkDir(r.options.TempDir))
			operations = append(operations, o)
		}
	}
	stats, err := t.run(ctx, r.options)
	addStats(total, stats)
	r.report(s.Name, stats, err)
	for _, o := range operations {
		code = max(code, o.Finish(stats, err != nil))
	}
	if err != nil && code != 0 && ctx.Err() == nil {
		return code
	}
	return max(code, command.Code(stats, err))
}

func addStats(total *rt.Stats, s rt.Stats) {
	total.In += s.In
	total.Inserted += s.Inserted
	total.Dropped += s.Dropped
	total.Out += s.Out
	total.Runs += s.Runs
	total.Warnings = append(total.Warnings, s.Warnings...)
	total.Attention = total.Attention || s.Attention
	if total.Phases == nil {
		total.Phases = map[rt.Phase]time.Duration{}
	}
	for phase, took := range s.Phases {
		total.Phases[phase] += took
	}
}

const messagesFile = "the messages"

// toolmsgJob copies lines to TOOLMSG, which thus is bound and written as any output is.
func toolmsgJob() *spec.Job {
	line := spec.Size{Max: 1 << 16}
	return &spec.Job{
		Verb: spec.Copy, Record: line,
		Inputs:  []spec.File{{Name: messagesFile, Framing: rt.Line, Size: line}},
		Outputs: []spec.Output{{Files: []spec.File{{Name: "TOOLMSG", Framing: rt.Line, Size: line, Need: spec.IfBound}}}},
	}
}
