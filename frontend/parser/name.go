package parser

import (
	"slices"

	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/syntax"
)

// missingName stands for an identifier that a syntax error left out.
const missingName = "<missing>"

func (p *parser) identifier() *syntax.Ident {
	t := p.token(0)
	if t.Kind == scanner.Identifier {
		id := p.idents.New()
		id.Name, id.Key = p.Text(t), p.Key(t)
		return finish(p, p.next(), id)
	}
	start := p.pos
	if t.Kind.IsReserved() && slices.Contains(followsName, p.peek(1)) {
		p.errorf(start, "the reserved word %q cannot be used as a name", t.Kind)
		p.next()
	} else {
		p.expected("an identifier")
	}
	return finish(p, start, &syntax.Ident{Name: missingName, Key: missingName})
}

var followsName = []scanner.Kind{scanner.Colon, scanner.Comma, scanner.Is, scanner.RightParen, scanner.Semicolon}

func (p *parser) identifiers() []*syntax.Ident {
	return separated(p, scanner.Comma, (*parser).identifier)
}

var operatorSymbols = []string{
	"and", "or", "xor", "=", "/=", "<", "<=", ">", ">=", "+", "-", "&", "*", "/", "mod", "rem", "**", "abs", "not",
}

// designator parses an identifier, an operator symbol or a character literal.
func (p *parser) designator() *syntax.Ident {
	switch text := p.Text(p.token(0)); p.kind {
	case scanner.String:
		return p.operatorSymbol(p.next())
	case scanner.Character:
		return finish(p, p.next(), &syntax.Ident{Name: "'" + text + "'", Key: "'" + text + "'"})
	}
	return p.identifier()
}

// operatorSymbol makes a name of the string literal at pos, which has been passed.
func (p *parser) operatorSymbol(pos int) *syntax.Ident {
	text := p.Text(p.Tokens[pos])
	if !slices.Contains(operatorSymbols, syntax.Fold(text)) {
		p.errorf(pos, "%q is not an operator", text)
	}
	name := `"` + text + `"`
	id := finish(p, pos, &syntax.Ident{Name: name, Key: syntax.Fold(name)})
	p.extents[id.ID].last = int32(pos)
	return id
}

func (p *parser) dottedName() syntax.Expr {
	start := p.pos
	var name syntax.Expr = p.designator()
	for length := 0; p.accept(scanner.Dot); length++ {
		p.limit(length)
		name = finish(p, start, &syntax.Selected{Prefix: name, Selector: p.designator()})
	}
	return name
}

// unitName parses a defining name, which for a child unit starts with its parent's.
func (p *parser) unitName() (parent syntax.Expr, name *syntax.Ident) {
	full := p.dottedName()
	if child, ok := full.(*syntax.Selected); ok {
		return child.Prefix, child.Selector
	}
	return nil, full.(*syntax.Ident)
}

// subtypeMark parses a name that stops before any parenthesis.
func (p *parser) subtypeMark() syntax.Expr {
	start := p.pos
	mark := p.dottedName()
	for length := 0; p.atPair(scanner.Tick, scanner.Identifier); length++ {
		p.next()
		p.limit(length)
		mark = finish(p, start, &syntax.Attribute{Prefix: mark, Name: p.identifier()})
	}
	return mark
}

// name parses a name (RM 4.1).
func (p *parser) name() syntax.Expr {
	start := p.pos
	switch p.kind {
	case scanner.AtSign:
		return p.suffixes(start, finish(p, p.next(), &syntax.TargetName{}))
	case scanner.Character:
		return p.primary()
	}
	return p.suffixes(start, p.designator())
}

func (p *parser) suffixes(start int, name syntax.Expr) syntax.Expr {
	for length := 0; ; length++ {
		p.limit(length)
		switch {
		case p.acceptPair(scanner.Dot, scanner.All):
			name = finish(p, start, &syntax.Deref{Prefix: name})
		case p.accept(scanner.Dot):
			name = finish(p, start, &syntax.Selected{Prefix: name, Selector: p.designator()})
		case p.at(scanner.LeftParen):
			name = finish(p, start, &syntax.Apply{Prefix: name, Args: p.arguments()})
		case !p.accept(scanner.Tick):
			return name
		case p.atAny(scanner.LeftParen, scanner.LeftBracket):
			name = finish(p, start, &syntax.Qualified{Mark: name, Operand: p.parenthesized()})
		default:
			name = finish(p, start, &syntax.Attribute{Prefix: name, Name: p.identifier()})
		}
	}
}

// arguments parses associations in parentheses, or returns nil if there are none.
func (p *parser) arguments() []*syntax.Assoc {
	if !p.accept(scanner.LeftParen) {
		return nil
	}
	args := separated(p, scanner.Comma, (*parser).association)
	p.expect(scanner.RightParen)
	return args
}
