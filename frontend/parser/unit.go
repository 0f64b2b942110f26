package parser

import (
	"slices"

	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/syntax"
)

// compilationUnit parses a compilation unit (RM 10.1.1), or pragmas that no
// unit follows. It returns nil if there is neither.
func (p *parser) compilationUnit() *syntax.CompilationUnit {
	start := p.pos
	u := &syntax.CompilationUnit{Context: p.context()}
	if p.at(scanner.EOF) && !slices.ContainsFunc(u.Context, isClause) {
		return finish(p, start, u)
	}
	u.Private = p.accept(scanner.Private)
	if p.accept(scanner.Separate) {
		p.expect(scanner.LeftParen)
		u.Separate = p.dottedName()
		p.expect(scanner.RightParen)
	}
	item := p.pos
	if u.Item = p.declaration(); u.Item == nil {
		p.skipStray("a package, a subprogram or a generic unit")
		return nil
	}
	if !isLibraryItem(u) {
		p.errorf(item, "this declaration cannot be a compilation unit")
		return nil
	}
	u.Pragmas = p.trailingPragmas()
	return finishNamed(p, start, syntax.DefiningName(u.Item), u)
}

func isClause(d syntax.Decl) bool {
	_, pragma := d.(*syntax.Pragma)
	return !pragma
}

func isLibraryItem(u *syntax.CompilationUnit) bool {
	if u.Separate != nil {
		return syntax.IsBody(u.Item)
	}
	switch u.Item.(type) {
	case *syntax.PackageDecl, *syntax.PackageBody, *syntax.GenericDecl, *syntax.Instantiation, *syntax.UnitRenaming:
		return true
	case *syntax.SubprogramDecl, *syntax.SubprogramBody, *syntax.SubprogramRenaming:
		return syntax.SpecOf(u.Item).Kind != syntax.Entry
	}
	return false
}

func (p *parser) context() []syntax.Decl {
	var context []syntax.Decl
	for {
		switch {
		case p.at(scanner.Pragma):
			context = append(context, p.pragma())
		case p.at(scanner.Use):
			context = append(context, p.useClause())
		case p.atAny(scanner.With, scanner.Limited), p.atPair(scanner.Private, scanner.With):
			context = append(context, p.withClause())
		default:
			return context
		}
	}
}

func (p *parser) withClause() syntax.Decl {
	start := p.pos
	c := &syntax.WithClause{Limited: p.accept(scanner.Limited), Private: p.accept(scanner.Private)}
	p.expect(scanner.With)
	c.Names = separated(p, scanner.Comma, (*parser).dottedName)
	p.semicolon()
	return finish(p, start, c)
}

// unitPragmas are the pragmas that, between two units of a file, belong to the first.
var unitPragmas = []string{
	"all_calls_remote", "always_terminates", "annotate", "contract_cases", "convention", "depends", "elaborate_body",
	"exceptional_cases", "export", "extensions_visible", "ghost", "global", "import", "inline", "inline_always",
	"interface", "no_elaboration_code_all", "no_inline", "no_return", "obsolescent", "post", "postcondition", "pre",
	"precondition", "preelaborate", "pure", "pure_function", "remote_call_interface", "remote_types",
	"shared_passive", "side_effects", "subprogram_variant", "test_case", "volatile_function",
}

func (p *parser) trailingPragmas() []*syntax.Pragma {
	var pragmas []*syntax.Pragma
	for last := p.onlyPragmasRemain(); p.at(scanner.Pragma) && (last || slices.Contains(unitPragmas, p.Key(p.token(1)))); {
		pragmas = append(pragmas, p.pragma())
	}
	return pragmas
}

func (p *parser) onlyPragmasRemain() bool {
	previous := scanner.Semicolon
	for _, t := range p.Tokens[p.pos:] {
		if previous == scanner.Semicolon && t.Kind != scanner.Pragma {
			return t.Kind == scanner.EOF
		}
		previous = t.Kind
	}
	return true
}

// packageUnit parses anything that starts with "package".
func (p *parser) packageUnit() syntax.Decl {
	start := p.next()
	body := p.accept(scanner.Body)
	parent, name := p.unitName()
	var d syntax.Decl
	switch {
	case body && p.acceptPair(scanner.Is, scanner.Separate):
		d = &syntax.BodyStub{Kind: syntax.Package, Name: name, Aspects: p.closingAspects()}
	case body:
		d = p.packageBody(parent, name)
	case p.accept(scanner.Renames):
		d = p.unitRenaming(&syntax.UnitRenaming{Kind: syntax.Package, Parent: parent, Name: name})
	case p.acceptPair(scanner.Is, scanner.New):
		d = p.instantiation(&syntax.Instantiation{Kind: syntax.Package, Parent: parent, Name: name})
	default:
		d = p.packageSpecification(parent, name)
	}
	return finishNamed(p, start, name, d)
}

func (p *parser) packageSpecification(parent syntax.Expr, name *syntax.Ident) syntax.Decl {
	d := &syntax.PackageDecl{Parent: parent, Name: name, Aspects: p.aspects()}
	p.expect(scanner.Is)
	d.Visible = p.basicDeclarations()
	if d.HasPrivate = p.accept(scanner.Private); d.HasPrivate {
		d.Private = p.basicDeclarations()
	}
	d.NamedEnd = p.endUnit(parent, name)
	return d
}

// basicDeclarations parses declarations among which no body is allowed (RM 7.1).
func (p *parser) basicDeclarations() []syntax.Decl {
	list := p.declarations()
	for _, d := range list {
		if _, stub := d.(*syntax.BodyStub); stub || syntax.IsBody(d) {
			p.errorf(p.startOf(d), "a body is not allowed in a package specification")
		}
	}
	return list
}

func (p *parser) packageBody(parent syntax.Expr, name *syntax.Ident) syntax.Decl {
	d := &syntax.PackageBody{Parent: parent, Name: name, Aspects: p.aspects()}
	p.expect(scanner.Is)
	d.Decls = p.declarations()
	if p.at(scanner.Begin) {
		d.Body = p.beginSequence()
	}
	d.NamedEnd = p.endUnit(parent, name)
	return d
}

func (p *parser) unitRenaming(d *syntax.UnitRenaming) syntax.Decl {
	d.Renamed = p.dottedName()
	d.Aspects = p.closingAspects()
	return d
}

// concurrentUnit parses anything that starts with "task" or "protected" (RM 9.1, 9.4).
func (p *parser) concurrentUnit() syntax.Decl {
	kind := syntax.Protected
	if p.at(scanner.Task) {
		kind = syntax.Task
	}
	start := p.next()
	var d syntax.Decl
	if p.accept(scanner.Body) {
		d = p.concurrentBody(kind)
	} else {
		d = p.concurrentDeclaration(kind)
	}
	return finishNamed(p, start, syntax.DefiningName(d), d)
}

func (p *parser) concurrentDeclaration(kind syntax.UnitKind) syntax.Decl {
	d := &syntax.ConcurrentDecl{
		Kind: kind, IsType: p.accept(scanner.Type), Name: p.identifier(), Discriminants: p.parameters(), Aspects: p.aspects(),
	}
	if kind == syntax.Task && !p.at(scanner.Is) {
		p.semicolon()
		return d
	}
	p.expect(scanner.Is)
	if p.accept(scanner.New) {
		d.Interfaces = separated(p, scanner.And, (*parser).subtypeMark)
		p.expect(scanner.With)
	}
	d.Visible = p.declarationsOf((*parser).component)
	if p.accept(scanner.Private) {
		d.Private = p.declarationsOf((*parser).component)
	}
	p.endUnit(nil, d.Name)
	return d
}

func (p *parser) concurrentBody(kind syntax.UnitKind) syntax.Decl {
	name := p.identifier()
	if p.acceptPair(scanner.Is, scanner.Separate) {
		return &syntax.BodyStub{Kind: kind, Name: name, Aspects: p.closingAspects()}
	}
	d := &syntax.ConcurrentBody{Kind: kind, Name: name, Aspects: p.aspects()}
	p.expect(scanner.Is)
	d.Decls = p.declarations()
	if kind == syntax.Task {
		d.Body = p.beginSequence()
	}
	p.endUnit(nil, name)
	return d
}
