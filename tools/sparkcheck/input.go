package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"sparkcheck/stages/pipeline"
)

// inputFlags say which sources to analyse. Every command that analyses has them.
type inputFlags struct {
	options     pipeline.Options
	libraries   []string
	elaboration string
}

func (f *inputFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&f.libraries, "library", nil, "a `DIR` of units that are visible but not checked; may be repeated")
	flags.StringArrayVar(&f.options.Mains, "main", nil,
		"a main `UNIT`; may be repeated (default: each library procedure without parameters that nothing withs)")
	flags.IntVarP(&f.options.Jobs, "jobs", "j", 0, "work on `N` things at once (default: one for each core)")
	addChoice(cmd, &f.elaboration, "elaboration", "gnat: rely on the order that GNAT's static model adds", "portable", "gnat")
}

// load reads the sources, and completes the options.
func (f *inputFlags) load(_ *cobra.Command, paths []string) ([]*pipeline.Source, error) {
	if f.options.Jobs < 0 {
		return nil, fmt.Errorf("-j must not be negative, but is %d", f.options.Jobs)
	}
	f.options.GNATElaboration = f.elaboration == "gnat"
	if len(paths) == 0 {
		paths = []string{"."}
	}
	return pipeline.Find(paths, f.libraries)
}
