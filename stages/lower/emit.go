package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// emit appends a statement to the current list.
func (l *lowerer) emit(n syntax.Node, s *pb.Stmt) *pb.Stmt {
	s.Place = syntax.PlaceOf(n)
	*l.out = append(*l.out, s)
	return s
}

// collect returns the statements that lower emits.
func (l *lowerer) collect(lower func()) []*pb.Stmt {
	defer l.restore(l.context)
	var stmts []*pb.Stmt
	l.out = &stmts
	lower()
	return stmts
}

func (l *lowerer) declare(id string, e *pb.Expr, n syntax.Node) *pb.Stmt {
	return l.emit(n, &pb.Stmt{Kind: &pb.Stmt_Declare{Declare: &pb.Declare{Object: id, Value: e}}})
}

// evaluate makes the checks of an expression whose value is not needed.
func (l *lowerer) evaluate(e *pb.Expr, n syntax.Node) {
	if e != nil && e.Op != pb.Expr_LITERAL {
		l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Evaluate{Evaluate: &pb.Evaluate{Expr: e}}})
	}
}

// require emits a check that the language makes.
func (l *lowerer) require(rule string, e *pb.Expr, n syntax.Node) {
	if !ir.IsTrue(e) {
		l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Assert{Assert: &pb.Assert{Condition: condition(rule, e, n)}}})
	}
}

func condition(rule string, e *pb.Expr, n syntax.Node) *pb.Condition {
	return &pb.Condition{Rule: rule, Expr: e, Place: syntax.PlaceOf(n)}
}

// assume tells proof a fact that is checked elsewhere, after making its own checks.
func (l *lowerer) assume(e *pb.Expr, n syntax.Node) {
	if !ir.IsTrue(e) {
		l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Assume{Assume: &pb.Assume{Condition: e}}})
	}
}

// suppose emits code that is run only for its checks.
func (l *lowerer) suppose(n syntax.Node, lower func()) {
	stmts := l.collect(func() {
		l.lazy = true
		lower()
	})
	onlyDeclares := !slices.ContainsFunc(stmts, func(s *pb.Stmt) bool { return s.GetDeclare() == nil || s.GetDeclare().Value != nil })
	if !onlyDeclares {
		l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Suppose{Suppose: &pb.Suppose{Stmts: stmts}}})
	}
}

// anyTime is suppose for the checks of what is evaluated later, such as a predicate.
func (l *lowerer) anyTime(n syntax.Node, lower func()) (supposed *pb.Suppose) {
	for _, s := range l.collect(func() { l.suppose(n, lower) }) {
		supposed = s.GetSuppose()
		supposed.Timeless = true
		*l.out = append(*l.out, s)
	}
	return supposed
}

// promise is anyTime for checks that every user of a type relies on.
func (l *lowerer) promise(n syntax.Node, lower func()) {
	if supposed := l.anyTime(n, lower); supposed != nil {
		supposed.Promises = true
	}
}

// when emits the statements of lower under a condition.
func (l *lowerer) when(guard *pb.Expr, n syntax.Node, lower func()) {
	stmts := l.collect(lower)
	switch {
	case len(stmts) == 0:
	case ir.IsTrue(guard):
		*l.out = append(*l.out, stmts...)
	default:
		l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_If{If: &pb.If{Arms: []*pb.If_Arm{{Condition: guard, Stmts: stmts}}}}})
	}
}

// only emits code that just one analysis reads.
func (l *lowerer) only(audience pb.Stmt_Audience, lower func()) {
	first := len(*l.out)
	lower()
	for _, s := range (*l.out)[first:] {
		s.Audience = audience
	}
}

func (l *lowerer) assign(path, e *pb.Expr, n syntax.Node) *pb.Stmt {
	return l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Assign{Assign: &pb.Assign{Target: path, Value: e}}})
}

func (l *lowerer) block(label string, stmts []*pb.Stmt, n syntax.Node) *pb.Block {
	block := &pb.Block{Label: label, Stmts: stmts}
	l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Block{Block: block}})
	return block
}

func (l *lowerer) exit(label string, n syntax.Node) *pb.Stmt {
	return l.emit(n, &pb.Stmt{Kind: &pb.Stmt_Exit{Exit: &pb.Exit{Label: label}}})
}

// temporary adds an object that has no name in the source.
func (l *lowerer) temporary(kind pb.Object_Kind, typeID string, n syntax.Node) *pb.Expr {
	id := l.scope.GetOwner() + "." + l.freshName()
	l.objects[id] = &pb.Object{Id: id, Kind: kind, Type: typeID, Scope: l.scope, Place: syntax.PlaceOf(n), Own: true, Initialized: true}
	return at(ir.Named(pb.Expr_VAR, id, typeID), n)
}

// hold evaluates e now, and returns something that keeps that value.
func (l *lowerer) hold(e *pb.Expr, n syntax.Node) *pb.Expr {
	if e.Op == pb.Expr_LITERAL {
		return e
	}
	held := l.temporary(pb.Object_TEMPORARY, l.types[e.Type].Base, n)
	l.declare(held.Name, e, n).Implicit = true
	return held
}

// holdAs declares a variable of v's subtype that starts with its value.
func (l *lowerer) holdAs(v value, n syntax.Node) *pb.Expr {
	held := l.temporary(pb.Object_TEMPORARY, l.typeID(v.t), n)
	l.declare(held.Name, v.e, n).Implicit = true
	return held
}

// anyValue declares an object that may hold any value of t.
func (l *lowerer) anyValue(t *entity.Type, n syntax.Node) *pb.Expr {
	l.need(t, n)
	object := l.temporary(pb.Object_TEMPORARY, l.typeID(t), n)
	l.declare(object.Name, nil, n).Implicit = true
	return object
}

// invariable asks flow analysis to check that e has no variable input.
func (l *lowerer) invariable(e *pb.Expr, context string, n syntax.Node) {
	if e = ir.Unchecked(e); e != nil && e.Op != pb.Expr_LITERAL && l.code.GetStatus() == pb.Code_CHECKED {
		l.result.Invariables = append(l.result.Invariables, &pb.Invariable{Expr: e, Context: context, Place: syntax.PlaceOf(n), Scope: l.scope})
	}
}
