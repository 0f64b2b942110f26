package differential

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	pb "sparkcheck/proto"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/proof"
	"sparkcheck/stages/proof/solver"
	"sparkcheck/stages/report"
)

// Mutation changes proved code and runs it. A mutant that then fails a check must not verify.
type Mutation struct {
	Sources []*pipeline.Source
	// Main is the file of a program that runs the sources. It may be among them, or in one of the Drivers folders.
	Main    string
	Drivers []string
	Level   int
	Pool    *solver.Pool

	MutationTally
	Escaped []Mutant

	ctx      context.Context
	folder   string
	original *Analysis
	open     map[string]int // how many checks of each original subprogram or unit are not proved
	patience time.Duration
}

// MutationTally counts what became of the mutants.
type MutationTally struct {
	Illegal  int // GNAT refuses it
	Harmless int // no check of the sources fails when it runs
	Unproved int // it fails, but the code was not fully proved before
	Caught   int
}

// Run tries some mutants that a seed chooses. It needs gnatmake, the solvers and an empty folder.
func (m *Mutation) Run(ctx context.Context, folder string, seed uint64, count int) (err error) {
	m.ctx, m.folder, m.open, m.patience = ctx, folder, map[string]int{}, time.Hour
	if m.original, err = m.analyse(m.Sources); err != nil {
		return err
	}
	for _, s := range slices.Concat(m.Sources, m.Sources[0].Configuration) {
		if err := m.write(s); err != nil {
			return err
		}
	}
	if output, err := m.build(); err != nil {
		return fmt.Errorf("gnatmake: %w\n%s", err, output)
	}
	start := time.Now()
	if output, err := m.execute(); err != nil || m.failsCheck(output) {
		return fmt.Errorf("%s fails before any change:\n%s", m.Main, output)
	}
	m.patience = 2*time.Second + 4*time.Since(start)
	all := mutants(m.Sources, m.original)
	rand.New(rand.NewPCG(seed, 2)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	for _, mutant := range all[:min(count, len(all))] {
		if err := m.try(mutant); err != nil {
			return fmt.Errorf("%s:%d: %s: %w", mutant.File, mutant.Line, mutant.Text, err)
		}
	}
	return nil
}

func (m *Mutation) analyse(sources []*pipeline.Source) (*Analysis, error) {
	return Analyse(m.ctx, sources, filepath.Join(m.folder, "artifacts"))
}

// write also removes what was compiled from the file, since GNAT's time stamps are too coarse to tell.
func (m *Mutation) write(s *pipeline.Source) error {
	path := filepath.Join(m.folder, filepath.Base(s.Name))
	if err := os.RemoveAll(path[:len(path)-len(filepath.Ext(path))] + ".ali"); err != nil {
		return err
	}
	return os.WriteFile(path, s.Content, 0o644)
}

func (m *Mutation) build() ([]byte, error) {
	command := exec.CommandContext(m.ctx, "gnatmake", "-q", "-O0", "-gnata", "-gnato", "-gnatws", "-o", "main", m.Main)
	for _, folder := range m.Drivers {
		command.Args = append(command.Args, "-I"+folder)
	}
	command.Dir = m.folder
	return command.CombinedOutput()
}

func (m *Mutation) execute() ([]byte, error) {
	ctx, cancel := context.WithTimeout(m.ctx, m.patience)
	defer cancel()
	return exec.CommandContext(ctx, filepath.Join(m.folder, "main")).CombinedOutput()
}

var failure = regexp.MustCompile(`(?m)^raised \S*(?:CONSTRAINT_ERROR|ASSERTION_ERROR|ASSERT_FAILURE|PROGRAM_ERROR) .*?([\w-]+\.ad[sb]):\d+`)

// failsCheck reports whether a run's output tells of a check in the sources.
func (m *Mutation) failsCheck(output []byte) bool {
	found := failure.FindSubmatch(output)
	return found != nil && slices.ContainsFunc(m.Sources, func(s *pipeline.Source) bool { return filepath.Base(s.Name) == string(found[1]) })
}

func (m *Mutation) try(mutant Mutant) (err error) {
	sources, file := mutant.apply(m.Sources)
	if err := m.write(file); err != nil {
		return err
	}
	if _, refused := m.build(); refused != nil {
		m.Illegal++
	} else if output, _ := m.execute(); !m.failsCheck(output) {
		m.Harmless++
	} else if err := m.verify(mutant, sources); err != nil {
		return err
	}
	return m.write(m.Sources[slices.Index(sources, file)])
}

// verify looks for a new finding: in flow analysis, in the proof of the subprogram, and last in that of its unit.
func (m *Mutation) verify(mutant Mutant, sources []*pipeline.Source) error {
	if open, err := m.openBefore(mutant.unit, mutant.subprogram); err != nil || open > 0 {
		m.Unproved++
		return err
	}
	changed, err := m.analyse(sources)
	if err != nil {
		return err
	}
	caught := failing(changed.Results) > failing(m.original.Results)
	for _, subprogram := range []string{mutant.subprogram, ""} {
		if !caught {
			if caught, err = m.opensMore(changed, mutant.unit, subprogram); err != nil {
				return err
			}
		}
	}
	if caught {
		m.Caught++
	} else {
		m.Escaped = append(m.Escaped, mutant)
	}
	return nil
}

func (m *Mutation) opensMore(changed *Analysis, unit, subprogram string) (bool, error) {
	before, err := m.openBefore(unit, subprogram)
	if err != nil {
		return false, err
	}
	after, err := m.openChecks(changed, unit, subprogram)
	return after > before, err
}

func (m *Mutation) openBefore(unit, subprogram string) (open int, err error) {
	open, known := m.open[unit+subprogram]
	if !known {
		open, err = m.openChecks(m.original, unit, subprogram)
		m.open[unit+subprogram] = open
	}
	return open, err
}

// openChecks counts those of a subprogram. It takes the whole unit for "", and for one that is proved at its calls.
func (m *Mutation) openChecks(a *Analysis, unit, subprogram string) (int, error) {
	options := proof.Options{Level: m.Level}
	for _, s := range a.Units[unit].Subprograms {
		if s.Id == subprogram && !s.Inline {
			options.Analyses = func(declaration, _ *pb.Place) bool { return declaration == s.Place }
		}
	}
	findings, err := proof.Prove(m.ctx, a.Units[unit], a.Slices[unit], m.Pool, options)
	return failing(findings.GetFindings()), err
}

func failing[R interface{ GetVerdict() pb.Verdict }](results []R) (count int) {
	for _, r := range results {
		if report.Fails(r.GetVerdict()) {
			count++
		}
	}
	return count
}
