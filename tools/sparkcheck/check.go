package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/cache"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/proof"
	"sparkcheck/stages/report"
	"sparkcheck/tools/action"
)

type checkCommand struct {
	inputFlags
	format   report.Format
	listed   string
	dialect  string
	output   string
	baseline string
	noCache  bool
}

func newCheck() *cobra.Command {
	c := &checkCommand{}
	cmd := &cobra.Command{
		Use:   "check [flags] [PATH...]",
		Short: "Check Ada files, or the folders that hold them",
		Long: `Check the given files, and the *.ads, *.adb and *.ada files in and below the given
folders (by default, the current one).

The exit status is 0 if all is well (warnings and justified checks are allowed),
1 if there are findings, and 2 for bad usage, a missing solver or an internal error.`,
		RunE: c.run,
	}
	c.inputFlags.add(cmd)
	addChoice(cmd, &c.options.Mode, "mode", "check: legality only; flow: all but proof; prove: all but flow's warnings",
		pipeline.All, pipeline.Check, pipeline.Flow, pipeline.Prove)
	addChoice(cmd, &c.listed, "report", "all: also list the checks that passed", "fail", "all")
	addChoice(cmd, &c.format, "format", "form of the report", report.Text, report.Oneline, report.SARIF, report.HTML, report.Entries)
	addChoice(cmd, &c.dialect, "dialect", "which manual's rules apply", "current", "draft")
	flags := cmd.Flags()
	flags.StringVar(&c.output, "output", "", "write the report to `FILE`")
	flags.StringVar(&c.baseline, "baseline", "", "accept the open checks that `FILE` lists; --format=baseline writes one")
	flags.IntVar(&c.options.Level, "level", 0, fmt.Sprintf("effort of proof, `N` from 0 to %d", proof.MaxLevel))
	flags.BoolVar(&c.noCache, "no-cache", false, "neither read nor write the cache of proofs")
	flags.BoolVar(&c.options.NoInlining, "no-inlining", false, "do not prove local subprograms without contracts at their calls")
	flags.BoolVar(&c.options.NoUnrolling, "no-loop-unrolling", false, "do not unroll short loops that have no invariant")
	flags.Var(fileLine{&c.options.Subprogram}, "limit-subp", "prove only the subprogram or package declared on this line")
	flags.Var(fileLine{&c.options.Line}, "limit-line", "prove only the checks on this line")
	flags.StringVar(&c.options.QueryFolder, "dump-smt", "", "write each solver query to `DIR`")
	flags.StringVar(&c.options.ArtifactFolder, "artifacts", "", "write each stage's output to `DIR`, for 'sparkcheck dump'")
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, paths []string) error {
	if level := c.options.Level; level < 0 || level > proof.MaxLevel {
		return fmt.Errorf("--level must be from 0 to %d, not %d", proof.MaxLevel, level)
	}
	sources, err := c.load(cmd, paths)
	if err != nil {
		return err
	}
	if c.baseline != "" {
		if c.options.Baseline, err = pipeline.ReadBaseline(c.baseline); err != nil {
			return err
		}
	}
	c.options.Draft = c.dialect == "draft"
	if answers, ok := cache.Default(); ok && !c.noCache {
		c.options.Cache = answers
		defer answers.Trim()
	}
	r, err := pipeline.Run(cmd.Context(), sources, c.options)
	if err != nil {
		return err
	}
	if err := c.write(cmd, r); err != nil {
		return err
	}
	return conclude(cmd, r)
}

func (c *checkCommand) write(cmd *cobra.Command, r *pb.Report) error {
	style := report.Style{Format: c.format, All: c.listed == "all", Version: version}
	style.Colour = c.output == "" && wantsColour(cmd.OutOrStdout())
	rendered, err := report.Render(r, style)
	if err != nil {
		return err
	}
	if c.output != "" {
		return artifact.WriteFile(c.output, rendered, 0o644)
	}
	_, err = cmd.OutOrStdout().Write(rendered)
	return err
}

// conclude prints the totals, and returns action.ErrFindings unless the report is a pass.
func conclude(cmd *cobra.Command, r *pb.Report) error {
	cmd.PrintErrln(report.Summary(r))
	if report.Failing(r) {
		return action.ErrFindings
	}
	if !r.GetHasSpark() {
		cmd.PrintErrln(report.NoSpark)
		return action.ErrFindings
	}
	return nil
}

func wantsColour(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("NO_COLOR") != "" || os.Getenv("TERM") == "dumb" {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
