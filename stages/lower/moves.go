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

// The ownership rules keep a moved value from being read, so proof needs only
// to know that its source no longer has anything to free (SPARK RM 3.10(21)).

// ownershipOf returns the Ownership annotation of a private type, or nil.
func (l *lowerer) ownershipOf(t *entity.Type) *entity.Aspect {
	if s := l.shape(t); s.hidden && s.root.Entity != nil {
		return l.annotationOf(s.root.Entity, "ownership")
	}
	return nil
}

// ownershipRole returns the lower-case string in an Ownership annotation, or "".
func ownershipRole(a *entity.Aspect) string {
	if a != nil && len(a.Args) > 2 {
		if text, ok := a.Args[2].Value.(*syntax.StringLit); ok {
			return strings.ToLower(text.Value)
		}
	}
	return ""
}

// ownsResources reports whether a value of t can hold something that must be reclaimed.
func (l *lowerer) ownsResources(t *entity.Type) bool {
	return l.anyReachable(t, l.isOwningPointer, func(part *entity.Type) bool {
		return l.isPoolSpecific(part) || ownershipRole(l.ownershipOf(part)) == "needs_reclamation"
	})
}

func (l *lowerer) isOwningPointer(t *entity.Type) bool {
	return l.isPointerToVariable(t) && !t.Def.Anonymous
}

// anyReachable is anyPart, which also looks behind the pointers that it is to follow.
func (l *lowerer) anyReachable(t *entity.Type, follow, test func(*entity.Type) bool) bool {
	var seen []*entity.Definition
	var visit func(*entity.Type) bool
	visit = func(part *entity.Type) bool {
		if test(part) {
			return true
		}
		if !follow(part) || slices.Contains(seen, part.Def) {
			return false
		}
		seen = append(seen, part.Def)
		return l.anyPart(l.designated(part), visit)
	}
	return l.anyPart(t, visit)
}

// reclaimed returns the condition that v holds nothing to reclaim. It does not
// follow the general access types that it is already inside.
func (l *lowerer) reclaimed(v value, n syntax.Node, inside ...*entity.Definition) *pb.Expr {
	if !l.ownsResources(v.t) {
		return ir.Bool(true)
	}
	switch {
	case l.ownershipOf(v.t) != nil:
		return l.reclaimedPrivately(v, n)
	case l.isPointer(v.t):
		empty := ir.Op(pb.Expr_RECLAIMED, ir.BoolType, v.e)
		if l.isPoolSpecific(v.t) || slices.Contains(inside, v.t.Def) {
			return empty
		}
		return ir.Or(empty, l.reclaimed(l.target(v), n, append(inside, v.t.Def)...))
	}
	return l.everyComponent(v, func(part value) *pb.Expr { return l.reclaimed(part, n, inside...) })
}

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

// movedPrivately is what a move leaves in the hidden part of a type with an Ownership annotation.
func (l *lowerer) movedPrivately(v value) (hidden, left *pb.Expr) {
	hidden = v.e
	if l.kind(v.t) == pb.Type_RECORD {
		hidden = ir.Named(pb.Expr_FIELD, l.hiddenFields(v.t)[0], hiddenType, v.e)
	}
	return hidden, ir.Named(pb.Expr_UNKNOWN, "moved", l.types[hidden.Type].Base)
}

func (l *lowerer) reclaimedPrivately(v value, n syntax.Node) *pb.Expr {
	root := l.shape(v.t).root
	moved := same(l.movedPrivately(v))
	for _, e := range root.Entity.Scope.Decls {
		switch role := ownershipRole(l.annotationOf(e, "ownership")); {
		case role == "reclaimed_value" && e.IsObject() && e.Type.Def == root:
			return ir.Or(moved, ir.Unchecked(l.primitiveEquals(v, l.named(e, n), n)))
		case role != "" && e.Kind == entity.Function && len(e.Params) == 1 && e.Params[0].Type.Def == root:
			holds := ir.Unchecked(l.callExpr(e, []*pb.Expr{l.convert(v, l.constraintOf(l.formalType(e.Params[0])), n)}, n))
			if role == "needs_reclamation" {
				holds = ir.Not(holds)
			}
			return ir.Or(moved, holds)
		}
	}
	return moved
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

// checkReclaimed checks that an object which is about to be lost leaks nothing.
// The program goes on after a leak, so the condition is not assumed afterwards.
func (l *lowerer) checkReclaimed(rule string, object value, n syntax.Node) {
	object.e = ir.Unchecked(object.e)
	l.suppose(n, func() { l.require(rule, l.reclaimed(object, n), n) })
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

// checkAllocatingCall checks a function's result in an assertion, where nothing can free it.
func (l *lowerer) checkAllocatingCall(result value, n syntax.Node) *pb.Expr {
	if !l.asserting || l.static || !l.ownsResources(result.t) {
		return result.e
	}
	return check(rules.ResourceLeak, result.e, n, func(it *pb.Expr) *pb.Expr {
		return ir.Or(l.reclaimed(value{e: it, t: result.t}, n), doubtful(n))
	})
}

// pureOutputs returns the out parameters of a subprogram and the items that its Global gives the mode Output.
func (l *lowerer) pureOutputs(e *entity.Entity) (params, globals []*entity.Entity) {
	for _, p := range e.Params {
		if p.Mode == syntax.Out && l.ownsResources(p.Type) {
			params = append(params, p)
		}
	}
	if a := l.info.Aspect(e, "global"); a != nil {
		for _, clause := range associations(a.Value) {
			if len(clause.Choices) == 0 || identKey(clause.Choices[0]) != "output" {
				continue
			}
			for _, item := range listed(clause.Value) {
				if object := l.itemEntity(item); object != nil && object.IsObject() && l.ownsResources(object.Type) {
					globals = append(globals, object)
				}
			}
		}
	}
	return params, globals
}

// assumeOutputsReclaimed starts a body with what its callers have checked.
func (l *lowerer) assumeOutputsReclaimed(e *entity.Entity, n syntax.Node) {
	params, globals := l.pureOutputs(e)
	l.only(pb.Stmt_PROOF, func() {
		for _, object := range slices.Concat(params, globals) {
			l.assume(l.reclaimed(l.named(object, n).underlying(), n), n)
		}
	})
}

// checkOutputsReclaimed precedes a call, which overwrites or frees without looking.
func (l *lowerer) checkOutputsReclaimed(call *entity.Call, n syntax.Node) {
	defer l.restore(l.context)
	l.repeated = true
	callee := call.Callee.Ultimate()
	params, globals := l.pureOutputs(callee)
	l.only(pb.Stmt_PROOF, func() {
		for _, p := range params {
			l.checkReclaimed(rules.ResourceLeak, l.denoted(call.Actuals[slices.Index(callee.Params, p)], target{relaxed: true}), n)
		}
		for _, object := range globals {
			l.checkReclaimed(rules.ResourceLeak, l.named(object, n), n)
		}
		if isUncheckedDeallocation(callee) && l.isPointer(callee.Params[0].Type) {
			pointer := l.denoted(call.Actuals[0], target{relaxed: true})
			pointer.e = ir.Unchecked(pointer.e)
			l.when(ir.Not(l.isNullPointer(pointer.e)), n, func() { l.checkReclaimed(rules.ResourceLeak, l.target(pointer), n) })
		}
	})
}

func isUncheckedDeallocation(e *entity.Entity) bool {
	return e.Instance != nil && e.Instance.Generic.Ultimate().Key == "unchecked_deallocation" && isPredefined(e.Instance.Generic.Ultimate())
}
