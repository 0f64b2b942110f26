package parser

import (
	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/syntax"
)

// parenthesized parses an aggregate (RM 4.3) or an expression in parentheses.
func (p *parser) parenthesized() syntax.Expr {
	start, closer := p.pos, scanner.RightParen
	a := &syntax.Aggregate{Bracket: p.accept(scanner.LeftBracket)}
	if a.Bracket {
		closer = scanner.RightBracket
	} else {
		p.expect(scanner.LeftParen)
	}
	if !a.Bracket || !p.at(closer) {
		p.aggregateItems(a)
	}
	if isLone(a.Items) && a.Ancestor == nil && a.Delta == nil && p.accept(scanner.With) {
		if p.accept(scanner.Delta) {
			a.Delta = a.Items[0].Value
		} else {
			a.Ancestor = a.Items[0].Value
		}
		p.aggregateItems(a)
	}
	p.expect(closer)
	if isLone(a.Items) && a.Ancestor == nil && a.Delta == nil && !a.Bracket {
		if !isValue(a.Items[0].Value) {
			p.errorf(start, "a range or a box cannot stand in parentheses")
		}
		return finish(p, start, &syntax.Paren{X: a.Items[0].Value})
	}
	return finish(p, start, a)
}

// isLone reports whether items is one positional association.
func isLone(items []*syntax.Assoc) bool {
	return len(items) == 1 && len(items[0].Choices) == 0 && items[0].Iterator == nil && items[0].Guard == nil
}

func (p *parser) aggregateItems(a *syntax.Aggregate) {
	if a.NullRecord = p.acceptPair(scanner.Null, scanner.Record); a.NullRecord {
		a.Items = nil
	} else {
		a.Items = separated(p, scanner.Comma, (*parser).association)
	}
}

func (p *parser) association() *syntax.Assoc {
	p.enter()
	defer p.leave()
	start, a := p.pos, p.associations.New()
	switch {
	case p.at(scanner.Box), p.atEnclosed():
		a.Value = p.associationValue()
		return finish(p, start, a)
	case p.accept(scanner.For):
		a.Iterator = p.iterator()
		a.Key = p.after(scanner.Use, (*parser).expression)
	default:
		first := p.choice()
		if _, others := first.(*syntax.Others); !others && !p.atAny(scanner.Arrow, scanner.Bar) {
			a.Value = first
			if p.inModifies {
				a.Guard = p.after(scanner.When, (*parser).expression)
			}
			return finish(p, start, a)
		}
		a.Choices = []syntax.Expr{first}
		for p.accept(scanner.Bar) {
			a.Choices = append(a.Choices, p.choice())
		}
	}
	p.expect(scanner.Arrow)
	a.Value = p.associationValue()
	return finish(p, start, a)
}

func (p *parser) associationValue() syntax.Expr {
	switch {
	case !p.atEnclosed():
		return p.boxOr((*parser).choice)
	case p.at(scanner.If):
		return p.ifExpression()
	case p.at(scanner.Case):
		return p.caseExpression()
	case p.at(scanner.Declare):
		return p.declareExpression()
	}
	return p.quantifiedExpression()
}

// atEnclosed reports whether an expression starts here that is only allowed
// directly inside parentheses (RM 4.5.7, 4.5.8, 4.5.9).
func (p *parser) atEnclosed() bool {
	if p.at(scanner.For) {
		return p.peek(1) == scanner.All || p.Key(p.token(1)) == "some" && p.peek(2) == scanner.Identifier
	}
	return p.atAny(scanner.If, scanner.Case, scanner.Declare)
}

func (p *parser) ifExpression() syntax.Expr {
	p.enter()
	defer p.leave()
	start := p.next()
	e := &syntax.IfExpr{Cond: p.expression()}
	p.expect(scanner.Then)
	e.Then = p.expression()
	if p.at(scanner.Elsif) {
		e.Else = p.ifExpression()
	} else {
		e.Else = p.after(scanner.Else, (*parser).expression)
	}
	return finish(p, start, e)
}

func (p *parser) caseExpression() syntax.Expr {
	start := p.next()
	e := &syntax.CaseExpr{Selector: p.expression()}
	p.expect(scanner.Is)
	e.Alternatives = separated(p, scanner.Comma, (*parser).caseAlternative)
	return finish(p, start, e)
}

func (p *parser) caseAlternative() *syntax.Assoc {
	start := p.pos
	return finish(p, start, &syntax.Assoc{Choices: p.whenChoices(), Value: p.expression()})
}

// whenChoices parses "when Choices =>".
func (p *parser) whenChoices() []syntax.Expr {
	p.expect(scanner.When)
	choices := p.choices()
	p.expect(scanner.Arrow)
	return choices
}

func (p *parser) quantifiedExpression() syntax.Expr {
	start := p.next()
	e := &syntax.Quantified{All: p.Tokens[p.next()].Kind == scanner.All, Iterator: p.iterator()}
	p.expect(scanner.Arrow)
	e.Predicate = p.expression()
	return finish(p, start, e)
}

func (p *parser) declareExpression() syntax.Expr {
	start := p.next()
	e := &syntax.DeclareExpr{Decls: p.declarations()}
	p.expect(scanner.Begin)
	e.Body = p.expression()
	return finish(p, start, e)
}

// iterator parses what follows "for" (RM 5.5, 5.5.2).
func (p *parser) iterator() *syntax.Iterator {
	start := p.pos
	it := &syntax.Iterator{Name: p.identifier(), Subtype: p.after(scanner.Colon, (*parser).typeReference)}
	if it.Of = p.accept(scanner.Of); !it.Of {
		p.expect(scanner.In)
	}
	it.Reverse = p.accept(scanner.Reverse)
	it.Domain = p.choices()
	it.Filter = p.after(scanner.When, (*parser).expression)
	return finish(p, start, it)
}
