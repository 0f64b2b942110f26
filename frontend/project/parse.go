package project

import (
	"cmp"
	"slices"
	"strings"

	"sparkcheck/frontend/scanner"
)

const maxNesting = 100

// environment is what lies outside one project file.
type environment interface {
	external(name string) (string, bool)
	with(name string, from *file, at position) (*file, error)
	limitedWith(name string, from *file, at position)
}

// parser evaluates a project file as it reads it, which the language allows:
// nothing is used before it is declared. It stops at the first error by moving
// to the end of the file, where every loop ends.
type parser struct {
	*scanner.Result
	env     environment
	file    *file
	pos     int
	pkg     string // the package being read, or ""
	live    bool   // false in an alternative that is not chosen
	nesting int
	budget  int // bytes of values that may still be made
	err     error
}

func parse(path, text string, env environment) (*file, error) {
	f := &file{path: path, types: map[string][]string{}, top: newScope(), packages: map[string]*scope{}}
	p := &parser{Result: scanner.Scan(text), env: env, file: f, live: true, budget: maxValues}
	if len(p.Errors) > 0 {
		return nil, position{f, p.Errors[0].Line, p.Errors[0].Column}.errorf("%s", p.Errors[0].Message)
	}
	p.context()
	p.project()
	return f, p.err
}

func (p *parser) peek() scanner.Token    { return p.Tokens[min(p.pos, len(p.Tokens)-1)] }
func (p *parser) at(k scanner.Kind) bool { return p.peek().Kind == k }
func (p *parser) here() position         { return position{p.file, p.peek().Line, p.peek().Column} }

func (p *parser) accept(k scanner.Kind) bool { return p.passIf(p.at(k)) }
func (p *parser) acceptWord(key string) bool { return p.passIf(p.Key(p.peek()) == key) }

func (p *parser) passIf(condition bool) bool {
	if condition {
		p.pos++
	}
	return condition
}

func (p *parser) fail(err error) {
	if err != nil {
		p.err, p.pos = cmp.Or(p.err, err), len(p.Tokens)
	}
}

func (p *parser) expected(what string) {
	found := p.peek().Kind.String()
	if p.at(scanner.Identifier) || p.peek().Kind.IsFixed() {
		found = `"` + cmp.Or(p.Text(p.peek()), found) + `"`
	}
	p.fail(p.here().errorf("expected %s, found %s", what, found))
}

func (p *parser) expect(k scanner.Kind) {
	if !p.accept(k) {
		p.expected(`"` + k.String() + `"`)
	}
}

func (p *parser) enter() {
	if p.nesting++; p.nesting > maxNesting {
		p.fail(p.here().errorf("constructs are nested more than %d deep", maxNesting))
	}
}

func (p *parser) leave() { p.nesting-- }

// word returns an identifier in lower case. Few of Ada's words are reserved here.
func (p *parser) word() string {
	key := p.Key(p.peek())
	if !p.passIf(key != "") {
		p.expected("a name")
	}
	return key
}

func (p *parser) dottedName() []string {
	parts := []string{p.word()}
	for p.accept(scanner.Dot) {
		parts = append(parts, p.word())
	}
	return parts
}

func (p *parser) literal() string {
	text := p.Text(p.peek())
	if !p.accept(scanner.String) {
		p.expected("a string")
	}
	return text
}

func (p *parser) context() {
	for p.at(scanner.With) || p.at(scanner.Limited) {
		limited := p.accept(scanner.Limited)
		p.expect(scanner.With)
		for more := true; more; more = p.accept(scanner.Comma) {
			if limited {
				at := p.here()
				p.env.limitedWith(p.literal(), p.file, at)
			} else {
				p.file.imports = append(p.file.imports, p.imported())
			}
		}
		p.expect(scanner.Semicolon)
	}
}

// imported reads the name of a project file and loads it. After an error it returns nil.
func (p *parser) imported() *file {
	at := p.here()
	name := p.literal()
	if p.err != nil {
		return nil
	}
	f, err := p.env.with(name, p.file, at)
	p.fail(err)
	return f
}

func (p *parser) project() {
	p.file.isAbstract = p.accept(scanner.Abstract) || p.acceptWord("aggregate") || p.acceptWord("configuration")
	_ = p.acceptWord("library") || p.acceptWord("standard")
	if !p.acceptWord("project") {
		p.expected(`"project"`)
	}
	p.file.name = strings.Join(p.dottedName(), ".")
	if p.acceptWord("extends") {
		p.accept(scanner.All)
		p.file.extended = p.imported()
	}
	p.body(p.file.name)
	if !p.at(scanner.EOF) {
		p.expected("the end of the file")
	}
}

// body reads "is ... end Name;".
func (p *parser) body(name string) {
	p.expect(scanner.Is)
	p.declarations()
	p.expect(scanner.End)
	if at := p.here(); strings.Join(p.dottedName(), ".") != name {
		p.fail(at.errorf("expected the name %q after \"end\"", name))
	}
	p.expect(scanner.Semicolon)
}

func (p *parser) declarations() {
	p.enter()
	defer p.leave()
	for !p.at(scanner.End) && !p.at(scanner.When) && !p.at(scanner.EOF) {
		switch {
		case p.pkg == "" && p.accept(scanner.Package):
			p.packageDeclaration()
			continue
		case p.accept(scanner.Null):
		case p.accept(scanner.For):
			p.attributeDeclaration()
		case p.accept(scanner.Type):
			p.typeDeclaration()
		case p.accept(scanner.Case):
			p.caseConstruction()
		case p.at(scanner.Identifier):
			p.variableDeclaration()
		default:
			p.expected("a declaration")
		}
		p.expect(scanner.Semicolon)
	}
}

func (p *parser) packageDeclaration() {
	name, s := p.word(), newScope()
	renames := p.accept(scanner.Renames)
	if renames || p.acceptWord("extends") {
		at := p.here()
		owner, pkg := p.owner(at, p.dottedName())
		if base := owner.scope(pkg); pkg == "" || base == nil {
			p.fail(at.errorf("this is not a package of an imported project"))
		} else {
			s = base.clone()
		}
	}
	p.file.packages[name] = s
	if renames {
		p.expect(scanner.Semicolon)
		return
	}
	p.pkg = name
	p.body(name)
	p.pkg = ""
}

func (p *parser) attributeDeclaration() {
	at := p.here()
	name, index := p.attributeName()
	p.expect(scanner.Use)
	v := p.expression()
	if p.accept(scanner.At) { // units are found by content, so their place in a file is not needed
		p.expect(scanner.Integer)
	}
	if isListAttribute(name) && !v.isList && p.live {
		p.fail(at.errorf("the value of %s is a list: put it in parentheses", name))
	}
	if v.position, v.isSet, v.index = at, true, index; p.live {
		p.file.scope(p.pkg).attributes[attribute{name, strings.ToLower(index)}] = v
	}
}

func (p *parser) attributeName() (name, index string) {
	name = p.word()
	if p.accept(scanner.LeftParen) {
		if index = othersIndex; !p.accept(scanner.Others) {
			index = p.literal()
		}
		if p.accept(scanner.At) {
			p.expect(scanner.Integer)
		}
		p.expect(scanner.RightParen)
	}
	return cmp.Or(synonyms[name], name), index
}

func (p *parser) typeDeclaration() {
	name := p.word()
	p.expect(scanner.Is)
	p.expect(scanner.LeftParen)
	p.file.types[name] = p.literals(scanner.Comma)
	p.expect(scanner.RightParen)
}

func (p *parser) literals(separator scanner.Kind) []string {
	list := []string{p.literal()}
	for p.accept(separator) {
		list = append(list, p.literal())
	}
	return list
}

func (p *parser) variableDeclaration() {
	name := p.word()
	var allowed []string
	if p.accept(scanner.Colon) {
		allowed = p.typeReference()
	}
	p.expect(scanner.Assign)
	at := p.here()
	v := p.expression()
	if allowed != nil && p.live && (v.isList || !slices.Contains(allowed, v.text())) {
		p.fail(at.errorf("%s cannot be %q: its values are %s", name, v.text(), strings.Join(allowed, ", ")))
	}
	variables := p.file.scope(p.pkg).variables
	if _, declared := variables[name]; p.live {
		variables[name] = v
	} else if !declared {
		variables[name] = value{isList: v.isList}
	}
}

func (p *parser) typeReference() []string {
	at, parts := p.here(), p.dottedName()
	last := len(parts) - 1
	owner, _ := p.owner(at, parts[:last])
	values, ok := inherited(owner, func(f *file) ([]string, bool) {
		values, ok := f.types[parts[last]]
		return values, ok
	})
	if !ok {
		p.fail(at.errorf("the type %q is not declared", strings.Join(parts, ".")))
	}
	return values
}

func (p *parser) caseConstruction() {
	at := p.here()
	selector := p.variable(at, p.dottedName())
	if selector.isList {
		p.fail(at.errorf("a case construction needs a string, not a list"))
	}
	p.expect(scanner.Is)
	outer, chosen := p.live, false
	for p.accept(scanner.When) {
		matches := p.accept(scanner.Others) || slices.Contains(p.literals(scanner.Bar), selector.text())
		p.expect(scanner.Arrow)
		p.live = outer && matches && !chosen
		chosen = chosen || matches
		p.declarations()
	}
	p.live = outer
	p.expect(scanner.End)
	p.expect(scanner.Case)
}
