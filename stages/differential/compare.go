package differential

import (
	"context"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/interp"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/proof"
	"sparkcheck/stages/proof/solver"
	"sparkcheck/stages/report"
	"sparkcheck/stages/rules"
)

const (
	inputsPerProgram  = 40
	denialsPerProgram = 2
	// Most programs have only the checks attempted that must not be proved. One in so many has them all.
	thoroughEvery = 10
)

// Tally counts what was compared.
type Tally struct {
	Programs    int // that GNAT ran and sparkcheck analysed
	Declined    int // programs that either refused
	Raised      int // runs that failed a check under GNAT
	Interpreted int // runs on which the interpreter had an answer
	Refuted     int // distinct checks that some run fails
	Denied      int // runs that an assertion denied
	Proved      int // other checks
}

// Difference is a disagreement on one program.
type Difference struct {
	Seed    uint64
	Message string
	Source  string
}

// Outcome is what a Comparer has found so far.
type Outcome struct {
	Tally
	Differences []Difference
	Refusals    []Difference // why programs were declined
}

// Comparer tests programs. It needs gnatmake and the solvers.
type Comparer struct {
	Outcome
	Pool *solver.Pool
	// Features are in every program, with others that its seed chooses.
	Features []string
	// Tamper, if set, changes the IR, to show that the comparison notices.
	Tamper func(*pb.Unit)
}

// Compare tests the programs of count seeds from first on, in an empty folder.
func (c *Comparer) Compare(ctx context.Context, folder string, first uint64, count int) error {
	d := &driver{}
	for i := range count {
		d.programs = append(d.programs, generate(first+uint64(i), c.Features))
	}
	if err := d.build(ctx, folder, func(p *program, message string) { (&trial{Comparer: c, program: p}).decline(message) }); err != nil {
		return err
	}
	runs, err := d.run(ctx, folder, inputsPerProgram)
	if err != nil {
		return err
	}
	var trials []*trial
	var sources []*pipeline.Source
	configuration := []*pipeline.Source{{Name: pipeline.ConfigurationFile, Content: []byte("pragma SPARK_Mode (On);")}}
	for i, p := range d.programs {
		t := newTrial(c, p, runs[i])
		trials = append(trials, t)
		sources = append(sources, &pipeline.Source{Name: p.file(), Content: []byte(p.text(t.denials...)), Configuration: configuration})
	}
	analysis, err := Analyse(ctx, sources, filepath.Join(folder, "artifacts"))
	if err != nil {
		return err
	}
	for _, t := range trials {
		t.Analysis = analysis
		if err := pipeline.Guard("comparison", t.name, func() error { return t.compare(ctx) }); err != nil {
			t.differ("%v", err)
		}
	}
	return ctx.Err()
}

// trial is the comparison on one program.
type trial struct {
	*Comparer
	*program
	*Analysis
	runs    []run
	denials []string
	claims  []claim
	differs bool
}

// claim says that a check fails on some run: the one at a place, or else one on a line, or else any.
type claim struct {
	rule    string
	place   *pb.Place
	line    int
	witness string
}

func newTrial(c *Comparer, p *program, runs []run) *trial {
	t := &trial{Comparer: c, program: p, runs: runs}
	for _, r := range runs {
		if denial := r.denial(r.results); r.results != nil && len(t.denials) < denialsPerProgram && !slices.Contains(t.denials, denial) {
			t.denials = append(t.denials, denial)
		}
	}
	return t
}

func (t *trial) difference(message string) Difference {
	return Difference{t.seed, fmt.Sprintf("%v %s", t.features, message), t.text(t.denials...)}
}

// differ records the first difference of a program.
func (t *trial) differ(format string, args ...any) {
	if !t.differs {
		t.Differences = append(t.Differences, t.difference(fmt.Sprintf(format, args...)))
	}
	t.differs = true
}

func (t *trial) decline(message string) {
	t.Declined++
	t.Refusals = append(t.Refusals, t.difference(message))
}

func (t *trial) compare(ctx context.Context) error {
	// Proof relies on flow analysis, so it makes no promise for a program that fails there.
	for _, r := range t.Results {
		if r.Location.GetFile() == t.file() && report.Fails(r.Verdict) {
			t.decline(fmt.Sprintf("line %d: %s", r.Location.GetLine(), r.Message))
			return nil
		}
	}
	name := strings.ToLower(t.name)
	if t.Tamper != nil {
		t.Tamper(t.Units[name])
	}
	unit := ir.Index(t.Units[name])
	for _, r := range t.runs {
		t.interpret(unit, r)
	}
	wanted := func(place *pb.Place) bool {
		return t.seed%thoroughEvery == 0 || slices.ContainsFunc(t.claims, func(c claim) bool { return t.covers(c, place) })
	}
	findings, err := proof.Prove(ctx, t.Units[name], t.Slices[name], t.Pool, proof.Options{Checks: wanted})
	if err == nil {
		t.judge(findings.Findings)
	}
	return err
}

func (t *trial) lineOf(place *pb.Place) int {
	_, line := t.Line(place)
	return line
}

func (t *trial) covers(c claim, place *pb.Place) bool {
	if c.place != nil {
		return proto.Equal(c.place, place)
	}
	return c.line == 0 || c.line == t.lineOf(place)
}

func (t *trial) judge(findings []*pb.Finding) {
	for _, f := range findings {
		if f.Verdict == pb.Verdict_UNSUPPORTED {
			t.decline(fmt.Sprintf("line %d: %s", t.lineOf(f.Place), f.Message))
			return
		}
		if f.Verdict == pb.Verdict_PROVED {
			t.Proved++
		}
	}
	t.Programs++
	for _, c := range t.claims {
		if c.line > t.lastLine() {
			t.Denied++
		} else {
			t.Refuted++
		}
		// Proof reports a loop invariant under two rules that begin like the interpreter's.
		open := func(f *pb.Finding) bool {
			return report.Fails(f.Verdict) && strings.HasPrefix(f.Rule, c.rule) && t.covers(c, f.Place)
		}
		if !slices.ContainsFunc(findings, open) {
			t.differ("false proof of %s at line %d: %s", c.rule, c.line, c.witness)
		}
	}
}

func (t *trial) claim(c claim) {
	if !slices.ContainsFunc(t.claims, func(d claim) bool { return c.rule == d.rule && c.line == d.line && proto.Equal(c.place, d.place) }) {
		t.claims = append(t.claims, c)
	}
}

// interpret compares the interpreter's run with GNAT's, and notes what proof must not prove.
func (t *trial) interpret(unit *ir.Unit, r run) {
	test := unit.Subprograms[slices.IndexFunc(unit.Subprograms, func(s *pb.Subprogram) bool { return s.Name == "Test" })]
	inputs := map[string]interp.Value{}
	for i, v := range r.values() {
		inputs[test.Params[i]] = v
	}
	got := interp.Run(unit, test.Id, inputs, interp.DefaultSteps)
	if got.Skipped && r.results == nil {
		got = interp.Result{Reason: "GNAT may have raised in a call that was skipped"}
	}
	var results []string
	for _, id := range test.Params[len(inputs):] {
		if n, ok := got.Values[id].(*big.Int); ok {
			results = append(results, n.String())
		}
	}
	line, denial := t.lineOf(got.Place), slices.Index(t.denials, r.denial(r.results))
	witness := fmt.Sprintf("on input %s GNAT gives %v %q at line %d, and the interpreter %v %s %s%s at line %d",
		r.input, r.results, r.raised, r.line, results, got.Outcome, got.Rule, got.Reason, line)
	if r.results == nil {
		t.Raised++
	}
	if got.Outcome != interp.Unknown {
		t.Interpreted++
	}
	switch ended := got.Outcome == interp.Passed || line > t.lastLine(); {
	case got.Outcome == interp.Failed && !ended:
		t.claim(claim{got.Rule, got.Place, line, witness})
		// The order of evaluation in a statement is open, so GNAT may stop at another check of it, or of what it calls.
		elsewhere := r.namesStatement() && r.line != line && min(r.line, line) >= t.firstStatement
		if (r.results != nil || elsewhere) && !t.lax.MatchString(got.Rule+" "+strings.Split(t.text(), "\n")[max(line-1, 0)]) {
			t.differ("%s", witness)
		}
	case got.Outcome == interp.Infeasible, ended && !slices.Equal(results, r.results):
		t.differ("%s", witness)
	case r.results == nil && r.namesStatement():
		t.claim(claim{line: r.line, witness: witness})
	case r.results == nil:
		t.claim(claim{witness: witness})
	case denial >= 0:
		t.claim(claim{rule: rules.Assertion, line: t.lastLine() + 1 + denial, witness: witness})
	}
}

// namesStatement reports whether GNAT's line is where the check is made. It may instead be that of a contract, or none.
func (r run) namesStatement() bool {
	return r.line > 0 && !slices.ContainsFunc([]string{"precondition", "invariant from", "contract case", "variant from"}, func(text string) bool {
		return strings.Contains(r.raised, text)
	})
}
