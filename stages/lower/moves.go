package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// The ownership rules keep a moved value from being read, so proof needs only
// to know that its source no longer has anything to free (SPARK RM 3.10(21)).

// everyComponent returns the condition that each component of an array or record passes a test.
func (l *lowerer) everyComponent(v value, test func(value) *pb.Expr) *pb.Expr {
	if l.kind(v.t) == pb.Type_ARRAY {
		return l.quantifyAll(pb.Expr_FOR_ALL, l.allBounds(v), nil, func(indexes []*pb.Expr) *pb.Expr {
			return test(value{e: l.element(v, indexes...), t: v.t.Component()})
		})
	}
	var conditions []*pb.Expr
	for _, c := range l.components(v.t) {
		if holds := test(value{e: l.field(v.e, c), t: l.closed(c.Type)}); !ir.IsTrue(holds) {
			conditions = append(conditions, ir.Implies(l.presentIn(v.e, c), holds))
		}
	}
	return ir.And(conditions...)
}

// moved returns v, marked as owning nothing.
func (l *lowerer) moved(v value) *pb.Expr {
	switch {
	case l.ownershipOf(v.t) != nil:
		hidden, left := l.movedPrivately(v)
		if hidden == v.e {
			return left
		}
		return ir.Named(pb.Expr_WITH_FIELD, hidden.Name, l.baseID(v.t), v.e, left)
	case l.isPointer(v.t):
		return ir.Op(pb.Expr_MOVED, l.baseID(v.t), v.e)
	case l.kind(v.t) == pb.Type_ARRAY:
		return l.comprehension(v.t, l.allBounds(v), func(indexes []*pb.Expr) *pb.Expr {
			return l.moved(value{e: l.element(v, indexes...), t: v.t.Component()})
		})
	}
	e := v.e
	for _, c := range l.components(v.t) {
		if l.ownsResources(c.Type) {
			e = ir.Named(pb.Expr_WITH_FIELD, l.fieldID(c), l.baseID(v.t), e, l.moved(value{e: l.field(v.e, c), t: l.closed(c.Type)}))
		}
	}
	return e
}

func (l *lowerer) markMoved(object value, n syntax.Node) {
	if object.e = ir.Unchecked(object.e); l.ownsResources(object.t) && ir.Root(object.e) != "" {
		l.assign(object.e, l.moved(object), n)
	}
}

// transfer stores e, the value of source, which has the type t (SPARK RM 3.10(1)).
// The code of before runs when the source has been moved and nothing is stored yet.
func (l *lowerer) transfer(source syntax.Expr, e *pb.Expr, t *entity.Type, before func(), store func(*pb.Expr)) {
	var between []*pb.Stmt
	if l.isDeep(t) && !l.isAnonymousPointer(t) {
		between = l.collect(func() {
			l.move(source)
			before()
		})
	}
	if len(between) == 0 {
		store(e)
		return
	}
	l.only(pb.Stmt_FLOW, func() { store(e) })
	l.only(pb.Stmt_PROOF, func() {
		held := l.hold(e, source)
		*l.out = append(*l.out, between...)
		store(held)
	})
}

// move marks what an expression, which has been evaluated, takes its value from.
func (l *lowerer) move(n syntax.Expr) {
	defer l.restore(l.context)
	l.repeated = true
	if t := l.info.Type(n); t == nil || !l.isDeep(t) || l.eachBranch(n, l.move) {
		return
	}
	switch n := n.(type) {
	case *syntax.Paren:
		l.move(n.X)
	case *syntax.Qualified:
		l.move(n.Operand)
	case *syntax.Allocator:
		if initial, ok := n.Subject.(*syntax.Qualified); ok && l.isPointerToVariable(l.info.Type(n)) {
			l.move(initial)
		}
	case *syntax.Aggregate:
		l.moveAggregate(n)
	case *syntax.DeclareExpr, *syntax.NullLit, *syntax.RaiseExpr:
	default:
		l.moveName(n)
	}
}

func (l *lowerer) moveName(n syntax.Expr) {
	switch t := l.info.Type(n); {
	case l.isReadOnly(l.operand(n)):
	case l.info.Form(n) == entity.Conversion:
		source := n.(*syntax.Apply).Args[0].Value
		if l.isPointer(t) && !l.isPoolSpecific(t) && !l.atLibraryLevel() && l.isPointerToVariable(l.info.Type(source)) {
			// SPARK RM 3.10(22): it can no longer be freed.
			if v := l.prefix(source); l.isPoolSpecific(v.t) || !l.isPointerToVariable(t) {
				l.checkReclaimed(rules.ResourceLeak, v, n)
			}
		}
		l.move(source)
	case isUpdate(n):
		attribute, _ := splitAttribute(n)
		l.moveAggregate(&syntax.Aggregate{Delta: attribute.Prefix, Items: updateChanges(attribute, n.(*syntax.Apply).Args).Items})
	case accessed(n) != nil && l.isPointerToVariable(t):
		// A pool-specific pointer to it stays unmarked: it can no longer be freed, which is its leak.
		l.markMoved(l.denoted(accessed(n), target{relaxed: true}).underlying(), n)
	case l.rootObject(n) != nil && ownershipRole(l.annotationOf(l.rootObject(n), "ownership")) == "":
		l.markMoved(l.denoted(n, target{relaxed: true}).underlying(), n)
	}
}

// isReadOnly reports whether a name denotes what is constant at any depth, and so is shared rather than moved.
func (l *lowerer) isReadOnly(n syntax.Expr) bool {
	for ; l.prefixOf(n) != nil; n = l.operand(l.prefixOf(n)) {
		if t := l.info.Type(l.prefixOf(n)); l.isPointer(t) && !l.isPointerToVariable(t) {
			return true
		}
	}
	e := l.info.Entity(n)
	return l.info.Form(n) == entity.Named && e.Kind == entity.Constant && e.RenamedExpr == nil && !l.givesWriteAccess(e)
}

func isUpdate(n syntax.Expr) bool {
	attribute, args := splitAttribute(n)
	return attribute != nil && attribute.Name.Key == "update" && len(args) > 0
}

func (l *lowerer) moveAggregate(n *syntax.Aggregate) {
	for _, item := range n.Items {
		if item.Iterator == nil {
			l.move(item.Value)
		}
	}
	if n.Ancestor != nil && l.info.Form(n.Ancestor) != entity.Subtype {
		l.move(n.Ancestor)
	}
	if n.Delta != nil {
		l.checkReplaced(l.prefix(n.Delta), n)
		l.move(n.Delta)
	}
}

// checkReplaced checks that the components which a delta aggregate replaces leak nothing.
func (l *lowerer) checkReplaced(base value, n *syntax.Aggregate) {
	for _, item := range n.Items {
		for _, choice := range item.Choices {
			l.checkReclaimed(rules.ResourceLeak, l.updatedPart(base, choice), item)
		}
	}
}

// eachBranch lowers the code of visit for each dependent expression of a
// conditional expression, under its condition. It returns false for any other.
func (l *lowerer) eachBranch(n syntax.Expr, visit func(syntax.Expr)) bool {
	lowered := &pb.If{}
	arm := func(guard *pb.Expr, e syntax.Expr) {
		lowered.Arms = append(lowered.Arms, &pb.If_Arm{Condition: ir.Unchecked(guard), Stmts: l.collect(func() { visit(e) })})
	}
	switch n := n.(type) {
	case *syntax.IfExpr:
		arm(l.condition(n.Cond), n.Then)
		lowered.Else = l.collect(func() { visit(n.Else) })
	case *syntax.CaseExpr:
		for _, alternative := range n.Alternatives {
			arm(l.chooses(l.expr(n.Selector), alternative.Choices), alternative.Value)
		}
	default:
		return false
	}
	if len(lowered.Else) > 0 || slices.ContainsFunc(lowered.Arms, func(a *pb.If_Arm) bool { return len(a.Stmts) > 0 }) {
		l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_If{If: lowered}})
	}
	return true
}
