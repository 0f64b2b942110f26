package parser

import (
	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/syntax"
)

func (p *parser) beginSequence() *syntax.Sequence {
	p.expect(scanner.Begin)
	return p.sequence()
}

// sequence parses a handled sequence of statements (RM 11.2).
func (p *parser) sequence() *syntax.Sequence {
	start := p.pos
	s := &syntax.Sequence{Stmts: p.statements()}
	if p.accept(scanner.Exception) {
		p.skipPragmas()
		for ok := true; ok; ok = p.at(scanner.When) {
			s.Handlers = append(s.Handlers, p.handler())
		}
	}
	if p.passIf(p.atFinally(), 1) {
		s.Finally = p.statements()
	}
	return finish(p, start, s)
}

func (p *parser) atFinally() bool {
	next := p.peek(1)
	return p.atWord("finally") && (next == scanner.Identifier || next == scanner.LeftLabel || next.IsReserved())
}

func (p *parser) handler() *syntax.Handler {
	start, h := p.pos, &syntax.Handler{}
	p.expect(scanner.When)
	if p.peek(1) == scanner.Colon {
		h.Parameter = p.identifier()
		p.expect(scanner.Colon)
	}
	h.Choices = p.choices()
	p.expect(scanner.Arrow)
	h.Stmts = p.statements()
	return finish(p, start, h)
}

// statements parses a sequence of statements (RM 5.1).
func (p *parser) statements() []syntax.Stmt {
	p.enter()
	defer p.leave()
	var list []syntax.Stmt
	for !p.atSequenceEnd() {
		if s := p.statement(); s != nil {
			list = append(list, s)
		} else {
			p.skipStray("a statement")
		}
	}
	if len(list) == 0 {
		p.expected(`a statement (write "null;" for none)`)
	}
	return list
}

func (p *parser) atSequenceEnd() bool {
	switch p.kind {
	case scanner.End, scanner.Else, scanner.Elsif, scanner.When, scanner.Exception, scanner.Or, scanner.EOF:
		return true
	}
	return p.atPair(scanner.Then, scanner.Abort) || p.atFinally()
}

// statement returns nil, having read nothing, if no statement starts here.
func (p *parser) statement() syntax.Stmt {
	start := p.pos
	switch {
	case p.at(scanner.Pragma):
		return p.pragma()
	case p.accept(scanner.LeftLabel):
		label := &syntax.Label{Name: p.identifier()}
		p.expect(scanner.RightLabel)
		return finish(p, start, label)
	case p.atLocalObject():
		return finish(p, start, &syntax.DeclStmt{Decl: p.objectDeclaration()})
	case p.at(scanner.Identifier) && p.peek(1) != scanner.Colon && !p.atContinue() && !p.atOverriding():
		return p.assignmentOrCall()
	}
	if s := p.keywordStatement(); s != nil {
		p.semicolon()
		return finish(p, start, s)
	}
	if d := p.declaration(); d != nil {
		return finish(p, start, &syntax.DeclStmt{Decl: d})
	}
	return nil
}

// atLocalObject reports whether an object is declared here, as GNAT allows among statements.
func (p *parser) atLocalObject() bool {
	if !p.atPair(scanner.Identifier, scanner.Colon) {
		return p.atPair(scanner.Identifier, scanner.Comma) || p.atPair(scanner.Identifier, scanner.Renames)
	}
	switch p.peek(2) {
	case scanner.Loop, scanner.While, scanner.For, scanner.Declare, scanner.Begin:
		return false
	}
	return true
}

// atContinue reports whether GNAT's continue statement starts here. The word
// is not reserved, so on its own it counts only where extensions are allowed.
func (p *parser) atContinue() bool {
	if p.loops == 0 || !p.atWord("continue") {
		return false
	}
	next := p.peek(1)
	return next == scanner.When || next == scanner.Identifier || next == scanner.Semicolon && p.extensions && !p.declaresContinue
}

func (p *parser) assignmentOrCall() syntax.Stmt {
	start := p.pos
	name := p.name()
	focus := p.pos
	if p.at(scanner.Equal) {
		p.errorf(focus, `an assignment is written ":="`)
	} else if !p.at(scanner.Assign) {
		p.semicolon()
		return finish(p, start, &syntax.CallStmt{Call: name})
	}
	p.next()
	s := &syntax.AssignStmt{Target: name, Value: p.expression()}
	p.semicolon()
	return finishAt(p, start, focus, s)
}

// keywordStatement parses a statement up to its semicolon, or returns nil.
func (p *parser) keywordStatement() syntax.Stmt {
	switch start := p.pos; p.kind {
	case scanner.Null:
		p.next()
		return &syntax.NullStmt{}
	case scanner.If:
		return p.ifStatement()
	case scanner.Case:
		return p.caseStatement()
	case scanner.For, scanner.While, scanner.Loop, scanner.Declare, scanner.Begin:
		if next := p.peek(2); p.at(scanner.For) && (next == scanner.Use || next == scanner.Tick) {
			return nil
		}
		return p.loopOrBlock(start, nil)
	case scanner.Identifier:
		if p.peek(1) == scanner.Colon {
			name := p.identifier()
			p.next()
			return p.loopOrBlock(start, name)
		}
		if p.atContinue() {
			return p.exitStatement()
		}
	case scanner.Exit:
		return p.exitStatement()
	case scanner.Goto:
		p.next()
		return p.conditional(start, &syntax.GotoStmt{Label: p.dottedName()})
	case scanner.Return:
		return p.returnStatement()
	case scanner.Raise:
		return p.raiseStatement()
	}
	return p.taskingStatement()
}

func (p *parser) ifStatement() syntax.Stmt {
	start, s := p.pos, &syntax.IfStmt{}
	for ok := true; ok; ok = p.at(scanner.Elsif) {
		first := p.next()
		arm := &syntax.IfArm{Cond: p.expression()}
		p.expect(scanner.Then)
		arm.Stmts = p.statements()
		s.Arms = append(s.Arms, finish(p, first, arm))
	}
	if p.accept(scanner.Else) {
		s.Else = p.statements()
	}
	p.end(start, scanner.If)
	return s
}

func (p *parser) caseStatement() syntax.Stmt {
	start := p.next()
	s := &syntax.CaseStmt{Selector: p.expression()}
	p.expect(scanner.Is)
	p.skipPragmas()
	for ok := true; ok; ok = p.at(scanner.When) {
		when := p.pos
		s.Arms = append(s.Arms, finish(p, when, &syntax.CaseArm{Choices: p.whenChoices(), Stmts: p.statements()}))
	}
	p.end(start, scanner.Case)
	return s
}

func (p *parser) loopOrBlock(start int, name *syntax.Ident) syntax.Stmt {
	var s syntax.Stmt
	if p.atAny(scanner.Declare, scanner.Begin) {
		s = p.block(name)
	} else {
		s = p.loop(start, name)
	}
	if name != nil && !p.endName(nil, name) {
		p.expected(`"` + name.Name + `" after "end"`)
	}
	return s
}

func (p *parser) block(name *syntax.Ident) syntax.Stmt {
	s := &syntax.BlockStmt{Name: name}
	if p.accept(scanner.Declare) {
		s.Decls = p.declarations()
	}
	s.Body = p.beginSequence()
	p.expect(scanner.End)
	return s
}

func (p *parser) loop(start int, name *syntax.Ident) syntax.Stmt {
	s := &syntax.LoopStmt{Name: name}
	if p.accept(scanner.For) {
		s.Iterator = p.iterator()
	} else {
		s.While = p.after(scanner.While, (*parser).expression)
	}
	p.expect(scanner.Loop)
	p.loops++
	s.Stmts = p.statements()
	p.loops--
	p.end(start, scanner.Loop)
	return s
}

func (p *parser) exitStatement() syntax.Stmt {
	s := &syntax.ExitStmt{Continue: p.Tokens[p.next()].Kind != scanner.Exit}
	if p.at(scanner.Identifier) {
		s.Loop = p.dottedName()
	}
	s.When = p.after(scanner.When, (*parser).expression)
	return s
}

func (p *parser) returnStatement() syntax.Stmt {
	start := p.next()
	if p.atPair(scanner.Identifier, scanner.Colon) {
		return p.extendedReturn(start)
	}
	s := &syntax.ReturnStmt{}
	if !p.atAny(scanner.Semicolon, scanner.When, scanner.End) {
		s.Value = p.expression()
	}
	return p.conditional(start, s)
}

func (p *parser) extendedReturn(start int) syntax.Stmt {
	first := p.pos
	object := &syntax.ObjectDecl{Names: p.declaredNames()}
	object.Aliased, object.Constant = p.accept(scanner.Aliased), p.accept(scanner.Constant)
	object.Type = p.typeReference()
	object.Init = p.after(scanner.Assign, (*parser).expression)
	object.Aspects = p.aspects()
	s := &syntax.ExtendedReturn{Object: finish(p, first, object)}
	if p.accept(scanner.Do) {
		s.Body = p.sequence()
		p.end(start, scanner.Return)
	}
	return s
}

func (p *parser) raiseStatement() syntax.Stmt {
	start, s := p.next(), &syntax.RaiseStmt{}
	if p.at(scanner.Identifier) {
		s.Exception = p.subtypeMark()
		s.Message = p.after(scanner.With, (*parser).expression)
	}
	return p.conditional(start, s)
}

// conditional parses the "when" that GNAT allows after a return, goto or raise
// statement, as the if statement that it stands for.
func (p *parser) conditional(start int, s syntax.Stmt) syntax.Stmt {
	if !p.at(scanner.When) || p.token(0).Line != p.token(-1).Line && !p.extensions {
		return s
	}
	arm := &syntax.IfArm{Stmts: []syntax.Stmt{finish(p, start, s)}}
	arm.Cond = p.after(scanner.When, (*parser).expression)
	return &syntax.IfStmt{Arms: []*syntax.IfArm{finish(p, start, arm)}}
}
