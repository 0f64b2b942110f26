package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

func (w *walker) expression(x syntax.Expr) {
	switch w.info.Form(x) {
	case entity.Called:
		if call := w.info.Call(x); call != nil {
			w.call(x, call)
		}
	case entity.Named:
		w.name(x, w.info.Entity(x))
	case entity.CurrentInstance:
		w.currentInstance(x)
	case entity.Selection:
		w.selection(x.(*syntax.Selected))
	case entity.Subtype:
		w.subtypeName(x)
	case entity.Conversion:
		w.descend(x)
		w.conversion(x.(*syntax.Apply))
		w.earlyImpliedCalls(x)
	case entity.GeneralizedIndexing:
		w.violate(x, rules.OutsideSpark, "user-defined indexing is not in SPARK")
	case entity.UserLiteral:
		w.use(x, w.info.Entity(x))
		w.earlyImpliedCalls(x)
	default:
		w.plainExpression(x)
	}
	w.implicitConversion(x)
}

func (w *walker) plainExpression(x syntax.Expr) {
	switch x := x.(type) {
	case *syntax.Ident, *syntax.NumberLit, *syntax.StringLit, *syntax.CharLit, *syntax.NullLit:
		return
	case *syntax.Attribute:
		w.attribute(x)
		return
	case *syntax.AccessDef:
		w.accessDefinition(x)
	case *syntax.Allocator:
		w.allocator(x)
		w.earlyImpliedCalls(x)
	case *syntax.Qualified:
		w.earlyImpliedCalls(x)
	case *syntax.Aggregate:
		w.aggregate(x)
		w.earlyImpliedCalls(x)
	case *syntax.Binary:
		w.binary(x)
	case *syntax.Unary:
		w.bitwiseOperation(x, x.Op)
	case *syntax.Membership:
		w.membership(x)
		w.earlyImpliedCalls(x)
	case *syntax.TargetName:
		w.volatileTarget(x)
	}
	w.descend(x)
}

func (w *walker) name(x syntax.Expr, e *entity.Entity) {
	if e == nil {
		return
	}
	w.reference(x, e)
	if !e.IsObject() {
		return
	}
	if w.volatilityOf(e).ForReading() && !w.isCurrentUnit(e) {
		w.volatileRead(x, "volatile object", e.Name)
	}
	if e == w.owner && isConcurrent(e.Type) || e.Kind == entity.Discriminant && is[*syntax.Selected](x) {
		w.currentInstance(x)
	}
	if w.isSavedProphecy(e) {
		w.atEndContext(x, w.prophecyIn(e.Init))
	}
	w.protectedRead(x, e)
	w.concurrentConstituent(x, e)
}

// reference checks a name of any entity. A static expression is just its value, so what it names is not needed.
func (w *walker) reference(x syntax.Expr, e *entity.Entity) {
	if !w.inStaticExpression() {
		w.use(x, e)
	}
	if w.isGhost(e) {
		w.ghostReference(x, e)
	}
}

func (w *walker) inStaticExpression() bool {
	for parent := range w.ancestors(nil) {
		if !is[*syntax.Assoc](parent) {
			return is[syntax.Expr](parent) && w.info.Value(parent) != nil
		}
	}
	return false
}

func (w *walker) subtypeName(x syntax.Expr) {
	switch x := x.(type) {
	case *syntax.Ident, *syntax.Selected:
		t := w.info.Type(x)
		if !w.inStaticExpression() {
			w.useType(x, t)
		}
		if t == nil || t.Entity == nil {
			return
		}
		w.disabledPredicate(x, t)
		if w.isGhost(t.Entity) {
			w.ghostReference(x, t.Entity)
		}
		if t.Entity == w.owner {
			w.currentInstance(x)
		}
	default:
		w.plainExpression(x)
	}
}

func (w *walker) selection(x *syntax.Selected) {
	w.under(x, x.Prefix)
	t, component := w.info.Type(x.Prefix), w.info.Entity(x)
	if t.Class() != entity.Record || component == nil || component.Kind != entity.Component {
		return
	}
	if !slices.Contains(w.visibleComponents(t), component) {
		w.useFullView(x, t)
	}
}

func (w *walker) binary(x *syntax.Binary) {
	if x.Op == "=" || x.Op == "/=" {
		w.equality(x, x.X, x.Y)
	}
	w.bitwiseOperation(x, x.Op)
	if w.info.Value(x) != nil {
		return
	}
	if w.info.Type(x).Class() == entity.UniversalReal {
		w.violate(x, rules.TypeRestriction, "an expression of type root_real must be static in SPARK; qualify an operand")
	}
	if x.Op == "*" || x.Op == "/" {
		w.fixedOperand(x.X, x.Y)
		w.fixedOperand(x.Y, x.X)
	}
}

// fixedOperand rejects a real literal that scales a fixed point value: its type, and so the rounding, is not defined.
func (w *walker) fixedOperand(operand, other syntax.Expr) {
	literal, ok := operand.(*syntax.NumberLit)
	if ok && literal.Real && w.info.Type(other).Class() == entity.Fixed {
		w.violate(operand, rules.TypeRestriction,
			"a real literal cannot multiply or divide a fixed point value in SPARK; qualify it with a type")
	}
}

func (w *walker) membership(x *syntax.Membership) {
	for _, choice := range x.Choices {
		if w.info.Form(choice) == entity.Subtype {
			w.ghostPredicateTest(choice, w.info.Type(choice))
		} else if !hasOwnEquality(w.info.Type(x.X)) {
			w.equality(choice, x.X, choice)
		}
	}
}

func (w *walker) aggregate(x *syntax.Aggregate) {
	t := w.info.Type(x)
	if t.Class() == entity.InvalidType {
		return // the list of an aspect or pragma
	}
	w.useType(x, t)
	if w.info.Form(x) == entity.ContainerAggregate {
		aspect, _ := t.Aspect("aggregate")
		for _, item := range associationsOf(aspect.Value) {
			if operation := w.info.Entity(item.Value); operation != nil {
				w.use(x, operation)
			}
		}
		return
	}
	w.boxes(x, t)
	for _, item := range x.Items {
		if x.Delta != nil && slices.ContainsFunc(item.Choices, func(c syntax.Expr) bool { return is[*syntax.Others](c) }) {
			w.reject(item, rules.IllegalAda, "a delta aggregate cannot have an others choice")
		}
	}

}
