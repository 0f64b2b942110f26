package project

import (
	"slices"
	"strings"

	"sparkcheck/frontend/scanner"
)

// maxValues bounds the bytes that one file's expressions make, as each line can double them.
const maxValues = 64 << 20

// itemOverhead is the size of a string's header.
const itemOverhead = 16

func (p *parser) expression() value {
	p.enter()
	defer p.leave()
	v := p.term()
	for p.accept(scanner.Ampersand) {
		switch at, right := p.here(), p.term(); {
		case v.isList:
			v = listValue(slices.Concat(v.items, right.items))
		case right.isList && p.live:
			p.fail(at.errorf("a list cannot be appended to a string"))
		default:
			v = stringValue(v.text() + right.text())
		}
		p.charge(v)
	}
	return v
}

func (p *parser) charge(v value) {
	for _, item := range v.items {
		p.budget -= len(item) + itemOverhead
	}
	if p.budget < 0 {
		p.fail(p.here().errorf("the values in this file are larger than the limit of %d MiB", maxValues>>20))
	}
}

func (p *parser) term() (v value) {
	switch at := p.here(); {
	case p.at(scanner.String):
		v = stringValue(p.literal())
	case p.accept(scanner.LeftParen):
		v = listValue(nil)
		for _, item := range p.arguments() {
			if item.isList {
				p.fail(at.errorf("a list cannot hold a list: join them with \"&\""))
			}
			v.items = append(v.items, item.text())
		}
	case p.at(scanner.Identifier):
		v = p.named(at, p.dottedName())
	default:
		p.expected("a string, a list or a name")
	}
	p.charge(v)
	return v
}

// arguments reads expressions up to and including a closing parenthesis.
func (p *parser) arguments() []value {
	var values []value
	for more := !p.at(scanner.RightParen); more; more = p.accept(scanner.Comma) {
		values = append(values, p.expression())
	}
	p.expect(scanner.RightParen)
	return values
}

func (p *parser) named(at position, parts []string) value {
	switch {
	case p.accept(scanner.Tick):
		owner, pkg := p.owner(at, parts)
		name, index := p.attributeName()
		return owner.reference(pkg, name, index)
	case p.accept(scanner.LeftParen):
		return p.call(at, strings.Join(parts, "."), p.arguments())
	}
	return p.variable(at, parts)
}

// owner resolves a prefix, which is a project, a package, both or empty.
func (p *parser) owner(at position, parts []string) (owner *file, pkg string) {
	if len(parts) == 0 {
		return p.file, ""
	}
	last := len(parts) - 1
	if last == 0 && p.file.scope(parts[0]) != nil {
		return p.file, parts[0]
	}
	if f := p.file.visible(strings.Join(parts, ".")); f != nil {
		return f, ""
	}
	if f := p.file.visible(strings.Join(parts[:last], ".")); f != nil {
		return f, parts[last]
	}
	p.fail(at.errorf("%q is neither a package nor an imported project", strings.Join(parts, ".")))
	return p.file, ""
}

func (p *parser) variable(at position, parts []string) value {
	last := len(parts) - 1
	if v, local := p.file.scope(p.pkg).variables[parts[last]]; local && last == 0 {
		return v
	}
	owner, pkg := p.owner(at, parts[:last])
	v, ok := inherited(owner, func(f *file) (v value, ok bool) {
		if s := f.scope(pkg); s != nil {
			v, ok = s.variables[parts[last]]
		}
		return v, ok
	})
	if !ok {
		p.fail(at.errorf("the variable %q is not declared", strings.Join(parts, ".")))
	}
	return v
}

// call evaluates a built-in function.
func (p *parser) call(at position, name string, args []value) value {
	switch n := len(args); {
	case name == "external" && (n == 1 || n == 2):
		return p.external(at, args)
	case name == "external_as_list" && n == 2:
		text, _ := p.env.external(args[0].text())
		return split(text, args[1].text())
	case name == "split" && n == 2:
		return split(args[0].text(), args[1].text())
	case name == "lower" && n == 1:
		return args[0].each(strings.ToLower)
	case name == "upper" && n == 1:
		return args[0].each(strings.ToUpper)
	case name == "remove_prefix" && n == 2:
		return args[0].each(func(s string) string { return strings.TrimPrefix(s, args[1].text()) })
	case name == "remove_suffix" && n == 2:
		return args[0].each(func(s string) string { return strings.TrimSuffix(s, args[1].text()) })
	case (name == "default" || name == "alternative") && n == 2:
		if (args[0].text() == "") == (name == "default") {
			return args[1]
		}
		return args[0]
	}
	p.fail(at.errorf("there is no function %q with %d arguments", name, len(args)))
	return value{}
}

func (p *parser) external(at position, args []value) value {
	name := args[0].text()
	text, ok := p.env.external(name)
	switch {
	case ok:
	case len(args) == 2:
		return args[1]
	case p.live:
		p.fail(at.errorf("the external variable %s has no value; give it one with -X%s=VALUE", name, name))
	}
	return stringValue(text)
}

func split(text, separator string) value {
	return listValue(slices.DeleteFunc(strings.Split(text, separator), func(s string) bool { return s == "" }))
}

func (v value) each(change func(string) string) value {
	changed := value{isList: v.isList}
	for _, item := range v.items {
		changed.items = append(changed.items, change(item))
	}
	return changed
}
