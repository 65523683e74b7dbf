package cluster

import (
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/cobgen/cobgen/rt/internal/command"
)

const (
	maxPartitions = 99999 // what five digits can count
	defaultMemory = 1 << 30
)

// ownMeanings are the usages of those flags of a batch program that mean something else in a pipeline.
var ownMeanings = map[string]string{
	"memory":  "sort each range in `SIZE` bytes, then spill (default: 1G)",
	"threads": "sort each range on `N` threads (default: 1)",
	"tmp":     "keep work files in `DIR` on each worker",
	"stats":   "report counts on standard error, in the `FORMAT` text or json",
}

// flags returns the flags of a batch program that apply, the pipeline's own, and the runner's.
func (d *driver) flags(batch *flag.FlagSet) *flag.FlagSet {
	set := flag.NewFlagSet("", flag.ContinueOnError)
	for _, name := range strings.Fields("memory threads tmp stats framing validate rejects today quiet version") {
		f := batch.Lookup(name)
		if usage, ok := ownMeanings[name]; ok {
			f.Usage = usage
		}
		set.Var(f.Value, name, f.Usage)
	}
	_ = set.Set("threads", "1") // The runner keeps the processors busy.

	set.Func("partitions", "write `N` parts (default: one for each 128M of input)", d.setPartitions)
	set.Func("split-size", "read fixed and line files `SIZE` bytes to a task (default: 1M to 256M)", size(&d.SplitSize))
	set.Func("range-size", "send about `SIZE` bytes at most under one key of the shuffle (default: 256M)", size(&d.RangeSize))

	d.runner.Flags.VisitAll(func(f *flag.Flag) {
		define := set.Func
		if b, ok := f.Value.(interface{ IsBoolFlag() bool }); ok && b.IsBoolFlag() {
			define = set.BoolFunc
		}
		define(f.Name, "", func(text string) error {
			d.runnerArgs = append(d.runnerArgs, "--"+f.Name+"="+text)
			return d.runner.Flags.Set(f.Name, text)
		})
	})
	return set
}

func (d *driver) setPartitions(text string) (err error) {
	if d.Partitions, err = strconv.Atoi(text); err != nil || d.Partitions < 1 || d.Partitions > maxPartitions {
		return fmt.Errorf("want a number from 1 to %d", maxPartitions)
	}
	return nil
}

func size(bytes *int64) func(string) error {
	return func(text string) (err error) {
		*bytes, err = command.ParseSize(text)
		return err
	}
}

// notes returns the end of the help.
func notes(runnerFlags *flag.FlagSet) string {
	var text strings.Builder
	text.WriteString(`This is an Apache Beam pipeline. With no --runner it runs on this machine, on Prism.

NAME=PATH binds a file, as do the variables DD_NAME, dd_NAME and NAME. An input's PATH may be a pattern, and may be
repeated. An output's is a prefix: its parts are PATH-00000-of-0000N and so on.

The exit code is 0, 4 (finished, but records were rejected or the job asked for it) or 16 (failed).

Runner flags, which Beam's documentation describes:`)
	n := 0
	runnerFlags.VisitAll(func(f *flag.Flag) {
		if n++; n%4 == 1 {
			text.WriteString("\n ")
		}
		text.WriteString(" --" + f.Name)
	})
	return text.String() + "\n"
}
