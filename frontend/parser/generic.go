package parser

import (
	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/syntax"
)

// genericUnit parses a generic declaration (RM 12.1) or renaming (RM 8.5.5).
func (p *parser) genericUnit() syntax.Decl {
	start := p.next()
	if p.atGenericRenaming() {
		d := &syntax.UnitRenaming{Kind: syntax.Package, Generic: true}
		if !p.accept(scanner.Package) {
			d.Kind = p.subprogramKind()
		}
		d.Parent, d.Name = p.unitName()
		p.expect(scanner.Renames)
		return finishNamed(p, start, d.Name, p.unitRenaming(d))
	}
	d := &syntax.GenericDecl{Formals: p.genericFormals()}
	item := p.pos
	if p.accept(scanner.Package) {
		parent, name := p.unitName()
		d.Item = finishNamed(p, item, name, p.packageSpecification(parent, name))
	} else {
		spec := p.specification()
		d.Item = finishNamed(p, item, spec.Name, &syntax.SubprogramDecl{Spec: spec, Aspects: p.closingAspects()})
	}
	return finishNamed(p, start, syntax.DefiningName(d.Item), d)
}

func (p *parser) atGenericRenaming() bool {
	name := 1
	for p.peek(name+1) == scanner.Dot {
		name += 2
	}
	return p.atAny(scanner.Package, scanner.Procedure, scanner.Function) && p.peek(name+1) == scanner.Renames
}

func (p *parser) genericFormals() []syntax.Decl {
	var formals []syntax.Decl
	for !p.atAny(scanner.Package, scanner.Procedure, scanner.Function, scanner.EOF) {
		switch {
		case p.atAny(scanner.Type, scanner.Use, scanner.Pragma):
			formals = append(formals, p.declaration())
		case p.atPair(scanner.With, scanner.Package):
			formals = append(formals, p.formalPackage())
		case p.at(scanner.With):
			formals = append(formals, p.formalSubprogram())
		case p.at(scanner.Identifier):
			formals = append(formals, p.parameter())
			p.semicolon()
		default:
			p.skipStray("a generic formal parameter")
		}
	}
	return formals
}

func (p *parser) formalPackage() syntax.Decl {
	start := p.next()
	p.next()
	d := &syntax.Instantiation{Kind: syntax.Package, Formal: true, Name: p.identifier()}
	p.expect(scanner.Is)
	p.expect(scanner.New)
	return finishNamed(p, start, d.Name, p.instantiation(d))
}

func (p *parser) formalSubprogram() syntax.Decl {
	start := p.next()
	d := &syntax.SubprogramDecl{Formal: true, Spec: p.specification()}
	if p.accept(scanner.Is) {
		switch d.Abstract = p.accept(scanner.Abstract); {
		case d.Abstract && p.atAny(scanner.Semicolon, scanner.With):
		case p.accept(scanner.Null):
			d.Null = true
		case p.at(scanner.LeftParen): // GNAT's extension
			d.Expression = p.parenthesized()
		default:
			d.Default = p.boxOr((*parser).name)
		}
	}
	d.Aspects = p.closingAspects()
	return finishNamed(p, start, d.Spec.Name, d)
}

// instantiation parses what follows "is new".
func (p *parser) instantiation(d *syntax.Instantiation) syntax.Decl {
	d.Generic = p.dottedName()
	d.Args = p.arguments()
	for _, arg := range d.Args {
		for i, choice := range arg.Choices {
			if _, symbol := choice.(*syntax.StringLit); symbol {
				arg.Choices[i] = p.operatorSymbol(p.startOf(choice))
			}
		}
	}
	d.Aspects = p.closingAspects()
	return d
}
