package flow

import (
	"maps"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

func (u *unit) checkPackage(pkg *pb.Package) {
	u.checkStaticItems(relationItems(pkg.Initializes), "an Initializes aspect", ir.Inside(pkg.Id))
	a := u.analysePackage(pkg)
	if a.declineAll() || !u.passes(a.checkCallees) {
		return
	}
	a.checkDesignations()
	a.checkUpdates()
	a.checkLateUpdates()
	a.checkAliasing()
	a.checkIgnoredCalls()
	a.checkTermination()
	a.checkInitialization()
	a.checkStreams()
	a.checkInitialConditionReads()
	a.checkAbstractStateGiven()
	if isWhollyChecked(pkg) && a.returns() {
		a.checkInitializes()
	} else if pkg.Body.GetStatus() == pb.Code_ABSENT && a.returns() {
		a.checkInitializesInputs()
	}
	a.warnUninitializable()
	a.warn()
}

func isWhollyChecked(pkg *pb.Package) bool {
	return isWhollyKnown(pkg) && pkg.Body.GetStatus() != pb.Code_UNCHECKED
}

func (u *unit) analysePackage(pkg *pb.Package) *analysis {
	b := newBuilder(u, &subject{id: pkg.Id, name: pkg.Name, place: pkg.Place, scope: ir.Inside(pkg.Id), pkg: pkg})
	b.run(pkg.Spec.Stmts)
	b.specWrites = len(b.writes)
	if pkg.Body.GetStatus() == pb.Code_CHECKED {
		b.run(pkg.Body.Stmts)
	}
	if isWhollyChecked(pkg) && b.at != pdg.Nowhere {
		b.promises([]*pb.Condition{pkg.InitialCondition})
	}
	a := newAnalysis(b, nil)
	for _, o := range u.declared[pkg.Id] {
		for _, cell := range u.cells(o.Id, a.subject.scope) {
			a.variable(cell)
		}
	}
	for _, output := range u.relation(pkg.Initializes).outputs {
		a.cellsOf(output)
	}
	for _, v := range a.variables {
		switch {
		case v.local:
			a.admitLocal(v)
		case a.isForeignOutput(v):
			a.admitShape(v, false)
		case !a.isConstituent(v):
			a.admit(v)
			continue
		case u.view.Initialized(v.Id):
			a.admit(v)
		}
		if v.Kind != pb.Object_TEMPORARY && u.Subprogram(v.Scope.GetOwner()) == nil {
			a.export(v, b.at)
		}
	}
	a.solve(b.at)
	return a
}

// isConstituent reports whether a variable of another package is part of one of
// the subject's states.
func (a *analysis) isConstituent(v *variable) bool {
	return slices.ContainsFunc(a.subject.pkg.States, func(state string) bool { return a.unit.isPartOf(v.Id, state) })
}

// checkUpdates applies SPARK RM 7.7.1(4).
func (a *analysis) checkUpdates() {
	for _, write := range a.writes {
		if v := write.part.owner; !v.local && !write.implied && !a.isForeignOutput(v) {
			a.unit.fail(rules.IllegalUpdate, write.place, `"%s" is declared outside "%s", whose elaboration may not write it`,
				v.root.name, a.subject.name)
		}
	}
}

// checkLateUpdates applies SPARK RM 7.7.1(5). The body of an instance follows its declaration at once,
// and what is synchronized, unless by being constant after elaboration, may change at any time.
func (a *analysis) checkLateUpdates() {
	if u, pkg := a.unit, a.subject.pkg; pkg.Id != u.Root || u.ElaborateBody || pkg.GenericUnit != "" {
		return
	}
	early := map[*variable]bool{}
	for _, write := range a.writes[:a.specWrites] {
		v := write.part.owner
		early[v] = v.local && v.LibraryLevel && v.Kind == pb.Object_VARIABLE && !v.Imported && !v.Stream &&
			(v.ConstantAfterElaboration || !a.unit.view.IsSynchronized(v.Id)) &&
			a.unit.view.Sees(v.Scope, &pb.Scope{Owner: a.subject.id, Part: pb.Scope_PRIVATE})
	}
	for _, write := range a.writes[a.specWrites:] {
		if v := write.part.owner; early[v] && v.Initialized && !write.implied {
			early[v] = false
			note(a.unit.fail(rules.LateUpdate, write.place, `the body of "%s" changes "%s", which other units can read before then`, a.subject.name, v.Name),
				"help: give the package the aspect Elaborate_Body")
		}
	}
}

// claims returns what the elaboration has to initialize: what the aspect names,
// and the states that something outside writes (SPARK RM 7.2.2).
func (a *analysis) claims() []string {
	claims := slices.Clone(a.unit.relation(a.subject.pkg.Initializes).outputs)
	for _, state := range a.subject.pkg.States {
		if o := a.unit.object(state); o.Volatility.GetAsyncWriters() && !o.Stream && !slices.Contains(claims, state) {
			claims = append(claims, state)
		}
	}
	return claims
}

// finalGaps returns what elaboration leaves uninitialized of an object or state.
func (a *analysis) finalGaps(id string) []gap {
	var gaps []gap
	for _, cell := range a.unit.cells(id, a.subject.scope) {
		for _, final := range a.usage(a.variable(cell)).final {
			gaps = append(gaps, a.gaps(final)...)
		}
	}
	return gaps
}

// checkInitializes applies SPARK RM 7.1.5(9-11) and 7.1.6(5).
func (a *analysis) checkInitializes() {
	u, pkg := a.unit, a.subject.pkg
	passed := u.passes(func() {
		for _, claim := range a.claims() {
			for _, g := range a.finalGaps(claim) {
				place := g.owner.Place
				if !g.owner.local {
					if u.relation(pkg.Initializes).clauses[claim] == nil {
						continue
					}
					place = u.object(claim).Place
				}
				if a.isForeignOutput(g.owner) {
					place = u.relation(pkg.Initializes).clauses[claim].output.place
				}
				u.addState(u.fail(rules.Uninitialized, place, `"%s" `+g.verb()+` by the elaboration of "%s"`, g.name, pkg.Name), g.owner)
			}
		}
		if pkg.Initializes != nil {
			a.checkUnclaimed()
			a.checkInitializesInputs()
		}
	})
	if passed && pkg.Initializes != nil {
		u.pass(rules.InitializesWrong, pkg.Initializes.Place, `"%s" initializes what it declares to`, pkg.Name)
	}
}

// checkUnclaimed reports the visible state that is initialized but not named.
func (a *analysis) checkUnclaimed() {
	claims := map[string]bool{}
	for _, claim := range a.claims() {
		claims[claim] = true
		if owner := a.unit.object(a.unit.view.PartOf(claim)); owner.Kind != pb.Object_STATE {
			claims[owner.Id] = true // a task or protected object goes with its parts
		}
	}
	for _, o := range a.unit.declared[a.subject.id] {
		isState := o.Kind == pb.Object_STATE || o.Kind == pb.Object_VARIABLE || o.Kind == pb.Object_CONSTANT && !a.unit.isStatic(o)
		switch {
		case !isState || !a.unit.canBeClaimed(o, a.subject.pkg) || claims[o.Id] || o.Stream || o.Implicit != pb.Object_DECLARED:
		case a.subject.pkg.HasInitialized || a.unit.Draft:
			a.checkUnlisted(o)
		case a.isInitialized(o.Id):
			a.unit.fail(rules.InitializesWrong, o.Place, `"%s" is initialized by the elaboration of "%s", so Initializes must name it`,
				a.unit.nameOf(o.Id), a.subject.name)
		}
	}
}

// canBeClaimed reports whether an Initializes aspect has to account for an object
// by its own name.
func (u *unit) canBeClaimed(o *pb.Object, pkg *pb.Package) bool {
	return !o.GenericFormal && (o.Scope.Part == pb.Scope_VISIBLE || !pkg.HasAbstractState)
}

// isInitialized reports whether all of an object or state has a value at the end.
func (a *analysis) isInitialized(id string) bool {
	for _, cell := range a.unit.cells(id, a.subject.scope) {
		for _, final := range a.usage(a.variable(cell)).final {
			if slices.ContainsFunc(final.nodes, func(n pdg.Node) bool { return a.graph.State(n)&pdg.Unset != 0 }) {
				return false
			}
		}
	}
	return true
}

func (a *analysis) checkInitializesInputs() {
	u, r := a.unit, a.unit.relation(a.subject.pkg.Initializes)
	name := a.namedBy(r)
	finals := a.groupOutputs(name)
	for _, output := range r.outputs {
		actual := a.influences(finals[output], name)
		maps.DeleteFunc(actual, func(_ string, n pdg.Node) bool { return a.isConstituent(a.inputs[n]) })
		for _, input := range r.clauses[output].inputs {
			if _, found := actual[input.id]; !found && isWhollyChecked(a.subject.pkg) &&
				!a.isVoid(input.id) && !a.isVoid(output) && !a.hasForeignPart(output) {
				u.fail(rules.InitializesWrong, input.place, `the initial value of "%s" does not depend on "%s"`, u.nameOf(output), u.nameOf(input.id))
			}
			delete(actual, input.id)
		}
		for _, input := range slices.Sorted(maps.Keys(actual)) {
			place := r.clauses[output].output.place
			if _, mentioned := r.inputs[input]; !mentioned {
				place = a.firstUse(a.inputs[actual[input]]).place
			}
			a.explain(u.fail(rules.InitializesWrong, place, `the initial value of "%s" depends on "%s", which Initializes does not say`,
				u.nameOf(output), u.nameOf(input)), actual[input])
		}
	}
}

// hasForeignPart reports whether another unit initializes a part of a state.
func (a *analysis) hasForeignPart(state string) bool {
	return slices.ContainsFunc(a.unit.cells(state, a.subject.scope), func(cell string) bool {
		return !a.variable(cell).local && !a.isForeignOutput(a.variable(cell))
	})
}

func (a *analysis) warnUninitializable() {
	u, pkg := a.unit, a.subject.pkg
	claims := a.claims()
	for _, state := range pkg.States {
		byElaboration := pkg.Initializes == nil && isWhollyChecked(pkg) && a.isInitialized(state)
		if !slices.Contains(claims, state) && !byElaboration && !u.object(state).Stream && !u.canBeInitialized(state) {
			u.warn(rules.UninitializableState, u.object(state).Place,
				`"%s" is neither initialized by elaboration nor an Output of any subprogram`, u.nameOf(state))
		}
	}
}
