package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// Data with Relaxed_Initialization (SPARK RM 6.10) may be copied while it is
// not initialized. It is checked where it is read, or goes into anything else.

// initialized returns v, checked to be initialized.
func (l *lowerer) initialized(v value, n syntax.Node) value {
	if v.relaxed {
		v.e, v.relaxed = check(rules.InitializationCheck, v.e, n, isInitialized), false
	}
	return v
}

func isInitialized(e *pb.Expr) *pb.Expr { return ir.Op(pb.Expr_INITIALIZED, ir.BoolType, e) }

func (l *lowerer) isRelaxedType(t *entity.Type) bool { return l.typeHas(t, "relaxed_initialization") }

// holding returns what an object or result of the subtype t requires of its value.
func (l *lowerer) holding(e *entity.Entity, t *entity.Type) target {
	want := l.constraintOf(t)
	want.relaxed = want.relaxed || l.isRelaxed(e)
	return want
}

// isRelaxed reports whether an object, or a function's result, has the aspect.
func (l *lowerer) isRelaxed(e *entity.Entity) bool {
	holder := e
	switch {
	case e.Kind == entity.Parameter:
		holder = e.Scope
	case !e.IsSubprogram():
		return l.info.Has(e, "relaxed_initialization")
	}
	a := l.info.Aspect(holder, "relaxed_initialization")
	if a == nil {
		return false
	}
	for _, item := range associations(a.Value) {
		if len(item.Choices) == 0 && l.info.Entity(item.Value) == e {
			return true
		}
		if slices.ContainsFunc(item.Choices, func(n syntax.Expr) bool { return l.info.Entity(n) == e }) {
			return l.info.Holds(&entity.Aspect{Value: item.Value})
		}
	}
	return false
}
