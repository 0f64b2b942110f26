package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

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
		var tries []cost
		for n := range editRepeats { // each is another edit, which no cache has seen
			edit := "begin" + strings.Repeat(" pragma Assert (2 > 1);", n+1)
			s.fail(os.WriteFile(path, []byte(text[:at]+strings.Replace(text[at:], "begin", edit, 1)), 0o644))
			tries = append(tries, s.check("-j2"))
		}
		c := medianOf(tries)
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
