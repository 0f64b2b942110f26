package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// givesWriteAccess reports whether data can be written through a constant or an in parameter (SPARK RM 3.10).
func (l *lowerer) givesWriteAccess(e *entity.Entity) bool {
	switch {
	case e.Type == nil || !l.isPointerToVariable(e.Type) || e.RenamedExpr != nil:
		return false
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
	written := l.writtenThrough(value{e: arg.Path, t: object.t}, back, n)
	arg.CopyBack = l.checkPredicates(value{e: written, t: back.t}, object.t, n)
}

// writtenThrough returns the value of an object, or of a pointer, once a view of it has another.
func (l *lowerer) writtenThrough(object, view value, n syntax.Node) *pb.Expr {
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
