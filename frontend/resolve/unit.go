package resolve

import (
	"maps"
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// missingUnit is a withed unit that is not there. That is an error unless only code outside SPARK needs it.
type missingUnit struct {
	entity       *entity.Entity
	name         syntax.Expr
	needed, used bool // by SPARK code; by other code
}

// libraryDeclaration analyses the declaration of a library unit.
func (c *checker) libraryDeclaration(name string, s source) *analysis {
	u := s.unit
	c.unit, c.declaring = u, name
	if !c.enterParent(name, u) {
		return c.analysis
	}
	c.key, c.part = u.Header().Tree.Unit, entity.Visible
	c.configure(s)
	if u.Private || syntax.IsBody(u.Item) {
		c.showPrivateParts()
	}
	c.contextClause(u)
	c.inside = c.place
	if body, ok := u.Item.(*syntax.SubprogramBody); ok {
		c.entity = c.declareByBody(body)
	} else {
		c.declaration(u.Item)
		c.entity = c.note(u.Item).Entity
	}
	for _, p := range u.Pragmas {
		c.pragma(p, c.entity)
	}
	c.flush(0)
	c.reportMissing()
	return c.analysis
}

// enterParent moves to the end of the visible part of a library unit's parent.
func (c *checker) enterParent(name string, u *syntax.CompilationUnit) bool {
	at := syntax.ParentOf(u.Item)
	if at == nil {
		return true
	}
	parent := c.lib.spec(parentName(name))
	if parent == nil || parent.entity == nil {
		c.report(at, MissingUnit, "the parent unit %s is missing", quoted(syntax.DottedName(at)))
		return false
	}
	pkg := parent.entity
	if pkg.Kind == entity.Generic && pkg.Template != nil {
		pkg = pkg.Template
	}
	if pkg.Kind != entity.Package || regionOf(pkg) == nil {
		c.errorf(at, "the parent of a library unit must be a package that is not a renaming")
		return false
	}
	c.needUnit(at, parent)
	c.place = parent.inside
	c.frame = &frame{outer: c.frame, region: regionOf(pkg), limit: unlimited, visibleOnly: true}
	c.scope, c.ghost, c.generic = pkg, pkg.Ghost, pkg.InGeneric
	return true
}

// configure applies the configuration pragmas of the library to a library item.
func (c *checker) configure(s source) {
	c.mode, c.extensions, c.integerAddresses = entity.Unset, false, false
	c.units = &context{outer: c.units, units: map[childKey]*entity.Entity{}}
	c.enter(&region{})
	if !s.predefined {
		for _, p := range c.lib.config(s.unit.Tree.Unit) {
			c.configurationPragma(p)
		}
	}
}

// libraryBody analyses the body of a library unit, with its subunits.
func (c *checker) libraryBody(spec *analysis, s source) *analysis {
	u := s.unit
	c.unit = u
	if spec == nil {
		c.report(syntax.DefiningName(u.Item), MissingUnit, "the specification of package %s is missing", quoted(u.Name()))
	}
	if spec == nil || spec.entity == nil {
		return c.analysis
	}
	c.dependOn(spec)
	c.entity, c.place, c.excused = spec.entity, spec.inside, len(spec.diagnostics) > 0
	c.key = u.Header().Tree.Unit
	if spec.unit == u {
		c.subprogramBodyOf(c.entity, u.Item.(*syntax.SubprogramBody))
	} else {
		c.configure(s)
		c.showPrivateParts()
		c.contextClause(u)
		c.part = entity.Body
		c.properBody(c.entity, u.Item)
		for _, p := range u.Pragmas {
			c.pragma(p, c.entity)
		}
	}
	c.flush(0)
	c.reportMissing()
	return c.analysis
}

// properBody analyses a library unit's body or a subunit, which must complete e.
func (c *checker) properBody(e *entity.Entity, body syntax.Decl) {
	inner := e
	if e.Kind == entity.Generic && e.Renamed == nil {
		inner = e.Template
	}
	switch body := body.(type) {
	case *syntax.PackageBody:
		if inner.Kind == entity.Package && inner.Renamed == nil && inner.Instance == nil {
			c.packageBody(c.keepGenericBody(e, body), body)
			return
		}
	case *syntax.SubprogramBody:
		if inner.IsSubprogram() && inner.Renamed == nil && inner.Instance == nil {
			c.subprogramCompletion(c.keepGenericBody(e, body), body)
			return
		}
	case *syntax.ConcurrentBody:
		c.concurrentBody(body)
		return
	}
	if e.Kind != entity.Invalid {
		c.errorf(syntax.DefiningName(body), "this body does not match the declaration of %s", quoted(e.Name))
	}
}

// subunit analyses the proper body of a stub, if it is there.
func (c *checker) subunit(e *entity.Entity, stub *syntax.BodyStub) {
	name := unitName(stub.Tree.Unit) + "." + syntax.DefiningName(stub).Key
	u := c.lib.source(name + syntax.BodySuffix).unit
	if unitName(c.key) == unitName(stub.Tree.Unit) || stub.Tree.Instance == nil || u == nil {
		u = c.bodySource(name).unit
	}
	if u == nil || u.Separate == nil {
		return
	}
	if stub.Tree.Instance != nil {
		if u = instantiate(c, u, stub.Tree.Instance); u == nil {
			return
		}
	} else {
		c.subunits = append(c.subunits, u)
	}
	defer c.restore(c.place)
	c.units = &context{outer: c.units, units: map[childKey]*entity.Entity{}}
	c.enter(&region{})
	c.contextClause(u)
	c.properBody(e, u.Item)
}

func (c *checker) contextClause(u *syntax.CompilationUnit) {
	for _, d := range u.Context {
		if p, ok := d.(*syntax.Pragma); ok {
			c.configurationPragma(p)
		}
	}
	defer func(mode entity.SparkMode) { c.mode = mode }(c.mode)
	c.mode = c.modeOf(u.Item)
	if u.Damaged {
		c.report(u, IllegalUnit, "%s has a syntax error", quoted(u.Name()))
	}
	for _, d := range u.Context {
		switch d := d.(type) {
		case *syntax.WithClause:
			for _, name := range d.Names {
				c.withUnit(name, d)
			}
		case *syntax.UseClause:
			c.useClause(d)
		case *syntax.Pragma:
			c.contextPragma(d)
		}
	}
}

// withUnit makes a library unit and its ancestors visible (RM 10.1.2).
func (c *checker) withUnit(name syntax.Expr, clause *syntax.WithClause) *entity.Entity {
	parent, full := c.std.Package, ""
	id, _ := name.(*syntax.Ident)
	if selected, ok := name.(*syntax.Selected); ok {
		parent, id = c.withUnit(selected.Prefix, clause).Ultimate(), selected.Selector
		if parent.Kind == entity.Generic {
			parent = parent.Template
		}
		full = parent.ID() + "."
	}
	if id == nil {
		c.errorf(name, "a with clause must name a library unit")
		return c.std.invalidEntity
	}
	var e *entity.Entity
	switch full += id.Key; {
	case parent.Kind == entity.Invalid:
		c.renameMissing(parent, name)
		return parent
	case clause.Limited:
		e = c.limitedUnit(full, parent, id)
	default:
		e = c.loadUnit(full, name)
	}
	if e == nil {
		e = &entity.Entity{Name: id.Name, Key: id.Key, Scope: parent, LibraryUnit: true}
		c.missing = append(c.missing, &missingUnit{entity: e, name: name})
	}
	c.units.add(childKey{parent.ID(), id.Key}, e)
	c.checkPrivateUnit(e, name, clause)
	c.denote(name, e)
	return e
}

// checkPrivateUnit enforces that only descendants of its parent name a private child (RM 10.1.2(8)).
func (c *checker) checkPrivateUnit(e *entity.Entity, name syntax.Expr, clause *syntax.WithClause) {
	if !e.PrivateUnit || e.Scope == c.std.Package || clause.Tree.Instance != nil {
		return
	}
	for n := unitName(clause.Tree.Unit); n != ""; n = parentName(n) {
		if n == e.Scope.ID() {
			return
		}
	}
	c.errorf(name, "%s is a private child, which only descendants of its parent can name", quoted(e.FullName()))
}

func (c *checker) loadUnit(name string, at syntax.Expr) *entity.Entity {
	if c.declaring != "" && (name == c.declaring || c.lib.closesCycle(c.declaring, name) || !slices.Contains(c.lib.needs(c.declaring), name) && c.lib.reaches(name, c.declaring, map[string]bool{})) {
		c.errorf(at, "%s and this unit depend on each other; use a limited with, or move the clause to the body", quoted(syntax.DottedName(at)))
		return c.std.invalidEntity
	}
	spec := c.lib.spec(name)
	if spec == nil || spec.entity == nil {
		return nil
	}
	c.needUnit(at, spec)
	return spec.entity
}

// needUnit records a dependence on a declaration, which must be legal.
func (c *checker) needUnit(at syntax.Node, spec *analysis) {
	if len(spec.diagnostics) > 0 && !c.hasErrors() {
		c.report(at, IllegalUnit, "%s has errors; the first is: %s", quoted(spec.unit.Name()), spec.diagnostics[0].Message)
	}
	c.dependOn(spec)
}

func (c *checker) dependOn(a *analysis) {
	name := unitName(a.unit.Tree.Unit)
	if c.closure[name] == a {
		return
	}
	if a.entity != nil && c.closure[name] == nil {
		c.closure[name] = a
	}
	maps.Copy(c.closure, a.closure)
	maps.Copy(c.limitedViews, a.limitedViews)
	maps.Copy(c.completed, a.completed)
}

// mention makes the library unit that is being declared visible to itself.
func (c *checker) mention(e *entity.Entity) {
	e.LibraryUnit, e.PrivateUnit = true, c.unit.Private
	if e.Template != nil && e.Renamed == nil {
		e.Template.LibraryUnit = true
	}
	c.units.add(childKey{e.Scope.ID(), e.Key}, e)
}

// renameMissing makes the error for a missing ancestor name the whole unit that was withed.
func (c *checker) renameMissing(ancestor *entity.Entity, name syntax.Expr) {
	if n := len(c.missing); n > 0 && c.missing[n-1].entity == ancestor {
		c.missing[n-1].name = name
	}
}

// missingNamed returns the stand-in for a missing unit with that full name or a prefix of it, or nil.
func (c *checker) missingNamed(name string) *entity.Entity {
	for ; name != ""; name = parentName(name) {
		for ctx := c.units; ctx != nil; ctx = ctx.outer {
			key := childKey{c.std.Package.ID(), name}
			if parent := parentName(name); parent != "" {
				key = childKey{parent, name[len(parent)+1:]}
			}
			if e := ctx.units[key]; e != nil && e.Kind == entity.Invalid {
				return e
			}
		}
	}
	return nil
}

// useInvalid notes the use of a name that stands for something with an error.
func (c *checker) useInvalid(at syntax.Node, e *entity.Entity) {
	c.fault()
	own := false
	for _, m := range c.missing {
		if m.entity == e {
			own = true
			m.needed = m.needed || c.mode == entity.On
			m.used = true
		}
	}
	if own || c.mode != entity.On || c.hasErrors() || slices.ContainsFunc(c.missing, func(m *missingUnit) bool { return m.needed }) {
		return
	}
	if e.Kind == entity.Invalid && e.LibraryUnit {
		c.report(at, MissingUnit, "unit %s is missing; add its folder, or pass that with --library", quoted(e.FullName()))
	} else {
		c.errorf(at, "%s cannot be used in SPARK code, as its declaration has an error", quoted(syntax.Text(at)))
	}
}

func (c *checker) reportMissing() {
	inSpark := c.modeOf(c.unit.Item) == entity.On
	for _, m := range c.missing {
		d := Diagnostic{Node: m.name, Kind: MissingUnit, Message: "unit " + quoted(syntax.DottedName(m.name)) + " is missing; add its folder, or pass that with --library"}
		if m.needed || inSpark && !m.used && !isRunTimeUnit(syntax.DottedKey(m.name)) {
			c.diagnostics = append(c.diagnostics, d)
		} else {
			c.tolerated = append(c.tolerated, d)
		}
	}
}

// implicitUnits are those that the language itself refers to. Each may refer only to those before it.
var implicitUnits = []string{"system", "ada.tags", "ada.exceptions", "ada.task_identification", "system.storage_pools"}

// predefinedType returns a type of one of the implicitUnits, whether or not that is withed.
func (c *checker) predefinedType(at syntax.Node, unit, key string) *entity.Type {
	var pkg *entity.Entity
	before := implicitUnits[:slices.Index(implicitUnits, unit)+1]
	switch spec := c.closure[unit]; {
	case spec != nil:
		pkg = spec.entity
	case c.declaring == unit:
		pkg = c.note(c.unit.Item).Entity
	case c.declaring == "" || !slices.ContainsFunc(before, func(n string) bool { return c.lib.reaches(n, c.declaring, map[string]bool{}) }):
		if spec := c.lib.spec(unit); spec != nil {
			c.dependOn(spec)
			pkg = spec.entity
		}
	}
	if pkg != nil {
		if all := c.exported(pkg, key); len(all) == 1 && all[0].entity.Kind == entity.TypeName {
			return all[0].entity.Type
		}
	}
	c.report(at, MissingUnit, "this needs %s, which is missing", quoted(unit+"."+key))
	return c.std.invalid
}

// textIOChild returns one of the generic packages of Text_IO, such as Integer_IO,
// if it is a private child, as it is in GNAT's run-time library. Otherwise it returns nil.
func (c *checker) textIOChild(parent, key string) *entity.Entity {
	name := parent + "." + key
	if parentName(parent) != "ada" || !strings.HasSuffix(parent, "text_io") {
		return nil
	}
	if u := c.lib.declaration(name).unit; u == nil || !u.Private || c.declaring != "" && c.lib.reaches(name, c.declaring, map[string]bool{}) {
		return nil
	}
	spec := c.lib.spec(name)
	c.dependOn(spec)
	return spec.entity
}
