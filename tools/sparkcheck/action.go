package main

import (
	"slices"

	"github.com/spf13/cobra"

	"sparkcheck/tools/action"
)

func newAction() *cobra.Command {
	return &cobra.Command{
		Use:                "action STAGE [--FLAG=VALUE...] | @FILE | --persistent_worker",
		Short:              "Run one stage for the Bazel rules",
		Hidden:             true,
		DisableFlagParsing: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			runner := action.NewRunner(version)
			defer runner.Close()
			if slices.Contains(args, "--persistent_worker") {
				return runner.Serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout())
			}
			return runner.Run(cmd.Context(), args, cmd.ErrOrStderr())
		},
	}
}
