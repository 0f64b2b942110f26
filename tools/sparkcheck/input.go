package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"sparkcheck/frontend/project"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/report"
)

var errNoProject = errors.New("-X needs a project: add -P FILE.gpr")

// projectFlags name a GNAT project.
type projectFlags struct {
	project   string
	variables []string
}

func (f *projectFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.project, "project", "P", "", "take the sources from the GNAT project `FILE`")
	cmd.Flags().StringArrayVarP(&f.variables, "external", "X", nil, "give a variable of the project a value, as `NAME=VALUE`")
	cobra.CheckErr(cmd.MarkFlagFilename("project", "gpr"))
}

// inputFlags say which sources to analyse. Every command that analyses has them.
type inputFlags struct {
	options pipeline.Options
	projectFlags
	libraries   []string
	elaboration string
	noted       map[string]bool // --watch loads the project many times
}

func (f *inputFlags) add(cmd *cobra.Command) {
	f.noted = map[string]bool{}
	flags := cmd.Flags()
	f.projectFlags.add(cmd)
	flags.StringArrayVar(&f.libraries, "library", nil, "a `DIR` of units that are visible but not checked; may be repeated")
	flags.StringArrayVar(&f.options.Mains, "main", nil,
		"a main `UNIT`; may be repeated (default: each library procedure without parameters that nothing withs)")
	flags.IntVarP(&f.options.Jobs, "jobs", "j", 0, "work on `N` things at once (default: one for each core)")
	flags.BoolVar(&f.options.NoGlobalGeneration, "no-global-generation", false, "take a missing Global or Initializes for null")
	cobra.CheckErr(cmd.MarkFlagDirname("library"))
	addChoice(cmd, &f.elaboration, "elaboration", "gnat, the default with -P, relies on the order that GNAT's static model adds",
		"portable", "gnat")
}

// load reads the sources, and completes the options.
func (f *inputFlags) load(cmd *cobra.Command, paths []string) ([]*pipeline.Source, error) {
	f.options.GNATElaboration = f.elaboration == "gnat" || f.project != "" && !cmd.Flags().Changed("elaboration")
	switch {
	case f.options.Jobs < 0:
		return nil, fmt.Errorf("-j must not be negative, but is %d", f.options.Jobs)
	case f.project != "" && len(paths) > 0:
		return nil, errors.New("give either -P or paths, not both")
	case f.project != "":
		return f.loadProject(cmd)
	case len(f.variables) > 0:
		return nil, errNoProject
	case len(paths) == 0:
		paths = []string{"."}
	}
	for _, path := range paths {
		if strings.HasSuffix(strings.ToLower(path), ".gpr") {
			return nil, fmt.Errorf("%s is a project file: give it with -P", path)
		}
	}
	return pipeline.Find(paths, f.libraries)
}

func (f *inputFlags) loadProject(cmd *cobra.Command) ([]*pipeline.Source, error) {
	variables, err := pipeline.Assignments(f.variables)
	if err != nil {
		return nil, err
	}
	p, err := project.Load(f.project, project.Options{Variables: variables, LookupEnv: os.LookupEnv})
	if err != nil {
		return nil, err
	}
	if len(p.Sources) == 0 {
		return nil, fmt.Errorf("the project %s has no Ada source", f.project)
	}
	for _, note := range append(p.Notes, f.takeMode(cmd, p)...) {
		if !f.noted[note] {
			f.noted[note] = true
			cmd.PrintErrln("note:", report.Escape(note))
		}
	}
	sources, err := pipeline.FromProject(p, func(s *pipeline.Switches) { f.override(cmd, s) })
	if err != nil {
		return nil, err
	}
	libraries, err := pipeline.FindLibraries(f.libraries)
	return append(sources, libraries...), err
}

// takeMode lets the project choose the mode, unless the command does. It returns notes on what it ignores.
func (f *inputFlags) takeMode(cmd *cobra.Command, p *project.Project) []string {
	if mode := cmd.Flags().Lookup("mode"); mode == nil || mode.Changed {
		return nil
	}
	f.options.Mode = cmp.Or(pipeline.Mode(p.Prove.Mode), f.options.Mode)
	var notes []string
	for _, s := range p.Sources {
		if s.Prove.Mode != p.Prove.Mode {
			notes = append(notes, fmt.Sprintf("--mode=%s for %s is ignored: a run has one mode, here %s", s.Prove.Mode, s.Path, f.options.Mode))
		}
	}
	return notes
}

// override puts the switches given on the command line over those of the project.
func (f *inputFlags) override(cmd *cobra.Command, s *pipeline.Switches) {
	given := cmd.Flags().Changed
	if given("level") {
		s.Level = f.options.Level
	}
	if given("no-inlining") {
		s.NoInlining = f.options.NoInlining
	}
	if given("no-loop-unrolling") {
		s.NoUnrolling = f.options.NoUnrolling
	}
	if given("no-global-generation") {
		s.NoGlobalGeneration = f.options.NoGlobalGeneration
	}
}
