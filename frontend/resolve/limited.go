package resolve

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// limitedView is a package as a limited with clause shows it: nested packages
// and incomplete types, made from its syntax alone (RM 10.1.1(12)). These have
// the IDs of the entities that they stand for.
type limitedView struct {
	pkg   *entity.Entity
	types []*entity.Type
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

func limitedEntity(kind entity.Kind, decl syntax.Decl, scope *entity.Entity) *entity.Entity {
	name := syntax.DefiningName(decl)
	return &entity.Entity{
		Kind: kind, Name: name.Name, Key: name.Key, Scope: scope,
		Unit: name.Tree.Unit, Decl: decl, Ident: name, LibraryLevel: true,
	}
}

func (v *limitedView) addPackage(decl *syntax.PackageDecl, scope *entity.Entity) *entity.Entity {
	pkg := limitedEntity(entity.Package, decl, scope)
	r := &region{owner: pkg}
	pkg.Region = r
	for _, d := range decl.Visible {
		switch d := d.(type) {
		case *syntax.PackageDecl:
			r.add(v.addPackage(d, pkg))
		case *syntax.TypeDecl, *syntax.ConcurrentDecl:
			if e := limitedEntity(entity.TypeName, d, pkg); r.names[e.Key] == nil {
				e.Type = newType(e, entity.Incomplete, d)
				addClassWide(e.Type)
				v.types = append(v.types, e.Type)
				r.add(e)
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

// completeLimitedViews records the full type of each incomplete one that has it in this unit's closure.
func (c *checker) completeLimitedViews() {
	for _, view := range c.limitedViews {
		for _, t := range view.types {
			if full := c.full(t); full != t {
				c.completeType(t, full)
			}
		}
	}
}

func (c *checker) completeType(incomplete, full *entity.Type) {
	c.completed[incomplete.Def] = full
	if wide := incomplete.Def.ClassWide; wide != nil && full.Def.ClassWide != nil {
		c.completed[wide.Def] = full.Def.ClassWide
	}
}
