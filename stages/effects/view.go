package effects

import (
	"fmt"
	"maps"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// View answers questions about globals, states and termination for one unit.
// Lists come in order of identifier. It is safe for concurrent use.
type View struct {
	unit     *ir.Unit
	catalog  *catalog
	solved   map[string]*pb.GlobalObject
	routines map[string]*pb.RoutineEffects
}

// NewView joins a unit's IR with its slice of the effects.
func NewView(unit *ir.Unit, slice *pb.EffectsSlice) *View {
	v := &View{
		unit: unit, catalog: catalogOf(unit),
		solved: map[string]*pb.GlobalObject{}, routines: map[string]*pb.RoutineEffects{},
	}
	for _, g := range slice.GetObjects() {
		v.catalog.add(g)
		v.solved[g.Object.Id] = g
	}
	v.catalog.adoptImplicitStates(slice.GetObjects())
	for _, r := range slice.GetRoutines() {
		v.routines[r.Id] = r
	}
	return v
}

// Alone returns the view of a unit that depends on no other unit's bodies.
func Alone(unit *ir.Unit) *View {
	skeleton := Skeleton(unit.Unit)
	return NewView(unit, Slice(Solve([]*pb.Skeleton{skeleton}, nil), skeleton))
}

// Object returns an object or state. One that the unit's IR does not carry has
// no type, place or definition.
func (v *View) Object(id string) *pb.Object {
	if o := v.unit.Object(id); o != nil {
		return o
	}
	if o := v.catalog.object(id); o != nil {
		return o
	}
	return &pb.Object{Id: id, Name: id, LibraryLevel: true}
}

// Display returns the qualified name of an object or state, as written.
func (v *View) Display(id string) string {
	if g := v.catalog.objects[id]; g != nil && g.Object == v.unit.Object(id) {
		return Qualified(v.unit, g.Object.Scope, g.Object.Name)
	} else if g != nil {
		return g.Display
	}
	return v.Object(id).Name
}

// Globals returns the globals of a callee, in the finest terms that are visible
// from the caller's scope (see Expand). Constants without variable inputs are
// left out. The answer is void if Skipped gives a reason.
func (v *View) Globals(callee string, from *pb.Scope) []Global {
	return v.globals(callee, pathOf(v.unit, from)).globals()
}

func (v *View) globals(callee string, from path) uses {
	sub, r := v.unit.Subprogram(callee), v.routines[callee]
	if sub == nil {
		return nil
	}
	s := callersUses(v.unit, v.catalog, sub, from)
	switch {
	case s != nil:
	case r.GetInside() != nil && from.seesBody(pathOf(v.unit, ir.Inside(callee))):
		s = decode(r.Inside.Uses)
	case r.GetOutside() != nil:
		s = decode(r.Outside.Uses)
	default:
		s = declaredUses(v.unit, sub)
	}
	s = v.catalog.seenFrom(s, from)
	maps.Copy(s, sharedUses(v.unit, v.catalog, sub, from))
	maps.DeleteFunc(s, func(id string, _ use) bool { return isPlain(v.solved[id]) })
	return v.catalog.settleStreams(s)
}

// Skipped says why the globals of a subprogram, or the Initializes of one of the
// unit's packages, are not known. It is empty if they are.
func (v *View) Skipped(id string) string {
	sub := v.unit.Subprogram(id)
	switch {
	case sub != nil && (sub.Global != nil || declaredUses(v.unit, sub) != nil), v.unit.Package(id).GetInitializes() != nil:
		return ""
	case v.routines[id] == nil && v.unit.Package(id) == nil:
		return fmt.Sprintf("the effects of %s are not known", id)
	}
	return v.routines[id].GetSkipped()
}

// Declared returns the globals that a subprogram's body must respect, in the
// terms of the contract: those of Refined_Global or Refined_Depends, else of
// Global, Depends or purity. It is false if there is no such contract.
func (v *View) Declared(subprogram string) ([]Global, bool) {
	sub := v.unit.Subprogram(subprogram)
	s := refinedUses(sub)
	if s == nil {
		s = declaredUses(v.unit, sub)
	}
	return s.globals(), s != nil
}

// Generated returns the globals that the body of one of the unit's subprograms
// uses, as seen from that body. It is false if they could not be generated.
func (v *View) Generated(subprogram string) ([]Global, bool) {
	inside := v.routines[subprogram].GetInside()
	return v.catalog.settleStreams(decode(inside.GetUses())).globals(), inside != nil
}

// Abstract returns the globals of a subprogram as its declaration states them, or
// would state them.
func (v *View) Abstract(subprogram string) []Global {
	if s := declaredUses(v.unit, v.unit.Subprogram(subprogram)); s != nil {
		return s.globals()
	}
	return v.catalog.settleStreams(decode(v.routines[subprogram].GetOutside().GetUses())).globals()
}

// SeesBody reports whether the body of a subprogram, and so its refined
// contracts, are visible from a scope.
func (v *View) SeesBody(subprogram string, from *pb.Scope) bool {
	return v.unit.Subprogram(subprogram).GetOwn() && pathOf(v.unit, from).seesBody(pathOf(v.unit, ir.Inside(subprogram)))
}

// Sees reports whether what is declared at target is visible from a scope.
func (v *View) Sees(target, from *pb.Scope) bool {
	return pathOf(v.unit, from).sees(pathOf(v.unit, target))
}

// Expand returns the finest parts of a state that are visible from a scope.
// Where the refinement is not visible, these are the visible Part_Of
// constituents and the state itself, which stands for the rest. Any other
// object expands to itself.
func (v *View) Expand(id string, from *pb.Scope) []string {
	return slices.Sorted(slices.Values(v.catalog.expand(id, pathOf(v.unit, from))))
}

// Project returns id if it is visible from a scope, else the innermost visible
// state that it is part of, if there is one.
func (v *View) Project(id string, from *pb.Scope) string {
	return v.catalog.lift(id, pathOf(v.unit, from))
}

// PartOf returns the state that id is a constituent of, or "".
func (v *View) PartOf(id string) string { return v.catalog.partOf[id] }

// Overlapping returns the states around id and the constituents within it that
// the unit knows of, visible or not. A write to id may change any of them.
func (v *View) Overlapping(id string) []string {
	list := v.catalog.within(id)
	for state := v.PartOf(id); state != ""; state = v.PartOf(state) {
		list = append(list, state)
	}
	slices.Sort(list)
	return list
}

// Initializes returns what one of the unit's packages initializes and the inputs
// that it reads, as seen from a scope: by its aspect, or else as generated.
func (v *View) Initializes(pkg string, from *pb.Scope) (outputs, inputs []string) {
	at := pathOf(v.unit, from)
	s := dependsUses(v.unit.Package(pkg).GetInitializes())
	switch {
	case s != nil:
	case at.within(pkg):
		s = decode(v.routines[pkg].GetInside().GetUses())
	default:
		s = decode(v.routines[pkg].GetOutside().GetUses())
	}
	for _, g := range v.catalog.expandAll(s, at).globals() {
		if g.Mode == Output {
			outputs = append(outputs, g.ID)
		} else {
			inputs = append(inputs, g.ID)
		}
	}
	return outputs, inputs
}

// Initialized reports whether a package's object or state has a value once its
// library unit is elaborated.
func (v *View) Initialized(id string) bool { return v.solved[id].GetInitialized() }

// Termination says whether calls of a subprogram return: as declared, as implied
// for a function, or as generated.
func (v *View) Termination(subprogram string) pb.Termination {
	if r := v.routines[subprogram]; r != nil {
		return r.Termination
	}
	return pb.Termination_TERMINATION_UNKNOWN
}

// Recursive reports whether a, of this unit, and b can call each other, from
// bodies or contracts. With a == b: whether a can call itself.
func (v *View) Recursive(a, b string) bool {
	cycle := v.routines[a].GetRecursion()
	return cycle != "" && cycle == v.routines[b].GetRecursion()
}

// OnProofCycle reports whether the proof of a subprogram may rest on something that names it.
func (v *View) OnProofCycle(subprogram string) bool {
	return v.routines[subprogram].GetProofCycle() != ""
}

// CallsIndirectly reports whether a subprogram can reach a call through an access value.
func (v *View) CallsIndirectly(subprogram string) bool {
	return v.routines[subprogram].GetCallsIndirectly()
}

// ProofCyclic is Recursive, counting also the calls in the predicates of the
// types that they use. The proof of a must not then take the contract of b as
// an axiom.
func (v *View) ProofCyclic(a, b string) bool {
	cycle := v.routines[a].GetProofCycle()
	return cycle != "" && cycle == v.routines[b].GetProofCycle()
}

// LemmaRestsOn reports whether the proof of a lemma may use the contract of a subprogram that
// could use the lemma, perhaps through other lemmas and other units.
func (v *View) LemmaRestsOn(lemma, subprogram string) bool {
	cycle := v.routines[lemma].GetLemmaCycle()
	return cycle != "" && cycle == v.routines[subprogram].GetLemmaCycle()
}

// HasVariableInputs reports whether id can be a global: whether it is anything
// but a constant whose value depends on no variable or parameter.
func (v *View) HasVariableInputs(id string) bool {
	return !isConstant(v.Object(id)) || v.solved[id] == nil || v.solved[id].VariableInputs
}

// VariableInputs returns the variables and states whose values an expression
// reads, directly or through calls. Constants, in parameters and loop parameters
// are not among them. If the answer is not known, skipped says why.
func (v *View) VariableInputs(e *pb.Expr, from *pb.Scope) (ids []string, skipped string) {
	w := newUnitFacts(v.unit, v.catalog).walkAt(pathOf(v.unit, from), "")
	w.expr(e)
	skipped = v.addGenerated(w)
	for _, id := range ir.SortedKeys(w.uses) {
		o := v.Object(id)
		if w.uses[id].has(read) && !isConstant(o) && o.Kind != pb.Object_IN && o.Kind != pb.Object_LOOP {
			ids = append(ids, id)
		}
	}
	return ids, skipped
}

// Assumptions lists the generated contracts of the unit that are taken on trust.
func (v *View) Assumptions() []*pb.Assumption {
	var list []*pb.Assumption
	for _, sub := range v.unit.Subprograms {
		if !sub.Own || sub.Predefined || sub.Synthetic || declaredUses(v.unit, sub) != nil {
			continue
		}
		switch sub.Body.GetStatus() {
		case pb.Code_ABSENT:
			list = append(list, &pb.Assumption{Place: sub.Place, Message: fmt.Sprintf(
				"%q has neither a body nor a Global aspect, and is taken to use no globals", sub.Name)})
		case pb.Code_OUTSIDE:
			list = append(list, &pb.Assumption{Place: sub.Place, Message: fmt.Sprintf(
				"the body of %q is outside SPARK, and is taken to use only the globals that it names, and none through a stored pointer or address or by dispatching", sub.Name)})
		}
	}
	return list
}
