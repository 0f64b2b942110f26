package main

import (
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	pb "sparkcheck/proto"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/program"
	"sparkcheck/stages/report"
	"sparkcheck/tools/action"
)

// newDescription returns a command that prints something about a legal program.
func newDescription(use, short string, describe func(*cobra.Command, *pipeline.Model) (string, error)) *cobra.Command {
	input := &inputFlags{}
	cmd := &cobra.Command{
		Use:   use,
		Short: short,
		RunE: func(cmd *cobra.Command, paths []string) error {
			model, err := input.describe(cmd, paths)
			if err != nil {
				return err
			}
			text, err := describe(cmd, model)
			if err == nil {
				_, err = io.WriteString(cmd.OutOrStdout(), report.EscapeLines(text))
			}
			return err
		},
	}
	input.add(cmd)
	return cmd
}

// describe builds the model of a program. If that is illegal, it prints the errors instead.
func (f *inputFlags) describe(cmd *cobra.Command, paths []string) (*pipeline.Model, error) {
	sources, err := f.load(cmd, paths)
	if err != nil {
		return nil, err
	}
	model, err := pipeline.Describe(cmd.Context(), sources, f.options)
	if err != nil || !report.Failing(model.Report) {
		return model, err
	}
	style := report.Style{Format: report.Text, Colour: wantsColour(cmd.ErrOrStderr())}
	text, err := report.Render(&pb.Report{Results: model.Report.GetResults()}, style)
	if err != nil {
		return nil, err
	}
	cmd.PrintErr(string(text))
	return nil, action.ErrFindings
}

func newContracts() *cobra.Command {
	return newDescription("contracts [flags] [PATH...]", "Print the flow contracts that the sources leave out, as Ada",
		func(_ *cobra.Command, model *pipeline.Model) (string, error) { return model.Contracts(), nil })
}

func newElaboration() *cobra.Command {
	var format string
	cmd := newDescription("elaboration [flags] [PATH...]", "Print a legal order of elaboration, or the graph of its constraints",
		func(cmd *cobra.Command, model *pipeline.Model) (string, error) {
			order, err := model.Order()
			switch cycle := errors.Is(err, program.ErrCycle); {
			case err != nil && !cycle:
				return "", err
			case format == "dot":
				return model.Graph(), nil
			case cycle:
				cmd.PrintErrf("%v; 'sparkcheck check --mode=flow' shows the cycle\n", err)
				return "", action.ErrFindings
			}
			return strings.Join(order, "\n") + "\n", nil
		})
	addChoice(cmd, &format, "format", "dot: the graph, for Graphviz", "text", "dot")
	return cmd
}
