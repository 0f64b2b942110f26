package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/rules"
)

// warn reports code that is legal but likely a mistake.
func (a *analysis) warn() {
	for _, place := range a.dead {
		a.unit.warn(rules.DeadCode, place, "no path reaches this statement")
	}
	for _, place := range a.stableLoops {
		a.unit.warn(rules.StableCondition, place, "the loop changes nothing that its condition reads")
	}
	sub := a.subject.sub
	if sub != nil && len(a.outputs) == 0 && !a.unit.isTaskBody(sub) {
		// Every statement would be reported, so one warning stands for them all.
		isMain := sub.Id == a.unit.Root && len(sub.Params) == 0
		if a.contract == nil && !isMain && !sub.Ghost && !sub.NoReturn && !sub.NullProcedure && !a.graph.Entered(a.exceptional) {
			a.unit.warn(rules.Ineffective, sub.Place, `subprogram "%s" has no output`, sub.Name)
		}
		return
	}
	if !a.returns() {
		return
	}
	a.findUsedValues()
	a.warnIneffective()
	if sub != nil && !sub.NullProcedure {
		a.warnVariables()
		a.warnGlobals()
	}
}

// findUsedValues leaves in a.search the values that matter: to an output, to an
// assertion, or to whether an error is signalled.
func (a *analysis) findUsedValues() {
	roots := slices.Clone(a.observed)
	for _, v := range a.outputs {
		for _, final := range a.usage(v).final {
			roots = append(roots, final.nodes...)
		}
	}
	for _, b := range a.branches {
		if slices.ContainsFunc(a.graph.Successors(b.block), func(to pdg.Block) bool { return !a.graph.Completes(to) }) {
			roots = append(roots, b.choice)
		}
	}
	for _, read := range a.reads {
		if !a.graph.Completes(read.block) {
			roots = append(roots, read.nodes...)
		}
	}
	a.search.Search(roots)
}

func (a *analysis) isUsed(nodes []pdg.Node) bool { return slices.ContainsFunc(nodes, a.search.Has) }

func (a *analysis) warnIneffective() {
	written := map[*statement][]*access{}
	for i, write := range a.writes {
		if v := write.part.owner; !write.implied && v.Kind != pb.Object_TEMPORARY && v.borrowed == nil {
			written[write.statement] = append(written[write.statement], &a.writes[i])
		}
	}
	for _, s := range a.statements {
		excused := func(w *access) bool { return w.part.owner.Unreferenced }
		if !s.quiet && len(s.effects) > 0 && a.graph.Completes(s.block) && !slices.ContainsFunc(written[s], excused) {
			a.warnStatement(s, written[s])
		}
	}
}

func (a *analysis) warnStatement(s *statement, writes []*access) {
	u, used := a.unit, a.isUsed(s.effects)
	switch k := s.Kind.(type) {
	case *pb.Stmt_Declare:
		if o := u.object(k.Declare.Object); !used && o.Kind == pb.Object_VARIABLE && k.Declare.Value != nil {
			u.warn(rules.Ineffective, s.place, `the initial value of "%s" is never used`, o.Name)
		}
	case *pb.Stmt_Assign:
		if !used && len(writes) > 0 {
			u.warn(rules.Ineffective, s.place, `the value assigned to "%s" is never used`, writes[0].part.name)
		}
	case *pb.Stmt_Call:
		callee := u.Subprogram(k.Call.Callee)
		for _, write := range writes {
			if v := write.part.owner; !a.isUsed(write.nodes) && v.Kind != pb.Object_STATE && u.view.Project(v.Id, a.subject.scope) == v.Id {
				u.warn(rules.Ineffective, s.place, `the value that "%s" gets from "%s" is never used`, v.root.name, callee.Name)
			}
		}
		if !used && !callee.Ghost {
			u.warn(rules.Ineffective, s.place, "nothing uses the results of this call")
		}
	case *pb.Stmt_If, *pb.Stmt_Loop:
		if !used {
			u.warn(rules.Ineffective, s.place, "nothing that this statement controls has any effect")
		}
	}
}

// isUnusedInput reports whether no value that a variable has on entry matters.
func (a *analysis) isUnusedInput(v *variable) bool {
	if _, declared := enclosing(a.unit, v.Id, a.unit.relation(dependsContract(a.subject.sub)).isUnused); declared || len(v.leaves) == 0 {
		return false
	}
	return !slices.ContainsFunc(v.leaves, func(p *part) bool { return p.vacant || a.search.Has(a.graph.Initial(p.slot)) })
}

func (a *analysis) warnVariables() {
	for _, v := range a.variables {
		if v.Scope.GetOwner() != a.subject.id || v.Unreferenced || v.Kind != pb.Object_VARIABLE && !isParameter(v.Object) {
			continue
		}
		written := slices.ContainsFunc(a.usage(v).writes, func(w *access) bool { return !w.creation })
		mentioned := written || len(a.usage(v).reads) > 0 || v.mentioned
		isInput := v.Kind == pb.Object_IN || v.Kind == pb.Object_IN_OUT
		switch {
		case v.Kind == pb.Object_IN_OUT && !written && !v.Unmodified:
			a.unit.warn(rules.OnlyRead, v.Place, `"%s" is never written, so its mode could be in`, v.Name)
		case isInput && !a.isUnusedInput(v):
		case !mentioned:
			a.unit.warn(rules.UnusedVariable, v.Place, `"%s" is never used`, v.Name)
		case isInput && !v.mentioned:
			a.unit.warn(rules.UnusedInitialValue, v.Place, `the value of "%s" on entry is never used`, v.Name)
		}
	}
}

func (a *analysis) warnGlobals() {
	if a.contract == nil {
		return
	}
	for _, g := range a.contract.items {
		f, name := a.footprint(g), a.unit.nameOf(g.id)
		matters := func(cell string) bool { return !a.isUnusedInput(a.variable(cell)) }
		switch {
		case f.cells == 0 || g.mode == effects.Output:
		case g.mode == effects.InOut && !f.written:
			a.unit.warn(rules.OnlyRead, g.place, `"%s" is never written, so its mode could be Input`, name, a.unit.stateName(g.id))
		case (f.read || f.written) && !slices.ContainsFunc(a.unit.cells(g.id, a.subject.scope), matters):
			a.unit.warn(rules.UnusedInitialValue, g.place, `the value of "%s" on entry is never used`, name)
		}
	}
}
