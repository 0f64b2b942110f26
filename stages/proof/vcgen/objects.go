package vcgen

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/known"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/proof/trie"
)

// variables gives objects their values, by slot. One that is absent still has
// its value on entry, which is made when it is first needed.
type variables struct {
	values  trie.Map[value]
	partial trie.Map[bool] // it may not be initialized
}

type objects struct {
	slots       map[string]int
	ids         []string
	local       map[int]bool // declared in the code being executed
	entry       map[string]value
	entryKnown  known.Facts
	unset       map[string]bool // not initialized on entry
	declared    map[string]bool // by the code being proved, once that is asked
	timeless    bool            // the checks being made stand for later evaluations
	relaxedUnit *bool
}

func newObjects() objects {
	return objects{slots: map[string]int{}, local: map[int]bool{}, entry: map[string]value{}, unset: map[string]bool{}}
}

// Names of variables that are not objects.
const (
	handledException  = "%exception"
	constrainedSuffix = "'constrained"
)

func (x *executor) slot(id string) int {
	slot, ok := x.slots[id]
	if !ok {
		slot = len(x.ids)
		x.slots[id], x.ids = slot, append(x.ids, id)
	}
	return slot
}

func (x *executor) read(vars variables, id string) value {
	if v := vars.values.Get(x.slot(id)); v != nil {
		return v
	}
	return x.entryValue(id)
}

func (x *executor) with(vars variables, id string, v value) variables {
	vars.values = vars.values.With(x.slot(id), v)
	return vars
}

func (x *executor) setPartial(id string, partial bool) {
	if slot := x.slot(id); x.vars.partial.Get(slot) != partial {
		x.vars.partial = x.vars.partial.With(slot, partial)
	}
}

// declare brings an object into being.
func (x *executor) declare(id string, v value) {
	x.local[x.slot(id)] = true
	x.vars = x.with(x.vars, id, v)
	x.remember(v)
	clear(x.results) // a function may name the object without having it as a global
}

func (x *executor) remember(v value) {
	if s, ok := v.(*scalar); ok && s.t.Sort != term.Bool {
		x.known = x.known.Remember(s.t)
	}
}

func (x *executor) fresh(name string) origin {
	m := made{name, x.next()}
	x.made = append(x.made, m)
	return origin{name: m.origin(), args: x.binders}
}

// anyValue returns a new valid value for an object, which may be a state or hidden.
func (x *executor) anyValue(e env, id string, shape value, initialized bool) value {
	o := x.View.Object(id)
	source := x.fresh(id)
	source.relaxed = o.RelaxedInitialization
	return x.validValue(e, o, source, shape, initialized)
}

func (x *executor) validValue(e env, o *pb.Object, source origin, shape value, initialized bool) value {
	t := x.typ(o.Type)
	v := x.symbolic(e, t, source, shape)
	x.assume(x.valid(e, t, v, initialized))
	return v
}

// entryValue returns the value of an object on entry. Its facts are axioms, as
// they hold on every path, whichever asks first.
func (x *executor) entryValue(id string) value {
	if v := x.entry[id]; v != nil {
		return v
	}
	if x.isDeclaredHere(id) {
		return x.valueAhead(id)
	}
	path, binders, calls := x.path, x.binders, x.unfolding
	x.path = path.atRoot(x.entryKnown)
	x.binders, x.unfolding = nil, nil
	serial := x.serial
	v := x.makeEntryValue(id)
	added, root := x.facts.since(serial), x.guard
	x.facts = x.axioms
	for _, f := range added {
		x.record(*f)
		if f.guard == root && f.witnesses == nil {
			x.entryKnown = x.entryKnown.Assume(f.body)
		}
	}
	x.axioms, x.entry[id] = x.facts, v
	x.path, x.binders, x.unfolding = path, binders, calls
	return v
}

// isDeclaredHere reports whether the code being proved declares an object, and so makes its checks.
func (x *executor) isDeclaredHere(id string) bool {
	if o := x.View.Object(id); !o.Own || o.Kind != pb.Object_CONSTANT && o.Kind != pb.Object_VARIABLE || !x.Unit.Within(o.Scope, x.owner) {
		return false
	}
	if x.declared == nil {
		x.declared = map[string]bool{}
		x.noteDeclared(x.Unit.Subprogram(x.owner).GetBody())
		x.noteDeclared(x.Unit.Package(x.owner).GetSpec())
		x.noteDeclared(x.Unit.Package(x.owner).GetBody())
	}
	return x.declared[id]
}

func (x *executor) noteDeclared(code *pb.Code) {
	if code.GetStatus() != pb.Code_CHECKED {
		return
	}
	ir.InspectStmts(code.Stmts, func(s *pb.Stmt) bool {
		if d := s.GetDeclare(); d != nil {
			x.declared[d.Object] = true
		} else if e := s.GetElaborate(); e != nil && x.Unit.Package(e.Package) != nil {
			x.noteDeclared(half(x.Unit.Package(e.Package), e.Body))
		}
		return true
	})
}

// valueAhead returns the value of such an object before its declaration, as a predicate can name it.
// Its facts are no axioms, which would prove that declaration's own checks.
func (x *executor) valueAhead(id string) value {
	o := x.View.Object(id)
	switch t := x.typ(o.Type); {
	case x.defining[id]:
		return x.symbolic(env{}, t, origin{name: id}, nil)
	case x.timeless:
		defer delete(x.defining, id)
		return x.makeEntryValue(id)
	case x.hasFixedValue(o):
		x.defining[id] = true
		defer delete(x.defining, id)
		return x.eval(env{}, o.Definition)
	default:
		return x.symbolic(env{}, t, origin{name: id, relaxed: o.RelaxedInitialization}, nil)
	}
}

func (p path) atRoot(facts known.Facts) path {
	root := p.guard
	for root.parent != nil {
		root = root.parent
	}
	return path{guard: root, known: facts}
}

func (x *executor) makeEntryValue(id string) value {
	o := x.View.Object(id)
	t := x.typ(o.Type)
	if x.defining[id] {
		return x.symbolic(env{}, t, origin{name: id}, nil)
	}
	x.defining[id] = true
	if x.hasFixedValue(o) {
		v := x.eval(env{}, o.Definition)
		x.assume(x.conforms(env{}, t, v))
		return v
	}
	v := x.symbolic(env{}, t, origin{name: id, relaxed: o.RelaxedInitialization, blank: x.unset[id] && x.hasDepends()}, nil)
	x.assume(x.valid(env{}, t, v, !x.unset[id] && (!t.constrains || x.isSetOnEntry(o))))
	return v
}

// isSetOnEntry reports whether an object that is no output surely has a value on entry. Flow analysis
// sees to that for inputs, but code can name the bounds of a variable that is none.
func (x *executor) isSetOnEntry(o *pb.Object) bool {
	if o.Kind != pb.Object_OUT && (o.Kind != pb.Object_VARIABLE || o.Initialized) {
		return true
	}
	var inputs []string
	switch sub := x.Unit.Subprogram(x.owner); {
	case sub == nil:
		for _, body := range []bool{false, true} {
			for _, g := range x.View.TraceElaboration(x.Unit.Package(x.owner), body).Globals {
				if g.Mode.Reads() {
					inputs = append(inputs, g.ID)
				}
			}
		}
	case sub.Synthetic:
		return true // it stands for calls, whose inputs are checked
	default:
		for _, g := range x.View.Globals(sub.Id, x.scope) {
			inputs = append(inputs, g.ID)
		}
	}
	return slices.ContainsFunc(inputs, func(input string) bool { return slices.Contains(x.parts(input), o.Id) })
}

func (x *executor) hasFixedValue(o *pb.Object) bool {
	if o.Definition == nil || x.typ(o.Type).unmodelled != "" {
		return false
	}
	inputs, skipped := x.View.VariableInputs(o.Definition, x.scope)
	return len(inputs) == 0 && skipped == "" && !x.readsChangingPart(o.Definition)
}

// readsChangingPart finds the inputs that are no variables and yet can change:
// the bounds of a component, and what a constant or an in parameter designates.
func (x *executor) readsChangingPart(expr *pb.Expr) (found bool) {
	changes := func(id string) bool { return x.isVariable(id) || x.View.Object(id).Volatility != nil }
	ir.Inspect(expr, func(e *pb.Expr) bool {
		switch e.Op {
		case pb.Expr_VAR:
			found = found || changes(e.Name)
		case pb.Expr_CALL:
			found = found || slices.ContainsFunc(x.View.Globals(e.Name, x.scope), func(g effects.Global) bool { return changes(g.ID) })
		case pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_LENGTH, pb.Expr_CONSTRAINED:
			return e.Args[0].Op != pb.Expr_VAR
		case pb.Expr_FIELD:
			// With no variable input, this is a discriminant that is fixed.
			return e.Args[0].Op != pb.Expr_VAR || !slices.ContainsFunc(x.typ(e.Args[0].Type).Fields, func(f *pb.Field) bool {
				return f.Id == e.Name && f.Discriminant
			})
		}
		return !found
	})
	return found
}

// conforms is valid, for a value that was computed and then checked.
func (x *executor) conforms(e env, t *typeFacts, v value) *term.Term {
	holds := x.valid(e, t, v, true)
	switch v := v.(type) {
	case *scalar:
		if v.t.Sort == term.Int {
			return x.b.And(holds, x.b.InRange(v.t, t.values))
		}
		if v.t.Sort.Kind == term.FloatKind {
			return x.b.And(holds, x.b.Between(x.b.FloatAt(t.sort, t.values.Lo), v.t, x.b.FloatAt(t.sort, t.values.Hi)))
		}
	case *record:
		return x.b.And(holds, x.eachField(e, v, func(inner env, i int) *term.Term {
			if _, ok := v.fields[i].(*scalar); !ok {
				return x.b.True
			}
			return x.conforms(inner, x.typ(v.typ.Fields[i].Type), v.fields[i])
		}))
	}
	return holds
}

// isConstrained returns whether the actual of a parameter is constrained.
func (x *executor) isConstrained(vars variables, id string) *term.Term {
	if v := vars.values.Get(x.slot(id + constrainedSuffix)); v != nil {
		return v.(*scalar).t
	}
	return x.b.Apply(id+constrainedSuffix, term.Bool, term.Interval{})
}

// changed returns a new value for an object that had the value old.
func (x *executor) changed(e env, id string, old value, initialized bool) value {
	return x.keepingShape(e, x.View.Object(id), old, x.anyValue(e, id, old, initialized))
}

// keepingShape returns v, a new value of an object, having assumed what no write to that can change.
func (x *executor) keepingShape(e env, o *pb.Object, old, v value) value {
	if p, ok := v.(*access); ok && o.GivesWriteAccess {
		x.assume(x.keepsShape(as[*access](x, old), p))
	}
	if r, ok := v.(*record); ok && r.typ.Mutable && (o.Kind == pb.Object_IN_OUT || o.Kind == pb.Object_OUT) {
		for i, f := range r.typ.Fields {
			if f.Discriminant {
				x.assume(x.b.Implies(x.isConstrained(e.vars, o.Id), x.equal(e, r.fields[i], x.sameFields(r, old).fields[i])))
			}
		}
	}
	return v
}

// havoc gives an object any value that it could be assigned.
func (x *executor) havoc(id string) {
	v := x.changed(x.code(), id, x.read(x.vars, id), !x.vars.partial.Get(x.slot(id)))
	x.vars = x.with(x.vars, id, v)
}

// parts returns id and, for a state, the constituents that the unit knows of.
// The state's own value stands for the others.
func (x *executor) parts(id string) []string {
	list := x.View.Overlapping(id)
	for state := x.View.PartOf(id); state != ""; state = x.View.PartOf(state) {
		list = slices.DeleteFunc(list, func(other string) bool { return other == state })
	}
	return append(list, id)
}

func (x *executor) isVariable(id string) bool {
	o := x.View.Object(id)
	return o.GivesWriteAccess || o.Kind != pb.Object_CONSTANT && o.Kind != pb.Object_IN && o.Kind != pb.Object_LOOP
}
