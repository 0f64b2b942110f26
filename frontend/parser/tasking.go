package parser

import (
	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/syntax"
)

// taskingStatement parses a statement of RM 9 up to its semicolon, or returns nil.
func (p *parser) taskingStatement() syntax.Stmt {
	switch {
	case p.accept(scanner.Delay):
		return &syntax.DelayStmt{Until: p.accept(scanner.Until), Time: p.expression()}
	case p.accept(scanner.Requeue):
		return &syntax.RequeueStmt{Entry: p.name(), WithAbort: p.acceptPair(scanner.With, scanner.Abort)}
	case p.accept(scanner.Abort):
		return &syntax.AbortStmt{Tasks: separated(p, scanner.Comma, (*parser).name)}
	case p.accept(scanner.Accept):
		return p.acceptStatement()
	case p.at(scanner.Select):
		return p.selectStatement()
	}
	return nil
}

func (p *parser) acceptStatement() syntax.Stmt {
	s := &syntax.AcceptStmt{Entry: p.identifier()}
	_, s.Index = p.entryFamily()
	s.Params = p.parameters()
	if p.accept(scanner.Do) {
		s.Body = p.sequence()
		p.expect(scanner.End)
		p.endName(nil, s.Entry)
	}
	return s
}

func (p *parser) selectStatement() syntax.Stmt {
	start := p.next()
	s := &syntax.SelectStmt{Arms: separated(p, scanner.Or, (*parser).selectArm)}
	if p.accept(scanner.Else) {
		s.Else = p.statements()
	} else if p.acceptPair(scanner.Then, scanner.Abort) {
		s.Abortable = p.statements()
	}
	p.end(start, scanner.Select)
	return s
}

func (p *parser) selectArm() *syntax.SelectArm {
	p.skipPragmas()
	start := p.pos
	arm := &syntax.SelectArm{Guard: p.after(scanner.When, (*parser).expression)}
	if arm.Guard != nil {
		p.expect(scanner.Arrow)
	}
	if arm.Terminate = p.accept(scanner.Terminate); arm.Terminate {
		p.semicolon()
		p.skipPragmas()
	} else {
		arm.Stmts = p.statements()
	}
	return finish(p, start, arm)
}
