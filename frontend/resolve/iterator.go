package resolve

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// iterator declares the parameter of an iterator in the current region (RM 5.5, 5.5.2).
// In an array aggregate, index is the index subtype.
func (c *checker) iterator(it *syntax.Iterator, index *entity.Type) {
	var t *entity.Type
	kind := entity.OverRange
	switch domain := it.Domain[0]; {
	case it.Of:
		t, kind = c.elementsOf(domain)
	case index != nil && (len(it.Domain) > 1 || !c.isRange(domain)):
		c.choices(it.Domain, index)
		t = index
	case c.isRange(domain):
		t = c.discreteRange(domain, index)
	default:
		t, kind = c.cursorsOf(domain)
	}
	if it.Subtype != nil {
		if declared := c.subtype(it.Subtype); !c.sameInProfile(declared, t) {
			c.report(it.Subtype, WrongType, "the loop runs over %s", typeName(t))
		}
	}
	e := c.declared(entity.LoopParameter, it.Name, it)
	e.Type = t
	if it.Of && kind != entity.OverIterable && c.isVariable(it.Domain[0]) {
		e.Mode = syntax.InOut
	}
	c.note(it).Detail = kind
	c.declare(e)
	if it.Filter != nil {
		c.condition(it.Filter)
	}
}

// iterated resolves the name that an iterator runs over, through an access value if need be.
func (c *checker) iterated(domain syntax.Expr) *entity.Type {
	t := c.expectAny(domain)
	if a, _ := t.Aspect("iterable"); a == nil && c.class(t) == entity.Access {
		c.note(domain).Dereferenced = true
		return c.full(t.Designated())
	}
	return t
}

func (c *checker) elementsOf(domain syntax.Expr) (*entity.Type, entity.IterationKind) {
	t := c.iterated(domain)
	if element := c.aspectOperation(t, "iterable", "element"); element != nil && element.Type != nil {
		return element.Type, entity.OverIterable
	}
	if get := c.aspectOperation(t, "iterable", "constant_reference"); get != nil && get.Type.Class() == entity.Access {
		return get.Type.Designated(), entity.OverIterable
	}
	if c.isArray(t) {
		return t.Component(), entity.OverArray
	}
	if a := c.resolvedAspect(t, "iterator_element"); a != nil && c.note(a.Value).Type != nil {
		return c.note(a.Value).Type, entity.OverContainer
	}
	if !isInvalid(t) {
		c.report(domain, WrongType, "%s has no elements to iterate over", typeName(t))
	}
	return c.std.invalid, entity.OverArray
}

func (c *checker) cursorsOf(domain syntax.Expr) (*entity.Type, entity.IterationKind) {
	t := c.iterated(domain)
	if first := c.aspectOperation(t, "iterable", "first"); first != nil && first.Type != nil {
		return first.Type, entity.OverIterable
	}
	for _, e := range specific(t).Def.Primitives {
		if e.Key == "first" && e.Type != nil && len(e.Params) == 1 && t.IsTagged() {
			return e.Type, entity.OverIterator
		}
	}
	if !isInvalid(t) {
		c.report(domain, WrongType, "a range or an iterator is expected here, not %s", typeName(t))
	}
	return c.std.invalid, entity.OverRange
}
