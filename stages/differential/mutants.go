package differential

import (
	"maps"
	"slices"
	"strings"

	"sparkcheck/frontend/scanner"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/pipeline"
)

// Mutant is a project with one line changed.
type Mutant struct {
	File string
	Line int
	Text string
	// The line is in this subprogram of this unit.
	unit, subprogram string
}

// replacements gives what may stand in the place of a token. "$" is the token itself.
var replacements = map[scanner.Kind][]string{
	scanner.Plus: {"-"}, scanner.Minus: {"+"}, scanner.Star: {"+"}, scanner.Slash: {"*"}, scanner.Mod: {"*"},
	scanner.Less: {"<=", ">"}, scanner.LessEqual: {"<", ">="}, scanner.Greater: {">=", "<"}, scanner.GreaterEqual: {">", "<="},
	scanner.Equal: {"/="}, scanner.NotEqual: {"="}, scanner.And: {"xor"}, scanner.Not: {""},
	scanner.Integer: {"($ + 1)", "($ - 1)"}, scanner.DotDot: {"- 1 ..", ".. 1 +"},
}

var otherBound = map[string]string{"First": "Last", "Last": "First"}

// mutants returns those that change a statement under SPARK_Mode.
func mutants(sources []*pipeline.Source, a *Analysis) (all []Mutant) {
	lines := map[string][]string{}
	for _, s := range sources {
		lines[s.Name] = strings.Split(string(s.Content), "\n")
	}
	for _, name := range slices.Sorted(maps.Keys(a.Units)) {
		for _, sub := range a.Units[name].Subprograms {
			if !sub.Own || sub.Body.Status != pb.Code_CHECKED || sub.InInstance {
				continue
			}
			ir.InspectStmts(sub.Body.Stmts, func(s *pb.Stmt) bool {
				if file, line := a.Line(s.Place); !s.Implicit && strings.HasSuffix(file, ".adb") {
					for _, text := range mutations(lines[file][line-1], s.GetAssign() != nil || s.GetCall() != nil) {
						all = append(all, Mutant{file, line, text, name, sub.Id})
					}
				}
				return true
			})
		}
	}
	return slices.Compact(all)
}

// mutations changes an operator or a bound of a line, or drops it if it is a whole simple statement.
func mutations(line string, simple bool) (texts []string) {
	characters, tokens := []rune(line), scanner.Scan(line).Tokens
	for i, token := range tokens[:len(tokens)-1] {
		old := string(characters[token.Column-1 : token.EndColumn-1])
		others := replacements[token.Kind]
		if i > 0 && tokens[i-1].Kind == scanner.Tick && otherBound[old] != "" {
			others = []string{otherBound[old]}
		}
		for _, other := range others {
			texts = append(texts, string(characters[:token.Column-1])+strings.ReplaceAll(other, "$", old)+string(characters[token.EndColumn-1:]))
		}
	}
	if simple && len(tokens) > 1 && tokens[len(tokens)-2].Kind == scanner.Semicolon {
		texts = append(texts, "null;")
	}
	return texts
}

// apply returns the sources with the change.
func (m Mutant) apply(sources []*pipeline.Source) (changed []*pipeline.Source, file *pipeline.Source) {
	changed = slices.Clone(sources)
	i := slices.IndexFunc(sources, func(s *pipeline.Source) bool { return s.Name == m.File })
	lines, source := strings.Split(string(sources[i].Content), "\n"), *sources[i]
	lines[m.Line-1] = m.Text
	source.Content, changed[i] = []byte(strings.Join(lines, "\n")), &source
	return changed, &source
}
