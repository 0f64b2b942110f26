package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/rules"
)

// maxNamed bounds the components that one read is reported for.
const maxNamed = 8

// gap is a part of a variable that may have no value where it is needed.
type gap struct {
	*part
	always bool // no path gives it one
}

func (g gap) verb() string {
	if g.always {
		return "is not initialized"
	}
	return "might not be initialized"
}

// gaps returns the largest uninitialized parts of a read.
func (a *analysis) gaps(read *access) []gap {
	states := map[*part]pdg.State{}
	for i, leaf := range read.leaves {
		if state := a.graph.State(read.nodes[i]); state&pdg.Unset != 0 && !leaf.relaxed && !leaf.vacant {
			states[leaf] = state
		}
	}
	if len(states) == 0 {
		return nil
	}
	gaps := gapsIn(read.part, states)
	return gaps[:min(len(gaps), maxNamed)]
}

func gapsIn(p *part, states map[*part]pdg.State) []gap {
	if state, found := states[p]; found {
		return []gap{{p, state == pdg.Unset}}
	}
	var gaps []gap
	alike := len(p.fields) > 1
	for _, f := range p.fields {
		inner := gapsIn(f, states)
		gaps = append(gaps, inner...)
		alike = alike && len(inner) == 1 && inner[0] == gap{f, gaps[0].always}
	}
	if alike {
		return []gap{{p, gaps[0].always}}
	}
	return gaps
}

// checkInitialization checks every read, and the outputs of a subprogram.
func (a *analysis) checkInitialization() {
	a.checkRelaxedOutputs()
	for _, v := range a.variables {
		if v.Kind == pb.Object_TEMPORARY || v.Kind == pb.Object_RESULT {
			continue
		}
		passed := a.unit.passes(func() {
			for _, read := range a.usage(v).reads {
				a.checkRead(read)
			}
			if a.subject.sub != nil {
				a.checkOutput(v)
			}
		})
		if passed && a.startsUninitialized(v) {
			a.unit.pass(rules.Uninitialized, a.introduction(v), `"%s" is initialized wherever it is needed`, v.root.name)
		}
	}
}

// checkRelaxedOutputs refuses any use of the value that an Output has on entry.
// Relaxed initialization does not excuse it, since callers pass in nothing.
func (a *analysis) checkRelaxedOutputs() {
	for i, read := range a.reads {
		onEntry := i < a.entryReads || read.block == a.onEntry
		if onEntry && a.isPureOutput(read.part.owner) && slices.ContainsFunc(read.leaves, func(p *part) bool { return p.relaxed }) {
			a.unit.fail(rules.Uninitialized, read.place, `"%s" is not initialized on entry to "%s", of which it is an Output`, read.part.name, a.subject.name)
		}
	}
}

func (a *analysis) checkRead(read *access) {
	v := read.part.owner
	gaps := a.gaps(read)
	// An aggregate takes the bounds of its target, which tells nobody anything.
	if read.part.preserved && a.isSealed(v) && !a.usage(v).isWrittenBy(read.statement) {
		gaps = append(gaps, gap{read.part, true})
	}
	for _, g := range gaps {
		if writes := a.usage(v).writes; len(writes) == 1 && writes[0].statement == read.statement {
			g.always = true
		}
		if isMutable := g.discriminant && !g.constrained && !g.preserved; a.isPureOutput(v) && g.always && !isMutable {
			note(a.unit.fail(rules.GlobalWrong, a.blame(read.place), `"%s" is read before "%s" writes it, but its mode is Output`,
				g.name, a.subject.name), "help: write it first, or give it the mode In_Out")
			continue
		}
		f := a.unit.fail(rules.Uninitialized, read.place, `"%s" `+g.verb(), g.name, a.unit.stateName(v.Id))
		if v.Place != nil && v.local {
			f.Related = []*pb.Related{{Place: v.Place, Message: "it is declared here"}}
		}
	}
}

func (a *analysis) checkOutput(v *variable) {
	for _, final := range a.usage(v).final {
		when := `when "%s" returns`
		if final.block == a.exceptional {
			when = `when "%s" ends abnormally`
		}
		for _, g := range a.gaps(withoutUnlisted(final)) {
			f := a.unit.fail(rules.Uninitialized, a.introduction(v), `"%s" `+g.verb()+" "+when, g.name, a.subject.name)
			note(f, "help: write all of it on every path, or make it an input too, or give it Relaxed_Initialization")
			a.unit.addState(f, v)
		}
	}
}

// addState puts the state of a constituent among a finding's subjects, where
// the aliases of the rule expect it.
func (u *unit) addState(f *pb.Finding, v *variable) {
	if state := u.stateName(v.Id); state != "" && len(f.Subjects) == 2 {
		f.Subjects = []string{f.Subjects[0], state, f.Subjects[1]}
	}
}

// introduction returns where the subject declares a variable or names it as a global.
func (a *analysis) introduction(v *variable) *pb.Place {
	if g := a.declared(v); g != nil {
		return g.place
	}
	if v.local && v.Place != nil {
		return v.Place
	}
	return a.subject.place
}

// startsUninitialized reports whether there was anything to check about a variable.
func (a *analysis) startsUninitialized(v *variable) bool {
	for _, leaf := range v.leaves {
		if leaf.relaxed {
			return false
		}
	}
	if v.Scope.GetOwner() != a.subject.id || a.subject.sub == nil {
		return a.isPureOutput(v)
	}
	return v.Kind == pb.Object_OUT || v.Kind == pb.Object_VARIABLE && !v.Initialized && !v.Imported
}
