package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/sourcegraph/conc"
	"github.com/spf13/cobra"

	"sparkcheck/stages/cache"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/proof"
	"sparkcheck/stages/report"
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
	answers  *cache.Folder
	history  *history // nil if there is no cache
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
	var levels []string
	for level := range proof.MaxLevel + 1 {
		levels = append(levels, fmt.Sprint(level))
	}
	cobra.CheckErr(errors.Join(flags.MarkHidden("naive-proof"), cmd.MarkFlagDirname("dump-smt"), cmd.MarkFlagDirname("artifacts"),
		cmd.RegisterFlagCompletionFunc("level", cobra.FixedCompletions(levels, cobra.ShellCompDirectiveNoFileComp))))
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, paths []string) error {
	if level := c.options.Level; level < 0 || level > proof.MaxLevel {
		return fmt.Errorf("--level must be from 0 to %d, not %d", proof.MaxLevel, level)
	}
	c.options.Draft, c.options.Graph = c.dialect == "draft", c.format == report.HTML
	sources, err := c.load(cmd, paths)
	if err != nil {
		return err
	}
	useAtMost(c.options.Jobs)
	if answers, results, ok := cache.Default(version); ok && !c.noCache {
		c.answers, c.history = answers, newHistory(results, c.project, c.variables, paths, c.options.Mode)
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
	style := report.Style{Format: c.format, All: c.listed == "all", Version: version}
	style.OnScreen = c.output == "" && isTerminal(cmd.OutOrStdout())
	style.Colour = style.OnScreen && wantsColour(cmd.OutOrStdout())
	bar := newProgress(cmd.ErrOrStderr())
	options.Monitor = &pipeline.Monitor{Progress: bar.update}
	result, err := c.recallOrRun(cmd.Context(), sources, options, style)
	if bar.remove(); err != nil {
		return err
	}
	var statistics string
	if c.stats {
		statistics = options.Monitor.Statistics()
	}
	return result.show(cmd, c.output, statistics)
}

func (c *checkCommand) recallOrRun(ctx context.Context, sources []*pipeline.Source, options pipeline.Options, style report.Style) (outcome, error) {
	if c.history == nil {
		result, _, err := run(ctx, sources, options, style)
		return result, err
	}
	key, err := pipeline.Key(sources, options, style)
	if err != nil {
		return outcome{}, err
	}
	last, lastKey := c.history.recall()
	if key != "" && key == lastKey {
		options.Monitor.NoteReuse("run")
		return last, nil
	}
	analysed := pipeline.Size(sources)
	if lastKey != "" {
		analysed /= rerunShare
	}
	makeRoom(analysed)
	stages := c.history.stages()
	options.Answers, options.Proofs, options.Results = c.answers, c.history.folder, stages
	result, lasting, err := run(ctx, sources, options, style)
	var saving conc.WaitGroup
	defer saving.Wait()
	if saving.Go(c.answers.Trim); err != nil {
		return result, err
	}
	if stages.Save(); key != "" && lasting {
		c.history.keep(key, result)
	}
	c.history.folder.Trim()
	return result, nil
}

// run also reports whether the same run would always give the same outcome.
func run(ctx context.Context, sources []*pipeline.Source, options pipeline.Options, style report.Style) (outcome, bool, error) {
	makeRoom(pipeline.Size(sources))
	r, err := pipeline.Run(ctx, sources, options)
	if err != nil {
		return outcome{}, false, err
	}
	style.Sources = map[string][]byte{}
	for _, s := range sources {
		if !s.Library {
			style.Sources[s.Name] = s.Content
		}
	}
	result, err := newOutcome(r, style)
	return result, !isTransient(r), err
}
