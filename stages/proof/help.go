package proof

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/proof/vcgen"
	"sparkcheck/stages/rules"
)

// maxSuggestion is the length from which a condition is not worth showing.
const maxSuggestion = 120

// suggest adds the likeliest cure for an open check: the annotation that is
// missing where a value in its goal was forgotten, or else a precondition.
func (a *attack) suggest(f *pb.Finding, open *piece) {
	symbols := newVocabulary([]*term.Term{open.goal}).symbols
	for _, gap := range slices.Backward(a.subject.Gaps) {
		for symbol := range symbols {
			if a.counterexample == nil && gap.Explains(symbol) {
				explain(f, gap)
				return
			}
		}
	}
	if a.subject.sub == nil || len(a.obligation.Calls) > 0 || len(symbols) == 0 || !isRunTimeCheck(f.Rule) {
		return
	}
	p := printer{}
	for _, input := range a.subject.Inputs {
		if o := a.unit.Object(input.Object); o.Kind != pb.Object_OUT && o.Kind != pb.Object_TEMPORARY {
			a.name(p, input.Shape, o.Name, o.Type)
		}
	}
	var conditions []string
	effect := "prove this"
	for i, piece := range a.remaining {
		if text, ok := p.text(piece.goal); ok {
			conditions = append(conditions, text)
		} else if effect = "prove a part of this"; i == 0 {
			return
		}
	}
	if text := strings.Join(conditions, " and "); len(text) < maxSuggestion {
		f.Notes = append(f.Notes, fmt.Sprintf("help: a precondition of %q that implies %s would %s", a.subject.sub.Name, text, effect))
	}
}

func isRunTimeCheck(rule string) bool {
	return slices.Contains([]string{rules.OverflowCheck, rules.RangeCheck, rules.IndexCheck, rules.DivisionCheck, rules.Precondition}, rule)
}

func explain(f *pb.Finding, gap vcgen.Gap) {
	note, related := fmt.Sprintf("%q has no postcondition, so nothing is known of its result", gap.Callee), "declared here"
	switch {
	case gap.Callee == "":
		note, related = fmt.Sprintf("%q is changed by a loop, and no loop invariant mentions it", gap.Object), "the loop"
	case gap.Object != "":
		note, related = fmt.Sprintf("%q has no postcondition, so nothing is known of %q after the call", gap.Callee, gap.Object), "the call"
	}
	f.Notes, f.Related = append(f.Notes, "help: "+note), append(f.Related, &pb.Related{Place: gap.Place, Message: related})
}

// printer writes in Ada the linear conditions on the integers that it has names for.
type printer map[*term.Term]string

func (a *attack) name(p printer, s vcgen.Shape, name, typ string) {
	isInteger := func(id string) bool {
		t := a.unit.Type(id)
		base := a.unit.Type(t.GetBase())
		return (t.GetKind() == pb.Type_INT || t.GetKind() == pb.Type_MODULAR) &&
			len(base.GetLiterals()) == 0 && !base.GetCharacter() && base.GetSmall()+t.Small == ""
	}
	t := a.unit.Type(typ)
	switch {
	case s.Scalar != nil && isInteger(typ):
		p[s.Scalar] = name
	case len(s.Bounds) == 1 && len(t.GetIndexes()) == 1 && isInteger(t.Indexes[0]):
		for i, attribute := range []string{"'First", "'Last"} {
			if bound := s.Bounds[0][i]; p[bound] == "" {
				p[bound] = name + attribute
			}
		}
	case len(s.Fields) == len(t.GetFields()):
		for i, f := range s.Fields {
			a.name(p, f.Shape, name+"."+t.Fields[i].Name, t.Fields[i].Type)
		}
	}
}

func (p printer) text(t *term.Term) (string, bool) {
	negated := t.Op == term.OpNot
	if negated {
		t = t.Args[0]
	}
	switch {
	case t.Op == term.OpAtMost && negated:
		return p.comparison(t.Args[0], ">=", new(big.Int).Add(t.Num, big.NewInt(1)))
	case t.Op == term.OpAtMost:
		return p.comparison(t.Args[0], "<=", t.Num)
	case t.Op == term.OpEquals && negated:
		return p.comparison(t.Args[0], "/=", t.Num)
	case t.Op == term.OpEquals:
		return p.comparison(t.Args[0], "=", t.Num)
	}
	return "", false
}

// comparison moves the atoms that are subtracted to the right.
func (p printer) comparison(sum *term.Term, operator string, limit *big.Int) (string, bool) {
	atoms, coefs := []*term.Term{sum}, []*big.Int{big.NewInt(1)}
	if sum.Op == term.OpSum {
		atoms, coefs = sum.Args, sum.Coefs
	}
	sides := map[int][]string{}
	for i, atom := range atoms {
		text := p[atom]
		if atom.Op == term.OpMul && p[atom.Args[0]] != "" && p[atom.Args[1]] != "" {
			text = p[atom.Args[0]] + " * " + p[atom.Args[1]]
		}
		if text == "" {
			return "", false
		}
		if factor := new(big.Int).Abs(coefs[i]).String(); factor != "1" {
			text = factor + " * " + text
		}
		sides[coefs[i].Sign()] = append(sides[coefs[i].Sign()], text)
	}
	if limit.Sign() != 0 || len(sides[-1]) == 0 {
		sides[-1] = append(sides[-1], limit.String())
	}
	right := strings.ReplaceAll(strings.Join(sides[-1], " + "), "+ -", "- ")
	return strings.Join(sides[1], " + ") + " " + operator + " " + right, true
}
