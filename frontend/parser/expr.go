package parser

import (
	"unicode/utf8"

	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/syntax"
)

// expression parses an expression (RM 4.4).
func (p *parser) expression() syntax.Expr {
	p.enter()
	defer p.leave()
	start := p.pos
	x := p.relation()
	for first := syntax.Op(""); ; {
		at, op := p.pos, p.logicalOperator()
		switch {
		case op == "":
			return x
		case first == "":
			first = op
		case op != first:
			p.errorf(at, "%q and %q cannot be mixed without parentheses", first, op)
		}
		x = finishAt(p, start, at, &syntax.Binary{Op: op, X: x, Y: p.relation()})
	}
}

func (p *parser) logicalOperator() syntax.Op {
	switch {
	case p.acceptPair(scanner.And, scanner.Then):
		return "and then"
	case p.acceptPair(scanner.Or, scanner.Else):
		return "or else"
	case p.atAny(scanner.And, scanner.Or, scanner.Xor):
		return p.operator()
	}
	return ""
}

func (p *parser) operator() syntax.Op { return syntax.Op(p.Tokens[p.next()].Kind.String()) }

// binary parses an operator and its right operand.
func (p *parser) binary(start int, x syntax.Expr, operand func(*parser) syntax.Expr) syntax.Expr {
	at := p.pos
	return finishAt(p, start, at, &syntax.Binary{Op: p.operator(), X: x, Y: operand(p)})
}

func (p *parser) unary(operand func(*parser) syntax.Expr) syntax.Expr {
	start := p.pos
	return finish(p, start, &syntax.Unary{Op: p.operator(), X: operand(p)})
}

func (p *parser) relation() syntax.Expr {
	start := p.pos
	if p.accept(scanner.Raise) {
		return finish(p, start, &syntax.RaiseExpr{
			Exception: p.dottedName(),
			Message:   p.after(scanner.With, (*parser).simpleExpression),
		})
	}
	x := p.simpleExpression()
	switch at := p.pos; p.kind {
	case scanner.Equal, scanner.NotEqual, scanner.Less, scanner.LessEqual, scanner.Greater, scanner.GreaterEqual:
		return p.binary(start, x, (*parser).simpleExpression)
	case scanner.In, scanner.Not:
		if not := p.acceptPair(scanner.Not, scanner.In); not || p.accept(scanner.In) {
			choices := separated(p, scanner.Bar, (*parser).discreteRange)
			return finishAt(p, start, at, &syntax.Membership{X: x, Not: not, Choices: choices})
		}
	}
	return x
}

func (p *parser) simpleExpression() syntax.Expr {
	start := p.pos
	var x syntax.Expr
	if p.atAny(scanner.Plus, scanner.Minus) {
		x = p.unary((*parser).term)
	} else {
		x = p.term()
	}
	for p.atAny(scanner.Plus, scanner.Minus, scanner.Ampersand) {
		x = p.binary(start, x, (*parser).term)
	}
	return x
}

func (p *parser) term() syntax.Expr {
	start := p.pos
	x := p.factor()
	for p.atAny(scanner.Star, scanner.Slash, scanner.Mod, scanner.Rem) {
		x = p.binary(start, x, (*parser).factor)
	}
	return x
}

func (p *parser) factor() syntax.Expr {
	if p.atAny(scanner.Abs, scanner.Not) {
		return p.unary((*parser).primary)
	}
	start := p.pos
	x := p.primary()
	if p.at(scanner.Power) {
		return p.binary(start, x, (*parser).primary)
	}
	return x
}

func (p *parser) primary() syntax.Expr {
	start := p.pos
	switch t := p.token(0); t.Kind {
	case scanner.Identifier, scanner.AtSign:
		return p.name()
	case scanner.Integer, scanner.Real:
		return finish(p, p.next(), &syntax.NumberLit{Text: p.Text(t), Real: t.Kind == scanner.Real})
	case scanner.String:
		if next := p.peek(1); next == scanner.LeftParen || next == scanner.Tick || next == scanner.Dot {
			return p.name()
		}
		return finish(p, p.next(), &syntax.StringLit{Value: p.Text(t)})
	case scanner.Character:
		r, _ := utf8.DecodeRuneInString(p.Text(t))
		return finish(p, p.next(), &syntax.CharLit{Value: r})
	case scanner.Null:
		return finish(p, p.next(), &syntax.NullLit{})
	case scanner.LeftParen, scanner.LeftBracket:
		x := p.parenthesized()
		if p.at(scanner.Tick) { // a reduction (RM 4.5.10)
			return p.suffixes(start, x)
		}
		return x
	case scanner.New:
		return p.allocator()
	case scanner.Plus, scanner.Minus, scanner.Abs, scanner.Not, scanner.If, scanner.Case, scanner.For, scanner.Raise:
		p.errorf(start, "an expression that starts with %q needs parentheses here", t.Kind)
	default:
		p.expected("an expression")
	}
	return finish(p, start, &syntax.BadExpr{})
}

func (p *parser) allocator() syntax.Expr {
	p.enter()
	defer p.leave()
	start, a := p.next(), &syntax.Allocator{}
	if p.accept(scanner.LeftParen) {
		a.Subpool = p.name()
		p.expect(scanner.RightParen)
	}
	subject := p.pos
	if a.Subject = p.subtypeIndication(); p.accept(scanner.Tick) {
		a.Subject = finish(p, subject, &syntax.Qualified{Mark: a.Subject, Operand: p.parenthesized()})
	}
	return finish(p, start, a)
}

// discreteRange parses a simple expression, a range, or a subtype mark with a range constraint.
func (p *parser) discreteRange() syntax.Expr {
	start := p.pos
	return p.rangeFrom(start, p.simpleExpression())
}

// choice is discreteRange with any expression, or "others".
func (p *parser) choice() syntax.Expr {
	start := p.pos
	if p.accept(scanner.Others) {
		return finish(p, start, &syntax.Others{})
	}
	return p.rangeFrom(start, p.expression())
}

func (p *parser) choices() []syntax.Expr { return separated(p, scanner.Bar, (*parser).choice) }

func (p *parser) rangeFrom(start int, x syntax.Expr) syntax.Expr {
	if p.accept(scanner.Range) {
		return finish(p, start, &syntax.SubtypeIndication{Mark: x, Range: p.rangeConstraint()})
	}
	return p.boundsFrom(start, x)
}

func (p *parser) boundsFrom(start int, low syntax.Expr) syntax.Expr {
	if p.accept(scanner.DotDot) {
		return finish(p, start, &syntax.Range{Low: low, High: p.boxOr((*parser).simpleExpression)})
	}
	return low
}

// rangeConstraint parses what follows "range".
func (p *parser) rangeConstraint() syntax.Expr {
	start := p.pos
	r := p.boundsFrom(start, p.boxOr((*parser).simpleExpression))
	if isValue(r) {
		p.expected(`".."`)
	}
	return r
}

// isValue reports whether e is neither a range nor a box.
func isValue(e syntax.Expr) bool {
	if call, ok := e.(*syntax.Apply); ok {
		e = call.Prefix
	}
	switch e := e.(type) {
	case *syntax.Range, *syntax.SubtypeIndication, *syntax.Box:
		return false
	case *syntax.Attribute:
		return e.Name.Key != "range"
	}
	return true
}

// bounds parses Low .. High.
func (p *parser) bounds() *syntax.Range {
	start := p.pos
	low := p.simpleExpression()
	p.expect(scanner.DotDot)
	return finish(p, start, &syntax.Range{Low: low, High: p.simpleExpression()})
}

func (p *parser) boxOr(parse func(*parser) syntax.Expr) syntax.Expr {
	if p.at(scanner.Box) {
		return finish(p, p.next(), &syntax.Box{})
	}
	return parse(p)
}
