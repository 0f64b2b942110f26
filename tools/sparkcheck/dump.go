package main

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/report"
)

var fieldName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?m)^( *\w+:) +`) })

func newDump() *cobra.Command {
	return &cobra.Command{
		Use:   "dump ARTIFACT",
		Short: "Print an artifact as text, or the IR of an Ada file or folder",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			messages, err := messagesIn(cmd, args[0])
			if err != nil {
				return err
			}
			var text strings.Builder
			for _, m := range messages {
				text.WriteString(asText(m))
			}
			_, err = io.WriteString(cmd.OutOrStdout(), report.EscapeLines(text.String()))
			return err
		},
	}
}

func messagesIn(cmd *cobra.Command, path string) (messages []proto.Message, err error) {
	if info, err := os.Stat(path); err == nil && (info.IsDir() || pipeline.IsAda(path)) {
		model, err := new(inputFlags).describe(cmd, []string{path})
		if err != nil {
			return nil, err
		}
		for _, unit := range model.Units() {
			messages = append(messages, unit)
		}
		return messages, nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if messages, err = artifact.DecodeAny(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return messages, nil
}

func asText(m proto.Message) string {
	if unit, ok := m.(*pb.Unit); ok {
		return ir.Print(unit)
	}
	// prototext varies the space after a colon from one build to the next, on purpose.
	text := fieldName().ReplaceAllString(prototext.Format(m), "$1 ")
	return fmt.Sprintf("# %s\n%s", m.ProtoReflect().Descriptor().FullName(), text)
}
