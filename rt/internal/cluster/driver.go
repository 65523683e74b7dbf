package cluster

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"time"

	"github.com/cobgen/cobgen/rt"
	"github.com/cobgen/cobgen/rt/internal/command"
	"github.com/cobgen/cobgen/rt/spec"
)

// A Runner has the tasks of a run done.
type Runner struct {
	Store Store
	Flags *flag.FlagSet // the runner's own

	// Execute does all tasks of the plan at a path, and waits for them. Args are the flags that were set.
	Execute func(ctx context.Context, plan string, args []string) error
}

// Main runs a job as a pipeline, with the process's arguments, and exits with 0, 4 or 16.
func Main(build spec.Builder, runner Runner) { os.Exit(command.Main(program(build, runner))) }

// A driver is the process that the user starts.
type driver struct {
	plan
	build      spec.Builder
	runner     Runner
	runnerArgs []string
}

func program(build spec.Builder, runner Runner) command.Program {
	d, p := &driver{build: build, runner: runner}, command.ForJob(build)
	p.Flags, p.Notes = d.flags, notes(runner.Flags)
	p.Run = func(ctx context.Context, options rt.Options, log *command.Log) (int, error) {
		stats, err := d.run(ctx, options, log)
		log.Finished(ctx, "", stats, err)
		return command.Code(stats, err), nil
	}
	return p
}

func (d *driver) run(ctx context.Context, options rt.Options, log *command.Log) (stats rt.Stats, err error) {
	if options.Today.IsZero() {
		options.Today = time.Now() // once, so that workers agree on it across midnight and time zones
	}
	w := &Worker{plan: &d.plan, store: d.runner.Store, job: d.build(options.Today)}
	if err := w.makePlan(ctx, options); err != nil {
		return stats, err
	}
	defer func() {
		if errors.Is(err, errNotRestored) {
			err = fmt.Errorf("%w: see %sold-*", err, d.Scratch)
		} else if err := d.removeHidden(context.WithoutCancel(ctx), w.store); err != nil {
			fmt.Fprintf(log, "warning: hidden files are left, such as %s*: %v\n", d.Scratch, err)
		}
	}()
	r, err := d.execute(ctx)
	if err != nil {
		return stats, err
	}
	if err := w.checkInputs(ctx); err != nil { // first, as a change may be the cause of a fault
		return stats, err
	}
	if fault := r.Total.Fault; fault != nil {
		return r.stats(), fault.err()
	}
	return r.stats(), w.publish(ctx, r)
}

func (d *driver) execute(ctx context.Context) (*report, error) {
	if err := save(ctx, d.runner.Store, d.planPath(), &d.plan); err != nil {
		return nil, fmt.Errorf("cannot write beside %s: %w", d.Outputs[0].Prefix, err)
	}
	if err := d.runner.Execute(ctx, d.planPath(), d.runnerArgs); err != nil {
		return nil, err
	}
	r, err := load[report](ctx, d.runner.Store, d.reportPath())
	if err != nil {
		return nil, fmt.Errorf("the job has left no report; it may have been cancelled: %w", err)
	}
	return r, nil
}
