package parser

import (
	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/syntax"
)

func (p *parser) atOverriding() bool {
	if p.at(scanner.Not) {
		return p.Key(p.token(1)) == "overriding"
	}
	next := p.peek(1)
	return p.atWord("overriding") && (next == scanner.Procedure || next == scanner.Function || next == scanner.Entry)
}

// subprogram parses anything that starts with the specification of a subprogram or entry.
func (p *parser) subprogram() syntax.Decl {
	start := p.pos
	spec := p.specification()
	var d syntax.Decl
	switch {
	case p.accept(scanner.Renames):
		d = &syntax.SubprogramRenaming{Spec: spec, Renamed: p.name(), Aspects: p.closingAspects()}
	case p.acceptPair(scanner.Is, scanner.New):
		if len(spec.Profile.Params) > 0 || spec.Profile.Result != nil {
			p.errorf(p.startOf(spec.Profile), "an instantiation takes its profile from the generic")
		}
		d = p.instantiation(&syntax.Instantiation{
			Kind: spec.Kind, Overriding: spec.Overriding, NotOverriding: spec.NotOverriding, Parent: spec.Parent, Name: spec.Name,
		})
	case p.acceptPair(scanner.Is, scanner.Separate):
		d = &syntax.BodyStub{Kind: spec.Kind, Spec: spec, Aspects: p.closingAspects()}
	case p.acceptPair(scanner.Is, scanner.Abstract):
		d = &syntax.SubprogramDecl{Spec: spec, Abstract: true, Aspects: p.closingAspects()}
	case spec.Kind == syntax.Procedure && p.acceptPair(scanner.Is, scanner.Null):
		d = &syntax.SubprogramDecl{Spec: spec, Null: true, Aspects: p.closingAspects()}
	case spec.Kind == syntax.Function && (p.atPair(scanner.Is, scanner.LeftParen) || p.atPair(scanner.Is, scanner.LeftBracket)):
		p.next()
		d = &syntax.SubprogramDecl{Spec: spec, Expression: p.parenthesized(), Aspects: p.closingAspects()}
	default:
		d = p.declarationOrBody(spec)
	}
	return finishNamed(p, start, spec.Name, d)
}

func (p *parser) declarationOrBody(spec *syntax.SubprogramSpec) syntax.Decl {
	aspects := p.aspects()
	if !p.atAny(scanner.Is, scanner.When, scanner.Begin) {
		p.semicolon()
		return &syntax.SubprogramDecl{Spec: spec, Aspects: aspects}
	}
	body := &syntax.SubprogramBody{Spec: spec, Aspects: aspects}
	if spec.Kind == syntax.Entry {
		p.expect(scanner.When)
		body.Barrier = p.expression()
	}
	p.expect(scanner.Is)
	if p.atAny(scanner.LeftParen, scanner.Null, scanner.Abstract, scanner.Separate, scanner.New) && len(aspects) > 0 {
		p.errorf(p.startOf(aspects[0]), `the aspects of this declaration belong at its end, just before the ";"`)
		p.semicolon()
		return &syntax.SubprogramDecl{Spec: spec, Aspects: aspects}
	}
	body.Decls = p.declarations()
	body.Body = p.beginSequence()
	body.NamedEnd = p.endUnit(spec.Parent, spec.Name)
	return body
}

// endUnit parses "end Name;" and reports whether the name is there.
func (p *parser) endUnit(parent syntax.Expr, name *syntax.Ident) bool {
	if !p.accept(scanner.End) {
		p.expected(`"end ` + name.Name + `"`)
	}
	named := p.endName(parent, name)
	p.semicolon()
	return named
}

func (p *parser) specification() *syntax.SubprogramSpec {
	start, spec := p.pos, &syntax.SubprogramSpec{}
	if p.atOverriding() {
		spec.NotOverriding = p.accept(scanner.Not)
		spec.Overriding = !spec.NotOverriding
		p.next()
	}
	if p.accept(scanner.Entry) {
		spec.Kind, spec.Name = syntax.Entry, p.identifier()
		spec.FamilyIndex, spec.Family = p.entryFamily()
	} else {
		spec.Kind = p.subprogramKind()
		spec.Parent, spec.Name = p.unitName()
	}
	p.declaresContinue = p.declaresContinue || spec.Name.Key == "continue"
	if p.atPair(scanner.Is, scanner.New) {
		spec.Profile = finish(p, p.pos, &syntax.Profile{})
	} else {
		spec.Profile = p.profile(spec.Kind)
	}
	return finishNamed(p, start, spec.Name, spec)
}

func (p *parser) subprogramKind() syntax.UnitKind {
	if p.accept(scanner.Function) {
		return syntax.Function
	}
	if !p.accept(scanner.Procedure) {
		p.expected(`"procedure" or "function"`)
	}
	return syntax.Procedure
}

// entryFamily parses the parenthesis after an entry's name, unless it holds parameters.
func (p *parser) entryFamily() (index *syntax.Ident, family syntax.Expr) {
	if next := p.peek(2); next == scanner.Colon || next == scanner.Comma || !p.accept(scanner.LeftParen) {
		return nil, nil
	}
	if p.accept(scanner.For) {
		index = p.identifier()
		p.expect(scanner.In)
	}
	family = p.choice()
	p.expect(scanner.RightParen)
	return index, family
}

func (p *parser) profile(kind syntax.UnitKind) *syntax.Profile {
	start := p.pos
	profile := &syntax.Profile{Params: p.parameters()}
	if kind == syntax.Function {
		p.expect(scanner.Return)
		profile.Result = p.unconstrainedReference()
	} else if p.at(scanner.Return) && p.peek(1) == scanner.Identifier && p.peek(2) == scanner.Is {
		p.errorf(p.pos, "only a function can return a value")
		p.seek(p.pos + 2)
	}
	return finish(p, start, profile)
}

// parameters parses a formal part or a discriminant part, if there is one.
func (p *parser) parameters() []*syntax.Param {
	if !p.accept(scanner.LeftParen) {
		return nil
	}
	params := separated(p, scanner.Semicolon, (*parser).parameter)
	p.expect(scanner.RightParen)
	return params
}

func (p *parser) parameter() *syntax.Param {
	start := p.pos
	d := &syntax.Param{Names: p.declaredNames(), Aliased: p.accept(scanner.Aliased)}
	switch in := p.accept(scanner.In); {
	case !p.accept(scanner.Out):
	case in:
		d.Mode = syntax.InOut
	default:
		d.Mode = syntax.Out
	}
	d.Type = p.unconstrainedReference()
	d.Default = p.after(scanner.Assign, (*parser).expression)
	d.Aspects = p.aspects()
	return finish(p, start, d)
}

// unconstrainedReference parses the type of a parameter or result (RM 6.1).
func (p *parser) unconstrainedReference() syntax.Expr {
	t := p.typeReference()
	if s, ok := t.(*syntax.SubtypeIndication); ok && (s.Composite != nil || s.Range != nil || s.Digits != nil || s.Delta != nil) {
		p.errorf(p.startOf(t), "a constraint is not allowed here; declare a subtype")
	}
	return t
}
