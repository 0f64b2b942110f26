package resolve

import (
	"maps"
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// quoted returns a name in quotes, unless it is an operator symbol or a character, which have their own.
func quoted(name string) string {
	if strings.HasPrefix(name, `"`) || strings.HasPrefix(name, "'") {
		return name
	}
	return `"` + name + `"`
}

var kindNames = map[entity.Kind]string{
	entity.Variable: "a variable", entity.Constant: "a constant", entity.Parameter: "a parameter",
	entity.LoopParameter: "a loop parameter", entity.Component: "a component", entity.Discriminant: "a discriminant",
	entity.Number: "a named number", entity.TypeName: "a type", entity.Literal: "an enumeration literal",
	entity.Procedure: "a procedure", entity.Function: "a function", entity.Operator: "an operator",
	entity.Entry: "an entry", entity.Package: "a package", entity.Generic: "a generic unit",
	entity.State: "an abstract state", entity.Exception: "an exception", entity.Label: "a label",
	entity.Loop: "a loop", entity.Block: "a block", entity.AssertionLevel: "an assertion level",
}

// typeName names the type of t, in full where the simple name could mislead.
func typeName(t *entity.Type) string {
	switch d := t.Def; {
	case d.Class == entity.UniversalInteger:
		return "an integer value"
	case isUniversal(t):
		return "a real value"
	case d.Anonymous || d.Entity == nil:
		return t.String()
	case d.Specific != nil:
		return "type " + quoted(d.Entity.FullName()+"'Class")
	default:
		return "type " + quoted(d.Entity.FullName())
	}
}

// describe says what an expression could be.
func describe(all []meaning) string {
	var names []string
	for _, m := range all {
		name := m.what
		if m.typ != nil && m.fits == nil {
			name = typeName(m.typ)
		}
		if name != "" && !slices.Contains(names, name) && len(names) < 3 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " or ")
}

// signature returns a subprogram's name and profile.
func signature(e *entity.Entity) string {
	var params []string
	for _, p := range e.Params {
		params = append(params, p.Type.String())
	}
	text := e.FullName()
	if len(params) > 0 {
		text += " (" + strings.Join(params, ", ") + ")"
	}
	if e.Type != nil {
		text += " return " + e.Type.String()
	}
	return text
}

// undefined reports a name that has no visible declaration.
func (c *checker) undefined(id *syntax.Ident) {
	for u := range c.uses {
		if u.pkg != nil && u.pkg.Kind == entity.Invalid {
			c.useInvalid(id, u.pkg)
			return
		}
	}
	var near []*entity.Entity
	for f := c.frame; f != nil; f = f.outer {
		near = append(near, f.region.list...)
	}
	for u := range c.uses {
		if u.pkg != nil {
			near = append(near, visibleDecls(u.pkg)...)
		}
	}
	for _, unit := range c.withedUnits() {
		if len(c.exported(unit, id.Key)) > 0 {
			c.report(id, UnknownName, "%s is not directly visible; write %s, or add a use clause", quoted(id.Name), quoted(unit.FullName()+"."+id.Name))
			return
		}
		near = append(near, unit)
	}
	c.report(id, UnknownName, "%s is undefined%s", quoted(id.Name), c.advice(id, id.Key, near))
}

// notDeclaredIn reports an expanded name that denotes nothing.
func (c *checker) notDeclaredIn(scope *entity.Entity, id *syntax.Ident) {
	pkg := scope.Ultimate()
	if r := regionOf(pkg); r != nil && len(r.names[id.Key]) > 0 {
		c.report(id, UnknownName, "%s is not in the visible part of %s", quoted(id.Name), quoted(scope.Name))
		return
	}
	c.report(id, UnknownName, "%s is not declared in %s%s", quoted(id.Name), quoted(scope.Name), c.advice(id, pkg.ID()+"."+id.Key, visibleDecls(pkg)))
}

func (c *checker) advice(id *syntax.Ident, unit string, near []*entity.Entity) string {
	if u := c.lib.declaration(unit).unit; u != nil {
		return `; add "with ` + u.Name() + `;"`
	}
	return suggestion(id.Key, near)
}

func (c *checker) withedUnits() []*entity.Entity {
	var all []*entity.Entity
	for ctx := c.units; ctx != nil; ctx = ctx.outer {
		all = slices.AppendSeq(all, maps.Values(ctx.units))
	}
	slices.SortFunc(all, func(a, b *entity.Entity) int { return strings.Compare(a.ID(), b.ID()) })
	return all
}

func visibleDecls(pkg *entity.Entity) []*entity.Entity {
	return slices.DeleteFunc(slices.Clone(pkg.Ultimate().Decls), func(e *entity.Entity) bool { return e.Part != entity.Visible })
}

// suggestion names the entity that key is most likely a misspelling of, if any.
func suggestion(key string, near []*entity.Entity) string {
	best, limit := "", min((len(key)+1)/3, 2)+1
	for _, e := range near {
		if d := editDistance(key, e.Key); d < limit && d > 0 {
			best, limit = e.Name, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + quoted(best) + "?"
}

// editDistance counts the insertions, deletions, changes and swaps that turn a into b.
func editDistance(a, b string) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range len(b) {
			change := previous[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, row[j]+1, previous[j+1]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
