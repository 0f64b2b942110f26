package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
	"time"

	"sparkcheck/stages/proof/solver"
	"sparkcheck/stages/report"
)

// slowestShown is how many subprograms the statistics list.
const slowestShown = 10

// Monitor follows a run, and adds up where its time goes. A nil one does nothing.
type Monitor struct {
	// Progress, if set, is told how many items a stage has done. Calls do not overlap.
	Progress func(stage string, done, total int)

	mutex                     sync.Mutex
	stages, solvers, subjects ledger
}

// ledger keeps its accounts in order of first use.
type ledger struct {
	accounts []*account
	byName   map[string]*account
}

type account struct {
	name  string
	count int // reused results for a stage, and otherwise queries
	took  time.Duration
}

func (l *ledger) add(name string, count int, took time.Duration) {
	if l.byName == nil {
		l.byName = map[string]*account{}
	}
	if l.byName[name] == nil {
		l.byName[name] = &account{name: name}
		l.accounts = append(l.accounts, l.byName[name])
	}
	l.byName[name].count += count
	l.byName[name].took += took
}

func (m *Monitor) locked(update func()) {
	if m != nil {
		m.mutex.Lock()
		defer m.mutex.Unlock()
		update()
	}
}

// timeStage returns the function that ends the timing.
func (m *Monitor) timeStage(stage string) (stop func()) {
	start := time.Now()
	return func() { m.locked(func() { m.stages.add(stage, 0, time.Since(start)) }) }
}

// countTo returns the function to call after each item.
func (m *Monitor) countTo(stage string, total int) (advance func()) {
	done := -1
	advance = func() {
		m.locked(func() {
			if done++; m.Progress != nil {
				m.Progress(stage, done, total)
			}
		})
	}
	advance()
	return advance
}

// NoteReuse counts a result that was remembered.
func (m *Monitor) NoteReuse(stage string) {
	if stage != "summary" { // a part of the flow stage
		m.locked(func() { m.stages.add(stage, 1, 0) })
	}
}

// noteProof books a query, or with no solver the making of a subject's obligations.
func (m *Monitor) noteProof(subject string, by solver.Kind, took time.Duration) {
	m.locked(func() {
		if by == "" {
			m.subjects.add(subject, 0, took)
			return
		}
		m.subjects.add(subject, 1, took)
		m.solvers.add(string(by), 1, took)
	})
}

// Statistics returns tables of the time by stage, solver and subprogram. Call it after the run.
func (m *Monitor) Statistics() string {
	return timeTable("Stage", "Reused", m.stages.accounts) +
		timeTable("Solver", "Queries", slowest(m.solvers.accounts)) +
		timeTable("Subprogram", "Queries", slowest(m.subjects.accounts))
}

func slowest(accounts []*account) []*account {
	sorted := slices.SortedStableFunc(slices.Values(accounts), func(a, b *account) int { return cmp.Compare(b.took, a.took) })
	return sorted[:min(len(sorted), slowestShown)]
}

func timeTable(title, counted string, accounts []*account) string {
	if len(accounts) == 0 {
		return ""
	}
	rows := [][]string{{title, counted, "Seconds"}}
	for _, a := range accounts {
		rows = append(rows, []string{a.name, fmt.Sprint(a.count), fmt.Sprintf("%.3f", a.took.Seconds())})
	}
	return report.Columns(rows) + "\n"
}
