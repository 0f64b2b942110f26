package resolve

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

func (c *checker) readConversion(e *syntax.Apply, target *entity.Type) []meaning {
	if len(e.Args) != 1 || e.Args[0].Choices != nil || c.isSliceArgument(e) {
		c.errorf(e, "a conversion to %s takes one value", quoted(target.String()))
		return c.invalid()
	}
	c.subtypeMark(e.Prefix)
	return []meaning{{form: entity.Conversion, typ: target}}
}

// conversion resolves and checks the operand of a type conversion (RM 4.6).
func (c *checker) conversion(e *syntax.Apply, target *entity.Type) {
	operand := e.Args[0].Value
	if m := c.values(operand)[0]; m.typ == nil {
		c.expect(operand, target)
		return
	}
	if source := c.expectAny(operand); !c.convertible(source, target) {
		c.breach(e, "there is no conversion from %s to %s", typeName(source), typeName(target))
	}
}

func (c *checker) convertible(source, target *entity.Type) bool {
	switch {
	case isInvalid(source) || c.covers(target, source) || c.isNumeric(source) && c.isNumeric(target):
		return true
	case source.IsTagged() && target.IsTagged():
		viaInterface := source.IsClassWide() && (specific(source).Def.Interface || specific(target).Def.Interface)
		return c.descends(source, target) || source.IsClassWide() && c.descends(target, source) || viaInterface ||
			!c.isTagged(source) && source.Root() == target.Root()
	case source.Root() == target.Root():
		return true
	case c.isArray(source) && c.isArray(target):
		return c.sameInProfile(source.Component(), target.Component()) && slices.EqualFunc(source.IndexTypes(), target.IndexTypes(), c.convertible)
	}
	return c.isAccess(source) && c.isAccess(target) && source.Class() == target.Class()
}
