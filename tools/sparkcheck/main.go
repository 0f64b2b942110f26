// Sparkcheck verifies SPARK programs. It is also the tool behind every action
// of the Bazel rules, and their persistent worker.
package main

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"sparkcheck/stages/pipeline"
	"sparkcheck/tools/action"
)

func main() {
	collectSeldom()
	root := newRoot()
	complaint, status := action.Explain(pipeline.Guard("command", "its arguments", func() error {
		return root.ExecuteContext(context.Background())
	}))
	root.PrintErr(complaint)
	os.Exit(status)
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
	root.AddCommand(newCheck(), newContracts(), newElaboration(),
		newInit(), newBuildFiles(), newExplain(), newDump(), newVersion(), newAction())
	return root
}
