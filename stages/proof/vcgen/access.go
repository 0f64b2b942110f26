package vcgen

import (
	"sync"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/term"
)

// Ownership rules out aliases, so an access value is the tree of values that it
// designates, and there is no heap. An unknown one is an opaque term, and the
// parts of its target are functions of that term. So equal terms have equal
// targets to any depth, and a recursive type is unrolled only as far as the
// code looks.

type access struct {
	typ    *pb.Type
	null   *term.Term
	moved  *term.Term // it no longer owns its target; no function can tell
	target func() value
	// name stands for the whole tree as the argument of a function.
	name func() *term.Term
	// source is the unknown access value that this one is, if it is one, and else null.
	source *term.Term
	// built is how many levels of the tree the code has made or changed.
	built int
	// relaxed says that the target of source may not be initialized.
	relaxed bool
	// settled says that the target is valid though it is built, since a cut made it.
	settled bool
}

func (*access) isValue() {}

func (x *executor) nullName() *term.Term { return x.opaque("null") }

// unknownAccess returns the access value that a term names.
func (x *executor) unknownAccess(e env, t *pb.Type, name *term.Term, relaxed bool) *access {
	return &access{
		typ: t, null: x.b.Same(name, x.nullName()), moved: x.b.False, source: name, relaxed: relaxed,
		name: func() *term.Term { return name },
		target: sync.OnceValue(func() value {
			return x.symbolic(e, x.typ(t.Element), origin{name: t.Element + ".all", args: []*term.Term{name}, relaxed: relaxed}, nil)
		}),
	}
}

// designating returns the access value that, unless it is null, has this target.
func (x *executor) designating(t *pb.Type, null *term.Term, target value) *access {
	return &access{
		typ: t, null: null, moved: x.b.False, source: x.nullName(), built: 1 + builtLevels(target),
		target: func() value { return target },
		name: sync.OnceValue(func() *term.Term {
			return x.b.Ite(null, x.nullName(), x.opaque("new "+x.baseOf(x.typ(t.Element)).Id, x.flatten(nil, target)...))
		}),
	}
}

// withTarget returns p after an assignment to what it designates.
func (x *executor) withTarget(p *access, target value) *access {
	changed := x.designating(p.typ, p.null, target)
	changed.moved = p.moved
	return changed
}

// keepsShape says what a write through an access value leaves alone: whether it
// is null, and the constraints of the object, which are those of its first value (RM 4.8(6)).
func (x *executor) keepsShape(old, now *access) *term.Term {
	kept := []*term.Term{x.b.Same(old.null, now.null), x.b.Same(old.moved, now.moved)}
	switch before := old.target().(type) {
	case *array:
		for i, b := range as[*array](x, now.target()).bounds {
			kept = append(kept, x.b.Implies(x.b.Not(old.null), x.b.And(x.b.Same(b.low, before.bounds[i].low), x.b.Same(b.high, before.bounds[i].high))))
		}
	case *record:
		for i, f := range before.typ.Fields {
			if f.Discriminant && (!before.typ.Mutable || before.typ.PrivateIn == "") {
				kept = append(kept, x.b.Implies(x.b.Not(old.null), x.identical(before.fields[i], x.sameFields(before, now.target()).fields[i])))
			}
		}
	}
	return x.b.And(kept...)
}

// builtLevels does not look into arrays, whose elements are made on demand.
func builtLevels(values ...value) (levels int) {
	for _, v := range values {
		switch v := v.(type) {
		case *access:
			levels = max(levels, v.built)
		case *record:
			levels = max(levels, builtLevels(v.fields...))
		}
	}
	return levels
}

func (x *executor) accessOperation(e env, expr *pb.Expr, t *typeFacts) value {
	switch expr.Op {
	case pb.Expr_NULL:
		return x.unknownAccess(e, t.Type, x.nullName(), false)
	case pb.Expr_NEW:
		return x.designating(t.Type, x.b.False, x.eval(e, expr.Args[0]))
	}
	p := as[*access](x, x.eval(e, expr.Args[0]))
	switch expr.Op {
	case pb.Expr_MOVED:
		marked := *p
		marked.moved = x.b.True
		return &marked
	case pb.Expr_RECLAIMED:
		return &scalar{t: x.b.Or(p.null, p.moved)}
	}
	return x.dereference(e, p)
}

// dereference assumes that an unknown target is valid, one level at a time.
// What the code has built is not assumed to be: it may be about to be checked.
func (x *executor) dereference(e env, v value) value {
	p := as[*access](x, v)
	if element := x.typ(p.typ.Element); element.constrains && !x.validating[element] {
		x.validating[element] = true // its predicate may look at the next level
		unknown := x.unknownAccess(e, p.typ, p.source, p.relaxed)
		if p.settled {
			unknown = p
		}
		x.assume(x.provided(x.b.Not(unknown.null), func() *term.Term { return x.valid(e, element, unknown.target(), true) }))
		delete(x.validating, element)
	}
	return p.target()
}

func (x *executor) mergeAccess(condition *term.Term, a, b *access) *access {
	return &access{
		typ: a.typ, null: x.b.Ite(condition, a.null, b.null), source: x.b.Ite(condition, a.source, b.source),
		moved: x.b.Ite(condition, a.moved, b.moved), built: max(a.built, b.built), relaxed: a.relaxed || b.relaxed,
		name: sync.OnceValue(func() *term.Term { return x.b.Ite(condition, a.name(), b.name()) }),
		target: sync.OnceValue(func() value {
			switch {
			case a.null.IsTrue():
				return b.target()
			case b.null.IsTrue():
				return a.target()
			}
			return x.merge(condition, a.target(), b.target())
		}),
	}
}

func (p *access) mapped(f func(*term.Term) *term.Term) *access {
	return &access{
		typ: p.typ, null: f(p.null), moved: f(p.moved), source: f(p.source), built: p.built, relaxed: p.relaxed, settled: p.settled,
		name:   sync.OnceValue(func() *term.Term { return f(p.name()) }),
		target: sync.OnceValue(func() value { return mapValue(p.target(), f) }),
	}
}

// equalAccess knows only of null: equal targets need not be at one address.
func (x *executor) equalAccess(a, b *access) *term.Term {
	switch {
	case a.null.IsTrue():
		return b.null
	case b.null.IsTrue():
		return a.null
	}
	source := x.fresh("same address")
	same := x.b.Apply(source.name, term.Bool, term.Interval{}, source.args...)
	return x.b.Ite(x.b.Or(a.null, b.null), x.b.And(a.null, b.null), same)
}

// identicalTargets spells out what equal names do not imply by themselves.
func (x *executor) identicalTargets(a, b *access) *term.Term {
	same := x.b.Same(a.null, b.null)
	if a.null.IsTrue() || b.null.IsTrue() || a.built+b.built == 0 && a.typ.Element == b.typ.Element {
		return same
	}
	return x.b.And(same, x.provided(x.b.Not(a.null), func() *term.Term { return x.identical(a.target(), b.target()) }))
}

// initializedTarget leaves the deeper levels of a recursive type uninterpreted.
func (x *executor) initializedTarget(e env, p *access) *term.Term {
	element := x.typ(p.typ.Element)
	if element.RelaxedInitialization || p.built == 0 && !p.relaxed {
		return x.b.True
	}
	return x.provided(x.b.Not(p.null), func() *term.Term {
		if p.built == 0 && x.descending[element] {
			return x.b.Apply("initialized", term.Bool, term.Interval{}, p.name())
		}
		outer := x.descending[element]
		x.descending[element] = true
		defer func() { x.descending[element] = outer }()
		return x.initialized(e, p.target())
	})
}
