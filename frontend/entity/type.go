package entity

import (
	"math/big"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/syntax"
)

// Class is the category of a type's full view.
type Class uint8

// The classes.
const (
	InvalidType Class = iota // of an expression with an error
	Enumeration              // Boolean and the character types too
	Signed
	Modular
	UniversalInteger
	Float
	Fixed // ordinary or decimal
	UniversalReal
	UniversalFixed
	Array
	Record // tagged types, interfaces and class-wide types too
	Access
	AccessSubprogram
	Task
	Protected
	Opaque     // a generic formal private type, or a private type that lacks its completion
	Incomplete // completed in a body, or seen through a limited with; see Info.Complete
)

// Type is a subtype. Its fields hold only what its own declaration adds; its
// methods look through subtypes, derivations and privacy, and are what most
// callers want. The partial and full views of a private type are one Type.
type Type struct {
	// Def is shared by all the subtypes of one type, and by no others.
	Def *Definition
	// Entity is the subtype's name, or nil if it has none.
	Entity *Entity
	// Node is the declaration, subtype indication or range that makes the
	// subtype, where its constraint is elaborated. It is nil if predefined.
	Node syntax.Node
	// Parent is the subtype that this one is declared from; for the first
	// subtype of a derived type, the parent subtype. Otherwise it is nil.
	Parent *Type

	Range   *Range        // a range constraint
	Indexes []*Type       // an index constraint
	Values  []syntax.Expr // a discriminant constraint, in the order of Discriminants
	// FixedLower holds, by dimension, GNAT's fixed lower bounds of an unconstrained array; nil where free.
	FixedLower []syntax.Expr
	NotNull    bool
	Digits     int      // of a floating point or decimal subtype, or 0
	Delta      *big.Rat // of a fixed point subtype, or nil
}

// Range is a range constraint. Each bound has a static value, an expression, or
// both, unless the range is given by Attribute or belongs to a generic formal type.
type Range struct {
	Low, High           syntax.Expr
	LowValue, HighValue *constant.Value
	// Attribute is X'Range or X'Range (N), in place of Low and High.
	Attribute syntax.Expr
	// Owner is the subtype whose elaboration evaluates the bounds.
	Owner *Type
}

// IsStatic reports whether both bounds are known.
func (r *Range) IsStatic() bool { return r != nil && r.LowValue != nil && r.HighValue != nil }

// Definition is a type, as opposed to a subtype. A derived type holds only
// what it adds to its parent: use the methods of Type.
type Definition struct {
	Class Class // InvalidType in a derived type
	// Entity names the first subtype, or is the object or other entity whose declaration holds an Anonymous type.
	Entity *Entity
	// Node is the type definition of the full view, or the task or protected declaration.
	Node        syntax.Node
	First, Base *Type
	// Parent is the parent subtype of a derived type's full view.
	Parent     *Type
	Interfaces []*Type
	// Partial is set for a private type or private extension.
	Partial *PartialView
	// ClassWide is T'Class for a tagged T. Specific is T in T'Class, which is modelled as derived from T.
	ClassWide, Specific *Type
	// Primitives are the primitive subprograms of the declaring unit, inherited ones included.
	Primitives []*Entity

	Literals      []*Entity // empty for the character types of Standard, whose positions are code points
	Character     bool
	Boolean       bool
	Modulus       *big.Int
	Bits          int      // the size of a numeric base type; a float has 32, 64 or 80
	Small         *big.Rat // of a fixed point type
	Decimal       bool
	IndexTypes    []*Type // the index subtypes of an array
	Component     *Type
	Discriminants []*Entity
	Components    []*Entity
	Designated    *Type
	Profile       *Entity // the Procedure or Function that an access-to-subprogram type designates

	Anonymous, Formal                bool
	Tagged, Limited, Abstract        bool
	Interface, Synchronized          bool
	AliasedComponents                bool
	AccessAll, AccessConstant        bool
	UnknownDiscriminants, AccessSync bool // AccessSync: access protected
}

// PartialView is what clients see of a private type or private extension.
type PartialView struct {
	Decl                      *syntax.TypeDecl
	Full                      syntax.Decl // the full declaration, or nil if it is missing
	Ancestor                  *Type       // of a private extension
	Tagged, Limited, Abstract bool
	HasDiscriminants          bool
	UnknownDiscriminants      bool
}

// Root returns the definition at the top of the chain of derivations.
func (t *Type) Root() *Definition {
	d := t.Def
	for d.Parent != nil {
		d = d.Parent.Def
	}
	return d
}

// Class returns the category of the full view. A nil type is InvalidType.
func (t *Type) Class() Class {
	if t == nil {
		return InvalidType
	}
	return t.Root().Class
}

// Base returns the unconstrained subtype, T'Base.
func (t *Type) Base() *Type { return t.Def.Base }

// SameType reports whether t and u are subtypes of one type.
func (t *Type) SameType(u *Type) bool { return t.Def == u.Def }

// IsInteger reports whether t is a signed, modular or universal integer type.
func (t *Type) IsInteger() bool { c := t.Class(); return c >= Signed && c <= UniversalInteger }

// IsDiscrete reports whether t is an enumeration or integer type.
func (t *Type) IsDiscrete() bool { c := t.Class(); return c >= Enumeration && c <= UniversalInteger }

// IsReal reports whether t is a floating or fixed point type, universal ones included.
func (t *Type) IsReal() bool { c := t.Class(); return c >= Float && c <= UniversalFixed }

// IsScalar reports whether t is discrete or real.
func (t *Type) IsScalar() bool { c := t.Class(); return c >= Enumeration && c <= UniversalFixed }

// IsAccess reports whether t is an access type of either class.
func (t *Type) IsAccess() bool { c := t.Class(); return c == Access || c == AccessSubprogram }

// IsBoolean reports whether t is Boolean or derived from it.
func (t *Type) IsBoolean() bool { return t != nil && t.Root().Boolean }

// IsCharacter reports whether t is a character type (RM 3.5.2).
func (t *Type) IsCharacter() bool { return t != nil && t.Root().Character }

// IsTagged reports whether the full view is tagged.
func (t *Type) IsTagged() bool { return t.Def.Tagged || t.Root().Tagged }

// IsClassWide reports whether t is a subtype of some T'Class.
func (t *Type) IsClassWide() bool { return t.Def.Specific != nil }

// IsLimited reports whether the full view is limited (RM 7.5).
func (t *Type) IsLimited() bool {
	d := t.Def
	switch {
	case d.Limited:
		return true
	case d.Parent != nil && (d.Specific != nil || !d.Parent.Def.Interface) && d.Parent.IsLimited():
		return true
	case d.Component != nil:
		return d.Component.IsLimited()
	}
	for _, c := range d.Components {
		if c.Type.IsLimited() {
			return true
		}
	}
	return false
}

// DerivesFrom reports whether t's type is u's or descends from it, through interfaces too.
func (t *Type) DerivesFrom(u *Type) bool {
	if t.Def == u.Def || t.Def.Parent != nil && t.Def.Parent.DerivesFrom(u) {
		return true
	}
	for _, i := range t.Def.Interfaces {
		if i.DerivesFrom(u) {
			return true
		}
	}
	return false
}

// Bounds returns the range of a scalar subtype; for a base subtype, the base
// range. It is nil for a universal type.
func (t *Type) Bounds() *Range {
	for s := t; s != nil; s = s.Parent {
		if s.Range != nil {
			return s.Range
		}
	}
	return t.Root().Base.Range
}

// Modulus returns that of a modular type, or nil.
func (t *Type) Modulus() *big.Int { return t.Root().Modulus }

// Literals returns those of the root enumeration type, by position.
func (t *Type) Literals() []*Entity { return t.Root().Literals }

// Small returns that of a fixed point type, or nil.
func (t *Type) Small() *big.Rat {
	d := t.Def
	for d.Small == nil && d.Parent != nil {
		d = d.Parent.Def
	}
	return d.Small
}

// IndexTypes returns the index subtypes of an array type.
func (t *Type) IndexTypes() []*Type { return t.Root().IndexTypes }

// IndexConstraint returns the range of each dimension, or nil if the array subtype is unconstrained.
func (t *Type) IndexConstraint() []*Type {
	for s := t; s != nil; s = s.Parent {
		if s.Indexes != nil {
			return s.Indexes
		}
	}
	return nil
}

// Component returns the component subtype of an array type.
func (t *Type) Component() *Type { return t.Root().Component }

// Designated returns the subtype that an access-to-object type designates.
func (t *Type) Designated() *Type { return t.Root().Designated }

// Profile returns the subprogram that an access-to-subprogram type designates.
func (t *Type) Profile() *Entity { return t.Root().Profile }

// ExcludesNull reports whether the subtype has or inherits a null exclusion.
func (t *Type) ExcludesNull() bool {
	return t.NotNull || t.Parent != nil && t.Parent.ExcludesNull()
}

// Discriminants returns the type's own discriminants or else its parent's, which are the same entities.
func (t *Type) Discriminants() []*Entity {
	d := t.Def
	for d.Discriminants == nil && d.Parent != nil {
		d = d.Parent.Def
	}
	return d.Discriminants
}

// DiscriminantConstraint returns a value for each of Discriminants, or nil if
// there is no constraint. When a derived type has discriminants of its own,
// those of the parent are given by Def.Parent.DiscriminantConstraint.
func (t *Type) DiscriminantConstraint() []syntax.Expr {
	for s := t; s != nil; s = s.Parent {
		if s.Values != nil || s == s.Def.First && s.Def.Discriminants != nil {
			return s.Values
		}
	}
	return nil
}

// Components returns the components other than discriminants, the ancestors'
// first. A derived type shares the entities of those that it inherits.
func (t *Type) Components() []*Entity {
	d := t.Def
	if d.Parent == nil {
		return d.Components
	}
	inherited := d.Parent.Components()
	if len(d.Components) == 0 {
		return inherited
	}
	return append(inherited[:len(inherited):len(inherited)], d.Components...)
}

// IsDefinite reports whether an object of the full view needs no initial value to be constrained (RM 3.3).
func (t *Type) IsDefinite() bool {
	switch {
	case t.IsClassWide() || t.Def.UnknownDiscriminants:
		return false
	case t.Class() == Array:
		return t.IndexConstraint() != nil
	}
	discriminants := t.Discriminants()
	return len(discriminants) == 0 || discriminants[0].Init != nil || t.DiscriminantConstraint() != nil
}

// Predicate is a predicate with the subtype that declares it.
type Predicate struct {
	Owner  *Entity // what the name of the current instance denotes
	Aspect *Aspect
}

// Predicates returns all those that apply to the subtype, the ancestors' first (RM 3.2.4).
func (t *Type) Predicates() []Predicate {
	var all []Predicate
	if t.Parent != nil {
		all = t.Parent.Predicates()
	}
	if t.Entity == nil {
		return all
	}
	for _, a := range t.Entity.Aspects {
		switch a.Name {
		case "predicate", "static_predicate", "dynamic_predicate", "ghost_predicate":
			all = append(all, Predicate{t.Entity, a})
		}
	}
	return all
}

// Aspect returns the nearest aspect of that name on the subtype, those it is
// declared from and its ancestors, with the entity that has it; or nil, nil.
func (t *Type) Aspect(name string) (*Aspect, *Entity) {
	for s := t; s != nil; {
		if s.Entity != nil {
			if a := s.Entity.Aspect(name); a != nil {
				return a, s.Entity
			}
		}
		if s.Parent == nil && s != s.Def.First {
			s = s.Def.First
		} else {
			s = s.Parent
		}
	}
	return nil, nil
}

// ID returns the stable name of the type (not of the subtype).
func (t *Type) ID() string {
	d := t.Def
	switch {
	case d.Specific != nil:
		return d.Specific.ID() + "'class"
	case d.Anonymous && d.Designated != nil:
		return "access " + d.Designated.ID()
	case d.Anonymous && d.Profile != nil:
		return "access" + ProfileID(d.Profile)
	case d.Entity == nil:
		return "?"
	case d.Anonymous && d.Entity.Kind != TypeName:
		return d.Entity.ID() + "'type"
	}
	return d.Entity.ID()
}

// ProfileID returns the part of a subprogram's ID that tells overloads apart.
func ProfileID(e *Entity) string {
	id := "("
	for i, p := range e.Params {
		if i > 0 {
			id += ","
		}
		id += p.Type.ID()
	}
	id += ")"
	if e.Type != nil {
		id += e.Type.ID()
	}
	return id
}

// String returns the subtype's name for a message.
func (t *Type) String() string {
	d := t.Def
	switch {
	case t.Entity != nil:
		return t.Entity.Name
	case t.Parent != nil && t.Parent.Def == d:
		return t.Parent.String()
	case d.Specific != nil:
		return d.Specific.String() + "'Class"
	case d.Anonymous && d.Designated != nil:
		return "access " + d.Designated.String()
	case d.Anonymous && d.Profile != nil:
		return "access to subprogram"
	case d.Entity == nil:
		return "an unknown type"
	case d.Anonymous:
		return "the type of " + d.Entity.Name
	}
	return d.Entity.Name
}
