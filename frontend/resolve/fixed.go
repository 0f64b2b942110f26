package resolve

import (
	"math/big"
	"slices"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// Ada lets the bounds of an ordinary fixed point type be a small away from those
// that are declared (RM 3.5.9(13)). These are GNAT's choices.

// multiples is a range of multiples of a small.
type multiples struct{ low, high *big.Int }

// bits returns the size that the values need (RM 13.3(55)).
func (s multiples) bits() int {
	if s.low.Sign() >= 0 {
		return s.high.BitLen()
	}
	return 1 + max(new(big.Int).Not(s.low).BitLen(), maxInt(s.high, new(big.Int)).BitLen())
}

// inner returns the range without its ends. It never crosses zero to lose one.
func (s multiples) inner() multiples {
	if s.low.Sign() < 0 {
		s.low = succ(s.low)
	}
	if s.high.Sign() > 0 {
		s.high = new(big.Int).Sub(s.high, big.NewInt(1))
	}
	return s
}

// fitted leaves out as few ends as it takes to fit a size or, if that is 0, to save a machine size.
func (s multiples) fitted(size int) multiples {
	inner := s.inner()
	if size == 0 && slices.Contains(integerSizes, inner.bits()) {
		size = inner.bits()
	}
	for _, choice := range []multiples{s, {s.low, inner.high}, {inner.low, s.high}} {
		if size == 0 || choice.bits() <= size {
			return choice
		}
	}
	return inner
}

// defaultSmall returns the delta of a decimal type, and otherwise the largest power of two that does not exceed it.
func defaultSmall(t *entity.Type) *big.Rat {
	if t.Def.Decimal {
		return t.Delta
	}
	return constant.Scale(big.NewRat(1, 1), constant.Exponent(t.Delta)-1)
}

// layOutFixed chooses the base range and the bounds of a fixed point type.
func (c *checker) layOutFixed(t *entity.Type, small *big.Rat) bool {
	d := t.Def
	def, _ := d.Node.(*syntax.RealDef)
	if def == nil || def.Range == nil && !d.Decimal {
		return false
	}
	d.Small = small
	most := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(t.Digits)), nil)
	most.Sub(most, big.NewInt(1))
	s := multiples{new(big.Int).Neg(most), most}
	bits := signedSize(s.low, s.high)
	count := func(e syntax.Expr) *big.Rat { return new(big.Rat).Quo(c.note(e).Value.Rat(), small) }
	switch {
	case def.Range == nil:
		t.Range = &entity.Range{Owner: t}
	case d.Decimal:
		s = multiples{constant.Truncate(count(def.Range.Low)), constant.Truncate(count(def.Range.High))}
	default:
		high := count(def.Range.High)
		s = multiples{floor(count(def.Range.Low)), floor(high.Neg(high))}
		s.high.Neg(s.high)
		size, inner := c.givenSize(t), s.inner()
		if bits = signedSize(inner.low, inner.high); size > bits {
			bits = signedSize(s.low, s.high)
		}
		s = s.fitted(size)
	}
	if bits == 0 {
		return false
	}
	setFixedBase(t, bits)
	first, last := signedRange(bits)
	t.Range.LowValue, t.Range.HighValue = smalls(t, maxInt(s.low, first)), smalls(t, minInt(s.high, last))
	return true
}

func floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

// givenSize returns the Size of a first subtype, or 0 if none has been resolved.
func (c *checker) givenSize(t *entity.Type) int {
	for _, name := range []string{"value_size", "size"} {
		if a := t.Def.Entity.Aspect(name); a != nil && a.Value != nil {
			if size := c.note(a.Value).Value.Int(); size != nil && size.IsInt64() {
				return int(size.Int64())
			}
		}
	}
	return 0
}

// fitFixed chooses the bounds of the first subtype of a type that is, or may be, ordinary fixed point.
func (c *checker) fitFixed(t *entity.Type) {
	if t.Class() != entity.Fixed || t.Root().Decimal || t.Small() == nil || t != t.Def.First {
		return
	}
	if t.Def.Parent == nil {
		c.layOutFixed(t, t.Small())
		return
	}
	r := t.Def.Parent.Bounds()
	if !r.IsStatic() {
		return
	}
	count := func(v *constant.Value) *big.Int { return floor(new(big.Rat).Quo(v.Rat(), t.Small())) }
	given := multiples{count(r.LowValue), count(r.HighValue)}
	if s := given.fitted(c.givenSize(t)); s != given || t.Range != nil {
		t.Range = &entity.Range{Owner: t, LowValue: smalls(t, s.low), HighValue: smalls(t, s.high)}
	}
}

// sizesFixedType reports whether an aspect gives the size of a fixed point type that this unit declares.
func (c *checker) sizesFixedType(e *entity.Entity, a *entity.Aspect) bool {
	return (a.Name == "size" || a.Name == "value_size") && e.Kind == entity.TypeName && e.Type != nil && c.owned[e] && e.Type.Class() == entity.Fixed
}

// isDeclaredYet reports whether an aspect's value names nothing that is still to be declared.
func (c *checker) isDeclaredYet(value syntax.Expr) bool {
	declared := true
	syntax.Inspect(value, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Ident:
			declared = declared && len(c.lookup(n.Key)) > 0
		case *syntax.Selected:
			declared = declared && c.isDeclaredYet(n.Prefix)
			return false
		case *syntax.Attribute:
			declared = declared && c.isDeclaredYet(n.Prefix)
			return false
		}
		return declared
	})
	return declared
}
