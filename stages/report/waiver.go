package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// region is the text that a waiver covers.
type region struct {
	*pb.Waiver
	from, to syntax.Position
}

type waivers map[*file][]region

func locateWaivers(sources *Sources, all []*pb.Findings) waivers {
	located := waivers{}
	for _, findings := range all {
		for _, w := range findings.GetWaivers() {
			from, ok := sources.find(w.GetFrom())
			if !ok {
				continue
			}
			r := region{w, from.Start, syntax.Position{Line: math.MaxInt}}
			if w.GetTo() != nil {
				to, ok := sources.find(w.GetTo())
				if !ok || to.file != from.file {
					continue
				}
				r.to = to.End
			}
			located[from.file] = append(located[from.file], r)
		}
	}
	return located
}

// covering returns the first waiver that applies to f, which stands at the
// first of the sites and in the instances at the others; or nil.
func (w waivers) covering(f *pb.Finding, sites []site) *pb.Waiver {
	for _, at := range sites {
		for _, r := range w[at.file] {
			if compare(r.from, at.Focus) <= 0 && compare(at.Focus, r.to) < 0 && applies(r.Waiver, f) {
				return r.Waiver
			}
		}
	}
	return nil
}

func compare(a, b syntax.Position) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) }

// patternTails start what only GNATprove's messages have: its choice of conjunct, a citation, a code.
var patternTails = []string{", cannot prove", " (spark rm", " [e0"}

func applies(w *pb.Waiver, f *pb.Finding) bool {
	if w.GetWarnings() && f.GetVerdict() != pb.Verdict_WARNING || !w.GetWarnings() && !isJustifiable(f) {
		return false
	}
	isSubject := func(name string) bool { return namesEntity(name, w.GetSubject()) }
	if w.GetSubject() != "" && !slices.ContainsFunc(f.GetSubjects(), isSubject) {
		return false
	}
	pattern := strings.ToLower(w.GetPattern())
	for _, tail := range patternTails {
		pattern, _, _ = strings.Cut(pattern, tail)
	}
	return slices.ContainsFunc(wordings(f), func(text string) bool { return matches(pattern, strings.ToLower(text)) })
}

// isJustifiable leaves out the death of a solver, which nobody has reviewed,
// and the policy, which is not for the code to overrule.
func isJustifiable(f *pb.Finding) bool {
	open := f.GetVerdict() == pb.Verdict_FAILED || f.GetVerdict() == pb.Verdict_UNPROVED
	return open && !f.GetTransient() && f.GetRule() != rules.Policy
}

// namesEntity reports whether name is the entity, by its simple or expanded name, or a component of it.
func namesEntity(name, entity string) bool {
	return strings.Contains("."+syntax.Fold(name)+".", "."+syntax.Fold(entity)+".")
}

// wordings returns f's message, and the phrases by which GNATprove would report it.
func wordings(f *pb.Finding) []string {
	texts := []string{f.GetMessage()}
	rule := rules.Lookup(f.GetRule())
	if rule == nil {
		return texts
	}
	for _, alias := range rule.Aliases {
		for _, subject := range f.GetSubjects() {
			alias = strings.Replace(alias, "%s", subject, 1)
		}
		texts = append(texts, strings.ReplaceAll(alias, "%s", ""))
	}
	return texts
}

// matches reports whether the pattern, in which "*" stands for any text, occurs in text.
func matches(pattern, text string) bool {
	for piece := range strings.SplitSeq(pattern, "*") {
		var found bool
		if _, text, found = strings.Cut(text, piece); !found {
			return false
		}
	}
	return true
}
