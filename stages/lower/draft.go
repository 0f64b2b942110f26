package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/legality"
	"sparkcheck/stages/rules"
)

// The contracts of SPARK's 2012 drafts. docs/draft.md has the rules that are cited.

var implicitKinds = map[string]pb.Object_Implicit{
	"'Uninitialized_State":   pb.Object_UNINITIALIZED,
	"'Initialized_State":     pb.Object_INITIALIZED,
	"'Volatile_Input_State":  pb.Object_VOLATILE_INPUT,
	"'Volatile_Output_State": pb.Object_VOLATILE_OUTPUT,
	"'Volatile_In_Out_State": pb.Object_VOLATILE_IN_OUT,
}

// unevaluated lowers something in a flow contract, which is never executed and so has no checks (R21).
func (l *lowerer) unevaluated(lower func() *pb.Expr) *pb.Expr {
	defer l.restore(l.context)
	l.repeated, l.lazy = true, true
	return ir.Unchecked(lower())
}

// partPath lowers a component, element or slice that a flow contract names (R18).
func (l *lowerer) partPath(n syntax.Expr) *pb.Expr {
	path := l.unevaluated(func() *pb.Expr { return l.denoted(n, target{relaxed: true}).underlying().e })
	for step := path; step.Op != pb.Expr_VAR; step = step.Args[0] {
		if step.Op != pb.Expr_FIELD && step.Op != pb.Expr_INDEX && step.Op != pb.Expr_SLICE {
			l.decline(n, "contract item "+syntax.Text(n))
		}
	}
	if root := l.info.Entity(n); l.overlaySet[ir.Root(path)] != nil || root != nil && root.Aspect("address") != nil {
		l.decline(n, "part of an overlay in a flow contract")
	}
	return path
}

// itemGuard returns the condition under which an item applies, or nil if it always does.
func (l *lowerer) itemGuard(guard []legality.Test) *pb.Expr {
	var all []*pb.Expr
	for _, test := range guard {
		condition := l.unevaluated(func() *pb.Expr { return l.assertion(test.Condition) })
		if !test.Holds {
			condition = ir.Not(condition)
		}
		all = append(all, condition)
	}
	if all == nil {
		return nil
	}
	return ir.And(all...)
}

// impliedInputs returns the imports that the guards and indexes of a list stand for (SUB-37).
func (l *lowerer) impliedInputs(list syntax.Expr) []*pb.Item {
	var items []*pb.Item
	for _, item := range l.spark.ImpliedInputs(list) {
		var path *pb.Expr
		if _, hasAlias := l.aliases[item.Root]; item.IsPart() || hasAlias {
			path = l.itemPath(item)
		} else if e := l.stateOrObject(item.Root); e != nil {
			id := l.objectID(e)
			path = ir.Named(pb.Expr_VAR, id, l.objects[id].Type)
		} else {
			continue
		}
		items = append(items, &pb.Item{Path: path, Place: syntax.PlaceOf(item.Node), Implied: true})
	}
	return items
}

// param lowers Param (SUB-21).
func (l *lowerer) param(e *entity.Entity, a *entity.Aspect) *pb.GlobalContract {
	contract := l.global(a)
	for _, item := range contract.Outputs {
		// Those who dispatch would take all of the parameter to be initialized.
		isPartial := item.Condition != nil || item.Path.Op != pb.Expr_VAR
		if isPartial && l.objects[ir.Root(item.Path)].Kind == pb.Object_OUT && (e.Controlling != nil || len(e.Overrides) > 0) {
			l.decline(a.Node, "partly written out parameter of a dispatching operation")
		}
	}
	return contract
}

// refinedPre starts a body with the proof of its Refined_Pre, which it may then assume (R14).
func (l *lowerer) refinedPre(e *entity.Entity) {
	for _, n := range l.assertionsOf(e, "refined_pre") {
		l.emit(n, &pb.Stmt{Kind: &pb.Stmt_Assert{Assert: &pb.Assert{Condition: condition(rules.RefinedPre, l.assertion(n), n)}}})
	}
}

// isWrittenHere reports whether the text of e is the unit's own, and not that of another unit's generic.
func (l *lowerer) isWrittenHere(e *entity.Entity) bool {
	return l.own(e) && e.Decl != nil && l.ownItems[e.Decl.Header().Tree.Unit]
}

func (l *lowerer) isRestricted(restriction string) bool {
	return slices.Contains(l.spark.Rules().Restrictions, restriction)
}

// requireGlobal makes a missing Global null, where a restriction says so (SUB-50). A Depends gives the globals too.
func (l *lowerer) requireGlobal(e *entity.Entity, s *pb.Subprogram) {
	required := l.isRestricted("global_aspects_required") ||
		l.isRestricted("global_aspects_on_procedure_declarations") && e.Kind == entity.Procedure && legality.IsDeclaredApart(e)
	if required && s.Global == nil && s.Depends == nil && l.isWrittenHere(e) {
		s.Global = &pb.GlobalContract{Place: s.Place}
	}
}

// applyDraftsToPackage makes a missing Initializes null (PKG-20, PKG-43), and notes one that comes too early (PKG-21).
func (l *lowerer) applyDraftsToPackage(e *entity.Entity, p *pb.Package) {
	if !l.isWrittenHere(e) {
		return
	}
	if p.Initializes == nil && (l.spark.Rules().Draft && p.HasAbstractState || l.isRestricted("package_aspects_required")) {
		p.Initializes = &pb.DependsContract{Place: p.Place}
	}
	p.LateAbstractState = slices.Index(e.Aspects, e.Aspect("abstract_state")) > slices.Index(e.Aspects, e.Aspect("initializes")) &&
		e.Aspect("initializes") != nil
}
