package resolve

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// Visibility (RM 8) is a chain of frames, innermost first. A frame is a window
// on a region: it can leave out the private part, and whatever was declared
// after some point. Regions only grow, so a copy of the chain with every
// window closed at its current size keeps the view from a generic's
// declaration for its instances. A package's specification and body are
// separate regions with one owner, since the former is shared once analysed.

const unlimited = math.MaxInt

// region holds the declarations and use clauses of one part of the text.
type region struct {
	owner *entity.Entity // nil for a context clause
	names map[string][]binding
	keys  sieve            // of names
	list  []*entity.Entity // the explicit declarations
	uses  []use
	size  int
	site  *site // where the owner was instantiated, or nil
}

type binding struct {
	entity *entity.Entity
	order  int
}

// use is one name of a use clause.
type use struct {
	pkg     *entity.Entity // as named; nil in a use type clause
	typ     *entity.Type
	all     bool
	private bool
	order   int
}

type frame struct {
	outer       *frame
	region      *region
	limit       int
	visibleOnly bool
	self        *entity.Type // in an aspect of this subtype, whose components are visible
}

// context holds the library units that with clauses make visible.
type context struct {
	outer *context
	units map[childKey]*entity.Entity
	keys  sieve // of the units' simple names
}

func (ctx *context) add(k childKey, unit *entity.Entity) {
	ctx.units[k] = unit
	ctx.keys.add(k.key)
}

func (r *region) named(key string) []binding {
	if !r.keys.mayHave(key) {
		return nil
	}
	return r.names[key]
}

type childKey struct{ parent, key string }

// found is a visible declaration. Of two homographs, the one with the lower rank hides the other.
type found struct {
	entity *entity.Entity
	rank   int
}

const useRank = 1 << 20

func regionOf(e *entity.Entity) *region {
	r, _ := e.Region.(*region)
	return r
}

func (r *region) add(e *entity.Entity) {
	if r.names == nil {
		r.names = map[string][]binding{}
	}
	r.names[e.Key] = append(r.names[e.Key], binding{e, r.size})
	r.keys.add(e.Key)
	r.size++
	if !e.Inherited && !e.Negation && (e.Kind < entity.Label || e.Kind > entity.Block) {
		r.list = append(r.list, e)
	}
}

// enter makes a region visible.
func (c *checker) enter(r *region) { c.frame = &frame{outer: c.frame, region: r, limit: unlimited} }

// open starts a new region of owner.
func (c *checker) open(owner *entity.Entity, part entity.Part) *region {
	r := &region{owner: owner}
	c.enter(r)
	c.scope, c.part, c.ghost = owner, part, c.ghost || owner.Ghost
	return r
}

// reopen continues the region of owner's declaration, which it starts if there is none.
func (c *checker) reopen(owner *entity.Entity, part entity.Part) {
	if owner.Region == nil {
		owner.Region = &region{owner: owner}
	}
	if c.frame.region != owner.Region {
		c.enter(regionOf(owner))
	}
	c.scope, c.part, c.ghost = owner, part, c.ghost || owner.Ghost
}

// openBlock starts a region for a construct that has no name.
func (c *checker) openBlock(node syntax.Node) {
	c.open(c.newEntity(entity.Block, nil, node), entity.Body)
}

// rebuilt returns a copy of the chain in which edit has changed each frame.
func (f *frame) rebuilt(edit func(*frame)) *frame {
	if f == nil {
		return nil
	}
	clone := *f
	clone.outer = f.outer.rebuilt(edit)
	edit(&clone)
	return &clone
}

// snapshot returns the current place, blind to whatever is declared later.
func (c *checker) snapshot() place {
	p := c.place
	p.frame = p.frame.rebuilt(func(f *frame) { f.limit = min(f.limit, f.region.size) })
	return p
}

// showPrivateParts makes the private parts of the ancestors of a library unit visible (RM 8.2(4)).
func (c *checker) showPrivateParts() {
	c.frame = c.frame.rebuilt(func(f *frame) { f.visibleOnly = false })
}

// frameOf returns the innermost frame that e owns, or nil if this place is outside e.
func (p *place) frameOf(e *entity.Entity) *frame {
	for f := p.frame; f != nil; f = f.outer {
		if f.region.owner == e {
			return f
		}
	}
	return nil
}

// child returns the visible library unit with that parent and simple name, or nil.
func (c *checker) child(parent *entity.Entity, key string) *entity.Entity {
	if parent.Kind != entity.Package {
		return nil
	}
	if parent.LibraryUnit {
		for ctx := c.units; ctx != nil; ctx = ctx.outer {
			if !ctx.keys.mayHave(key) {
				continue
			}
			if e := ctx.units[childKey{parent.ID(), key}]; e != nil {
				return e
			}
		}
	}
	if strings.HasSuffix(key, "_io") && parent.LibraryUnit {
		if e := c.textIOChild(parent.ID(), key); e != nil {
			return e
		}
	}
	if parent.Instance != nil { // RM 10.1.1(19)
		return c.child(parent.Instance.Generic.Template, key)
	}
	return nil
}

// overloads reports whether e can share its name. In SPARK a state can, with a function.
func overloads(e *entity.Entity) bool { return e.IsOverloadable() || e.Kind == entity.State }

// inFrame appends the declarations of key that one frame shows.
func (c *checker) inFrame(all []found, f *frame, key string, rank int) []found {
	before := len(all)
	for _, b := range f.region.named(key) {
		if b.order < f.limit && (!f.visibleOnly || b.entity.Part != entity.Private) {
			all = append(all, found{b.entity, rank})
		}
	}
	if f.self != nil && len(all) == before {
		if member := c.component(f.self, key); member != nil && (member.Kind == entity.Discriminant || f.self == f.self.Def.First) {
			all = append(all, found{member, rank})
		}
	}
	if owner := f.region.owner; owner != nil && owner.Region == any(f.region) {
		if unit := c.child(owner, key); unit != nil && (len(all) == before || overloads(unit)) {
			all = append(all, found{unit, rank})
		}
	}
	return all
}

// lookup returns the directly visible declarations of key (RM 8.3, 8.4). It
// leaves hidden homographs in, ranked, and it returns several declarations
// that cannot be overloaded when use clauses cancel each other.
func (c *checker) lookup(key string) []found {
	all, rank := c.scratch.found.Make(1)[:0], 0
	for f := c.frame; f != nil; f, rank = f.outer, rank+1 {
		before := len(all)
		all = c.inFrame(all, f, key, rank)
		if len(all) == before {
			continue
		}
		last := &all[len(all)-1]
		if last.entity = c.currentInstance(last.entity); overloads(last.entity) {
			continue
		}
		if before == 0 {
			return all[len(all)-1:]
		}
		all = all[:before]
		break
	}
	return c.useVisible(all, key)
}

// currentInstance returns what the name of a generic unit denotes inside that unit (RM 8.6(18)).
func (c *checker) currentInstance(e *entity.Entity) *entity.Entity {
	if e.Kind != entity.Generic {
		return e
	}
	for f := c.frame; f != nil; f = f.outer {
		if owner := f.region.owner; owner != nil && (owner == e.Template || owner.Instance != nil && owner.Instance.Generic == e) {
			return owner
		}
	}
	return e
}

// uses yields the use clauses in effect.
func (p *place) uses(yield func(*use) bool) {
	for f := p.frame; f != nil; f = f.outer {
		for i := range f.region.uses {
			if u := &f.region.uses[i]; u.order < f.limit && (!f.visibleOnly || !u.private) && !yield(u) {
				return
			}
		}
	}
}

func (c *checker) useVisible(all []found, key string) []found {
	direct := len(all) > 0
	add := func(e *entity.Entity) {
		known := slices.ContainsFunc(all, func(f found) bool {
			return f.entity == e || !overloads(e) && f.entity.Ultimate() == e.Ultimate()
		})
		if !known && (!direct || overloads(e)) {
			all = append(all, found{e, useRank})
		}
	}
	for u := range c.uses {
		switch {
		case u.pkg != nil:
			for _, f := range c.exported(u.pkg, key) {
				add(f.entity)
			}
		case u.all || key[0] == '"':
			for _, e := range c.usableOperations(u, key) {
				add(e)
			}
		}
	}
	return all
}

// usableOperations returns the declarations of key that a use type clause makes visible (RM 8.4(8)).
func (c *checker) usableOperations(u *use, key string) []*entity.Entity {
	t := specific(c.full(u.typ))
	var all []*entity.Entity
	for _, list := range [][]*entity.Entity{t.Def.Primitives, t.Def.Literals} {
		for _, e := range list {
			if e.Key == key && c.primitiveVisible(e) {
				all = append(all, e)
			}
		}
	}
	if t.IsTagged() {
		for _, e := range c.declaredWithAncestors(t, key) {
			if slices.ContainsFunc(e.Params, func(p *entity.Entity) bool { return p.Type.IsClassWide() && c.covers(p.Type, t) }) {
				all = append(all, e)
			}
		}
	}
	return all
}

// exported returns the declarations of key in the visible part of a package, and its visible child.
func (c *checker) exported(named *entity.Entity, key string) []found {
	pkg := named.Ultimate()
	var all []found
	if r := regionOf(pkg); r != nil {
		for _, b := range r.named(key) {
			if b.entity.Part == entity.Visible || b.entity.Part == entity.Formal && showsFormal(named, b.entity) {
				all = append(all, found{b.entity, 0})
			}
		}
	}
	if len(all) == 0 {
		if unit := c.child(pkg, key); unit != nil {
			all = append(all, found{c.currentInstance(unit), 0})
		}
	}
	return all
}

// selectable returns the declarations that the expanded name scope.key can denote (RM 4.1.3).
func (c *checker) selectable(scope *entity.Entity, key string) []found {
	target := scope.Ultimate()
	if c.frameOf(target) == nil {
		if target.Kind != entity.Package {
			return nil
		}
		return c.exported(scope, key)
	}
	var all []found
	rank := 0
	for f := c.frame; f != nil; f, rank = f.outer, rank+1 {
		if f.region.owner == target {
			all = c.inFrame(all, f, key, rank)
		}
	}
	if len(all) > 0 {
		if first := c.currentInstance(all[0].entity); !overloads(first) {
			return []found{{first, 0}}
		}
	}
	return all
}

// local returns the declarations of key in the current declarative region, the latest region first.
func (c *checker) local(key string) []*entity.Entity {
	var all []*entity.Entity
	for f := c.frame; f != nil; f = f.outer {
		if f.region.owner != c.scope && f.region.owner != nil {
			break
		}
		for _, b := range f.region.named(key) {
			all = append(all, b.entity)
		}
	}
	return all
}

// declare makes e visible in the current region.
func (c *checker) declare(e *entity.Entity) {
	if c.frame.region.owner == nil { // a library unit, which with clauses make visible
		c.mention(e)
		return
	}
	suffix, twins := e.Suffix, 1
	for _, other := range c.local(e.Key) {
		if other.Suffix == e.Suffix {
			twins++
			e.Suffix = suffix + "#" + strconv.Itoa(twins)
		}
		if e.Ident != nil && c.conflict(e, other) {
			c.contained(func() { c.breach(e.Ident, "%s is already declared in this region", quoted(e.Name)) })
		}
	}
	c.frame.region.add(e)
}

// conflict reports whether two declarations of one name cannot share a region (RM 8.3(26)).
func (c *checker) conflict(e, other *entity.Entity) bool {
	switch {
	case other.Inherited || other.Negation || other.Kind == entity.Invalid:
		return false
	case e.Kind == entity.State || other.Kind == entity.State:
		return e.Kind == other.Kind || !overloads(e) || !overloads(other)
	case overloads(e) && overloads(other):
		return c.typeConformant(e, other) && !hasInvalidProfile(e) && !hasInvalidProfile(other) && e.Family == other.Family
	}
	return true
}

func (c *checker) useClause(d *syntax.UseClause) {
	r := c.frame.region
	for _, name := range d.Names {
		u := use{all: d.All, private: c.part == entity.Private && r.owner != nil, order: r.size}
		if d.Type {
			u.typ = c.subtypeMark(name)
		} else {
			u.pkg = c.packageName(name)
		}
		r.uses = append(r.uses, u)
		r.size++
	}
}

// packageName resolves the name of a package. That of a missing unit is no error here.
func (c *checker) packageName(name syntax.Expr) *entity.Entity {
	if id, ok := name.(*syntax.Ident); ok {
		if all := c.lookup(id.Key); len(all) == 1 && all[0].entity.Kind == entity.Invalid {
			return all[0].entity
		}
	} else if e := c.missingNamed(syntax.DottedKey(name)); e != nil {
		return e
	}
	return c.entityName(name, "a package", func(e *entity.Entity) bool { return e.Kind == entity.Package })
}
