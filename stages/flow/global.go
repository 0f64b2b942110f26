package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/rules"
)

// blame returns where a breach of the contract at some place is reported.
func (a *analysis) blame(place *pb.Place) *pb.Place {
	if a.contract.loose {
		return a.contract.place
	}
	return place
}

// failAt reports a breach of the contract by an access.
func (a *analysis) failAt(rule string, culprit *access, message string) *pb.Finding {
	name := culprit.part.owner.root.name
	f := a.unit.fail(rule, a.blame(culprit.place), message, name, a.subject.name, a.contract.aspect)
	if a.contract.loose {
		f.Related = []*pb.Related{{Place: culprit.place, Message: quoted(name) + " is used here"}}
	}
	return f
}

// checkGlobalsListed checks that the contract allows every read and write of a
// global (SPARK RM 6.1.4(15, 18)).
func (a *analysis) checkGlobalsListed() {
	if a.contract == nil {
		return
	}
	for _, v := range a.variables {
		first := a.firstUse(v)
		if v.local || first == nil || a.belongings[v.Id] || a.isRefinedElsewhere(v) {
			continue
		}
		switch g := a.declared(v); {
		case g == nil:
			a.suggestItem(a.failAt(rules.GlobalMissing, first, `"%s" is used by "%s", but its %s aspect does not name it`), v)
		case !g.mode.Writes():
			for _, write := range a.explicitWrites(v) {
				a.suggestItem(a.failAt(rules.GlobalWrong, write, `"%s" is written by "%s", but its %s aspect does not make it an output`), v)
			}
		}
	}
}

// isRefinedElsewhere reports whether a variable is a state that the subject, an
// instance of a generic from within its package, names by its constituents.
func (a *analysis) isRefinedElsewhere(v *variable) bool {
	return v.Kind == pb.Object_STATE && a.subject.sub.InInstance && !v.Own && a.declared(v) == nil &&
		a.abstract != nil && a.abstract.byID[v.Id] != nil
}

// firstUse returns the first access to a variable in the body, else in the contract.
func (a *analysis) firstUse(v *variable) *access {
	var first *access
	for _, use := range slices.Concat(a.usage(v).writes, a.usage(v).reads) {
		if first == nil || (use.context == inContract) == (first.context == inContract) && use.statement.number < first.statement.number ||
			first.context == inContract && use.context != inContract {
			first = use
		}
	}
	return first
}

// footprint is how the code uses the cells of one item.
type footprint struct {
	cells                   int
	read, asserted, written bool
}

func (a *analysis) footprint(g *global) footprint {
	var f footprint
	for _, cell := range append(slices.Clip(a.unit.cells(g.id, a.subject.scope)), g.id) {
		v := a.byID[cell]
		if v == nil || len(v.leaves) == 0 {
			continue
		}
		f.cells++
		f.read, f.written = f.read || v.selects, f.written || len(a.usage(v).writes) > 0
		for _, read := range a.usage(v).reads {
			f.read, f.asserted = f.read || read.context == inCode, f.asserted || read.context != inCode
		}
	}
	return f
}

// checkGlobalsUsed checks that each mode is called for (SPARK RM 6.1.4(16, 18, 19)).
func (a *analysis) checkGlobalsUsed(modesHold bool) {
	if a.contract == nil {
		return
	}
	passed := a.unit.passes(func() {
		for _, g := range a.contract.items {
			a.checkGlobalUsed(g)
		}
		for _, read := range a.reads {
			if g := a.declared(read.part.owner); g != nil && g.mode == effects.ProofIn && read.context == inCode {
				a.failAt(rules.ProofInRead, &read, `"%s" is a Proof_In global of "%s", so only assertions may read it`)
			}
		}
	})
	if passed && modesHold {
		a.unit.pass(rules.GlobalWrong, a.contract.place, `the globals of "%s" are as declared`, a.subject.name)
	}
}

func (a *analysis) checkGlobalUsed(g *global) {
	name, state := a.unit.nameOf(g.id), a.unit.stateName(g.id)
	switch f := a.footprint(g); {
	case f.cells == 0:
	case !f.read && !f.asserted && !f.written:
		a.unit.fail(rules.UnusedGlobal, g.place, `the global "%s" is never used`, name, state)
	case g.mode == effects.Input && !f.read:
		a.unit.fail(rules.GlobalWrong, g.place, `only assertions read "%s", so its mode must be Proof_In`, name, a.subject.name)
	case g.mode == effects.InOut && !f.written && a.contract.loose:
		a.unit.fail(rules.GlobalWrong, g.place, `"%s" is never written by "%s", so it is not an output`, name, a.subject.name)
	}
}
