package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"sparkcheck/stages/artifact"
)

const version = "0.1.0"

func newVersion() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version of sparkcheck and of its artifacts",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "sparkcheck %s (artifact format %d)\n", version, artifact.Version)
			return err
		},
	}
}
