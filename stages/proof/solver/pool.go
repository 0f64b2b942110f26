// Package solver runs queries on long-lived Z3 and cvc5 processes.
//
// Effort is counted in each solver's own resource units, and a solver is reset
// between queries, so an answer depends only on the query. The wall clock and
// the memory cap are backstops, and what they stop is marked as interrupted.
package solver

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"time"
)

// Kind names a solver, and its executable on the PATH.
type Kind string

// The solvers.
const (
	Z3   Kind = "z3"
	CVC5 Kind = "cvc5"
)

// Status is the outcome of a query.
type Status string

// The outcomes. All but Interrupted are reproducible.
const (
	Unsat       Status = "unsat"
	Sat         Status = "sat"
	Unknown     Status = "unknown"
	Interrupted Status = "interrupted"
)

// Request is one query.
type Request struct {
	Solver    Kind
	Options   []string // each a keyword and a value, as set-option takes them. Z3 keeps them after a reset.
	Logic     string   // may be empty
	Resources int
	Text      string   // declarations and assertions
	Values    []string // expressions to evaluate in the model
	Backstop  time.Duration
	Alone     bool // its process ends after it
}

// Answer is what a solver said.
type Answer struct {
	Status Status
	Model  string // the reply to get-value, if there is one
	Cause  string // why it was interrupted
	Took   time.Duration
}

// Pool starts solvers when they are first needed, and keeps them. It is safe
// for concurrent use.
type Pool struct {
	slots chan struct{}
	paths map[Kind]string

	mu   sync.Mutex
	idle map[Kind][]*process
}

// NewPool returns a pool that runs at most this many queries at once.
func NewPool(jobs int) *Pool { return NewPoolAt(jobs, nil) }

// NewPoolAt is NewPool with the paths of executables. One that is left out is looked up on the PATH.
func NewPoolAt(jobs int, paths map[Kind]string) *Pool {
	return &Pool{slots: make(chan struct{}, max(1, jobs)), paths: paths, idle: map[Kind][]*process{}}
}

// Jobs returns how many queries may run at once.
func (p *Pool) Jobs() int { return cap(p.slots) }

// Close ends the idle solvers. Call it when no query is running.
func (p *Pool) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, list := range p.idle {
		for _, proc := range list {
			proc.stop()
		}
	}
	clear(p.idle)
}

// Locate returns the path of a solver's executable.
func Locate(kind Kind) (string, error) {
	path, err := exec.LookPath(string(kind))
	if err != nil {
		return "", fmt.Errorf("the solver %s is not on the PATH: install it (on Debian: apt-get install %[1]s), or use --mode=flow", kind)
	}
	return path, nil
}

func (p *Pool) locate(kind Kind) (string, error) {
	if path := p.paths[kind]; path != "" {
		return exec.LookPath(path)
	}
	return Locate(kind)
}

// Identity returns a text that changes when a solver is replaced. It is cheaper
// than asking for the version, which would start the solver.
func (p *Pool) Identity(kind Kind) (string, error) {
	path, err := p.locate(kind)
	if err != nil {
		return "", err
	}
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	return fmt.Sprint(kind, info.Size(), info.ModTime().UnixNano()), nil
}

// Run answers a query. It is an error if the solver is missing or rejects the
// query, or if the context ends.
func (p *Pool) Run(ctx context.Context, r Request) (Answer, error) {
	select {
	case p.slots <- struct{}{}:
		defer func() { <-p.slots }()
	case <-ctx.Done():
		return Answer{}, ctx.Err()
	}
	proc, err := p.take(r.Solver)
	if err != nil {
		return Answer{}, err
	}
	answer, err := proc.ask(ctx, r)
	if err != nil || proc.stopped || r.Alone {
		proc.stop()
		return answer, err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle[r.Solver] = append(p.idle[r.Solver], proc)
	return answer, nil
}

func (p *Pool) take(kind Kind) (*process, error) {
	p.mu.Lock()
	list := p.idle[kind]
	if len(list) == 0 {
		p.mu.Unlock()
		return p.start(kind)
	}
	defer p.mu.Unlock()
	p.idle[kind] = list[:len(list)-1]
	return list[len(list)-1], nil
}
