package differential

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
	"sync"
)

// The files of the folder "grammar" say what programs are made of. A line
// "== name" starts a feature, "== name : others" one that needs others, and
// "== a & b" what applies to programs with both. Then come entries: a keyword
// and a text, which goes on in the lines that are indented.
//
//	with, spec, body   a context clause, or declarations of the package
//	local, nested      declarations of Test; holes need the second, which come later
//	start, finish      its first and last statements
//	var T, const T     a name of the type T in Test
//	literal T, expr T  a static, or any other, expression
//	stmt               a statement
//	observe            an integer that may be a result
//	lax                a pattern for the rules, or the lines, whose checks GNAT may go on past
//
// In a text, "{T}" is an expression of the type T that is not static, "{T?}" one
// that may be, "{T=}" a variable, "{#}" an index of a Table, and "{a|b}" a choice.
// "$" is a fresh name. A line "..." is some statements, and a line "+T" makes $
// a constant of the type T from there on. GNAT is not shown what is in "[[ ]]".
// A check stays on one line, since a line is all that GNAT tells of it.
//
//go:embed grammar
var grammarFiles embed.FS

// section is a feature, or a combination of features.
type section struct {
	features, implies []string
	entries           []entry
}

type entry struct{ keyword, typ, text string }

// base is the feature that every program has. Its expressions name no object, so any subprogram can use them.
const base = "base"

var grammar = sync.OnceValue(func() (sections []*section) {
	paths, _ := fs.Glob(grammarFiles, "grammar/*.txt")
	for _, path := range paths {
		text, _ := grammarFiles.ReadFile(path)
		sections = append(sections, parseGrammar(string(text))...)
	}
	return sections
})

func parseGrammar(text string) (sections []*section) {
	var current *section
	for line := range strings.SplitSeq(text, "\n") {
		keyword, rest, _ := strings.Cut(line, " ")
		switch rest = strings.TrimSpace(rest); {
		case line == "" || keyword == "#":
		case keyword == "==":
			names, implies, _ := strings.Cut(rest, ":")
			current = &section{features: strings.Fields(strings.ReplaceAll(names, "&", " ")), implies: strings.Fields(implies)}
			sections = append(sections, current)
		case keyword == "":
			current.entries[len(current.entries)-1].text += "\n" + rest
		case slices.Contains([]string{"var", "const", "literal", "expr"}, keyword):
			typ, text, _ := strings.Cut(rest, " ")
			current.entries = append(current.entries, entry{keyword, typ, text})
		default:
			current.entries = append(current.entries, entry{keyword, "", rest})
		}
	}
	return sections
}

// Features returns the names of the parts of the language that programs use.
func Features() (names []string) {
	for _, s := range grammar() {
		if len(s.features) == 1 && s.features[0] != base {
			names = append(names, s.features[0])
		}
	}
	return names
}

// sectionsFor returns those that apply to a program with some features, and with all that they need.
func sectionsFor(features []string) (chosen []*section) {
	features = append([]string{base}, features...)
	for i := 0; i < len(features); i++ {
		for _, s := range grammar() {
			if len(s.features) == 1 && s.features[0] == features[i] {
				features = append(features, s.implies...)
			}
		}
	}
	for _, s := range grammar() {
		if !slices.ContainsFunc(s.features, func(f string) bool { return !slices.Contains(features, f) }) {
			chosen = append(chosen, s)
		}
	}
	return chosen
}
