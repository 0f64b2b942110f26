package parser

import (
	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/syntax"
)

// declarations parses a declarative part (RM 3.11).
func (p *parser) declarations() []syntax.Decl { return p.declarationsOf((*parser).objectDeclaration) }

// declarationsOf leaves the declarations that start with a name to object.
func (p *parser) declarationsOf(object func(*parser) syntax.Decl) []syntax.Decl {
	var list []syntax.Decl
	for !p.atAny(scanner.Begin, scanner.End, scanner.Private, scanner.EOF) {
		if p.atObject() {
			list = append(list, object(p))
		} else if d := p.declaration(); d != nil {
			list = append(list, d)
		} else {
			p.skipStray("a declaration")
		}
	}
	return list
}

func (p *parser) atObject() bool {
	return p.at(scanner.Identifier) && !p.atOverriding() || p.kind.IsReserved() && p.peek(1) == scanner.Colon
}

// declaration parses a declaration that starts with a reserved word. It
// returns nil, having read nothing, if there is none.
func (p *parser) declaration() syntax.Decl {
	p.enter()
	defer p.leave()
	switch p.kind {
	case scanner.Type:
		return p.typeDeclaration()
	case scanner.Subtype:
		return p.subtypeDeclaration()
	case scanner.Pragma:
		return p.pragma()
	case scanner.Use:
		return p.useClause()
	case scanner.For:
		return p.representationClause()
	case scanner.Package:
		return p.packageUnit()
	case scanner.Generic:
		return p.genericUnit()
	case scanner.Task, scanner.Protected:
		return p.concurrentUnit()
	case scanner.Procedure, scanner.Function, scanner.Entry:
		return p.subprogram()
	}
	if p.atOverriding() {
		return p.subprogram()
	}
	return nil
}

// declaredNames parses "A, B :".
func (p *parser) declaredNames() []*syntax.Ident {
	names := p.identifiers()
	p.expect(scanner.Colon)
	return names
}

// objectDeclaration parses the declaration or renaming of objects, numbers or exceptions.
func (p *parser) objectDeclaration() syntax.Decl {
	start := p.pos
	if p.peek(1) == scanner.Renames {
		return p.objectRenaming(start, &syntax.ObjectRenaming{Name: p.identifier()})
	}
	d := &syntax.ObjectDecl{Names: p.declaredNames()}
	exception := p.accept(scanner.Exception)
	if !exception {
		p.objectType(d)
	}
	switch {
	case p.at(scanner.Renames):
		if len(d.Names) > 1 || d.Aliased || d.Constant {
			p.errorf(p.pos, `a renaming declares one name, without "aliased" or "constant"`)
		}
		return p.objectRenaming(start, &syntax.ObjectRenaming{Name: d.Names[0], Exception: exception, Type: d.Type})
	case exception:
		return finish(p, start, &syntax.ExceptionDecl{Names: d.Names, Aspects: p.closingAspects()})
	}
	d.Init = p.after(scanner.Assign, (*parser).expression)
	d.Aspects = p.closingAspects()
	return finish(p, start, d)
}

func (p *parser) objectType(d *syntax.ObjectDecl) {
	d.Aliased, d.Constant = p.accept(scanner.Aliased), p.accept(scanner.Constant)
	if p.at(scanner.Array) {
		d.Type = p.arrayDefinition()
	} else if !d.Constant || !p.at(scanner.Assign) {
		d.Type = p.typeReference()
	}
}

func (p *parser) objectRenaming(start int, d *syntax.ObjectRenaming) syntax.Decl {
	p.expect(scanner.Renames)
	d.Renamed = p.name()
	d.Aspects = p.closingAspects()
	return finish(p, start, d)
}

func (p *parser) subtypeDeclaration() syntax.Decl {
	start := p.next()
	d := &syntax.SubtypeDecl{Name: p.identifier()}
	p.expect(scanner.Is)
	d.Subtype = p.subtypeIndication()
	d.Aspects = p.closingAspects()
	return finishNamed(p, start, d.Name, d)
}

func (p *parser) useClause() syntax.Decl {
	start := p.next()
	c := &syntax.UseClause{All: p.acceptPair(scanner.All, scanner.Type)}
	c.Type = c.All || p.accept(scanner.Type)
	c.Names = separated(p, scanner.Comma, (*parser).subtypeMark)
	p.semicolon()
	return finish(p, start, c)
}

func (p *parser) pragma() *syntax.Pragma {
	start := p.next()
	d := &syntax.Pragma{Name: p.identifier()}
	p.inModifies = d.Name.Key == "modifies"
	d.Args = p.arguments()
	p.inModifies = false
	p.semicolon()
	p.extensions = p.extensions || d.Name.Key == "extensions_allowed"
	return finish(p, start, d)
}

// aspects parses an aspect specification (RM 13.1.1), if there is one.
func (p *parser) aspects() []*syntax.Aspect {
	if !p.accept(scanner.With) {
		return nil
	}
	return separated(p, scanner.Comma, (*parser).aspect)
}

// closingAspects parses the aspects and the semicolon that end a declaration.
func (p *parser) closingAspects() []*syntax.Aspect {
	aspects := p.aspects()
	p.semicolon()
	return aspects
}

func (p *parser) aspect() *syntax.Aspect {
	start := p.pos
	a := &syntax.Aspect{Name: p.identifier()}
	if p.accept(scanner.Tick) {
		if a.Class = p.acceptWord("class"); !a.Class {
			p.expected(`"Class"`)
		}
	}
	p.inModifies = a.Name.Key == "modifies"
	a.Value = p.after(scanner.Arrow, (*parser).expression)
	p.inModifies = false
	return finish(p, start, a)
}

// representationClause parses an aspect clause (RM 13.1).
func (p *parser) representationClause() syntax.Decl {
	start := p.next()
	subject := p.name()
	p.expect(scanner.Use)
	if p.accept(scanner.Record) {
		return p.recordClause(start, subject)
	}
	c := &syntax.RepresentationClause{Subject: subject, At: p.accept(scanner.At), Value: p.expression()}
	p.semicolon()
	return finish(p, start, c)
}

func (p *parser) recordClause(start int, subject syntax.Expr) syntax.Decl {
	c := &syntax.RecordClause{Subject: subject}
	if p.acceptPair(scanner.At, scanner.Mod) {
		c.Alignment = p.expression()
		p.semicolon()
	}
	for p.skipPragmas(); p.at(scanner.Identifier); p.skipPragmas() {
		c.Components = append(c.Components, p.componentClause())
	}
	p.end(start, scanner.Record)
	if name, ok := subject.(*syntax.Ident); ok {
		p.endName(nil, name)
	}
	p.semicolon()
	return finish(p, start, c)
}

func (p *parser) componentClause() *syntax.ComponentClause {
	start := p.pos
	c := &syntax.ComponentClause{Name: p.subtypeMark()}
	p.expect(scanner.At)
	c.Position = p.expression()
	p.expect(scanner.Range)
	c.Bits = p.bounds()
	p.semicolon()
	return finish(p, start, c)
}

// skipPragmas passes pragmas that stand in place of an alternative or a clause
// (RM 2.8). Only those that steer a compiler's listing and warnings can.
func (p *parser) skipPragmas() {
	for p.at(scanner.Pragma) {
		switch d := p.pragma(); d.Name.Key {
		case "assert", "assume", "assert_and_cut", "check", "loop_invariant", "loop_variant":
			p.errorf(p.startOf(d), "pragma %s must stand among statements or declarations", d.Name.Name)
		}
	}
}
