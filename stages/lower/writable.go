package lower

import (
	"slices"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// givesWriteAccess reports whether data can be written through a constant or an in parameter (SPARK RM 3.10).
func (l *lowerer) givesWriteAccess(e *entity.Entity) bool {
	switch {
	case e.Type == nil || e.RenamedExpr != nil:
		return false
	case !l.isPointerToVariable(e.Type):
		// Outside SPARK, the data that a part of a constant designates is not constant.
		return e.Kind == entity.Constant && holdsPointer(e.Type) && !l.spark.InSpark(e)
	case e.Kind == entity.Parameter:
		return e.Mode == syntax.In && (e.Scope.Type == nil || l.spark.HasSideEffects(e.Scope)) && (!l.isPrivateTo(e.Type, e.Scope) || l.spark.IsMutableParameter(e))
	}
	return e.Kind == entity.Constant && !l.isPrivateTo(e.Type, e)
}

func (l *lowerer) isNullConstant(e *entity.Entity) bool {
	init := l.info.Init(e)
	return init != nil && isNull(init)
}

// isPrivateTo reports whether a declaration sees t as a private type.
func (l *lowerer) isPrivateTo(t *entity.Type, declared *entity.Entity) bool {
	for d := t.Def; d != nil; d = parentDefinition(d) {
		if d.Partial != nil {
			return !isInternal(declared, d.Entity)
		}
	}
	return false
}

// modeOf returns the mode of a parameter, which is in out for a hidden type that Mutable_In_Parameters names.
func (l *lowerer) modeOf(p *entity.Entity) syntax.Mode {
	if p.Kind == entity.Parameter && p.Mode == syntax.In && !l.isPointer(p.Type) && l.spark.IsMutableParameter(p) {
		return syntax.InOut
	}
	return p.Mode
}

// writableArgument adds the copy-back of an in parameter through which the callee can write.
func (l *lowerer) writableArgument(arg *pb.Call_Argument, n syntax.Expr, t *entity.Type) {
	back := value{e: ir.Op(pb.Expr_IT, l.typeID(t)), t: t}
	name := l.operand(n)
	if accessed(name) != nil {
		name, back = accessed(name), l.target(back)
	} else if isNull(name) {
		return
	}
	object, _ := l.variable(name)
	object = object.underlying()
	arg.Path = ir.Unchecked(object.e)
	written := l.storedIn(value{e: arg.Path, t: object.t}, n, func(object value) *pb.Expr { return l.writtenThrough(object, back, n) })
	arg.CopyBack = l.checkPredicates(value{e: written, t: back.t}, object.t, n)
}

// writtenThrough returns the value of an object, or of a pointer, once a view of it has another.
func (l *lowerer) writtenThrough(object, view value, n syntax.Node) *pb.Expr {
	if !l.keepsSubtype(object.t, view.t) {
		l.decline(n, widerPointer)
	}
	switch {
	case l.baseID(object.t) == l.baseID(view.t):
		return view.e
	case l.isPointer(object.t):
		whole, part := l.target(object), l.target(view)
		merged := l.checkPredicates(value{e: l.merge(whole, part), t: part.t}, whole.t, n)
		return ir.If(l.isNullPointer(object.e), object.e, ir.Op(pb.Expr_NEW, l.baseID(object.t), merged))
	}
	return l.merge(object, view)
}

const widerPointer = "write through a pointer whose designated subtype is wider than that of the object"

// keepsSubtype is admits for an object or a pointer to it, without the predicates that are checked after the write.
func (l *lowerer) keepsSubtype(object, view *entity.Type) bool {
	switch {
	case !l.isPointer(object):
		return l.admitsRange(object, view)
	case l.baseID(object) == l.baseID(view) || l.isPointer(l.designated(object)):
		return l.admits(l.designated(object), l.designated(view))
	}
	return l.admitsRange(l.designated(object), l.designated(view))
}

// admits reports whether whatever is written through a view of one subtype suits an object of another.
// The bounds and discriminants of a designated object cannot change. Ada wants most such subtypes to
// match statically (RM 4.6(24.15), 3.10.2(27.2)), but GNAT is more lenient.
func (l *lowerer) admits(object, view *entity.Type) bool {
	if object == view {
		return true
	}
	known := view.Predicates()
	if slices.ContainsFunc(object.Predicates(), func(p entity.Predicate) bool { return !slices.Contains(known, p) }) {
		return false
	}
	if l.isPointer(object) && l.designated(object) != l.designated(view) {
		return false
	}
	return (!object.ExcludesNull() || view.ExcludesNull()) && l.admitsRange(object, view)
}

func (l *lowerer) admitsRange(object, view *entity.Type) bool {
	if !l.isScalar(object) {
		return true
	}
	outer, inner := object.Bounds(), view.Bounds()
	if outer.IsStatic() && inner.IsStatic() {
		return outer.LowValue.Rat().Cmp(inner.LowValue.Rat()) <= 0 && inner.HighValue.Rat().Cmp(outer.HighValue.Rat()) <= 0
	}
	for s := view; s != nil; s = s.Parent {
		if s.Bounds() == outer {
			return true
		}
	}
	return false
}
