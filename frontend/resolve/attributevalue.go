package resolve

import (
	"math/big"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/layout"
	"sparkcheck/frontend/syntax"
)

// targetAttributes are GNAT's attributes of Standard, on x86-64 Linux.
var targetAttributes = map[string]int64{
	"address_size": 64, "word_size": 64, "storage_unit": 8, "wchar_t_size": 32, "max_integer_size": 128,
	"maximum_alignment": 16, "system_allocator_alignment": 16, "default_bit_order": 1,
	"max_priority": 97, "max_interrupt_priority": 98,
}

// foldAttribute returns the value of a resolved attribute, if it is static (RM 4.9(7-8), (22)).
func (c *checker) foldAttribute(a *syntax.Attribute, args []*syntax.Assoc, b *bindings) *constant.Value {
	key, prefix := a.Name.Key, c.note(a.Prefix)
	if n, ok := targetAttributes[key]; ok {
		return constant.MakeInt64(n)
	}
	t := prefix.Type
	switch {
	case t == nil:
		return nil
	case key == "first" || key == "last" || key == "length":
		return boundValue(key, c.staticBounds(a, args))
	case key == "definite" && prefix.Form == entity.Subtype && !t.Def.Formal && c.hasFullView(t) && t.Def.Partial == nil:
		return constant.MakeBool(t.IsDefinite())
	case key == "enum_rep" && args == nil:
		return c.representation(t, c.valueOf(a.Prefix, b))
	case prefix.Form == entity.Subtype && layoutAttributes[key] != nil:
		return c.layoutValue(layoutAttributes[key], t)
	case prefix.Form != entity.Subtype || !t.IsScalar() || !t.Base().Bounds().IsStatic():
		return nil
	case args == nil:
		return c.scalarProperty(key, t)
	}
	values := make([]*constant.Value, len(args))
	for i, arg := range args {
		if values[i] = c.valueOf(arg.Value, b); values[i] == nil || values[i].Kind() == constant.String {
			return nil
		}
	}
	return c.scalarFunction(key, t, values)
}

func boundValue(key string, r *entity.Range) *constant.Value {
	switch {
	case r == nil:
		return nil
	case key == "first":
		return r.LowValue
	case key == "last":
		return r.HighValue
	}
	return constant.MakeInt(rangeLength(r))
}

// staticBounds returns the range that 'First, 'Last, 'Length or 'Range is about, if it is static.
func (c *checker) staticBounds(a *syntax.Attribute, args []*syntax.Assoc) *entity.Range {
	prefix := c.note(a.Prefix)
	t := prefix.Type
	if t.Class() == entity.Array {
		i := c.dimension(args)
		switch constraint := t.IndexConstraint(); {
		case i < 0 || i >= len(t.IndexTypes()) || prefix.Form != entity.Subtype && !c.isStaticName(a.Prefix):
			return nil
		case constraint == nil:
			return c.stringBounds(prefix.Entity)
		default:
			t = constraint[i]
		}
	}
	if t.IsScalar() && t.Bounds().IsStatic() {
		return t.Bounds()
	}
	return nil
}

// isStaticName reports whether evaluating the name of an object can have no effect and cannot fail (RM 4.9(17.1)).
func (c *checker) isStaticName(e syntax.Expr) bool {
	switch n := c.note(e); n.Form {
	case entity.Named, entity.CurrentInstance:
		return !n.Dereferenced
	case entity.Selection:
		return !n.Dereferenced && n.Entity.Variants == nil && c.isStaticName(prefixOf(e))
	}
	return false
}

// stringBounds returns those of a constant that a string literal initializes, or nil.
func (c *checker) stringBounds(e *entity.Entity) *entity.Range {
	if e == nil || e.Value == nil || e.Init == nil {
		return nil
	}
	first := syntax.Unparen(e.Init)
	for concatenation, ok := first.(*syntax.Binary); ok; concatenation, ok = first.(*syntax.Binary) {
		first = concatenation.X
	}
	if text, ok := first.(*syntax.StringLit); !ok || text.Value == "" && first != syntax.Unparen(e.Init) || e.Type.FixedLower != nil {
		return nil
	}
	low := e.Type.IndexTypes()[0].Bounds().LowValue
	high := new(big.Int).Add(low.Int(), big.NewInt(int64(len(e.Value.Runes())-1)))
	return &entity.Range{LowValue: low, HighValue: constant.MakeInt(high)}
}

func (c *checker) scalarFunction(key string, t *entity.Type, args []*constant.Value) *constant.Value {
	x := args[0]
	whole := func(round func(*big.Rat) *big.Int) *constant.Value {
		return constant.MakeReal(new(big.Rat).SetInt(round(x.Rat())))
	}
	switch key {
	case "min", "max":
		if (constant.Compare(x, args[1]) <= 0) == (key == "min") {
			return x
		}
		return args[1]
	case "pos":
		return x
	case "val":
		return c.within(x, t.Base(), nil)
	case "mod":
		return wrap(t, x)
	case "succ", "pred":
		return c.neighbour(t, x, key == "succ")
	case "enum_rep":
		return c.representation(t, x)
	case "floor":
		return whole(constant.Floor)
	case "ceiling":
		return whole(constant.Ceiling)
	case "truncation":
		return whole(constant.Truncate)
	case "rounding", "machine_rounding":
		return whole(constant.Round)
	case "unbiased_rounding":
		return whole(constant.RoundEven)
	case "machine", "model":
		return machineValue(t, x)
	case "enum_val":
		for _, literal := range t.Literals() {
			if code := c.representation(t, literal.Value); code != nil && constant.Compare(code, x) == 0 {
				return literal.Value
			}
		}
		return nil
	case "adjacent":
		if order := constant.Compare(x, args[1]); order != 0 {
			return c.neighbour(t, x, order < 0)
		}
		return x
	}
	if t.Class() == entity.Float {
		return floatFunction(key, args)
	}
	return nil
}

// floatFunction returns the value of a primitive function of floating point types (RM A.5.3), or nil.
func floatFunction(key string, args []*constant.Value) *constant.Value {
	x, exponent := args[0].Rat(), 0
	if x.Sign() != 0 {
		exponent = constant.Exponent(x)
	}
	last, n := args[len(args)-1].Rat(), 0
	if new(big.Rat).Abs(last).Cmp(big.NewRat(constant.MaxBits, 1)) < 0 {
		n = int(constant.Truncate(last).Int64())
	} else if key == "scaling" || key == "compose" || key == "leading_part" {
		return nil
	}
	switch key {
	case "exponent":
		return constant.MakeInt64(int64(exponent))
	case "fraction":
		return constant.MakeReal(constant.Scale(x, -exponent))
	case "scaling":
		return constant.MakeReal(constant.Scale(x, n))
	case "compose":
		return constant.MakeReal(constant.Scale(x, n-exponent))
	case "leading_part":
		if n > 0 {
			return constant.MakeReal(constant.Scale(new(big.Rat).SetInt(constant.Truncate(constant.Scale(x, n-exponent))), exponent-n))
		}
	case "copy_sign":
		if last.Sign() != 0 { // a static zero has no sign here, and may have one in GNAT
			return constant.MakeReal(new(big.Rat).Mul(new(big.Rat).Abs(x), big.NewRat(int64(last.Sign()), 1)))
		}
	case "remainder":
		if last.Sign() != 0 {
			multiple := new(big.Rat).SetInt(constant.RoundEven(new(big.Rat).Quo(x, last)))
			return constant.MakeReal(multiple.Sub(x, multiple.Mul(multiple, last)))
		}
	}
	return nil
}

// neighbour returns the value of 'Succ or 'Pred.
func (c *checker) neighbour(t *entity.Type, x *constant.Value, up bool) *constant.Value {
	step := big.NewRat(1, 1)
	if f, ok := formatOf(t); ok {
		exact := x
		if x = machineValue(t, x); constant.Compare(x, exact) != 0 && (constant.Compare(x, exact) > 0) == up {
			return c.within(x, t.Base(), nil) // rounding has already reached the next machine number
		}
		exponent := 3 - f.emax
		if r := x.Rat(); r.Sign() != 0 {
			inward := (r.Sign() > 0) != up
			own := constant.Exponent(r)
			if inward && new(big.Rat).Abs(r).Cmp(constant.Scale(step, own-1)) == 0 {
				own--
			}
			exponent = max(own, exponent)
		}
		step = constant.Scale(step, exponent-f.mantissa)
	} else if t.Class() == entity.Fixed {
		step = t.Small()
	}
	if !up {
		step = new(big.Rat).Neg(step)
	}
	sum := new(big.Rat).Add(x.Rat(), step)
	switch {
	case t.IsReal():
		return c.within(constant.MakeReal(sum), t.Base(), nil)
	case t.IsInteger():
		return wrap(t, constant.MakeInt(sum.Num()))
	}
	return c.within(constant.MakeInt(sum.Num()), t.Base(), nil)
}

// representation returns the internal code of a discrete value (RM 13.4).
func (c *checker) representation(t *entity.Type, v *constant.Value) *constant.Value {
	a := c.resolvedAspect(t, "enum_rep")
	if a == nil || v == nil {
		return v
	}
	codes, ok := a.Value.(*syntax.Aggregate)
	if !ok {
		return nil
	}
	for i, item := range codes.Items {
		if item.Choices == nil && v.Int().Cmp(big.NewInt(int64(i))) == 0 || item.Choices != nil && c.covered(v, item.Choices, nil).IsTrue() {
			return c.note(item.Value).Value
		}
	}
	return nil
}

// scalarProperty returns the value of an attribute without arguments of a scalar subtype.
func (c *checker) scalarProperty(key string, t *entity.Type) *constant.Value {
	if f, ok := formatOf(t); ok {
		if v := floatProperty(key, f); v != nil {
			return v
		}
	}
	switch key {
	case "modulus":
		if t.Modulus() != nil {
			return constant.MakeInt(t.Modulus())
		}
	case "machine_radix":
		return constant.MakeInt64(2)
	case "digits", "delta", "small", "aft", "scale", "small_numerator", "small_denominator":
		return accuracyProperty(key, t)
	case "first_valid", "last_valid":
		if set, _ := c.valueSet(t); len(set) > 0 && key == "first_valid" {
			return constant.MakeInt(set[0].low)
		} else if len(set) > 0 {
			return constant.MakeInt(set[len(set)-1].high)
		}
	case "range_length":
		if t.IsDiscrete() && t.Bounds().IsStatic() {
			return constant.MakeInt(rangeLength(t.Bounds()))
		}
	case "width", "wide_width", "wide_wide_width":
		return width(t)
	case "fore":
		if r := t.Bounds(); r.IsStatic() && t.Class() == entity.Fixed {
			return constant.MakeInt64(int64(1 + max(digitsOf(r.LowValue), digitsOf(r.HighValue))))
		}
	}
	return nil
}

func floatProperty(key string, f floatFormat) *constant.Value {
	power := func(n int) *constant.Value { return constant.MakeReal(constant.Scale(big.NewRat(1, 1), n)) }
	switch key {
	case "machine_mantissa", "model_mantissa":
		return constant.MakeInt64(int64(f.mantissa))
	case "machine_emax", "safe_emax":
		return constant.MakeInt64(int64(f.emax))
	case "machine_emin", "model_emin":
		return constant.MakeInt64(int64(3 - f.emax))
	case "model_epsilon":
		return power(1 - f.mantissa)
	case "model_small", "safe_small":
		return power(2 - f.emax)
	case "safe_last", "safe_large":
		return constant.MakeReal(f.last())
	case "safe_first":
		return constant.Negate(constant.MakeReal(f.last()))
	case "denorm", "signed_zeros", "machine_rounds":
		return constant.MakeBool(true)
	case "machine_overflows":
		return constant.MakeBool(false)
	}
	return nil
}

func accuracyProperty(key string, t *entity.Type) *constant.Value {
	digits, delta := 0, (*big.Rat)(nil)
	for s := t; s != nil; s = s.Parent {
		if digits == 0 {
			digits = s.Digits
		}
		if delta == nil {
			delta = s.Delta
		}
	}
	if digits == 0 {
		digits = max(t.Root().Base.Digits, t.Root().First.Digits)
	}
	if delta == nil {
		delta = t.Root().First.Delta
	}
	switch {
	case key == "digits":
		return constant.MakeInt64(int64(digits))
	case delta == nil:
		return nil
	case key == "delta":
		return constant.MakeReal(delta)
	case key == "small":
		return constant.MakeReal(t.Small())
	case key == "small_numerator":
		return constant.MakeInt(t.Small().Num())
	case key == "small_denominator":
		return constant.MakeInt(t.Small().Denom())
	}
	places := int64(0)
	for scaled := new(big.Rat).Set(delta); scaled.Cmp(big.NewRat(1, 1)) < 0; scaled.Mul(scaled, big.NewRat(10, 1)) {
		places++
	}
	if key == "aft" {
		return constant.MakeInt64(max(places, 1))
	}
	return constant.MakeInt64(places - int64(len(constant.Truncate(delta).String())-1))
}

// digitsOf counts the decimal digits of a number's integer part.
func digitsOf(v *constant.Value) int {
	return len(new(big.Int).Abs(constant.Truncate(v.Rat())).String())
}

func width(t *entity.Type) *constant.Value {
	r := t.Bounds()
	if !r.IsStatic() || !t.IsDiscrete() || t.IsCharacter() {
		return nil
	}
	longest := 0
	if t.IsInteger() && rangeLength(r).Sign() > 0 {
		longest = 1 + max(digitsOf(r.LowValue), digitsOf(r.HighValue))
	}
	for _, e := range t.Literals() {
		if inRange(e.Value, r) {
			longest = max(longest, len(e.Name))
		}
	}
	return constant.MakeInt64(int64(longest))
}

var layoutAttributes = map[string]func(*entity.Info, *entity.Type) *big.Int{
	"size": layout.Size, "value_size": layout.Size, "object_size": layout.ObjectSize,
	"component_size": layout.ComponentSize, "alignment": layout.Alignment,
	"max_size_in_storage_elements": storageElements,
}

// storageElements returns the size in bytes of the objects of a constrained subtype, or nil.
func storageElements(info *entity.Info, t *entity.Type) *big.Int {
	bits := layout.ObjectSize(info, t)
	if bits == nil {
		return nil
	}
	return new(big.Int).Div(new(big.Int).Add(bits, big.NewInt(7)), big.NewInt(8))
}

// layoutValue returns a size or alignment where it is certain. The representation aspects so far count towards it.
func (c *checker) layoutValue(property func(*entity.Info, *entity.Type) *big.Int, t *entity.Type) *constant.Value {
	for i := 0; i < len(c.deferred); i++ {
		if c.deferred[i].layout {
			c.run(c.deferred[i])
		}
	}
	if t.Def.Formal || !c.hasFullView(t) {
		return nil
	}
	if n := property(c.info(), t); n != nil {
		return constant.MakeInt(n)
	}
	return nil
}

func (c *checker) hasFullView(t *entity.Type) bool {
	class := t.Class()
	return class != entity.InvalidType && class != entity.Opaque && class != entity.Incomplete
}
