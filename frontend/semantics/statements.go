package semantics

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// handlers checks that each exception has one handler (RM 11.2(6-7)).
func (c *checker) handlers(n *syntax.Sequence) {
	var lists [][]syntax.Expr
	handled := map[*entity.Entity]*syntax.Handler{}
	for _, h := range n.Handlers {
		lists = append(lists, h.Choices)
		for _, choice := range h.Choices {
			e := c.Entity(choice)
			if e == nil {
				continue
			}
			if earlier := handled[e.Ultimate()]; earlier != nil && earlier != h && e.Key != "numeric_error" {
				c.errorf(choice, "an earlier handler already covers %q", e.Name)
			}
			handled[e.Ultimate()] = h
		}
	}
	c.withoutOthers(lists)
}

// gotoStatement checks that a goto enters no statement (RM 5.8(4)).
func (c *checker) gotoStatement(n *syntax.GotoStmt) {
	label := c.Entity(n)
	if label == nil {
		return
	}
	for i, parent := range c.path[:len(c.path)-1] {
		if slices.ContainsFunc(statementsAround(parent, c.path[i+1]), func(s syntax.Stmt) bool { return s == label.Decl }) {
			return
		}
	}
	c.errorf(n, "label %q is inside a statement that does not hold this goto", label.Name)
}

// statementsAround returns the list of parent's statements that child is in, or nil.
func statementsAround(parent, child syntax.Node) []syntax.Stmt {
	var lists [][]syntax.Stmt
	switch n := parent.(type) {
	case *syntax.Sequence:
		lists = [][]syntax.Stmt{n.Stmts, n.Finally}
	case *syntax.Handler:
		lists = [][]syntax.Stmt{n.Stmts}
	case *syntax.IfStmt:
		lists = [][]syntax.Stmt{n.Else}
		for _, arm := range n.Arms {
			lists = append(lists, arm.Stmts)
		}
	case *syntax.CaseArm:
		lists = [][]syntax.Stmt{n.Stmts}
	case *syntax.LoopStmt:
		lists = [][]syntax.Stmt{n.Stmts}
	case *syntax.SelectArm:
		lists = [][]syntax.Stmt{n.Stmts}
	case *syntax.SelectStmt:
		lists = [][]syntax.Stmt{n.Else, n.Abortable}
	}
	for _, list := range lists {
		if slices.ContainsFunc(list, func(s syntax.Stmt) bool { return s == child }) {
			return list
		}
	}
	return nil
}

// returnStatement checks RM 6.5(5) and 6.5.1(5).
func (c *checker) returnStatement(n *syntax.ReturnStmt) {
	e := c.Entity(n)
	if e == nil {
		return
	}
	if e.Kind == entity.Procedure && c.Has(e, "no_return") {
		c.errorf(n, "%q has No_Return, so it cannot have a return statement", e.Name)
	}
	if n.Value != nil && slices.ContainsFunc(c.path, func(outer syntax.Node) bool {
		_, extended := outer.(*syntax.ExtendedReturn)
		return extended && c.Entity(outer) == e
	}) {
		c.errorf(n, "a return statement within an extended one cannot have a value")
	}
	c.initialValue(n.Value, e.Type)
}

// declareExpression checks RM 4.5.9(5).
func (c *checker) declareExpression(n *syntax.DeclareExpr) {
	for _, d := range n.Decls {
		if object, ok := d.(*syntax.ObjectDecl); ok && !object.Constant {
			c.errorf(d, "a declare expression can declare only constants and renamings")
		}
	}
}
