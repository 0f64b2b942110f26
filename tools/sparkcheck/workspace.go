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

// seenFrom returns the project, if there is one, as the BUILD files of the workspace at root name it.
func (f *projectFlags) seenFrom(root string) (*buildfiles.Project, error) {
	if f.project == "" && len(f.variables) > 0 {
		return nil, errNoProject
	} else if f.project == "" {
		return nil, nil
	}
	root, err1 := filepath.Abs(root)
	path, err2 := filepath.Abs(f.project)
	path, err3 := filepath.Rel(root, path)
	return &buildfiles.Project{Path: path, Variables: f.variables}, errors.Join(err1, err2, err3)
}

func newInit() *cobra.Command {
	var rules string
	var flags projectFlags
	cmd := &cobra.Command{
		Use:   "init --rules=WHERE",
		Short: "Make the current folder a Bazel workspace",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if rules == "" {
				return errors.New("init needs --rules=WHERE: the folder, git URL or release archive of sparkcheck")
			}
			from, err := flags.seenFrom(".")
			if err != nil {
				return err
			}
			plan, err := workspace.Prepare(cmd.Context(), ".", rules, from)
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
	flags.add(cmd)
	return cmd
}

func newBuildFiles() *cobra.Command {
	var check bool
	var flags projectFlags
	cmd := &cobra.Command{
		Use:   "build-files [--check]",
		Short: "Write or update the workspace's BUILD files from the with clauses",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			root, err := workspace.Root()
			if err != nil {
				return err
			}
			from, err := flags.seenFrom(root)
			if err != nil {
				return err
			}
			changes, err := buildfiles.Plan(root, from)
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
	flags.add(cmd)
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
