package differential

import (
	"context"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/interp"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/rules"
)

const (
	inputsPerProgram  = 60
	denialsPerProgram = 3
)

// Tally counts what was compared.
type Tally struct {
	Programs    int
	Declined    int // programs with an error or an unsupported construct
	Raised      int // runs that failed a check under GNAT
	Denied      int // runs that an assertion denied
	Interpreted int // runs on which the interpreter had an answer
	Proved      int // checks
}

// Difference is a disagreement on one program.
type Difference struct {
	Seed    uint64
	Message string
	Source  string // the program, as a txtar archive
}

// Outcome is the result of Compare.
type Outcome struct {
	Tally
	Differences []Difference
	Refusals    []Difference // why programs were declined
}

// Compare tests the programs of count seeds from first on. It needs gnatmake and
// the solvers, and an empty folder to work in.
func Compare(ctx context.Context, folder string, first uint64, count int, outcome *Outcome) error {
	var programs []*program
	for i := range count {
		programs = append(programs, generate(first+uint64(i)))
	}
	runs, err := runWithGNAT(ctx, folder, programs, inputsPerProgram)
	if err != nil {
		return err
	}
	for i, p := range programs {
		c := &comparison{program: p, outcome: outcome}
		if err := c.compare(ctx, filepath.Join(folder, p.name), runs[i]); err != nil {
			return fmt.Errorf("seed %d: %w", p.seed, err)
		}
	}
	return nil
}

type comparison struct {
	*program
	outcome *Outcome
	denials []string

	results  []*pb.Report_Result
	unit     *ir.Unit
	findings []*pb.Finding
	differs  bool
}

func (c *comparison) difference(format string, args ...any) Difference {
	source := fmt.Sprintf("-- %s --\n%s-- %s --\n%s", c.file(".ads"), c.specText(), c.file(".adb"), c.bodyText(c.denials...))
	return Difference{c.seed, fmt.Sprintf(format, args...), source}
}

// differ records the first difference of a program.
func (c *comparison) differ(format string, args ...any) {
	if !c.differs {
		c.outcome.Differences = append(c.outcome.Differences, c.difference(format, args...))
	}
	c.differs = true
}

func (c *comparison) compare(ctx context.Context, folder string, runs []run) error {
	c.outcome.Programs++
	var denied []run
	for _, r := range runs {
		if denial := r.denial(r.results); r.results != nil && len(denied) < denialsPerProgram && !slices.Contains(c.denials, denial) {
			c.denials, denied = append(c.denials, denial), append(denied, r)
		}
	}
	if err := c.analyse(ctx, folder); err != nil {
		return err
	}
	for _, result := range c.results {
		if result.Verdict == pb.Verdict_ERROR || result.Verdict == pb.Verdict_UNSUPPORTED {
			c.outcome.Declined++
			c.outcome.Refusals = append(c.outcome.Refusals, c.difference("line %d: %s", result.Location.GetLine(), result.Message))
			return nil
		} else if result.Verdict == pb.Verdict_PROVED && result.Stage == pb.Stage_PROOF {
			c.outcome.Proved++
		}
	}
	for _, r := range runs {
		if comparable := c.interpret(r); !comparable {
			continue
		}
		if r.results == nil {
			c.checkRaised(r)
		} else if i := slices.IndexFunc(denied, func(d run) bool { return d.String() == r.String() }); i >= 0 {
			c.checkDenied(len(c.body) + 1 + i)
		}
	}
	return nil
}

// analyse runs sparkcheck, and reads back the IR and the findings with their places.
func (c *comparison) analyse(ctx context.Context, folder string) error {
	configuration := []*pipeline.Source{{Name: pipeline.ConfigurationFile, Content: []byte("pragma SPARK_Mode (On);")}}
	report, err := pipeline.Run(ctx, []*pipeline.Source{
		{Name: c.file(".ads"), Content: []byte(c.specText()), Configuration: configuration},
		{Name: c.file(".adb"), Content: []byte(c.bodyText(c.denials...)), Configuration: configuration},
	}, pipeline.Options{Mode: pipeline.All, Jobs: 1, ArtifactFolder: folder})
	if err != nil {
		return err
	}
	c.results = report.Results
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		if err := c.readArtifact(filepath.Join(folder, entry.Name())); err != nil {
			return err
		}
	}
	return err
}

func (c *comparison) readArtifact(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	messages, err := artifact.DecodeAny(data)
	for _, message := range messages {
		switch m := message.(type) {
		case *pb.Unit:
			c.unit = ir.Index(m)
		case *pb.Findings:
			c.findings = append(c.findings, m.Findings...)
		}
	}
	return err
}

func fails(verdict pb.Verdict) bool {
	return verdict == pb.Verdict_FAILED || verdict == pb.Verdict_UNPROVED
}

// interpret compares the interpreter's run with GNAT's. It returns false if GNAT
// went on past an overflow, as it may if the result is right (Ada RM 4.9, 11.6):
// what it did from there on is not comparable.
func (c *comparison) interpret(r run) bool {
	test := c.unit.Subprograms[slices.IndexFunc(c.unit.Subprograms, func(s *pb.Subprogram) bool { return s.Name == "Test" })]
	inputs := map[string]interp.Value{}
	for i, v := range r.values() {
		inputs[test.Params[i]] = v
	}
	got := interp.Run(c.unit, test.Id, inputs, interp.DefaultSteps)
	if got.Outcome == interp.Unknown {
		return true
	}
	c.outcome.Interpreted++
	var results []string
	for _, id := range test.Params[len(inputs):] {
		if n, ok := got.Values[id].(*big.Int); ok {
			results = append(results, n.String())
		}
	}
	failing := func(f *pb.Finding) bool {
		return fails(f.Verdict) && f.Rule == got.Rule && proto.Equal(f.Place, got.Place)
	}
	ended := len(results) == observed
	switch {
	case got.Outcome == interp.Failed && !slices.ContainsFunc(c.findings, failing):
		c.differ("false proof: on input %s the interpreter fails %s at %v, and GNAT gives %v %q", r.input, got.Rule, got.Place, r.results, r.raised)
	case got.Rule == rules.OverflowCheck && !strings.Contains(r.raised, "overflow"):
		return false
	case got.Outcome == interp.Infeasible, ended != (r.results != nil), ended && !slices.Equal(results, r.results):
		c.differ("on input %s GNAT gives %v %q, and the interpreter %v %s %s%s", r.input, r.results, r.raised, results, got.Outcome, got.Rule, got.Reason)
	}
	return true
}

// causes maps a part of GNAT's message to the rules that may stand for it.
var causes = []struct {
	text    string
	rules   *regexp.Regexp
	anyLine bool // GNAT names the contract, or a line of its library
}{
	{"failed precondition", regexp.MustCompile(`PRECONDITION`), true},
	{"failed postcondition", regexp.MustCompile(`POSTCONDITION`), false},
	{"_Predicate failed", regexp.MustCompile(`PREDICATE`), false},
	{"Loop_Invariant", regexp.MustCompile(`LOOP_INVARIANT`), false},
	{"Loop_Variant", regexp.MustCompile(`LOOP_VARIANT`), false},
	{"discriminant check", regexp.MustCompile(`DISCRIMINANT`), false},
	{"divide by zero", regexp.MustCompile(`DIVISION`), false},
	{"s-exp", regexp.MustCompile(`OVERFLOW`), true},
	{"check failed", regexp.MustCompile(`RANGE|OVERFLOW|INDEX|LENGTH|DIVISION`), false},
	{"", regexp.MustCompile(`ASSERT|RAISE`), false},
}

var lineNumber = regexp.MustCompile(`\.ad[sb]:(\d+)`)

func (c *comparison) checkRaised(r run) {
	c.outcome.Raised++
	line := 0
	if m := lineNumber.FindStringSubmatch(r.raised); m != nil {
		line, _ = strconv.Atoi(m[1])
	}
	for _, cause := range causes {
		if strings.Contains(r.raised, cause.text) {
			if !c.failsAt(line, cause.anyLine, cause.rules) {
				c.differ("false proof: on input %s GNAT raises %q, and no such check fails there", r.input, r.raised)
			}
			return
		}
	}
}

func (c *comparison) checkDenied(line int) {
	c.outcome.Denied++
	if !c.failsAt(line, false, regexp.MustCompile(rules.Assertion)) {
		c.differ("false proof: the assertion at line %d denies a run that GNAT made", line)
	}
}

func (c *comparison) failsAt(line int, anyLine bool, rules *regexp.Regexp) bool {
	return slices.ContainsFunc(c.results, func(r *pb.Report_Result) bool {
		return fails(r.Verdict) && rules.MatchString(r.Rule) && (anyLine || int(r.Location.GetLine()) == line)
	})
}
