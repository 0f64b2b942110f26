package pipeline

import (
	"fmt"
	"slices"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/program"
	"sparkcheck/stages/report"
)

// checkMains refuses a main that is not there, in any mode, and supplies the project's.
func (r *run) checkMains() error {
	for _, name := range r.Mains {
		if u := r.units[syntax.Fold(name)]; (u == nil || !u.checked) && !r.hasSyntaxErrors() {
			return fmt.Errorf("the main %q is not among the units to check", name)
		}
	}
	if r.Mains != nil {
		r.Mains = slices.DeleteFunc(slices.Clone(r.Mains), func(name string) bool { return r.units[syntax.Fold(name)] == nil })
		return nil
	}
	for _, u := range r.checked {
		if r.byName[u.File].Main {
			r.Mains = append(r.Mains, u.Name)
		}
	}
	return nil
}

func (r *run) hasSyntaxErrors() bool {
	return slices.ContainsFunc(r.files, func(f *file) bool { return f.reported && len(f.outline.GetErrors()) > 0 })
}

func (r *run) programOptions() program.Options {
	return program.Options{
		Mains:    r.Mains,
		GNAT:     r.GNATElaboration,
		Reported: func(name string) bool { return r.units[name] != nil && r.units[name].checked },
	}
}

// Drawing returns a report that holds only the elaboration graph, if that is small enough to draw.
func Drawing(summaries []*pb.FlowSummary, options program.Options) *pb.Report {
	if len(summaries) > report.MaxDrawnUnits {
		return &pb.Report{}
	}
	return &pb.Report{Elaboration: program.Edges(summaries, options)}
}

func (r *run) checkProgram() error {
	return r.once("program", "the program", func() (err error) {
		r.program, err = program.Check(r.summaries(), r.programOptions())
		return err
	})
}

func (r *run) summaries() []*pb.FlowSummary {
	return collect(r.needed, func(u *unit) *pb.FlowSummary { return u.summary })
}
