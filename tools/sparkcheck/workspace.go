package main

import (
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/spf13/cobra"

	"sparkcheck/stages/artifact"
	"sparkcheck/stages/report"
	"sparkcheck/tools/action"
	"sparkcheck/tools/buildfiles"
	"sparkcheck/tools/workspace"
)

func newInit() *cobra.Command {
	var rules string
	cmd := &cobra.Command{
		Use:   "init --rules=WHERE",
		Short: "Make the current folder a Bazel workspace",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if rules == "" {
				return errors.New("init needs --rules=WHERE: the folder, git URL or release archive of sparkcheck")
			}
			plan, err := workspace.Prepare(cmd.Context(), ".", rules)
			if err != nil {
				return err
			}
			if err := apply(cmd, ".", plan.Changes); err != nil {
				return err
			}
			for _, remark := range plan.Remarks {
				cmd.PrintErrln(remark)
			}
			cmd.PrintErrln("Now run: bazel build //...:spark_check")
			return nil
		},
	}
	cmd.Flags().StringVar(&rules, "rules", "", "`WHERE` the rules are: a folder, a git URL or a release archive")
	return cmd
}

func newBuildFiles() *cobra.Command {
	var check bool
	cmd := &cobra.Command{
		Use:   "build-files [--check]",
		Short: "Write or update the workspace's BUILD files from the with clauses",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			root, err := workspace.Root()
			if err != nil {
				return err
			}
			changes, err := buildfiles.Plan(root)
			if err != nil || len(changes) == 0 {
				return err
			}
			if !check {
				return apply(cmd, root, changes)
			}
			for _, change := range changes {
				cmd.PrintErrln(report.Escape(change.Path), "is out of date")
			}
			cmd.PrintErrln("To update, run: sparkcheck build-files")
			return action.ErrFindings
		},
	}
	cmd.Flags().BoolVar(&check, "check", false, "write nothing, and exit with 1 if a file is out of date")
	return cmd
}

func apply(cmd *cobra.Command, root string, changes []buildfiles.Change) error {
	for _, change := range changes {
		mode := fs.FileMode(0o644)
		if change.Path == workspace.WrapperPath {
			mode = 0o755
		}
		if err := artifact.WriteFile(filepath.Join(root, change.Path), change.Content, mode); err != nil {
			return err
		}
		cmd.PrintErrln("wrote", report.Escape(change.Path))
	}
	return nil
}
