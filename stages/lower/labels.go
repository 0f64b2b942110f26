package lower

import (
	"cmp"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// labelOf returns the label that a statement is, or the name that it has; or nil.
func (l *lowerer) labelOf(s syntax.Stmt) *entity.Entity {
	switch s := s.(type) {
	case *syntax.Label:
		return cmp.Or(l.info.Entity(s.Name), l.info.Entity(s))
	case *syntax.LoopStmt, *syntax.BlockStmt:
		if e := l.info.Entity(s); e != nil && e.Key != "" {
			return e
		}
	}
	return nil
}

// snapshots declares a constant for each X'At (Label) that names the first of the statements (SPARK RM 4.1.4.1).
func (l *lowerer) snapshots(stmts []syntax.Stmt, leading bool) {
	label := l.labelOf(stmts[0])
	if label == nil {
		return
	}
	var scan func(n syntax.Node, asserting bool)
	scan = func(n syntax.Node, asserting bool) {
		_, isPragma := n.(*syntax.Pragma)
		syntax.EachChild(n, func(child syntax.Node) { scan(child, asserting || isPragma) })
		if apply, ok := n.(*syntax.Apply); ok {
			if a, ok := apply.Prefix.(*syntax.Attribute); ok && a.Name.Key == "at" && l.info.Entity(a) == label {
				l.step(apply, func() { l.given[apply] = l.snapshot(a, asserting, leading && slices.ContainsFunc(stmts, isCut)) })
			}
		}
	}
	for _, s := range stmts {
		scan(s, false)
	}
}

// isCut reports whether s is an Assert_And_Cut, which keeps only what was known at the start of its sequence.
func isCut(s syntax.Stmt) bool {
	p, ok := s.(*syntax.Pragma)
	return ok && p.Name.Key == "assert_and_cut"
}

func (l *lowerer) snapshot(a *syntax.Attribute, asserting, outlivesCut bool) value {
	defer l.restore(l.context)
	l.asserting = asserting
	l.copied[a.Prefix] = !l.info.Type(a.Prefix).IsScalar()
	v := l.exprFor(a.Prefix, target{relaxed: true})
	whole := v.underlying()
	held := l.temporary(pb.Object_TEMPORARY, l.typeID(whole.t), a)
	o := l.objects[held.Name]
	o.Ghost, o.RelaxedInitialization, o.PotentiallyInvalid = asserting, v.relaxed, v.relaxed && l.mayBeInvalid(v.e)
	o.Definition = ir.Unchecked(whole.e)
	if outlivesCut {
		o.Kind, o.Name, o.Unreferenced = pb.Object_CONSTANT, syntax.Text(a), true
	}
	l.declare(held.Name, whole.e, a).Implicit = true
	whole = value{e: held, t: whole.t, relaxed: v.relaxed}
	if v.whole == nil {
		return whole
	}
	return value{e: l.retag(whole, v.t), t: v.t, relaxed: v.relaxed, whole: &whole}
}

// loopIndex lowers E'Loop_Index (SPARK RM 5.5.3.2).
func (l *lowerer) loopIndex(a *syntax.Attribute, args []syntax.Expr, t *entity.Type) value {
	indexes, dimension := l.loopIndexes[l.info.Entity(a.Prefix)], 0
	if indexes == nil {
		l.decline(a, "attribute Loop_Index outside a loop statement")
	}
	if len(args) > 0 {
		dimension = int(l.info.Value(args[0]).Int().Int64()) - 1
	}
	if l.isScalar(t) {
		return value{e: l.recast(indexes[dimension], l.baseID(t)), t: t}
	}
	return value{e: indexes[dimension], t: t}
}
