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

	"sparkcheck/frontend/project"
	"sparkcheck/stages/pipeline"
)

// subject is a copy of a project, which a benchmark may edit.
type subject struct {
	*bench
	sources []project.Source
	command []string
}

func (b *bench) copyProject(args []string) *subject {
	name := filepath.Base(args[0])
	s := &subject{bench: b, command: append([]string{b.checker, "check", "--format=oneline", "-P", name}, args[1:]...)}
	b.fail(os.CopyFS(b.folder, os.DirFS(filepath.Dir(args[0]))))
	if p, err := project.Load(filepath.Join(b.folder, name), project.Options{LookupEnv: os.LookupEnv}); err != nil {
		b.fail(err)
	} else {
		s.sources = p.Sources
	}
	b.printf("| Run | Wall | CPU | Against | Wall ratio | CPU ratio | Outcome |\n|---|---|---|---|---|---|---|")
	return s
}

// check accepts findings. Of the output, it keeps the line of totals.
func (s *subject) check(flags ...string) cost {
	c := s.runUpTo(1, slices.Concat(s.command, flags)...)
	lines := strings.Split(strings.TrimSpace(c.output), "\n")
	c.output = lines[len(lines)-1]
	return c
}

func median(measure func() cost) cost {
	costs := make([]cost, repeats)
	for i := range costs {
		costs[i] = measure()
	}
	slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.cpu, b.cpu) })
	return costs[repeats/2]
}

func (s *subject) row(name string, c cost, against string, base cost) {
	ratios := " | "
	if against != "" {
		ratios = fmt.Sprintf("%.3f | %.3f", c.wall.Seconds()/base.wall.Seconds(), c.cpu.Seconds()/base.cpu.Seconds())
	}
	s.printf("| %s | %.2f s | %.2f s | %s | %s | %s |", name, c.wall.Seconds(), c.cpu.Seconds(), against, ratios, c.output)
}

func (b *bench) flow(args []string) {
	s := b.copyProject(args)
	compiler := median(s.compile)
	s.row("gcc -c -gnatc", compiler, "", cost{})
	s.row("flow, -j1", median(func() cost { return s.check("--mode=flow", "-j1", "--no-cache") }), "gcc", compiler)
}

// compile runs GNAT's front end once on each library unit, as GNATprove does before all else.
func (s *subject) compile() (total cost) {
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
	rejected := 0
	for _, name := range slices.Sorted(maps.Keys(units)) {
		command := append(slices.Clip(common), units[name].Path)
		for _, path := range units[name].Configuration {
			command = append(command, "-gnatec="+path)
		}
		for symbol, value := range units[name].Symbols {
			command = append(command, "-gnateD"+symbol+"="+value)
		}
		c := s.runUpTo(1, command...)
		total.wall, total.cpu, rejected = total.wall+c.wall, total.cpu+c.cpu, rejected+c.status
	}
	total.output = fmt.Sprintf("%d units, %d rejected", len(units), rejected)
	return total
}

func (b *bench) proof(args []string) {
	s := b.copyProject(args)
	one := s.check("-j1", "--no-cache")
	s.row("proof, -j1", one, "", cost{})
	cold := s.check("-j2")
	s.row("proof, -j2, empty cache", cold, "-j1", one)
	naive := s.check("-j2", "--no-cache", "--naive-proof")
	s.row("a solver for each check, -j2", naive, "", cost{})
	s.row("proof, -j2, empty cache", cold, "a solver for each check", naive)
	s.row("nothing changed", median(func() cost { return s.check("-j2") }), "-j2", cold)
	edited := s.editSmallSubprogram()
	s.row("one edit in "+edited, s.check("-j2"), "-j2", cold)
}

var shortStatements = regexp.MustCompile(`(?m)^ +begin\r?\n(?:.*\n){1,5}? +end \w+;`)

// editSmallSubprogram adds an assertion to a short subprogram of the middle one
// of the bodies that have any, by size. It returns that file's name.
func (s *subject) editSmallSubprogram() string {
	texts := map[string]string{}
	for _, source := range s.sources {
		content, err := os.ReadFile(source.Path)
		if s.fail(err); !source.Library && shortStatements.Match(content) && !strings.Contains(string(content), "Off") {
			texts[source.Path] = string(content)
		}
	}
	if len(texts) == 0 {
		s.fail(fmt.Errorf("no subprogram in %s is short enough to edit", s.folder))
		return ""
	}
	paths := slices.SortedFunc(maps.Keys(texts), func(a, b string) int { return cmp.Or(len(texts[a])-len(texts[b]), cmp.Compare(a, b)) })
	path := paths[len(paths)/2]
	at := shortStatements.FindStringIndex(texts[path])[0]
	s.fail(os.WriteFile(path, []byte(texts[path][:at]+strings.Replace(texts[path][at:], "begin", "begin pragma Assert (2 > 1);", 1)), 0o644))
	return filepath.Base(path)
}

func (b *bench) memory(args []string) {
	wanted := b.number(args[0])
	lines, units := b.writeGenerated(wanted/linesPerUnit+1), wanted/linesPerUnit+1
	c := b.run(b.checker, "check", "--mode=flow", "--no-cache")
	b.printf("| Lines | Units | Wall | CPU | Peak memory |\n|---|---|---|---|---|")
	b.printf("| %d | %d | %.1f s | %.1f s | %d MB |", lines, units, c.wall.Seconds(), c.cpu.Seconds(), c.peakKB>>10)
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
