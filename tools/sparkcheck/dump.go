package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	"sparkcheck/stages/artifact"
	"sparkcheck/stages/report"
)

func newDump() *cobra.Command {
	return &cobra.Command{
		Use:   "dump ARTIFACT",
		Short: "Print an artifact as text",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			data, err := os.ReadFile(args[0])
			if err != nil {
				return err
			}
			messages, err := artifact.DecodeAny(data)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			var text strings.Builder
			for _, m := range messages {
				text.WriteString(describe(m))
			}
			_, err = io.WriteString(cmd.OutOrStdout(), report.EscapeLines(text.String()))
			return err
		},
	}
}

func describe(m proto.Message) string {
	return fmt.Sprintf("# %s\n%s", m.ProtoReflect().Descriptor().FullName(), prototext.Format(m))
}
