package effects

import (
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// catalog knows objects, and how states are made of them (SPARK RM 7.2).
type catalog struct {
	objects map[string]*pb.GlobalObject
	partOf  map[string]string
	parts   map[string][]string
	singles map[string]string // by task or protected type, the object that has variables as its parts

	predicatesCall bool // some type of the unit has a call in a predicate
}

func newCatalog() *catalog {
	return &catalog{
		objects: map[string]*pb.GlobalObject{}, partOf: map[string]string{}, parts: map[string][]string{}, singles: map[string]string{},
	}
}

// catalogOf lists the objects that a unit's IR carries. Most are never named
// outside it, so their entries have only the object and its path; see describe.
func catalogOf(u *ir.Unit) *catalog {
	c := newCatalog()
	c.objects, c.predicatesCall = make(map[string]*pb.GlobalObject, len(u.Objects)), slices.ContainsFunc(u.Types, hasCallInPredicate)
	var at path
	for _, o := range u.Objects {
		// Objects are in order of identifier, so neighbours tend to share a path.
		if n := len(at); n == 0 || at[n-1].Owner != o.Scope.GetOwner() || at[n-1].Part != o.Scope.GetPart() {
			at = slices.Clip(pathOf(u, o.Scope))
		}
		if o.Kind != pb.Object_RESULT {
			c.add(&pb.GlobalObject{Object: o, Path: at})
		}
		if owner := u.Object(o.PartOf); owner != nil && owner.Kind != pb.Object_STATE {
			c.singles[owner.Type], c.singles[u.Type(owner.Type).GetBase()] = owner.Id, owner.Id
			delete(c.singles, "")
		}
	}
	return c
}

// hasCallInPredicate reports whether a predicate of a type has a call in it.
func hasCallInPredicate(t *pb.Type) (found bool) {
	for _, predicate := range t.Predicates {
		ir.Inspect(predicate, func(e *pb.Expr) bool {
			found = found || e.Op == pb.Expr_CALL
			return !found
		})
	}
	return found
}

// describe returns what other units need to know of an object.
func describe(u *ir.Unit, o *pb.Object, at path) *pb.GlobalObject {
	g := &pb.GlobalObject{Path: at, Object: outline(o)}
	g.Display = Qualified(u, o.Scope, o.Name)
	g.Predefined = u.Package(o.Scope.GetOwner()).GetPredefined() && !o.Own
	return g
}

// outline returns a copy of an object with no type, place or definition.
func outline(o *pb.Object) *pb.Object {
	return &pb.Object{
		Id: o.Id, Name: o.Name, Kind: o.Kind, Scope: o.Scope, Own: o.Own, LibraryLevel: o.LibraryLevel,
		Ghost: o.Ghost, Imported: o.Imported, Volatility: o.Volatility, PartOf: o.PartOf, Refined: o.Refined,
		Constituents: slices.Clip(o.Constituents), ConstantAfterElaboration: o.ConstantAfterElaboration,
		RelaxedInitialization: o.RelaxedInitialization, PotentiallyInvalid: o.PotentiallyInvalid, Initialized: o.Initialized, Synchronous: o.Synchronous,
		GivesWriteAccess: o.GivesWriteAccess, Stream: o.Stream, Implicit: o.Implicit, Enabling: o.Enabling,
	}
}

// copyOf is proto.Clone for what describe gives, at a tenth of the cost. The copy shares its lists.
func copyOf(g *pb.GlobalObject) *pb.GlobalObject {
	return &pb.GlobalObject{
		Object: outline(g.Object), Path: g.Path, Display: g.Display, Predefined: g.Predefined,
		Reads: g.Reads, Calls: g.Calls, Initialized: g.Initialized, VariableInputs: g.VariableInputs,
	}
}

// Qualified returns the full name, as written, of what is declared at scope.
func Qualified(u *ir.Unit, scope *pb.Scope, name string) string {
	for ; scope.GetOwner() != ""; scope = u.Enclosing(scope) {
		if owner := u.Package(scope.Owner).GetName() + u.Subprogram(scope.Owner).GetName(); owner != "" {
			name = Select(owner, name)
		}
	}
	return name
}

// Select joins a prefix and a name. That of an implicit state is an attribute.
func Select(prefix, name string) string {
	if strings.HasPrefix(name, "'") {
		return prefix + name
	}
	return prefix + "." + name
}

// add records an object. Its own unit's description prevails.
func (c *catalog) add(g *pb.GlobalObject) {
	o := g.Object
	if old := c.objects[o.Id]; old == nil || o.Own && !old.Object.Own {
		c.objects[o.Id] = g
	}
	c.link(o.Id, o.PartOf)
	for _, part := range o.Constituents {
		if !isImplicit(o) {
			c.link(part, o.Id)
		}
	}
}

func (c *catalog) link(part, state string) {
	if state != "" && c.partOf[part] == "" && part != state && !c.encloses(part, state) {
		c.partOf[part] = state
		c.parts[state] = append(c.parts[state], part)
	}
}

func (c *catalog) object(id string) *pb.Object { return c.objects[id].GetObject() }

func (c *catalog) path(id string) path { return c.objects[id].GetPath() }

// encloses reports whether part is a constituent of state, at any depth.
func (c *catalog) encloses(state, part string) bool {
	for part = c.partOf[part]; part != ""; part = c.partOf[part] {
		if part == state {
			return true
		}
	}
	return false
}

func (c *catalog) refinedAt(state string, from path) bool {
	o := c.object(state)
	return o.GetRefined() && (isImplicit(o) || from.inBodyOf(o.Scope.GetOwner()))
}

// expand returns the finest parts of id that are visible from a scope. A state
// whose refinement is not visible stays, and stands for the hidden rest.
func (c *catalog) expand(id string, from path) []string {
	var list []string
	if c.object(id).GetKind() != pb.Object_STATE {
		return []string{id}
	}
	refined := c.refinedAt(id, from)
	if !refined {
		list = append(list, id)
	}
	for _, part := range c.parts[id] {
		if refined || from.sees(c.path(part)) {
			list = append(list, c.expand(part, from)...)
		}
	}
	return list
}

func (c *catalog) expandAll(s uses, from path) uses {
	result := make(uses, len(s))
	for id, u := range s {
		for _, part := range c.expand(id, from) {
			result[part] |= u
		}
	}
	return result
}

// lift returns id, or the innermost state around it that is visible from a scope.
func (c *catalog) lift(id string, from path) string {
	for c.partOf[id] != "" && !from.sees(c.path(id)) && !c.refinedAt(c.partOf[id], from) {
		id = c.partOf[id]
	}
	return id
}

// liftAll replaces hidden constituents by their states. A state is written
// whole only if all its constituents are.
func (c *catalog) liftAll(s uses, from path) uses {
	result := make(uses, len(s))
	lifted := map[string]bool{}
	for id, u := range s {
		if state := c.lift(id, from); state != id {
			id, u = state, u.hidden()&^whole
			lifted[state] = true
		} else if u != u.hidden() && !from.sees(c.path(id)) {
			u = u.hidden()
		}
		result[id] |= u
	}
	for state := range lifted {
		if result[state].has(written) && c.covered(state, func(id string) bool { return s[id].has(whole) }) {
			result[state] |= whole
		}
	}
	return result
}

// covered reports whether id, or else each of its constituents, has a property.
func (c *catalog) covered(id string, has func(string) bool) bool {
	if has(id) {
		return true
	}
	o := c.object(id)
	return o.GetRefined() && !slices.ContainsFunc(c.parts[id], func(part string) bool { return !c.covered(part, has) })
}

// seenFrom restates uses in the finest terms that are visible from a scope.
func (c *catalog) seenFrom(s uses, from path) uses { return c.expandAll(c.liftAll(s, from), from) }

func isConstant(o *pb.Object) bool {
	return o.GetKind() == pb.Object_CONSTANT && !o.GivesWriteAccess || o.GetKind() == pb.Object_TEMPORARY
}

// within returns the constituents of a state, at any depth.
func (c *catalog) within(state string) []string {
	list := slices.Clone(c.parts[state])
	for i := 0; i < len(list); i++ {
		list = append(list, c.parts[list[i]]...)
	}
	return list
}

// withStates adds to a set of objects the states that they are part of.
func (c *catalog) withStates(ids map[string]bool) map[string]bool {
	for _, id := range ir.SortedKeys(ids) {
		for state := c.partOf[id]; state != ""; state = c.partOf[state] {
			ids[state] = true
		}
	}
	return ids
}
