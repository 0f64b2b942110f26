package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"sparkcheck/frontend/project"
)

// How often runs that are compared are made.
const shortRepeats, longRepeats, editRepeats = 21, 9, 3

// all measures every figure but those of Bazel.
func (b *bench) all(projects []string) {
	for _, path := range projects {
		s := b.copyProject([]string{path})
		s.flow()
		s.reruns(s.cores())
		s.naive()
		b.printf("")
	}
	b.memory([]string{generatedLines})
}

// onProject returns a benchmark that takes a project and flags.
func onProject(measure func(*subject)) func(*bench, []string) {
	return func(b *bench, args []string) { measure(b.copyProject(args)) }
}

// subject is a copy of a project, which a benchmark may edit.
type subject struct {
	*bench
	sources []project.Source
	command []string
}

func (b *bench) copyProject(args []string) *subject {
	name := filepath.Base(args[0])
	s := &subject{bench: b, command: append([]string{b.checker, "check", "-P", name}, args[1:]...)}
	b.fail(os.RemoveAll(b.folder))
	b.fail(os.CopyFS(b.folder, os.DirFS(filepath.Dir(args[0]))))
	if p, err := project.Load(filepath.Join(b.folder, name), project.Options{LookupEnv: os.LookupEnv}); err != nil {
		b.fail(err)
	} else {
		s.sources = p.Sources
	}
	b.printf("| %s | Wall | CPU | Against | Wall ratio | CPU ratio | Outcome |\n|---|---|---|---|---|---|---|", args[0])
	return s
}

// check accepts findings. Of the output, it keeps the line of totals.
func (s *subject) check(flags ...string) cost {
	c := s.runUpTo(1, slices.Concat(s.command, flags)...)
	lines := strings.Split(strings.TrimSpace(c.output), "\n")
	c.output = lines[len(lines)-1]
	return c
}

func (b *bench) emptyCache() { b.fail(os.RemoveAll(filepath.Join(b.scratch, "cache"))) }

func (s *subject) cold(flags ...string) cost {
	s.emptyCache()
	return s.check(flags...)
}

// inTurns makes two runs alternately, so that a change of load falls on both, and returns their medians.
func inTurns(turns int, first, second func() cost) (cost, cost) {
	firsts, seconds := make([]cost, turns), make([]cost, turns)
	for i := range turns {
		firsts[i], seconds[i] = first(), second()
	}
	return medianOf(firsts), medianOf(seconds)
}

func medianOf(costs []cost) cost {
	middle := func(part func(cost) time.Duration) cost {
		return slices.SortedFunc(slices.Values(costs), func(a, b cost) int { return cmp.Compare(part(a), part(b)) })[len(costs)/2]
	}
	result := middle(func(c cost) time.Duration { return c.wall })
	result.cpu = middle(func(c cost) time.Duration { return c.cpu }).cpu
	return result
}

func (s *subject) row(name string, c cost, against string, base cost) {
	ratios := " | "
	if against != "" {
		ratios = fmt.Sprintf("%.3f | %.3f", c.wall.Seconds()/base.wall.Seconds(), c.cpu.Seconds()/base.cpu.Seconds())
	}
	s.printf("| %s | %.3f s | %.3f s | %s | %s | %s |", name, c.wall.Seconds(), c.cpu.Seconds(), against, ratios, c.output)
}
