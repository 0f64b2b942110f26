// Package differential tests sparkcheck against GNAT on generated programs.
//
// GNAT runs each program on many inputs with all checks on. Three things must
// then hold. A check that raises is not proved. The interpreter gives GNAT's
// results. And no run is proved impossible: for some runs that end normally, an
// assertion that denies their inputs and results is appended, and must not be
// proved. The last catches a wrong assumption even where no check depends on it.
package differential

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// observed is the number of a program's results.
const observed = 6

const profile = "procedure Test (A, B : Num; C : Integer; M : Word; E : Colour; V : Vector; O1, O2, O3, O4, O5, O6 : out Long_Long_Integer)"

// program is a package with a procedure Test.
type program struct {
	name              string
	seed              uint64
	features          []string
	lax               *regexp.Regexp
	firstStatement    int      // a line of the text
	withs, spec, body []string // lines; the body lacks its end
	numbers           span     // the range of Num
	modulus           int64
	firstIndex        int64
}

type span struct{ low, high int64 }

type generator struct {
	*program
	rand     *rand.Rand
	sections []*section
	names    map[string][]string // what can be read, by type
	inTest   bool
	fresh    int
}

// generate makes the program of a seed. It has a few features, so that each is
// met both alone and with others, and among them those that are wanted.
func generate(seed uint64, wanted []string) *program {
	g := &generator{program: &program{name: fmt.Sprintf("P%d", seed), seed: seed}, rand: rand.New(rand.NewPCG(seed, 0))}
	g.features = slices.Clone(wanted)
	for range 1 + g.rand.IntN(3) {
		g.features = append(g.features, pick(g, Features()...))
	}
	g.sections = sectionsFor(g.features)
	g.numbers = pick(g, span{-100, 100}, span{-128, 127}, span{0, 255}, span{-30000, 30000},
		span{math.MinInt32, math.MaxInt32}, span{math.MinInt64, math.MaxInt64})
	g.modulus = pick[int64](g, 256, 256, 1<<16, 1<<32, 16, 100, 7)
	g.firstIndex = pick[int64](g, 0, 1, 1, -2)
	g.names = map[string][]string{"Num": {"P", "Q"}, "Integer": {"Integer (P rem 100)"}, "Boolean": {"(P < Q)", "(Q /= 1)"}}

	g.withs, g.lax = g.all("with"), regexp.MustCompile(strings.Join(g.all("lax"), "|"))
	g.spec = slices.Concat([]string{"package " + g.name + " is"}, g.all("spec"), []string{profile + ";", "end " + g.name + ";"})
	g.body = slices.Concat([]string{"package body " + g.name + " is"}, g.all("body"), []string{profile + " is"})
	g.test()
	return g.program
}

func pick[T any](g *generator, choices ...T) T { return choices[g.rand.IntN(len(choices))] }

func (g *generator) chance(oneIn int) bool { return g.rand.IntN(oneIn) == 0 }

func (g *generator) test() {
	g.inTest, g.names = true, map[string][]string{}
	g.body = append(g.body, g.all("local")...)
	for _, s := range g.sections {
		for _, e := range s.entries {
			if e.keyword == "var" || e.keyword == "const" {
				g.names[e.typ] = append(g.names[e.typ], e.text)
			}
		}
	}
	g.body = slices.Concat(g.body, g.all("nested"), []string{"begin"}, g.all("start"))
	g.firstStatement = g.lastLine() + 1
	for range 2 + g.rand.IntN(4) {
		g.statement(2)
	}
	for i := range observed {
		g.body = append(g.body, fmt.Sprintf("O%d := %s;", i+1, g.fill(g.choose("observe", ""), 0)))
	}
	g.body = append(g.body, g.all("finish")...)
}

// all returns the lines of every entry with a keyword.
func (g *generator) all(keyword string) (lines []string) {
	for _, s := range g.sections {
		for _, text := range s.texts(keyword, "") {
			lines = append(lines, strings.Split(g.fill(text, 1), "\n")...)
		}
	}
	return lines
}

func (s *section) texts(keyword, typ string) (texts []string) {
	for _, e := range s.entries {
		if e.keyword == keyword && e.typ == typ {
			texts = append(texts, e.text)
		}
	}
	return texts
}

// choose returns the text of some entry, or "". Each section that has one is as likely as another.
func (g *generator) choose(keyword, typ string) string {
	var lists [][]string
	for _, s := range g.sections {
		if texts := s.texts(keyword, typ); texts != nil && (g.inTest || s.features[0] == base) {
			lists = append(lists, texts)
		}
	}
	if lists == nil {
		return ""
	}
	return pick(g, pick(g, lists...)...)
}

func (g *generator) statement(depth int) {
	text := g.choose("stmt", "")
	for depth == 0 && strings.Contains(text, "\n...") {
		text = g.choose("stmt", "")
	}
	g.fresh++
	name := "L" + strconv.Itoa(g.fresh)
	for line := range strings.SplitSeq(text, "\n") {
		if typ, declares := strings.CutPrefix(line, "+"); declares {
			outer := g.names[typ]
			g.names[typ] = append(slices.Clip(outer), name, name)
			defer func() { g.names[typ] = outer }()
		} else if line != "..." {
			g.body = append(g.body, g.fill(strings.ReplaceAll(line, "$", name), 1+g.rand.IntN(2)))
		} else if g.statement(depth - 1); g.chance(3) {
			g.statement(depth - 1)
		}
	}
}

// fill replaces each hole of a text.
func (g *generator) fill(text string, depth int) string {
	before, rest, found := strings.Cut(text, "{")
	if !found {
		return text
	}
	var choices []string
	start := 0
	for i, nesting := 0, 0; nesting >= 0; i++ {
		nesting += map[byte]int{'{': 1, '}': -1}[rest[i]]
		if nesting < 0 || nesting == 0 && rest[i] == '|' {
			choices, start = append(choices, rest[start:i]), i+1
		}
	}
	if len(choices) > 1 {
		return before + g.fill(pick(g, choices...), depth) + g.fill(rest[start:], depth)
	}
	return before + g.hole(choices[0], depth) + g.fill(rest[start:], depth)
}

func (g *generator) hole(name string, depth int) string {
	constants := map[string]int64{
		"low": g.numbers.low, "high": g.numbers.high, "modulus": g.modulus, "first": g.firstIndex, "last": g.firstIndex + lastOffset,
	}
	if n, ok := constants[name]; ok {
		return strconv.FormatInt(n, 10)
	}
	switch typ := strings.TrimRight(name, "?="); {
	case name == "#":
		return strconv.FormatInt(g.firstIndex+g.rand.Int64N(4), 10)
	case name == typ+"=":
		return g.fill(g.choose("var", typ), 0)
	case name == typ+"?" && g.chance(2):
		return g.fill(g.choose("literal", typ), 0)
	default:
		// It is not static, so that it is never illegal.
		if text := g.choose("expr", typ); text != "" && depth > 0 && !g.chance(4) {
			return g.fill(text, depth-1)
		}
		return g.fill(pick(g, g.names[typ]...), 0)
	}
}

// bodyLines ends the body, after some more statements.
func (p *program) bodyLines(last ...string) []string {
	return slices.Concat(p.body, last, []string{"end Test;", "end " + p.name + ";"})
}

// text returns the program as one file.
func (p *program) text(last ...string) string {
	lines := slices.Concat([]string{strings.Join(p.withs, " ")}, p.spec, p.bodyLines(last...))
	return strings.NewReplacer("[[", "", "]]", "").Replace(strings.Join(lines, "\n")) + "\n"
}

// lastLine is the line of the text before the statements that are appended.
func (p *program) lastLine() int { return 1 + len(p.spec) + len(p.body) }

var notForGNAT = regexp.MustCompile(`\[\[.*?\]\]`)

// nestedText returns the lines of the text, as declarations for GNAT.
func (p *program) nestedText() string {
	return notForGNAT.ReplaceAllString(strings.Join(slices.Concat([]string{""}, p.spec, p.bodyLines()), "\n"), "") + "\n"
}

func (p *program) file() string { return strings.ToLower(p.name) + ".ada" }
