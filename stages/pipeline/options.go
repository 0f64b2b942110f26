package pipeline

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof"
	"sparkcheck/stages/report"
)

// Mode says how far to analyse.
type Mode string

// The modes.
const (
	Check Mode = "check" // legality only
	Flow  Mode = "flow"  // all but proof
	Prove Mode = "prove" // proof, and the failing flow checks, because proof assumes that they pass
	All   Mode = "all"
)

// Runs reports whether the mode runs a stage.
func (m Mode) Runs(stage pb.Stage) bool {
	return stage == pb.Stage_LEGALITY || m != Check && (stage != pb.Stage_PROOF || m != Flow)
}

// keep returns the part of the flow stage's findings that the mode reports.
func (m Mode) keep(findings *pb.Findings) *pb.Findings {
	if m == Prove {
		findings.Findings = slices.DeleteFunc(findings.Findings, func(f *pb.Finding) bool { return !report.Fails(f.GetVerdict()) })
	}
	return findings
}

// Switches are the settings that may differ from one unit to the next.
type Switches struct {
	Level       int
	NoInlining  bool
	NoUnrolling bool
	// NoGlobalGeneration takes a missing Global or Initializes for null.
	NoGlobalGeneration bool
}

// Options are the settings of a run. The zero value checks everything.
type Options struct {
	Mode Mode
	Jobs int // 0: one for each core
	// Mains names the main subprograms. Nil: those of the project, or else every unit that could be one.
	Mains []string
	// GNATElaboration relies on the order that GNAT's static model adds.
	GNATElaboration bool
	// Graph asks for the elaboration graph in the report.
	Graph bool
	// Draft asks for the rules of the draft manual.
	Draft bool
	// Switches apply to the sources that have none of their own.
	Switches
	// Answers, Proofs and Results, if set, remember from one run to the next what solvers gave, what
	// is proved in each unit, and what whole stages gave. The last two must belong to this build of the checker.
	Answers, Proofs, Results proof.Cache
	// NaiveProof is the baseline of benchmarks; see proof.Options.
	NaiveProof bool
	// Monitor, if set, follows the run.
	Monitor *Monitor
	// Baseline, if set, lists open checks that do not fail the run.
	Baseline *report.Baseline
	// Subprogram and Line, if set, limit proof to the subprogram declared on a line, or to the checks on one.
	Subprogram, Line *FileLine
	// ArtifactFolder and QueryFolder, if set, receive each stage's output and each solver query.
	ArtifactFolder, QueryFolder string
}

func (o *Options) isLimited() bool { return o.Subprogram != nil || o.Line != nil }

// isRepeatable is false for a run that does only part of the work, or that is to show its work.
func (o *Options) isRepeatable() bool {
	return !o.isLimited() && !o.NaiveProof && o.ArtifactFolder == "" && o.QueryFolder == ""
}

// FileLine is a line of a file, which is named in full or by its last elements.
type FileLine struct {
	File string
	Line int
}
