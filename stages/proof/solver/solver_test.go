package solver

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func request(kind Kind, text string) Request {
	return Request{Solver: kind, Resources: 20_000, Text: text, Backstop: time.Minute}
}

const (
	absurd = "(declare-fun x () Int)(assert (< x x))"
	hard   = "(declare-fun x () (_ BitVec 16))(declare-fun y () (_ BitVec 16))(declare-fun z () (_ BitVec 16))" +
		"(assert (distinct (bvudiv (bvudiv x y) z) (bvudiv (bvudiv x z) y)))(assert (distinct #x0000 y z))"
)

func TestOneProcessAnswersManyQueries(t *testing.T) {
	pool := NewPool(1)
	defer pool.Close()
	for _, kind := range []Kind{Z3, CVC5} {
		for text, want := range map[string]Status{absurd: Unsat, "(declare-fun x () Bool)(assert x)": Sat, hard: Unknown} {
			if answer, err := pool.Run(t.Context(), request(kind, text)); err != nil || answer.Status != want {
				t.Errorf("%s on %s: got %v, %v, want %s", kind, text, answer, err, want)
			}
		}
		if len(pool.idle[kind]) != 1 {
			t.Errorf("%d processes of %s are kept, want 1", len(pool.idle[kind]), kind)
		}
	}
}

func TestAnAnswerAfterAnErrorIsVoid(t *testing.T) {
	pool := NewPool(1)
	defer pool.Close()
	if answer, err := pool.Run(t.Context(), request(Z3, absurd+"(assert y)")); err == nil {
		t.Errorf("got %v, want an error", answer)
	}
}

func TestAMissingSolverIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := NewPool(1).Run(t.Context(), request(CVC5, absurd)); err == nil || !strings.Contains(err.Error(), "cvc5 is not on the PATH") {
		t.Errorf("got %v", err)
	}
}

func TestASolverThatDoesNotAnswerIsInterrupted(t *testing.T) {
	for _, c := range []struct {
		script, cause string
		backstop      time.Duration
	}{
		{"read line; kill -KILL $$", "killed", time.Minute},
		{"read line; echo unsat; exit 1", "exit status 1", time.Minute},
		{"exec sleep 600", "no answer within", 50 * time.Millisecond},
	} {
		path := filepath.Join(t.TempDir(), "z3")
		if err := os.WriteFile(path, []byte("#!/bin/sh\n"+c.script+"\n"), 0o755); err != nil {
			t.Fatal(err)
		}
		r := request(Z3, absurd)
		r.Backstop = c.backstop
		answer, err := NewPoolAt(1, map[Kind]string{Z3: path}).Run(t.Context(), r)
		if err != nil || answer.Status != Interrupted || !strings.Contains(answer.Cause, c.cause) {
			t.Errorf("%s: got %v, %v, want an interruption by %q", c.script, answer, err, c.cause)
		}
	}
}

func TestMemoryIsCapped(t *testing.T) {
	path := filepath.Join(t.TempDir(), "z3")
	script := fmt.Sprintf("#!/bin/sh\nread line\n[ $(ulimit -v) = %d ] && echo unsat || echo sat\necho %s\nexec cat\n", memoryKiB, endMark)
	if err := os.WriteFile(path, []byte(script), 0o755); err != nil {
		t.Fatal(err)
	}
	pool := NewPoolAt(1, map[Kind]string{Z3: path})
	defer pool.Close()
	if answer, err := pool.Run(t.Context(), request(Z3, absurd)); err != nil || answer.Status != Unsat {
		t.Errorf("the solver does not see the limit: %v, %v", answer, err)
	}
}
