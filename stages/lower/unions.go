package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// An Unchecked_Union is a record whose discriminants are proved right but are
// not stored. So an operation that would have to read them raises Program_Error (RM B.3.3(22-27)).

func (l *lowerer) isUnion(t *entity.Type) bool {
	return t.Class() == entity.Record && !l.shape(t).hidden && l.typeHas(t, "unchecked_union")
}

// hasInferableDiscriminants reports whether a constraint gives those of an expression (RM B.3.3(20-21)).
func (l *lowerer) hasInferableDiscriminants(n syntax.Expr) bool {
	n = syntax.Unparen(n)
	if q, ok := n.(*syntax.Qualified); ok {
		return l.info.Type(q.Mark).DiscriminantConstraint() != nil
	}
	t := l.info.Type(n)
	if l.rootObject(n) == nil && l.info.Form(n) != entity.Conversion && l.info.Form(n) != entity.Called || t.DiscriminantConstraint() == nil {
		return false
	}
	if selected, ok := n.(*syntax.Selected); ok && l.dependsOnDiscriminant(t) && l.isUnion(l.info.Type(selected.Prefix)) {
		return l.hasInferableDiscriminants(selected.Prefix)
	}
	return true
}

func (l *lowerer) raisesProgramError(e *pb.Expr, n syntax.Node) *pb.Expr {
	if l.static || slices.ContainsFunc([]*entity.Entity{l.owner, l.initializing, l.updated}, l.spark.IsErased) {
		return e // it is never executed
	}
	return checkThat(rules.UnionRestriction, ir.Bool(false), e, n)
}

// checkUnionEquality checks the predefined equality e of some operands.
func (l *lowerer) checkUnionEquality(e *pb.Expr, operands []syntax.Expr, n syntax.Node) *pb.Expr {
	t := l.info.Type(operands[0])
	hidesDiscriminants := l.anyPart(t, func(part *entity.Type) bool {
		return part != t && l.isUnion(part) && part.DiscriminantConstraint() == nil
	})
	if hidesDiscriminants || l.isUnion(t) && slices.ContainsFunc(operands, func(n syntax.Expr) bool { return !l.hasInferableDiscriminants(n) }) {
		return l.raisesProgramError(e, n)
	}
	return e
}

// checkUnionMembership checks a membership test, whose value is e.
func (l *lowerer) checkUnionMembership(e *pb.Expr, n *syntax.Membership) *pb.Expr {
	for _, choice := range n.Choices {
		switch t := l.info.Type(choice); {
		case !l.isRange(choice):
			e = l.checkUnionEquality(e, []syntax.Expr{n.X, choice}, choice)
		case l.isUnion(t) && t.DiscriminantConstraint() != nil && !l.hasInferableDiscriminants(n.X):
			e = l.raisesProgramError(e, choice)
		}
	}
	return e
}

// checkUnionConversion checks the conversion n, whose operand has the value e.
// A view conversion of a variable also converts in the other direction.
func (l *lowerer) checkUnionConversion(e *pb.Expr, n *syntax.Apply, view bool) *pb.Expr {
	operand := n.Args[0].Value
	from, to := l.info.Type(operand), l.info.Type(n)
	if l.isUnion(from) && !l.isUnion(to) && to.DiscriminantConstraint() == nil && !l.hasInferableDiscriminants(operand) ||
		view && l.isUnion(to) && !l.isUnion(from) && from.DiscriminantConstraint() == nil && to.DiscriminantConstraint() == nil {
		return l.raisesProgramError(e, n)
	}
	return e
}
