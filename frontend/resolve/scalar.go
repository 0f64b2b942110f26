package resolve

import (
	"math/big"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// floatFormat is a floating point format of the target.
type floatFormat struct{ bits, digits, mantissa, emax int }

// The target is x86-64, as GNAT sees it.
var (
	floatFormats = []floatFormat{{32, 6, 24, 128}, {64, 15, 53, 1024}, {80, 18, 64, 16384}}
	integerSizes = []int{8, 16, 32, 64, 128}
)

const maxDecimalDigits = 38

func formatOf(t *entity.Type) (floatFormat, bool) {
	for _, f := range floatFormats {
		if t.Class() == entity.Float && t.Root().Bits == f.bits {
			return f, true
		}
	}
	return floatFormat{}, false
}

func (f floatFormat) last() *big.Rat {
	mantissa := new(big.Int).Sub(constant.PowerOfTwo(f.mantissa), big.NewInt(1))
	return new(big.Rat).SetInt(mantissa.Lsh(mantissa, uint(f.emax-f.mantissa)))
}

func setBaseRange(t *entity.Type, low, high *constant.Value) {
	t.Base().Range = &entity.Range{LowValue: low, HighValue: high, Owner: t.Base()}
}

func signedRange(bits int) (low, high *big.Int) {
	limit := constant.PowerOfTwo(bits - 1)
	return new(big.Int).Neg(limit), limit.Sub(limit, big.NewInt(1))
}

// signedSize returns the size of the smallest machine integer that holds both values, or 0.
func signedSize(a, b *big.Int) int {
	for _, bits := range integerSizes {
		low, high := signedRange(bits)
		if a.Cmp(low) >= 0 && a.Cmp(high) <= 0 && b.Cmp(low) >= 0 && b.Cmp(high) <= 0 {
			return bits
		}
	}
	return 0
}

func setSignedBase(t *entity.Type, bits int) {
	low, high := signedRange(bits)
	t.Def.Bits = bits
	setBaseRange(t, constant.MakeInt(low), constant.MakeInt(high))
}

func setFloatBase(t *entity.Type, f floatFormat) {
	t.Def.Bits, t.Base().Digits = f.bits, f.digits
	setBaseRange(t, constant.MakeReal(new(big.Rat).Neg(f.last())), constant.MakeReal(f.last()))
}

func setFixedBase(t *entity.Type, bits int) {
	low, high := signedRange(bits)
	t.Def.Bits, t.Base().Delta = bits, t.Delta
	setBaseRange(t, smalls(t, low), smalls(t, high))
}

// smalls returns n times the small of t.
func smalls(t *entity.Type, n *big.Int) *constant.Value {
	r := new(big.Rat).SetInt(n)
	return constant.MakeReal(r.Mul(r, t.Small()))
}

// formalScalar defines a generic formal scalar type, whose range is not static.
func formalScalar(t *entity.Type, class entity.Class) {
	t.Def.Class = class
	setBaseRange(t, nil, nil)
}

func (c *checker) enumerationType(t *entity.Type, def *syntax.EnumDef) {
	d := t.Def
	d.Class = entity.Enumeration
	for position, name := range def.Literals {
		e := c.newEntity(entity.Literal, name, d.Entity.Decl)
		e.Type, e.Value, e.Ghost = t, constant.MakeInt64(int64(position)), d.Entity.Ghost
		e.Suffix = entity.ProfileID(e) + e.Suffix
		d.Character = d.Character || name.Key[0] == '\''
		d.Literals = append(d.Literals, e)
		c.declare(e)
	}
	setBaseRange(t, constant.MakeInt64(0), constant.MakeInt64(int64(len(def.Literals)-1)))
}

// staticNumber resolves an expression of a type definition, which must be static.
func (c *checker) staticNumber(e syntax.Expr, real bool, role string) *constant.Value {
	if real {
		c.expectClass(e, c.isReal, "a real value")
	} else {
		c.expectClass(e, c.isInteger, "an integer value")
	}
	return c.staticValue(e, role)
}

// definedRange resolves the range of a numeric type definition. It returns nil after an error.
func (c *checker) definedRange(t *entity.Type, r *syntax.Range, real bool) *entity.Range {
	low, high := c.staticNumber(r.Low, real, "a bound of a numeric type"), c.staticNumber(r.High, real, "a bound of a numeric type")
	if low == nil || high == nil {
		return nil
	}
	c.denoteSubtype(r, t)
	return &entity.Range{Low: r.Low, High: r.High, LowValue: low, HighValue: high, Owner: t}
}

func (c *checker) signedType(t *entity.Type, def *syntax.IntegerDef) {
	if def.Range == nil {
		formalScalar(t, entity.Signed)
		return
	}
	t.Def.Class = entity.InvalidType
	r := c.definedRange(t, def.Range, false)
	if r == nil {
		return
	}
	bits := signedSize(r.LowValue.Int(), r.HighValue.Int())
	if bits == 0 {
		c.errorf(def.Range, "no integer type of the target has this range")
		return
	}
	t.Def.Class, t.Range = entity.Signed, r
	setSignedBase(t, bits)
}

func (c *checker) modularType(t *entity.Type, def *syntax.ModularDef) {
	if isBox(def.Modulus) {
		formalScalar(t, entity.Modular)
		return
	}
	d := t.Def
	d.Class = entity.InvalidType
	modulus := c.staticNumber(def.Modulus, false, "a modulus").Int()
	if modulus == nil {
		return
	}
	last := new(big.Int).Sub(modulus, big.NewInt(1))
	for _, bits := range integerSizes {
		if last.Sign() >= 0 && last.BitLen() <= bits {
			d.Class, d.Modulus, d.Bits = entity.Modular, modulus, bits
			setBaseRange(t, constant.MakeInt64(0), constant.MakeInt(last))
			return
		}
	}
	c.errorf(def.Modulus, "a modulus must be between 1 and 2**128")
}

func (c *checker) realType(t *entity.Type, def *syntax.RealDef) {
	d := t.Def
	class := entity.Float
	if def.Delta != nil {
		class, d.Decimal = entity.Fixed, def.Digits != nil
	}
	if isBox(def.Digits) || isBox(def.Delta) {
		formalScalar(t, class)
		return
	}
	d.Class = entity.InvalidType
	faults := c.faults
	c.accuracy(t, def.Digits, def.Delta)
	if def.Range != nil {
		t.Range = c.definedRange(t, def.Range, true)
	}
	if c.faults > faults {
		return
	}
	d.Class = class
	if class == entity.Float && !layOutFloat(t) || class == entity.Fixed && !c.layOutFixed(t, defaultSmall(t)) {
		d.Class = entity.InvalidType
		c.errorf(def, "no type of the target has this accuracy and range")
	}
}

// accuracy gives t the digits and delta that are not nil.
func (c *checker) accuracy(t *entity.Type, digits, delta syntax.Expr) {
	if digits != nil {
		switch n := c.staticNumber(digits, false, "the number of digits").Int(); {
		case n == nil:
		case n.Sign() <= 0 || n.Cmp(big.NewInt(maxDecimalDigits)) > 0:
			c.errorf(digits, "the number of digits must be between 1 and %d", maxDecimalDigits)
		default:
			t.Digits = int(n.Int64())
		}
	}
	if delta != nil {
		if t.Delta = c.staticNumber(delta, true, "a delta").Rat(); t.Delta != nil && t.Delta.Sign() <= 0 {
			c.errorf(delta, "a delta must be positive")
			t.Delta = nil
		}
	}
}

func layOutFloat(t *entity.Type) bool {
	for _, f := range floatFormats {
		holds := func(v *constant.Value) bool { return new(big.Rat).Abs(v.Rat()).Cmp(f.last()) <= 0 }
		if r := t.Range; t.Digits <= f.digits && (r == nil || holds(r.LowValue) && holds(r.HighValue)) {
			setFloatBase(t, f)
			if r != nil {
				r.LowValue, r.HighValue = machineValue(t, r.LowValue), machineValue(t, r.HighValue)
			}
			return true
		}
	}
	return false
}

func maxInt(a, b *big.Int) *big.Int {
	if a.Cmp(b) >= 0 {
		return a
	}
	return b
}

func minInt(a, b *big.Int) *big.Int {
	if a.Cmp(b) <= 0 {
		return a
	}
	return b
}

// machineValue returns the value of a real type that a static value becomes (RM 4.9(38)).
func machineValue(t *entity.Type, v *constant.Value) *constant.Value {
	if v == nil || v.Kind() != constant.Real {
		return v
	}
	if f, ok := formatOf(t); ok {
		return constant.MakeReal(constant.RoundBinary(v.Rat(), f.mantissa, 3-f.emax))
	}
	if t.Class() == entity.Fixed && t.Small() != nil {
		return smalls(t, constant.Truncate(new(big.Rat).Quo(v.Rat(), t.Small())))
	}
	return v
}
