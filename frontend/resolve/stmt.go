package resolve

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// bodyStatements analyses the statements of a body or block, whose region gets their labels (RM 5.1(12)).
func (c *checker) bodyStatements(s *syntax.Sequence) {
	syntax.Inspect(s, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Label:
			c.declare(c.declared(entity.Label, n.Name, n))
		case *syntax.BlockStmt, *syntax.AcceptStmt, *syntax.AssignStmt, *syntax.CallStmt, syntax.Expr, syntax.Decl:
			return false
		}
		return true
	})
	c.sequence(s)
}

func (c *checker) sequence(s *syntax.Sequence) {
	c.statements(s.Stmts)
	for _, h := range s.Handlers {
		c.handler(h)
	}
	c.statements(s.Finally)
}

func (c *checker) handler(h *syntax.Handler) {
	defer c.restore(c.place)
	for _, choice := range h.Choices {
		if _, others := choice.(*syntax.Others); !others {
			c.exceptionName(choice)
		}
	}
	if h.Parameter != nil {
		c.openBlock(h)
		e := c.declared(entity.Constant, h.Parameter, h)
		e.Type = c.predefinedType(h.Parameter, "ada.exceptions", "exception_occurrence")
		c.declare(e)
	}
	c.inHandler = true
	c.statements(h.Stmts)
}

func (c *checker) statements(list []syntax.Stmt) {
	defer c.restore(c.place)
	mark := len(c.deferred)
	for _, s := range list {
		c.statement(s)
	}
	c.flush(mark)
}

func (c *checker) statement(s syntax.Stmt) {
	c.forgetReadings()
	defer c.guessAfter(c.faults, s)
	switch s := s.(type) {
	case *syntax.NullStmt, *syntax.Label:
	case *syntax.Pragma:
		c.pragma(s, nil)
	case *syntax.AssignStmt:
		c.assignStmt(s)
	case *syntax.CallStmt:
		c.procedureCall(s.Call)
	case *syntax.IfStmt:
		for _, arm := range s.Arms {
			c.condition(arm.Cond)
			c.statements(arm.Stmts)
		}
		c.statements(s.Else)
	case *syntax.CaseStmt:
		c.caseStmt(s)
	case *syntax.LoopStmt:
		c.loopStmt(s)
	case *syntax.BlockStmt:
		c.blockStmt(s)
	case *syntax.ExitStmt:
		c.exitStmt(s)
	case *syntax.GotoStmt:
		c.gotoStmt(s)
	case *syntax.ReturnStmt:
		c.returnStmt(s)
	case *syntax.ExtendedReturn:
		c.extendedReturn(s)
	case *syntax.RaiseStmt:
		if s.Exception == nil && !c.inHandler {
			c.errorf(s, "a raise statement without a name must be in a handler")
		}
		c.raise(s.Exception, s.Message)
	case *syntax.DelayStmt:
		if s.Until {
			c.expectAny(s.Time)
		} else {
			c.expect(s.Time, c.std.Duration)
		}
	case *syntax.AcceptStmt:
		c.acceptStmt(s)
	case *syntax.RequeueStmt:
		c.requeueStmt(s)
	case *syntax.AbortStmt:
		for _, task := range s.Tasks {
			c.expectAny(task)
		}
	case *syntax.SelectStmt:
		c.selectStmt(s)
	case *syntax.DeclStmt:
		c.openBlock(s) // until the end of the list
		c.declaration(s.Decl)
	default:
		c.report(s, Unsupported, "a %s is not supported", syntax.KindName(s))
	}
}

func (c *checker) raise(exception, message syntax.Expr) {
	if exception != nil {
		c.exceptionName(exception)
	}
	if message != nil {
		c.expect(message, c.std.String)
	}
}

func (c *checker) assignStmt(s *syntax.AssignStmt) {
	defer c.restore(c.place)
	c.updating = true
	var t *entity.Type
	if targets := c.values(s.Target); len(targets) > 1 && !mentionsTarget(s.Value) {
		c.updating = false
		c.values(s.Value)
		c.updating = true
		t = c.expectClass(s.Target, func(t *entity.Type) bool { return c.accepts(t, s.Value) && !c.isLimited(t) }, "a variable that can take the value")
	} else {
		t = c.expectAny(s.Target)
	}
	c.updating, c.assignment = false, s
	c.expect(s.Value, t)
}

func mentionsTarget(e syntax.Expr) bool {
	seen := false
	syntax.Inspect(e, func(n syntax.Node) bool {
		if _, ok := n.(*syntax.TargetName); ok {
			seen = true
		}
		return !seen
	})
	return seen
}

func (c *checker) caseStmt(s *syntax.CaseStmt) {
	t := c.selector(s.Selector)
	for _, arm := range s.Arms {
		c.choices(arm.Choices, t)
		c.statements(arm.Stmts)
	}
}

// construct declares a loop or block, which may have a name, and enters it.
func (c *checker) construct(kind entity.Kind, name *syntax.Ident, s syntax.Stmt) *region {
	e := c.declared(kind, name, s)
	if name != nil {
		c.declare(e)
	}
	return c.open(e, entity.Body)
}

func (c *checker) loopStmt(s *syntax.LoopStmt) {
	defer c.restore(c.place)
	c.construct(entity.Loop, s.Name, s)
	if s.While != nil {
		c.condition(s.While)
	}
	if s.Iterator != nil {
		c.iterator(s.Iterator, nil)
	}
	c.statements(s.Stmts)
}

func (c *checker) blockStmt(s *syntax.BlockStmt) {
	defer c.restore(c.place)
	r := c.construct(entity.Block, s.Name, s)
	c.declarations(s.Decls)
	c.checkCompletions(r.list, s.Name)
	c.scope.Decls = r.list
	c.bodyStatements(s.Body)
}

// enclosingLoop returns the innermost loop of this body, or the one that name denotes; nil after an error.
func (c *checker) enclosingLoop(at syntax.Node, name syntax.Expr) *entity.Entity {
	var want *entity.Entity
	if name != nil {
		if want = c.entityName(name, "a loop", func(e *entity.Entity) bool { return e.Kind == entity.Loop }); want.Kind == entity.Invalid {
			return nil
		}
	}
	for scope := c.scope; scope.Kind == entity.Loop || scope.Kind == entity.Block; scope = scope.Scope {
		if scope == want || want == nil && scope.Kind == entity.Loop {
			return scope
		}
	}
	c.errorf(at, "this must be inside the loop that it refers to")
	return nil
}

func (c *checker) exitStmt(s *syntax.ExitStmt) {
	loop := c.enclosingLoop(s, s.Loop)
	c.note(s).Entity = loop
	if s.When != nil {
		c.condition(s.When)
	}
}

func (c *checker) gotoStmt(s *syntax.GotoStmt) {
	label := c.entityName(s.Label, "a label", func(e *entity.Entity) bool { return e.Kind == entity.Label })
	c.note(s).Entity = label
	scope := c.scope
	for scope != label.Scope && (scope.Kind == entity.Loop || scope.Kind == entity.Block) {
		scope = scope.Scope
	}
	if label.Kind == entity.Label && scope != label.Scope {
		c.errorf(s, "a goto cannot leave a body")
	}
}

func (c *checker) returnStmt(s *syntax.ReturnStmt) {
	e := c.callable
	c.note(s).Entity = e
	switch {
	case e == nil:
		c.errorf(s, "a return statement must be in a subprogram or entry")
	case s.Value != nil && e.Type == nil:
		c.errorf(s.Value, "%s returns no value", quoted(e.Name))
	case s.Value != nil:
		c.expect(s.Value, e.Type)
	case e.Type != nil && !c.inExtendedReturn():
		c.errorf(s, "function %s must return a value", quoted(e.Name))
	}
}

func (c *checker) inExtendedReturn() bool {
	for scope := c.scope; scope.Kind == entity.Loop || scope.Kind == entity.Block; scope = scope.Scope {
		if _, ok := scope.Decl.(*syntax.ExtendedReturn); ok {
			return true
		}
	}
	return false
}

func (c *checker) extendedReturn(s *syntax.ExtendedReturn) {
	defer c.restore(c.place)
	e := c.callable
	c.note(s).Entity = e
	c.openBlock(s)
	c.declarations([]syntax.Decl{s.Object})
	if e == nil || e.Type == nil {
		c.errorf(s, "an extended return statement must be in a function")
	} else if t := c.note(s.Object.Names[0]).Entity.Type; !c.covers(e.Type, t) {
		c.report(s.Object.Type, WrongType, "the function returns %s", typeName(e.Type))
	}
	if s.Body != nil {
		c.sequence(s.Body)
	}
}
