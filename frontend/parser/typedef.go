package parser

import (
	"slices"

	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/syntax"
)

// typeDeclaration parses a type declaration (RM 3.2.1) or a formal one (RM 12.5).
func (p *parser) typeDeclaration() syntax.Decl {
	start := p.next()
	d := &syntax.TypeDecl{Name: p.identifier()}
	if d.UnknownDiscriminants = p.acceptPair(scanner.LeftParen, scanner.Box); d.UnknownDiscriminants {
		p.expect(scanner.RightParen)
	} else {
		d.Discriminants = p.parameters()
	}
	if p.atAny(scanner.Semicolon, scanner.Or, scanner.With) {
		d.Def = finish(p, start, &syntax.IncompleteDef{})
	} else {
		p.expect(scanner.Is)
		d.Def = p.typeDefinition(d.Name)
	}
	if p.acceptPair(scanner.Or, scanner.Use) {
		d.Default = p.subtypeMark()
	}
	d.Aspects = p.closingAspects()
	return finishNamed(p, start, d.Name, d)
}

func (p *parser) typeDefinition(name *syntax.Ident) syntax.TypeDef {
	switch start := p.pos; p.kind {
	case scanner.LeftParen:
		return p.enumerationDefinition()
	case scanner.Range:
		if p.next(); p.accept(scanner.Box) {
			return finish(p, start, &syntax.IntegerDef{})
		}
		return finish(p, start, &syntax.IntegerDef{Range: p.bounds()})
	case scanner.Mod:
		return finish(p, p.next(), &syntax.ModularDef{Modulus: p.sizeOperand()})
	case scanner.Digits, scanner.Delta:
		d := &syntax.RealDef{
			Delta:  p.after(scanner.Delta, (*parser).sizeOperand),
			Digits: p.after(scanner.Digits, (*parser).sizeOperand),
		}
		if p.accept(scanner.Range) {
			d.Range = p.bounds()
		}
		return finish(p, start, d)
	case scanner.Array:
		return p.arrayDefinition()
	case scanner.Access, scanner.Not:
		return p.accessDefinition()
	}
	return p.modifiedDefinition(name)
}

// sizeOperand parses what follows "mod", "digits" or "delta".
func (p *parser) sizeOperand() syntax.Expr { return p.boxOr((*parser).expression) }

func (p *parser) enumerationDefinition() syntax.TypeDef {
	start := p.next()
	var d syntax.TypeDef = &syntax.DiscreteDef{}
	if !p.accept(scanner.Box) {
		d = &syntax.EnumDef{Literals: separated(p, scanner.Comma, (*parser).designator)}
	}
	p.expect(scanner.RightParen)
	return finish(p, start, d)
}

// modifiedDefinition parses the definitions that can start with "abstract", "limited" and the like.
func (p *parser) modifiedDefinition(name *syntax.Ident) syntax.TypeDef {
	start := p.pos
	abstract, tagged, limited := p.accept(scanner.Abstract), p.accept(scanner.Tagged), p.accept(scanner.Limited)
	synchronized, task, protected := p.acceptWord("synchronized"), p.accept(scanner.Task), p.accept(scanner.Protected)
	switch {
	case p.acceptWord("interface"):
		return finish(p, start, &syntax.InterfaceDef{
			Limited: limited, Task: task, Protected: protected, Synchronized: synchronized, Interfaces: p.progenitors(),
		})
	case task, protected:
		p.expected(`"interface"`)
	case !tagged && p.accept(scanner.New):
		d := &syntax.DerivedDef{Abstract: abstract, Limited: limited, Synchronized: synchronized}
		p.derivation(d, name)
		return finish(p, start, d)
	case p.accept(scanner.Private):
		return finish(p, start, &syntax.PrivateDef{Abstract: abstract, Tagged: tagged, Limited: limited})
	case p.atAny(scanner.Record, scanner.Null):
		return finish(p, start, &syntax.RecordDef{Abstract: abstract, Tagged: tagged, Limited: limited, Components: p.record(name)})
	case !tagged || abstract || limited:
		p.expected("a type definition")
	}
	return finish(p, start, &syntax.IncompleteDef{Tagged: tagged})
}

func (p *parser) derivation(d *syntax.DerivedDef, name *syntax.Ident) {
	d.Parent = p.subtypeIndication()
	d.Interfaces = p.progenitors()
	if p.atPair(scanner.With, scanner.Record) || p.atPair(scanner.With, scanner.Null) {
		p.next()
		d.Extension = p.record(name)
	} else {
		d.Private = p.acceptPair(scanner.With, scanner.Private)
	}
}

func (p *parser) progenitors() []syntax.Expr {
	if !p.accept(scanner.And) {
		return nil
	}
	return separated(p, scanner.And, (*parser).subtypeMark)
}

func (p *parser) record(name *syntax.Ident) *syntax.ComponentList {
	start := p.pos
	if p.acceptPair(scanner.Null, scanner.Record) {
		return finish(p, start, &syntax.ComponentList{})
	}
	p.expect(scanner.Record)
	components := p.componentList()
	p.end(p.startOf(name)-1, scanner.Record)
	p.endName(nil, name)
	return components
}

func (p *parser) componentList() *syntax.ComponentList {
	p.enter()
	defer p.leave()
	start, list := p.pos, &syntax.ComponentList{}
	for !p.atAny(scanner.End, scanner.When, scanner.Begin, scanner.EOF) {
		switch {
		case p.at(scanner.Pragma):
			list.Items = append(list.Items, p.pragma())
		case list.Variant != nil:
			p.skipStray(`"end" after the variant part`)
		case p.accept(scanner.Null):
			p.semicolon()
		case p.at(scanner.Case):
			p.variantPart(list)
		case p.at(scanner.For):
			list.Items = append(list.Items, p.representationClause())
		case p.at(scanner.Identifier), p.peek(1) == scanner.Colon:
			list.Items = append(list.Items, p.component())
		default:
			p.skipStray("a component")
		}
	}
	if p.pos == start {
		p.expected(`a component or "null"`)
	}
	return finish(p, start, list)
}

func (p *parser) component() syntax.Decl {
	start := p.pos
	d := &syntax.ComponentDecl{Names: p.declaredNames()}
	d.Aliased = p.accept(scanner.Aliased)
	d.Type = p.typeReference()
	d.Default = p.after(scanner.Assign, (*parser).expression)
	d.Aspects = p.closingAspects()
	return finish(p, start, d)
}

func (p *parser) variantPart(list *syntax.ComponentList) {
	start := p.next()
	part := &syntax.VariantPart{Discriminant: p.identifier()}
	p.expect(scanner.Is)
	for p.at(scanner.Pragma) {
		list.Items = append(list.Items, p.pragma())
	}
	for ok := true; ok; ok = p.at(scanner.When) {
		when := p.pos
		variant := &syntax.Variant{Choices: p.whenChoices(), Components: p.componentList()}
		part.Variants = append(part.Variants, finish(p, when, variant))
	}
	p.end(start, scanner.Case)
	p.semicolon()
	list.Variant = finish(p, start, part)
}

func (p *parser) arrayDefinition() *syntax.ArrayDef {
	start := p.next()
	p.expect(scanner.LeftParen)
	d := &syntax.ArrayDef{Indexes: separated(p, scanner.Comma, (*parser).discreteRange)}
	d.Unconstrained = isOpenIndex(d.Indexes[0])
	if i := slices.IndexFunc(d.Indexes, func(e syntax.Expr) bool { return isOpenIndex(e) != d.Unconstrained }); i >= 0 {
		p.errorf(p.startOf(d.Indexes[i]), "the indexes of an array must be all constrained or all unconstrained")
	}
	p.expect(scanner.RightParen)
	p.expect(scanner.Of)
	d.Aliased = p.accept(scanner.Aliased)
	d.Component = p.typeReference()
	return finish(p, start, d)
}

// isOpenIndex reports whether an index is "T range <>" or "T range Low .. <>".
func isOpenIndex(index syntax.Expr) bool {
	s, ok := index.(*syntax.SubtypeIndication)
	if !ok {
		return false
	}
	bound := s.Range
	if r, ok := bound.(*syntax.Range); ok {
		bound = r.High
	}
	_, open := bound.(*syntax.Box)
	return open
}

func (p *parser) accessDefinition() *syntax.AccessDef {
	p.enter()
	defer p.leave()
	start := p.pos
	d := &syntax.AccessDef{NotNull: p.acceptPair(scanner.Not, scanner.Null)}
	p.expect(scanner.Access)
	d.Protected = p.accept(scanner.Protected)
	if d.Protected || p.atAny(scanner.Procedure, scanner.Function) {
		d.Profile = p.profile(p.subprogramKind())
	} else {
		d.All, d.Constant = p.accept(scanner.All), p.accept(scanner.Constant)
		d.Designated = p.subtypeIndication()
	}
	return finish(p, start, d)
}

// typeReference parses a subtype indication or an anonymous access type.
func (p *parser) typeReference() syntax.Expr {
	if p.at(scanner.Access) || p.at(scanner.Not) && p.peek(2) == scanner.Access {
		return p.accessDefinition()
	}
	return p.subtypeIndication()
}

// subtypeIndication parses a subtype indication (RM 3.2.2).
func (p *parser) subtypeIndication() syntax.Expr {
	start := p.pos
	notNull, mark := p.acceptPair(scanner.Not, scanner.Null), p.subtypeMark()
	if !notNull && !p.atAny(scanner.Delta, scanner.Digits, scanner.Range, scanner.LeftParen) {
		return mark
	}
	return finish(p, start, &syntax.SubtypeIndication{
		NotNull:   notNull,
		Mark:      mark,
		Composite: p.arguments(),
		Delta:     p.after(scanner.Delta, (*parser).simpleExpression),
		Digits:    p.after(scanner.Digits, (*parser).simpleExpression),
		Range:     p.after(scanner.Range, (*parser).rangeConstraint),
	})
}
