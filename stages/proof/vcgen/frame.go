package vcgen

import (
	"cmp"
	"maps"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/term"
)

// At a cut, only what the code writes is forgotten: components that it leaves
// alone keep their values, and so do the elements of an array that it writes
// only at fixed indexes or at the loop parameter.

// write is a path that some code assigns.
type write struct {
	steps []*pb.Expr // each a FIELD, INDEX, SLICE or DEREF, from the object outwards
	early bool       // it comes before the invariant
}

type writes struct {
	paths    map[string][]write
	declared []string // the objects that the code declares, in order
	loop     *iteration
	early    bool
	final    map[*pb.Stmt]bool
}

// writesOf collects what statements write. For those of a loop, it leaves out
// what comes only before leaving it.
func (x *executor) writesOf(list []*pb.Stmt, loop *iteration) *writes {
	w := &writes{paths: map[string][]write{}, loop: loop, early: loop != nil && loop.invariant != nil}
	if loop != nil {
		w.final = x.finalStatements(loop)
	}
	for _, s := range list {
		x.collect(w, s)
	}
	return w
}

func (x *executor) collect(w *writes, s *pb.Stmt) {
	if s.Audience == pb.Stmt_FLOW || w.final[s] {
		return
	}
	lists := ir.Nested(s)
	switch k := s.Kind.(type) {
	case *pb.Stmt_Declare:
		w.declared = append(w.declared, k.Declare.Object)
	case *pb.Stmt_Loop:
		w.declared = append(w.declared, k.Loop.Variable)
	case *pb.Stmt_Assign:
		w.add(k.Assign.Target)
	case *pb.Stmt_Havoc:
		w.addWhole(k.Havoc.Object)
	case *pb.Stmt_Invariant:
		w.early = w.early && k.Invariant != w.loop.invariant
	case *pb.Stmt_Suppose:
		return
	case *pb.Stmt_Call:
		lists = x.collectCall(w, k.Call)
	case *pb.Stmt_Elaborate:
		p := x.Unit.Package(k.Elaborate.Package)
		lists = [][]*pb.Stmt{half(p, k.Elaborate.Body).GetStmts()}
		w.declared = append(w.declared, x.stateOf(p)...)
	}
	for _, list := range lists {
		for _, nested := range list {
			x.collect(w, nested)
		}
	}
}

func (x *executor) collectCall(w *writes, c *pb.Call) (body [][]*pb.Stmt) {
	for _, arg := range c.Args {
		if arg.CopyBack != nil {
			w.add(arg.Path)
		}
	}
	w.declared = append(w.declared, c.Result)
	callee := x.callee(c.Callee)
	if x.inlines(callee.Subprogram) && !c.Opaque {
		w.declared = append(w.declared, callee.Params...)
		return [][]*pb.Stmt{callee.Body.Stmts}
	}
	for _, id := range callee.writes {
		w.addWhole(id)
	}
	return nil
}

func (w *writes) addWhole(id string) { w.paths[id] = append(w.paths[id], write{}) }

func (w *writes) add(path *pb.Expr) {
	one := write{early: w.early}
	for ; path.Op != pb.Expr_VAR && len(path.Args) > 0; path = path.Args[0] {
		switch path.Op {
		case pb.Expr_CHECK:
		case pb.Expr_FIELD, pb.Expr_INDEX, pb.Expr_SLICE, pb.Expr_DEREF:
			one.steps = append(one.steps, path)
		default:
			one.steps = nil
		}
	}
	slices.Reverse(one.steps)
	w.paths[path.Name] = append(w.paths[path.Name], one)
}

// affect reports whether the code may change the value of an expression.
func (w *writes) affect(x *executor, expr *pb.Expr) bool {
	affected := false
	changes := func(id string) bool {
		return w.paths[id] != nil || slices.Contains(w.declared, id) || w.loop != nil && id == w.loop.Variable ||
			x.View.Object(id).Volatility != nil
	}
	ir.Inspect(expr, func(e *pb.Expr) bool {
		switch e.Op {
		case pb.Expr_VAR:
			affected = affected || changes(e.Name)
		case pb.Expr_CALL:
			callee := x.callee(e.Name)
			affected = affected || callee.VolatileFunction || slices.ContainsFunc(callee.reads, changes)
		case pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_LENGTH:
			if array := e.Args[0]; array.Op == pb.Expr_VAR && !slices.Contains(w.declared, array.Name) {
				return false
			}
		}
		return !affected
	})
	return affected
}

// forget gives what the code writes any value. In a for loop, index is the current iteration.
func (x *executor) forget(w *writes, index *term.Term) {
	e := x.code().logic()
	for _, id := range slices.Sorted(maps.Keys(w.paths)) {
		if slices.Contains(w.declared, id) {
			continue
		}
		var all []region
		for _, one := range w.paths[id] {
			all = append(all, x.region(e, w, one, index))
		}
		if slices.ContainsFunc(all, func(r region) bool { return len(r.steps) == 0 }) {
			x.havoc(id)
			continue
		}
		o, old := x.View.Object(id), x.read(x.vars, id)
		t, source := x.typ(o.Type), x.fresh(id)
		source.relaxed = o.RelaxedInitialization
		v := x.overwrite(old, x.symbolic(e, t, source, old), all)
		x.vars = x.with(x.vars, id, v)
		x.assume(x.valid(e, t, v, !x.vars.partial.Get(x.slot(id))))
	}
	x.redeclare(w)
}

// redeclare gives new values to the objects that are declared before a cut and live across it.
func (x *executor) redeclare(w *writes) {
	live := w.declared
	if w.loop != nil {
		live = x.declaredBy(w.loop.before)
	}
	for _, id := range live {
		if id == "" || w.loop == nil && x.vars.values.Get(x.slot(id)) == nil && x.View.Object(id).Kind != pb.Object_TEMPORARY {
			continue
		}
		if o := x.View.Object(id); w.loop != nil && x.keepsDefinition(w, o) {
			x.declare(id, x.eval(x.code().logic(), o.Definition))
			x.assume(x.conforms(x.code(), x.typ(o.Type), x.read(x.vars, id)))
		} else {
			x.declare(id, x.anyValue(x.code(), id, nil, w.loop != nil && !x.vars.partial.Get(x.slot(id))))
		}
	}
}

// keepsDefinition reports whether a constant is known to equal its definition
// after the invariant: nothing runs between the two, or the definition is fixed.
func (x *executor) keepsDefinition(w *writes, o *pb.Object) bool {
	list := w.loop.before
	for len(list) > 0 && o.Definition != nil && !x.readsVolatile(o.Definition) {
		last := list[len(list)-1]
		switch {
		case last.GetDeclare().GetObject() == o.Id:
			return true
		case last.GetBlock().GetLabel() == unfinished:
			list = last.GetBlock().Stmts
		case last.GetDeclare() != nil:
			list = list[:len(list)-1]
		default:
			list = nil
		}
	}
	return x.hasFixedValue(o) && (o.Kind == pb.Object_TEMPORARY || x.sameEachTime(w, o))
}

func (x *executor) readsVolatile(expr *pb.Expr) bool { return (&writes{}).affect(x, expr) }

// sameEachTime reports whether a constant has one value in all the iterations.
// GNATprove forgets the others at the invariant.
func (x *executor) sameEachTime(w *writes, o *pb.Object) bool {
	same := o.Definition != nil
	ir.Inspect(o.Definition, func(e *pb.Expr) bool {
		if e.Op == pb.Expr_VAR && e.Name != o.Id && (e.Name == w.loop.Variable || slices.Contains(w.declared, e.Name)) {
			same = same && x.sameEachTime(w, x.View.Object(e.Name))
		}
		return same
	})
	return same
}

// declaredBy returns the objects that statements declare and that outlive them.
func (x *executor) declaredBy(list []*pb.Stmt) (ids []string) {
	for _, s := range list {
		switch {
		case s.Audience == pb.Stmt_FLOW:
		case s.GetElaborate() != nil:
			ids = append(ids, x.writesOf([]*pb.Stmt{s}, nil).declared...)
		case s.GetBlock().GetLabel() == unfinished:
			ids = append(ids, x.declaredBy(s.GetBlock().Stmts)...)
		default:
			ids = append(ids, s.GetDeclare().GetObject(), s.GetCall().GetResult())
		}
	}
	return ids
}

// region is the part of a value that a write may have reached, if the condition holds.
type region struct {
	condition *term.Term
	steps     []regionStep
}

type regionStep struct {
	field  string
	ranges []*bounds // for each dimension; nil for any index
}

func (x *executor) region(e env, w *writes, one write, index *term.Term) region {
	r := region{condition: x.b.True}
	var slice *bounds // around the next step, which selects within the same array
	for i, s := range one.steps {
		switch s.Op {
		case pb.Expr_INDEX:
			var step regionStep
			for _, at := range s.Args[1:] {
				step.ranges = append(step.ranges, cmp.Or(x.indexRange(e, w, ir.Unchecked(at), one.early, index), slice))
			}
			r.steps, slice = append(r.steps, step), nil
		case pb.Expr_SLICE:
			low, high := x.indexRange(e, w, ir.Unchecked(s.Args[1]), one.early, index), x.indexRange(e, w, ir.Unchecked(s.Args[2]), one.early, index)
			if low != nil && high != nil {
				slice = &bounds{low.low, high.high}
			}
			if i == len(one.steps)-1 && slice != nil {
				r.steps = append(r.steps, regionStep{ranges: []*bounds{slice}})
			}
		default:
			r.steps = append(r.steps, regionStep{field: s.Name})
		}
	}
	return r
}

// indexRange returns the values that an index has had in the iterations so far, or nil.
func (x *executor) indexRange(e env, w *writes, at *pb.Expr, early bool, index *term.Term) *bounds {
	for at.Op == pb.Expr_CONVERT && x.typ(at.Type).Kind == pb.Type_INT {
		if x.typ(at.Args[0].Type).sort != term.Int {
			break
		}
		at = at.Args[0]
	}
	if !w.affect(x, at) {
		// The write may be under a condition, and what the index tells of its operands holds only there.
		var fixed *term.Term
		x.aside(func() { fixed = x.number(e, at) })
		return &bounds{fixed, fixed}
	}
	if index == nil || at.Op != pb.Expr_VAR || at.Name != w.loop.Variable {
		return nil
	}
	if !early {
		index = x.b.Sub(index, w.loop.step)
	}
	if w.loop.Reverse {
		return &bounds{index, w.loop.first}
	}
	return &bounds{w.loop.first, index}
}

// overwrite returns old, with the regions taken from fresh.
func (x *executor) overwrite(old, fresh value, regions []region) value {
	var whole []*term.Term
	var partial []region
	for _, r := range regions {
		if len(r.steps) == 0 {
			whole = append(whole, r.condition)
		} else if !r.condition.IsFalse() {
			partial = append(partial, r)
		}
	}
	return x.choose(x.b.Or(whole...), func() value { return fresh }, func() value {
		if len(partial) == 0 {
			return old
		}
		switch old := old.(type) {
		case *record:
			return x.overwriteFields(old, x.sameFields(old, fresh), partial)
		case *access:
			return x.overwriteTarget(old, as[*access](x, fresh), partial)
		}
		return x.overwriteElements(as[*array](x, old), as[*array](x, fresh), partial)
	})
}

func (x *executor) overwriteFields(old, fresh *record, regions []region) value {
	result := &record{typ: old.typ}
	for i, f := range old.typ.Fields {
		var within []region
		for _, r := range regions {
			if r.steps[0].field == f.Id {
				within = append(within, region{r.condition, r.steps[1:]})
			}
		}
		result.fields = append(result.fields, x.overwrite(old.fields[i], x.shapedLike(fresh.fields[i], old.fields[i]), within))
	}
	return result
}

// overwriteTarget keeps the access value null or not, and the bounds of its target.
func (x *executor) overwriteTarget(old, fresh *access, regions []region) value {
	var within []region
	for _, r := range regions {
		within = append(within, region{r.condition, r.steps[1:]})
	}
	p := x.withTarget(old, x.overwrite(old.target(), x.shapedLike(fresh.target(), old.target()), within))
	p.settled = true
	return p
}

// shapedLike gives a component the bounds and fixed discriminants that it had,
// since assigning it does not change the discriminants that they depend on.
func (x *executor) shapedLike(v, old value) value {
	switch v := v.(type) {
	case *array:
		return v.withBounds(as[*array](x, old).bounds...)
	case *record:
		if v.typ.Mutable && len(v.typ.Discriminants) == 0 {
			return v
		}
		shaped := &record{typ: v.typ}
		for i, before := range x.sameFields(v, old).fields {
			if !v.typ.Fields[i].Discriminant {
				before = x.shapedLike(v.fields[i], before)
			}
			shaped.fields = append(shaped.fields, before)
		}
		return shaped
	}
	return v
}

func (x *executor) overwriteElements(old, fresh *array, regions []region) value {
	return newArray(old.typ, old.bounds, fresh.name, func(index []*term.Term) value {
		var within []region
		for _, r := range regions {
			conditions := []*term.Term{r.condition}
			for i, b := range r.steps[0].ranges {
				if b != nil {
					conditions = append(conditions, x.b.Between(b.low, index[i], b.high))
				}
			}
			within = append(within, region{x.b.And(conditions...), r.steps[1:]})
		}
		before := old.at(index)
		return x.overwrite(before, x.shapedLike(fresh.at(index), before), within)
	})
}
