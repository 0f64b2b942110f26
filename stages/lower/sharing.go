package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// The IR copies every value that is not a path. A compiler need not (RM 6.2(10-12)):
// it may refer to the operand of a conversion or conditional expression, and a copy
// of a pointer designates what the original does.

// sharedNames returns the names of the objects whose storage the value of n may share.
func (l *lowerer) sharedNames(n syntax.Expr) []syntax.Expr {
	n = l.operand(n)
	t, e := l.info.Type(n), l.info.Entity(n)
	var parts []syntax.Expr
	switch call := l.info.Call(n); {
	case t == nil || l.isScalar(t) || l.kind(t) == pb.Type_ACCESS && !l.isPointer(t):
	case l.info.Form(n) == entity.Named && e.IsObject() && e.RenamedExpr != nil:
		parts = append(parts, e.RenamedExpr)
	case l.rootObject(n) != nil && l.rootObject(n).RenamedExpr == nil:
		return []syntax.Expr{n}
	case l.prefixOf(n) != nil:
		parts = append(parts, l.prefixOf(n))
	case accessed(n) != nil:
		return []syntax.Expr{accessed(n)}
	case l.traversalIn(n) == n, call != nil && isUncheckedConversion(call.Callee.Ultimate()):
		parts = append(parts, call.Actuals[0])
	default:
		parts = l.sharedOperands(n, l.isDeep(t))
	}
	var names []syntax.Expr
	for _, part := range parts {
		if part != nil {
			names = append(names, l.sharedNames(part)...)
		}
	}
	return names
}

// sharedOperands returns the operands that n may refer to or, if it is deep, take pointers from.
func (l *lowerer) sharedOperands(n syntax.Expr, deep bool) []syntax.Expr {
	if declare, ok := n.(*syntax.DeclareExpr); ok {
		return []syntax.Expr{declare.Body}
	}
	if operands := branches(n); len(operands) > 0 || !deep {
		return operands
	}
	var operands []syntax.Expr
	var items []*syntax.Assoc
	switch n := n.(type) {
	case *syntax.Aggregate:
		operands, items = append(operands, n.Ancestor, n.Delta), n.Items
	case *syntax.Allocator:
		operands = append(operands, n.Subject)
	case *syntax.Binary:
		if n.Op == "&" {
			operands = append(operands, n.X, n.Y)
		}
	case *syntax.Apply:
		if attribute, _ := splitAttribute(n); isUpdate(n) {
			operands, items = append(operands, attribute.Prefix), updateChanges(attribute, n.Args).Items
		}
	}
	for _, item := range items {
		operands = append(operands, item.Value)
	}
	return slices.DeleteFunc(operands, func(e syntax.Expr) bool { return e == nil || l.info.Type(e) == nil || !l.isDeep(l.info.Type(e)) })
}

// sharedPaths returns the paths of the sharedNames of an expression that has been lowered.
func (l *lowerer) sharedPaths(n syntax.Expr) (paths []*pb.Expr) {
	defer l.restore(l.context)
	l.repeated = true
	for _, name := range l.sharedNames(n) {
		if path := viewedPath(l.denoted(name, target{relaxed: true}).underlying().e); path != nil {
			paths = append(paths, path)
		}
	}
	return paths
}

// mayChange reports whether a path is part of a variable, or of what a pointer can write.
func (l *lowerer) mayChange(path *pb.Expr) bool {
	o := l.objects[ir.Root(path)]
	return o.GivesWriteAccess || o.Kind != pb.Object_CONSTANT && o.Kind != pb.Object_IN
}

// declineRenamedCopy declines a renaming that the IR would make a copy of a variable, and GNAT a view.
func (l *lowerer) declineRenamedCopy(name syntax.Expr) {
	n := l.operand(name)
	for l.prefixOf(n) != nil && l.rootObject(n) == nil {
		n = l.operand(l.prefixOf(n))
	}
	paths := l.sharedPaths(n)
	if l.rootObject(n) != nil {
		paths = append(paths, l.borrowedPath(n))
	}
	if slices.ContainsFunc(paths, func(path *pb.Expr) bool { return path != nil && l.mayChange(path) }) {
		l.declineProof(name, "renaming of a conversion or other view of a variable")
	}
}

// declineIteratedCopy declines a loop over such a view, unless it plainly leaves the variable alone.
func (l *lowerer) declineIteratedCopy(domain syntax.Expr) {
	paths := slices.DeleteFunc(l.sharedPaths(domain), func(path *pb.Expr) bool { return !l.mayChange(path) })
	writes := func(n syntax.Node) bool {
		if s, ok := n.(*syntax.AssignStmt); ok {
			call, root := l.info.Call(s.Value), l.rootObject(s.Target)
			return call != nil && l.spark.HasSideEffects(call.Callee) || root == nil || root.RenamedExpr != nil || l.isDeep(root.Type) ||
				root.Kind == entity.LoopParameter || slices.ContainsFunc(paths, func(path *pb.Expr) bool { return ir.Root(path) == root.ID() })
		}
		_, calls := n.(*syntax.CallStmt)
		return calls
	}
	if len(paths) > 0 && contains(l.innermost.node, writes) {
		l.declineProof(domain, "loop over a conversion or other view of a variable that it may write")
	}
}
