package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"sparkcheck/stages/report"
	"sparkcheck/stages/rules"
)

func newExplain() *cobra.Command {
	return &cobra.Command{
		Use:   "explain [RULE]",
		Short: "Say what a rule means, or list the rules",
		Args:  cobra.MaximumNArgs(1),
		ValidArgsFunction: func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
			return rulesLike(typed), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			text, err := explain(args)
			if err == nil {
				_, err = io.WriteString(cmd.OutOrStdout(), text)
			}
			return err
		},
	}
}

func explain(args []string) (string, error) {
	var text strings.Builder
	if len(args) == 0 {
		for _, rule := range rules.All() {
			fmt.Fprintf(&text, "%-40s %s\n", rule.ID, rule.Title)
		}
		return text.String(), nil
	}
	rule := rules.Lookup(strings.ToUpper(args[0]))
	if rule == nil {
		if similar := rulesLike(args[0]); len(similar) > 0 {
			return "", fmt.Errorf("there is no rule %q; did you mean %s?", args[0], strings.Join(similar, " or "))
		}
		return "", fmt.Errorf("there is no rule %q; 'sparkcheck explain' lists them all", args[0])
	}
	fmt.Fprintf(&text, "%s: %s (%s stage)\n\n%s\n", rule.ID, rule.Title, report.Word(rule.Stage), rule.Meaning)
	if len(rule.Aliases) > 0 {
		text.WriteString("\nThe pattern of a pragma Annotate or Warnings may match the message, or:\n")
	}
	for _, alias := range rule.Aliases {
		fmt.Fprintf(&text, "  %s\n", strings.ReplaceAll(alias, "%s", "NAME"))
	}
	return text.String(), nil
}

func rulesLike(part string) []string {
	var ids []string
	for _, rule := range rules.All() {
		if strings.Contains(rule.ID, strings.ToUpper(part)) {
			ids = append(ids, rule.ID)
		}
	}
	return ids
}
