package lower

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// A Type_Invariant (SPARK RM 7.3.2) holds for every value that code outside its
// package can name, so there it is one more predicate of the type. In a unit
// that sees the full view, it is a precondition and a postcondition of each
// subprogram that is not internal to the package.

// typeInvariant returns the invariant of t's type with the type that declares it, or nil.
func (l *lowerer) typeInvariant(t *entity.Type) (*entity.Aspect, *entity.Entity) {
	a, owner := t.Aspect("type_invariant")
	if a == nil || l.shape(t).hidden || l.kind(t) == pb.Type_UNSUPPORTED {
		return nil, nil
	}
	return a, owner
}

// canBreak reports whether this unit is within the immediate scope of a type.
func (l *lowerer) canBreak(owner *entity.Entity) bool {
	unit, _, _ := strings.Cut(owner.Unit, "%")
	return l.own(owner) || strings.HasPrefix(l.result.Name, unit+".")
}

func (l *lowerer) invariantOf(subject value, a *entity.Aspect, owner *entity.Entity) *pb.Expr {
	var conditions []*pb.Expr
	for _, e := range l.byLevel(a.Value) {
		conditions = append(conditions, l.about(value{e: l.asAncestor(subject, owner.Type).e, t: owner.Type}, e))
	}
	return ir.And(conditions...)
}

// assumedInvariant returns the invariant of t about IT, if nothing in this unit can break it.
func (l *lowerer) assumedInvariant(t *entity.Type) *pb.Expr {
	a, owner := l.typeInvariant(t)
	if a == nil || l.canBreak(owner) {
		return nil
	}
	return ir.Unchecked(l.total(func() *pb.Expr { return l.invariantOf(value{e: ir.Op(pb.Expr_IT, l.baseID(t)), t: t}, a, owner) }))
}

// invariants returns the condition that each part of v satisfies its invariant,
// among those that this unit can break and that apply.
func (l *lowerer) invariants(v value, applies func(owner *entity.Entity) bool, inside ...*entity.Definition) *pb.Expr {
	if !l.hasBreakablePart(v.t) {
		return ir.Bool(true)
	}
	defer l.restore(l.context)
	l.repeated = true
	var conditions []*pb.Expr
	switch l.kind(v.t) {
	case pb.Type_ARRAY, pb.Type_RECORD:
		conditions = append(conditions, l.everyComponent(v, func(part value) *pb.Expr { return l.invariants(part, applies, inside...) }))
	case pb.Type_ACCESS:
		switch {
		case !l.isPointer(v.t):
		case slices.Contains(inside, v.t.Def):
			conditions = append(conditions, flowOnly("type invariant within a recursive type", ir.BoolType, v.t.Def.Node))
		default:
			conditions = append(conditions, l.ifDesignates(v, func(target value) *pb.Expr {
				return l.invariants(target, applies, append(inside, v.t.Def)...)
			}))
		}
	}
	if a, owner := l.typeInvariant(v.t); a != nil && l.canBreak(owner) && applies(owner) {
		conditions = append(conditions, l.invariantOf(v, a, owner))
	}
	return ir.Unchecked(ir.And(conditions...))
}

func anyInvariant(*entity.Entity) bool { return true }

func (l *lowerer) hasBreakablePart(t *entity.Type) bool {
	return l.anyReachable(t, l.isPointer, func(part *entity.Type) bool {
		a, owner := l.typeInvariant(part)
		return a != nil && l.canBreak(owner)
	})
}

// isInternal reports whether a subprogram cannot be named outside the package of a type.
func isInternal(subprogram, owner *entity.Entity) bool {
	hidden := false
	for e := subprogram; e != nil; e = e.Scope {
		if e == owner.Scope {
			return hidden
		}
		hidden = hidden || e.Part == entity.Private || e.Part == entity.Body || e.PrivateUnit
	}
	return false
}

// boundaryInvariants adds the invariants of a subprogram's inputs and outputs to its contract.
func (l *lowerer) boundaryInvariants(e *entity.Entity, s *pb.Subprogram) {
	applies := func(owner *entity.Entity) bool { return !isInternal(e, owner) }
	add := func(list *[]*pb.Condition, v value, n syntax.Node) {
		if holds := l.invariants(v, applies); !ir.IsTrue(holds) {
			*list = append(*list, condition(rules.InvariantCheck, holds, n))
		}
	}
	for _, p := range e.Params {
		if !l.hasBreakablePart(p.Type) {
			continue
		}
		if p.Mode != syntax.Out {
			add(&s.Requires, l.named(p, p.Decl), p.Decl)
		}
		if p.Mode != syntax.In || l.givesWriteAccess(p) {
			add(&s.Ensures, l.named(p, p.Decl), p.Decl)
		}
	}
	if e.Type != nil && l.hasBreakablePart(e.Type) {
		add(&s.Ensures, l.resultOf(e, e.Decl), e.Decl)
	}
}

// elaborateInvariant checks that a type's invariant can be evaluated for any value.
func (l *lowerer) elaborateInvariant(e *entity.Entity, n syntax.Node) {
	if a, owner := l.typeInvariant(e.Type); owner == e {
		l.suppose(n, func() {
			holds := l.invariantOf(value{e: l.anyValue(e.Type, n), t: e.Type}, a, owner)
			l.evaluate(holds, a.Value)
			l.invariable(holds, "type invariant", a.Value)
		})
	}
}

// checkLibraryObject checks the invariants of an object that other units can come to read.
func (l *lowerer) checkLibraryObject(e *entity.Entity, n syntax.Node) {
	if e.LibraryLevel && e.Kind == entity.Constant && l.hasBreakablePart(e.Type) {
		object := value{e: at(ir.Named(pb.Expr_VAR, l.objectID(e), l.typeID(l.objectType(e))), n), t: l.objectType(e)}
		l.require(rules.InvariantCheck, l.invariants(object, anyInvariant), n)
	}
}

// declineGlobalInvariant declines the proof of code that names a global variable
// whose invariant it could break: that takes a check for each Global item.
func (l *lowerer) declineGlobalInvariant(n syntax.Node) {
	if l.out != nil {
		l.declineProof(n, "global variable of a type with an invariant")
	}
}
