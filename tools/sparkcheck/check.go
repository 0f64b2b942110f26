package main

import (
	"fmt"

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
	stats    bool
	watch    bool
	caches   []*cache.Folder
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
	c.add(cmd)
	addChoice(cmd, &c.options.Mode, "mode", "check: legality only; flow: all but proof; prove: all but flow's warnings",
		pipeline.All, pipeline.Check, pipeline.Flow, pipeline.Prove)
	addChoice(cmd, &c.listed, "report", "all: also list the checks that passed", "fail", "all")
	addChoice(cmd, &c.format, "format", "form of the report", report.Text, report.Oneline, report.SARIF, report.HTML, report.Entries)
	addChoice(cmd, &c.dialect, "dialect", "which manual's rules apply", "current", "draft")
	flags := cmd.Flags()
	flags.StringVar(&c.output, "output", "", "write the report to `FILE`")
	flags.StringVar(&c.baseline, "baseline", "", "accept the open checks that `FILE` lists; --format=baseline writes one")
	flags.IntVar(&c.options.Level, "level", 0, fmt.Sprintf("effort of proof, `N` from 0 to %d", proof.MaxLevel))
	flags.BoolVar(&c.noCache, "no-cache", false, "neither read nor write the cache")
	flags.BoolVar(&c.stats, "stats", false, "show where the time went, by stage, solver and subprogram")
	flags.BoolVar(&c.watch, "watch", false, "check again whenever a source is saved, until interrupted")
	flags.BoolVar(&c.options.NoInlining, "no-inlining", false, "do not prove local subprograms without contracts at their calls")
	flags.BoolVar(&c.options.NoUnrolling, "no-loop-unrolling", false, "do not unroll short loops that have no invariant")
	flags.Var(fileLine{&c.options.Subprogram}, "limit-subp", "prove only the subprogram or package declared on this line")
	flags.Var(fileLine{&c.options.Line}, "limit-line", "prove only the checks on this line")
	flags.StringVar(&c.options.QueryFolder, "dump-smt", "", "write each solver query to `DIR`")
	flags.StringVar(&c.options.ArtifactFolder, "artifacts", "", "write each stage's output to `DIR`, for 'sparkcheck dump'")
	flags.BoolVar(&c.options.NaiveProof, "naive-proof", false, "the baseline of tools/bench")
	cobra.CheckErr(flags.MarkHidden("naive-proof"))
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, paths []string) error {
	if level := c.options.Level; level < 0 || level > proof.MaxLevel {
		return fmt.Errorf("--level must be from 0 to %d, not %d", proof.MaxLevel, level)
	}
	makeRoom()
	c.options.Draft, c.options.Graph = c.dialect == "draft", c.format == report.HTML
	if !c.noCache {
		if answers, results, ok := cache.Default(version); ok {
			c.options.Answers, c.options.Results, c.caches = answers, results, []*cache.Folder{answers, results}
		}
	}
	sources, err := c.load(cmd, paths)
	if err != nil {
		return err
	}
	if c.watch {
		return c.checkOnEachSave(cmd, paths, sources)
	}
	return c.check(cmd, sources)
}

func (c *checkCommand) check(cmd *cobra.Command, sources []*pipeline.Source) (err error) {
	options := c.options
	if c.baseline != "" {
		if options.Baseline, err = pipeline.ReadBaseline(c.baseline); err != nil {
			return err
		}
	}
	bar := newProgress(cmd.ErrOrStderr())
	options.Monitor = &pipeline.Monitor{Progress: bar.update}
	r, err := pipeline.Run(cmd.Context(), sources, options)
	bar.remove()
	for _, folder := range c.caches {
		defer folder.Trim()
	}
	if err != nil {
		return err
	}
	if err := c.write(cmd, r, sources); err != nil {
		return err
	}
	if c.stats {
		cmd.PrintErr(options.Monitor.Statistics())
	}
	if c.format == report.Text {
		cmd.PrintErr(report.Checks(r))
	}
	return conclude(cmd, r)
}

func (c *checkCommand) write(cmd *cobra.Command, r *pb.Report, sources []*pipeline.Source) error {
	style := report.Style{Format: c.format, All: c.listed == "all", Version: version, Sources: map[string][]byte{}}
	style.Colour = c.output == "" && wantsColour(cmd.OutOrStdout())
	for _, s := range sources {
		if !s.Library {
			style.Sources[s.Name] = s.Content
		}
	}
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
