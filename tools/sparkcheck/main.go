// Sparkcheck verifies SPARK programs. It is also the tool behind every action
// of the Bazel rules, and their persistent worker.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/report"
)

// The exit statuses.
const (
	exitClean    = 0
	exitFindings = 1
	exitTrouble  = 2
)

// errFindings ends a command that has already shown why it fails.
var errFindings = errors.New("there are findings")

func main() {
	// Most of what is allocated lives until the run ends, so collect less often.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(300)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first signal, a second one ends the process at once.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRoot()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := pipeline.Guard("command", "its arguments", func() error { return root.ExecuteContext(ctx) })
	switch {
	case err == nil:
		return exitClean
	case errors.Is(err, errFindings):
		return exitFindings
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted")
	}
	root.PrintErrln("sparkcheck:", report.EscapeLines(err.Error()))
	if internal, ok := errors.AsType[*pipeline.InternalError](err); ok {
		root.PrintErrf("Nothing was verified. Please report this, with the trace below.\n\n%s", internal.Stack)
	}
	return exitTrouble
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "sparkcheck",
		Short:         "Verify SPARK programs: legality, flow, absence of run-time errors, and contracts",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nRun '%s --help' for usage", err, cmd.CommandPath())
	})
	root.AddCommand(newCheck(), newInit(), newBuildFiles(), newExplain(), newDump(), newVersion())
	return root
}
