package vcgen

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/term"
)

// A function is a symbol applied to its arguments and the globals that it reads.
// There are no axioms: each call assumes the contract for its own arguments, on
// its own path and under the precondition, so a false contract proves nothing
// elsewhere. An expression function is replaced by its expression or, if it is
// recursive, equated with it to a small depth.

const (
	maxNesting       = 12   // of contracts within contracts
	maxUnfoldings    = 3000 // for one call in the code
	recursionDepth   = 2
	evaluationDepth  = 40 // of recursion on constants, or on what the code has built
	maxRecursiveWork = 200
)

type functions struct {
	callees   map[string]*callee
	recursive map[string]bool
	cyclic    map[string]bool
	defining  map[string]bool // the objects whose entry value has been asked for
	unfolding []string
	work      int
	// results has the value of each call that was unfolded in full. Its key is a
	// Boolean term that is known on the paths that have the call's facts.
	results   map[*term.Term]unfolded
	truncated bool
	passed    map[argument][]*array
	contracts int // how many have been assumed
}

type unfolded struct {
	value    value
	factless bool
}

func newFunctions() functions {
	return functions{
		callees: map[string]*callee{}, recursive: map[string]bool{}, defining: map[string]bool{}, results: map[*term.Term]unfolded{},
		passed: map[argument][]*array{}, cyclic: map[string]bool{},
	}
}

func (x *executor) callFunction(e env, expr *pb.Expr) value {
	callee := x.callee(expr.Name)
	args := x.values(e, expr.Args)
	c := &call{sub: callee.Subprogram, place: expr.Place, descends: expr.Descends, inside: x.enter(e, callee.Subprogram, args)}
	if len(x.active) > 0 && !x.instantiating {
		x.arguments[expr.Name] = append(x.arguments[expr.Name], args)
	}
	if c.place == nil {
		c.place = x.place
	}
	if e.checking && x.inlines(c.sub) && !expr.Opaque {
		if !e.asserting && len(x.binders) == 0 {
			return x.inlineFunction(c)
		}
		x.Opaque[c.sub.Id] = true
	}
	if e.checking {
		notes := x.notes
		x.checkCall(c, expr.Checked)
		x.notes = notes
	}
	source := origin{name: c.sub.Id, args: x.flatten(nil, args...)}
	for _, id := range callee.reads {
		source.args = x.flatten(source.args, x.read(e.vars, id))
	}
	if !x.replaces(c.sub) {
		x.compareArguments(c.sub.Id, args)
	}
	if c.sub.VolatileFunction || c.sub.SideEffects {
		source = x.fresh(c.sub.Id)
	}
	if len(x.unfolding) == 0 {
		x.work = 0
	}
	c.inside.executed = !c.stuck && (e.executed || e.checking && x.hasVariants(c.sub))
	if x.unseen || !e.executed {
		// Induction needs the recursion to be known, so that something has checked that it ends.
		c.inside.executed = c.inside.executed && x.View.Recursive(x.owner, c.sub.Id)
	}
	// What is known under a quantifier is taken out of it, so it must not rest on the checks there.
	return x.unfold(c, source, e.checking && expr.Checked && len(x.binders) == 0)
}

// unfold returns the result of a call, and assumes what is known of it.
func (x *executor) unfold(c *call, source origin, required bool) value {
	key := x.b.Apply("unfolded "+source.name, term.Bool, term.Interval{}, source.args...)
	if done, ok := x.results[key]; ok && (done.factless || x.known.Stored(key).Within(term.Always)) {
		if !done.factless {
			x.contracts++
		}
		return done.value
	}
	source.relaxed = x.View.Object(c.sub.Result).RelaxedInitialization
	if x.work++; x.work > maxUnfoldings || !x.mayUnfold(c, source) {
		x.truncated = true
		return x.symbolic(c.inside, x.typ(x.View.Object(c.sub.Result).Type), source, nil)
	}
	facts, contracts, truncated := x.facts, x.contracts, x.truncated
	x.unfolding, x.truncated = append(x.unfolding, c.sub.Id), false
	result := x.describe(c, source, required)
	x.unfolding = x.unfolding[:len(x.unfolding)-1]
	if !x.truncated && !x.dead() {
		x.results[key] = unfolded{result, x.facts == facts && x.contracts == contracts}
		x.known = x.known.Assume(key)
	}
	x.truncated = x.truncated || truncated
	return result
}

func (x *executor) mayUnfold(c *call, source origin) bool {
	depth := 0
	for _, id := range x.unfolding {
		if id == c.sub.Id {
			depth++
		}
	}
	switch {
	case depth == 0:
		return len(x.unfolding) < maxNesting
	case !x.seesDefinition(c.sub) || x.work > maxRecursiveWork:
		return false
	}
	var args []value
	for _, param := range c.sub.Params {
		args = append(args, x.read(c.inside.vars, param))
	}
	constant := slices.ContainsFunc(source.args, func(t *term.Term) bool { return t.Op == term.OpConst && t.Sort == term.Int }) &&
		!slices.ContainsFunc(source.args, func(t *term.Term) bool { return t.Sort != term.Opaque && t.Op != term.OpConst })
	if constant || builtLevels(args...) > 0 {
		return depth < evaluationDepth
	}
	return depth < recursionDepth && len(x.binders) == 0
}

func (x *executor) hasContract(sub *pb.Subprogram) bool {
	t := x.typ(x.View.Object(sub.Result).Type)
	return len(sub.Ensures)+len(sub.RefinedEnsures) > 0 || t.constrains || t.Kind != pb.Type_BOOL && x.seesDefinition(sub)
}

func (x *executor) describe(c *call, source origin, required bool) (result value) {
	t := x.typ(x.View.Object(c.sub.Result).Type)
	defined := x.seesDefinition(c.sub)
	replaced := x.replaces(c.sub)
	// A contract's own calls are not executed.
	contract := c.inside
	contract.executed = false
	cyclic := x.isCyclic(c.sub.Id) || x.promising && x.View.OnProofCycle(c.sub.Id)
	trusted := c.inside.executed || !cyclic
	x.truncated = !trusted
	if outer := x.situated; trusted && cyclic {
		x.situated = true
		defer func() { x.situated = outer }()
	}
	if x.hasContract(c.sub) {
		x.contracts++
	}
	precondition := x.b.True
	if !required && (x.hasContract(c.sub) || defined && !replaced) {
		precondition = x.conjunction(contract, c.sub.Requires)
	}
	if replaced {
		result = x.eval(c.inside, c.sub.Definition)
	} else {
		result = x.symbolic(contract, t, source, nil)
	}
	contract.vars = x.with(contract.vars, c.sub.Result, result)
	x.assume(x.provided(precondition, func() *term.Term {
		var all []*term.Term
		if defined && !replaced {
			all = append(all, x.identical(result, x.eval(c.inside, c.sub.Definition)))
		}
		if trusted {
			all = append(all, x.conforms(contract, t, result), x.postcondition(contract, c.sub))
		}
		return x.b.And(all...)
	}))
	return result
}

// isCyclic reports whether the proof of a function rests on the one that is being made.
// The effects stage does not see the invariants of globals, which are added to contracts after it.
func (x *executor) isCyclic(id string) bool {
	cyclic, done := x.cyclic[id]
	if !done {
		cyclic = id == x.owner || x.View.ProofCyclic(x.owner, id) || x.GlobalInvariants && x.restsOn(id, x.owner, map[string]bool{})
		x.cyclic[id] = cyclic
	}
	return cyclic
}

// seesDefinition reports whether the expression of a function may be used.
func (x *executor) seesDefinition(sub *pb.Subprogram) bool {
	return sub.Definition != nil && !x.isHidden(sub) && x.seesBody(sub, x.viewpoint)
}

// seesBody reports whether no package body hides a subprogram's from a scope. A
// package sees its own body, even from its specification, and so does an instance of a generic in it.
func (x *executor) seesBody(sub *pb.Subprogram, from *pb.Scope) bool {
	for s := sub.Body.GetScope(); s.GetOwner() != ""; s = x.Unit.Enclosing(s) {
		if p := x.Unit.Package(s.Owner); s.Part == pb.Scope_BODY && p != nil && !p.BodyDisclosed && !x.isWithin(from, p) {
			return false
		}
	}
	return true
}

func (x *executor) isWithin(s *pb.Scope, p *pb.Package) bool {
	for ; s.GetOwner() != ""; s = x.Unit.Enclosing(s) {
		generic := x.Unit.Subprogram(s.Owner).GetGenericUnit() + x.Unit.Package(s.Owner).GetGenericUnit()
		if s.Owner == p.Id && p.Own || generic == p.Id {
			return true
		}
	}
	return false
}

// replaces reports whether a call stands for its expression. In a nested package,
// one that the code around it cannot see keeps its name, for use out there.
func (x *executor) replaces(sub *pb.Subprogram) bool {
	return x.seesDefinition(sub) && x.seesBody(sub, x.scope) && !x.isRecursive(sub)
}

// isHidden applies Hide_Info and Unhide_Info, of which the innermost around the proof counts.
func (x *executor) isHidden(sub *pb.Subprogram) bool {
	for s := ir.Inside(x.owner); s.GetOwner() != ""; s = x.Unit.Enclosing(s) {
		around, pkg := x.Unit.Subprogram(s.Owner), x.Unit.Package(s.Owner)
		switch {
		case slices.Contains(around.GetHides(), sub.Id), slices.Contains(pkg.GetHides(), sub.Id):
			return true
		case slices.Contains(around.GetUnhides(), sub.Id), slices.Contains(pkg.GetUnhides(), sub.Id):
			return false
		}
	}
	return sub.Hidden
}

// isRecursive reports whether replacing calls by expressions leads from sub back to it.
func (x *executor) isRecursive(sub *pb.Subprogram) bool {
	recursive, done := x.recursive[sub.Id]
	if done {
		return recursive
	}
	seen := map[string]bool{}
	var visit func(*pb.Expr) bool
	visit = func(e *pb.Expr) bool {
		if e.Op == pb.Expr_CALL && !seen[e.Name] {
			seen[e.Name] = true
			ir.Inspect(x.Unit.Subprogram(e.Name).GetDefinition(), visit)
		}
		return true
	}
	ir.Inspect(sub.Definition, visit)
	x.recursive[sub.Id] = seen[sub.Id]
	return seen[sub.Id]
}
