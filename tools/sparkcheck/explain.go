package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"sparkcheck/stages/rules"
	"sparkcheck/tools/explain"
)

func newExplain() *cobra.Command {
	return &cobra.Command{
		Use:   "explain [RULE]",
		Short: "Say what a rule means, with a failing example and its fix, or list the rules",
		Args:  cobra.MaximumNArgs(1),
		ValidArgsFunction: func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
			return rulesLike(typed), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			text, err := describeRule(args)
			if err == nil {
				_, err = io.WriteString(cmd.OutOrStdout(), text)
			}
			return err
		},
	}
}

func describeRule(args []string) (string, error) {
	if len(args) == 0 {
		var text strings.Builder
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
	return explain.Text(rule), nil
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
