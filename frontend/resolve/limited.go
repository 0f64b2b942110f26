package resolve

import (
	"maps"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// limitedView is a package as a limited with clause shows it: nested packages
// and incomplete types (RM 10.1.1(12)), and for SPARK's contracts its variables
// and states. It is made from the syntax alone. Its entities have the IDs of
// those that they stand for.
type limitedView struct {
	pkg      *entity.Entity
	entities []*entity.Entity
}

// limitedUnit returns the limited view of a package, or the package itself where that is visible already.
func (c *checker) limitedUnit(name string, parent *entity.Entity, id *syntax.Ident) *entity.Entity {
	if e := c.child(parent, id.Key); e != nil {
		return e
	}
	view := c.lib.limitedView(name)
	if view == nil {
		return nil
	}
	c.limitedViews[name] = view
	return view.pkg
}

func (l *Library) limitedView(name string) *limitedView {
	return remember(&l.limitedViews, name, func() *limitedView {
		u := l.source(name + syntax.SpecSuffix).unit
		if u == nil {
			return nil
		}
		decl, ok := u.Item.(*syntax.PackageDecl)
		if !ok {
			return nil
		}
		scope := standardPackage().Package
		if parent := parentName(name); parent != "" {
			outer := l.limitedView(parent)
			if outer == nil {
				return nil
			}
			scope = outer.pkg
		}
		view := &limitedView{}
		view.pkg = view.addPackage(decl, scope)
		view.pkg.LibraryUnit = true
		return view
	})
}

func limitedEntity(kind entity.Kind, name *syntax.Ident, decl syntax.Node, scope *entity.Entity) *entity.Entity {
	return &entity.Entity{
		Kind: kind, Name: name.Name, Key: name.Key, Scope: scope,
		Unit: name.Tree.Unit, Decl: decl, Ident: name, LibraryLevel: true,
	}
}

func (v *limitedView) addPackage(decl *syntax.PackageDecl, scope *entity.Entity) *entity.Entity {
	pkg := limitedEntity(entity.Package, decl.Name, decl, scope)
	r := &region{owner: pkg}
	pkg.Region = r
	v.entities = append(v.entities, pkg)
	add := func(kind entity.Kind, name *syntax.Ident, d syntax.Node) *entity.Entity {
		e := limitedEntity(kind, name, d, pkg)
		v.entities = append(v.entities, e)
		r.add(e)
		return e
	}
	for _, name := range stateNames(decl) {
		add(entity.State, name, name)
	}
	for _, d := range decl.Visible {
		switch d := d.(type) {
		case *syntax.ObjectDecl:
			for _, name := range d.Names {
				add(entity.Variable, name, d)
			}
		case *syntax.PackageDecl:
			r.add(v.addPackage(d, pkg))
		case *syntax.TypeDecl, *syntax.ConcurrentDecl:
			if name := syntax.DefiningName(d); r.names[name.Key] == nil {
				e := add(entity.TypeName, name, d)
				e.Type = newType(e, entity.Incomplete, d)
				addClassWide(e.Type)
			}
		}
	}
	return pkg
}

// nonlimited returns the entity that one of a limited view stands for, if this unit depends on its package.
func (c *checker) nonlimited(e *entity.Entity) *entity.Entity {
	if e.LibraryUnit {
		if spec := c.closure[e.ID()]; spec != nil {
			return spec.entity
		}
		if e.ID() == c.declaring {
			return c.note(c.unit.Item).Entity
		}
		return nil
	}
	if scope := c.nonlimited(e.Scope); scope != nil && regionOf(scope) != nil {
		if all := regionOf(scope).names[e.Key]; len(all) > 0 {
			return all[0].entity
		}
	}
	return nil
}

// full returns the type that completes an incomplete one, where that is known, and otherwise t.
func (c *checker) full(t *entity.Type) *entity.Type {
	d := t.Def
	switch {
	case d.Specific != nil && d.Specific.Def.Class == entity.Incomplete:
		if wide := c.full(d.Specific).Def.ClassWide; wide != nil {
			return wide
		}
	case d.Class != entity.Incomplete:
	case c.completed[d] != nil:
		return c.completed[d]
	case c.limitedViews[unitName(d.Entity.Unit)] != nil:
		if e := c.nonlimited(d.Entity); e != nil && e.Kind == entity.TypeName {
			return e.Type
		}
	}
	return t
}

func (c *checker) completeType(incomplete, full *entity.Type) {
	c.completed[incomplete.Def] = full
	if wide := incomplete.Def.ClassWide; wide != nil && full.Def.ClassWide != nil {
		c.completed[wide.Def] = full.Def.ClassWide
	}
}

// completeLimitedViews finds what the entities of the limited views in this unit's closure stand for.
func (c *checker) completeLimitedViews() {
	c.nonlimitedOf = map[*entity.Entity]*entity.Entity{}
	for _, name := range slices.Sorted(maps.Keys(c.limitedViews)) {
		spec := c.lib.spec(name)
		if spec == nil || len(spec.diagnostics) > 0 {
			continue
		}
		c.dependOn(spec)
		for _, e := range c.limitedViews[name].entities {
			if full := c.nonlimited(e); full != nil {
				if c.nonlimitedOf[e] = full; e.Kind == entity.TypeName && full.Kind == entity.TypeName {
					c.completeType(e.Type, full.Type)
				}
			}
		}
	}
}

// stateNames returns the names that a package's Abstract_State aspect declares.
func stateNames(decl *syntax.PackageDecl) []*syntax.Ident {
	var names []*syntax.Ident
	for _, a := range decl.Aspects {
		if a.Name.Key == "abstract_state" && a.Value != nil {
			eachState(a.Value, func(name syntax.Expr, _ []*syntax.Assoc) {
				if id, ok := name.(*syntax.Ident); ok {
					names = append(names, id)
				}
			})
		}
	}
	return names
}
