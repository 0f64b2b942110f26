package main

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"sparkcheck/frontend/project"
	"sparkcheck/stages/pipeline"
)

// How often runs that are compared are made.
const shortRepeats, longRepeats = 9, 5

// generatedLines is the size of the program in the whole benchmark.
const generatedLines = "1000000"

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

func (s *subject) flow() {
	commands := s.compilations()
	compiler, flow := inTurns(shortRepeats,
		func() cost { return s.compile(commands) },
		func() cost { return s.check("--mode=flow", "-j1", "--no-cache") })
	s.row("gcc -c -gnatc", compiler, "", cost{})
	s.row("flow, -j1", flow, "gcc", compiler)
}

// compilations run GNAT's front end once on each library unit, as GNATprove does before all else.
func (s *subject) compilations() (commands [][]string) {
	common, units := []string{"gcc", "-c", "-gnatc", "-gnat2022", "-gnatws"}, map[string]project.Source{}
	for _, source := range s.sources {
		if include := "-I" + filepath.Dir(source.Path); !slices.Contains(common, include) {
			common = append(common, include)
		}
		text, err := pipeline.ReadSource(source.Path)
		if s.fail(err); err != nil || source.Library {
			continue
		}
		text.Symbols = source.Symbols
		for _, unit := range text.Parse().Units {
			if name := strings.ToLower(unit.Name()); unit.Separate == nil && (units[name].Path == "" || filepath.Ext(source.Path) == ".adb") {
				units[name] = source
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(units)) {
		command := append(slices.Clip(common), units[name].Path)
		for _, path := range units[name].Configuration {
			command = append(command, "-gnatec="+path)
		}
		for symbol, value := range units[name].Symbols {
			command = append(command, "-gnateD"+symbol+"="+value)
		}
		commands = append(commands, command)
	}
	return commands
}

func (s *subject) compile(commands [][]string) (total cost) {
	rejected := 0
	for _, command := range commands {
		c := s.runUpTo(1, command...)
		total.wall, total.cpu, rejected = total.wall+c.wall, total.cpu+c.cpu, rejected+c.status
	}
	total.output = fmt.Sprintf("%d units, %d rejected", len(commands), rejected)
	return total
}

func (s *subject) naive() {
	naive := s.check("-j2", "--no-cache", "--naive-proof")
	s.row("a solver for each check, -j2", naive, "", cost{})
	s.row("proof, -j2, empty cache", s.cold("-j2"), "a solver for each check", naive)
}

// cores returns the cost of a cold run on two, and leaves its results in the cache.
func (s *subject) cores() cost {
	one, two := inTurns(longRepeats, func() cost { return s.cold("-j1") }, func() cost { return s.cold("-j2") })
	s.row("proof, -j2, empty cache", two, "", cost{})
	s.row("proof, -j1, empty cache", one, "-j2", two)
	return two
}

// reruns edits one body after another, and undoes each edit.
func (s *subject) reruns(cold cost) {
	var unchanged, edited []cost
	for path, text := range s.editableBodies() {
		unchanged = append(unchanged, s.check("-j2"))
		at := shortStatements.FindStringIndex(text)[0]
		s.fail(os.WriteFile(path, []byte(text[:at]+strings.Replace(text[at:], "begin", "begin pragma Assert (2 > 1);", 1)), 0o644))
		c := s.check("-j2")
		c.output = "in " + filepath.Base(path)
		edited = append(edited, c)
		s.fail(os.WriteFile(path, []byte(text), 0o644))
		s.check("-j2")
	}
	if len(edited) == 0 {
		s.fail(fmt.Errorf("no subprogram in %s is short enough to edit", s.folder))
		return
	}
	s.row("nothing changed", medianOf(unchanged), "-j2", cold)
	s.row(fmt.Sprintf("one edit, median of %d", len(edited)), medianOf(edited), "-j2", cold)
	s.row("one edit, slowest", slices.MaxFunc(edited, func(a, b cost) int { return cmp.Compare(a.wall, b.wall) }), "-j2", cold)
}

var shortStatements = regexp.MustCompile(`(?m)^ +begin\r?\n(?:.*\n){1,5}? +end \w+;`)

// editableBodies returns, by path, the texts in SPARK that have a short subprogram.
func (s *subject) editableBodies() map[string]string {
	texts := map[string]string{}
	for _, source := range s.sources {
		content, err := os.ReadFile(source.Path)
		if s.fail(err); !source.Library && shortStatements.Match(content) && !modeOff.Match(content) {
			texts[source.Path] = string(content)
		}
	}
	return texts
}

var modeOff = regexp.MustCompile(`(?i)SPARK_Mode\W+Off`)

func (b *bench) memory(args []string) {
	units := b.number(args[0])/linesPerUnit + 1
	b.fail(os.RemoveAll(b.folder))
	lines := b.writeGenerated(units)
	b.printf("| Flow analysis of %d lines in %d units | Wall | CPU | Peak memory |\n|---|---|---|---|", lines, units)
	row := func(name string, flags ...string) {
		c := b.run(append([]string{b.checker, "check", "--mode=flow"}, flags...)...)
		b.printf("| %s | %.1f s | %.1f s | %d MiB |", name, c.wall.Seconds(), c.cpu.Seconds(), c.peakKB>>10)
	}
	b.emptyCache()
	row("empty cache")
	row("nothing changed")
}

// writeGenerated returns the number of lines.
func (b *bench) writeGenerated(units int) (lines int) {
	files, err := generate(units)
	b.fail(err)
	for name, text := range files {
		b.write(name, text)
		lines += strings.Count(text, "\n")
	}
	return lines
}
