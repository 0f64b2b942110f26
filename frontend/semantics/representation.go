package semantics

import (
	"math/big"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// representationProblem says why a representation aspect cannot be honoured (RM 13.1 to 13.4), or returns "".
func (c *checker) representationProblem(e *entity.Entity, a *entity.Aspect) string {
	if e.Type.Class() == entity.InvalidType || e.IsSubprogram() {
		return ""
	}
	t, number := e.Type, c.sizeOf(a)
	switch a.Name {
	case "size", "object_size", "value_size", "component_size", "alignment", "enum_rep", "address":
		if e.Aspect(a.Name) != a {
			return "this is already specified for " + e.Name
		}
	}
	switch {
	case a.Name == "size" || a.Name == "object_size" || a.Name == "value_size":
		return unless(fitsSize(t, number), "this size is too small for the values of the type")
	case a.Name == "component_size" && t.Class() == entity.Array:
		return unless(fitsSize(t.Component(), number), "this size is too small for the values of the components")
	case a.Name == "alignment":
		return unless(number <= 0 || number&(number-1) == 0, "an alignment must be a power of two")
	case a.Name == "pack":
		return unless(!t.IsScalar() && !t.IsAccess(), "only an array or record type can be packed")
	case a.Name == "enum_rep" && !c.codesIncrease(a.Value):
		return "the codes of the literals must increase"
	case a.Name == "enum_rep":
		codes, ok := a.Value.(*syntax.Aggregate)
		return unless(!ok || len(t.Literals()) == 0 || len(codes.Items) == len(t.Literals()), "each literal needs exactly one code")
	}
	return ""
}

func unless(ok bool, problem string) string {
	if ok {
		return ""
	}
	return problem
}

// placement is the bits that a component clause gives to a component.
type placement struct {
	component   *entity.Entity
	first, last *big.Int
}

// recordClause checks that each component has one place, of its own and large enough (RM 13.5.1(9-11)).
func (c *checker) recordClause(n *syntax.RecordClause) {
	var placed []placement
	for _, clause := range n.Components {
		component, position := c.Entity(clause.Name), c.Value(clause.Position).Int()
		low, high := c.Value(clause.Bits.Low).Int(), c.Value(clause.Bits.High).Int()
		if component == nil || position == nil || low == nil || high == nil {
			continue
		}
		offset := new(big.Int).Lsh(position, 3)
		p := placement{component, new(big.Int).Add(offset, low), new(big.Int).Add(offset, high)}
		size := successor(new(big.Int).Sub(high, low))
		switch i := slices.IndexFunc(placed, p.conflicts); {
		case i >= 0 && placed[i].component == component:
			c.errorf(clause, "%q already has a place", component.Name)
		case i >= 0 && !c.hasBitOrder(n):
			c.errorf(clause, "%q overlaps %q", component.Name, placed[i].component.Name)
		case size.Sign() >= 0 && size.BitLen() <= 8 && !fitsSize(component.Type, int(size.Int64())):
			c.errorf(clause, "these bits are too few for the values of %q", component.Name)
		}
		placed = append(placed, p)
	}
}

// hasBitOrder reports whether the bits of a clause may be numbered from the other end.
func (c *checker) hasBitOrder(n *syntax.RecordClause) bool {
	a, _ := c.Entity(n).Type.Aspect("bit_order")
	return a != nil
}

func (p placement) conflicts(other placement) bool {
	if p.component == other.component {
		return true
	}
	for i, step := range p.component.Variants {
		if i < len(other.component.Variants) && step.Variant != other.component.Variants[i].Variant {
			return false
		}
	}
	return len(between(p.first, p.last).intersect(between(other.first, other.last))) > 0
}

// sizeOf returns the value of a size aspect, or -1 if it is not static or is large.
func (c *checker) sizeOf(a *entity.Aspect) int {
	if a.Value != nil {
		if bits := c.Value(a.Value).Int(); bits != nil && bits.Sign() >= 0 && bits.BitLen() <= 8 {
			return int(bits.Int64())
		}
	}
	return -1
}

// fitsSize reports whether a discrete subtype has no more values than so many bits can tell apart. GNAT may bias them.
func fitsSize(t *entity.Type, bits int) bool {
	values, static := rangeOf(t)
	return bits < 0 || !static || len(values) == 0 || new(big.Int).Sub(values[0].high, values[0].low).BitLen() <= bits
}

// codesIncrease checks RM 13.4(6).
func (c *checker) codesIncrease(value syntax.Expr) bool {
	list, ok := value.(*syntax.Aggregate)
	if !ok {
		return true
	}
	type coded struct{ position, code *big.Int }
	var all []coded
	for i, item := range list.Items {
		literal := coded{big.NewInt(int64(i)), c.Value(item.Value).Int()}
		if len(item.Choices) > 0 {
			literal.position = c.Value(item.Choices[0]).Int()
		}
		if literal.position == nil || literal.code == nil {
			return true
		}
		all = append(all, literal)
	}
	slices.SortFunc(all, func(a, b coded) int { return a.position.Cmp(b.position) })
	for i := 1; i < len(all); i++ {
		if all[i].code.Cmp(all[i-1].code) <= 0 {
			return false
		}
	}
	return true
}
