// Package constant holds the exact values of static expressions (RM 4.9).
package constant

import (
	"math/big"
	"slices"
	"strconv"
)

// Kind is the representation of a Value.
type Kind uint8

// The kinds of value.
const (
	// Discrete is an integer, or the position of an enumeration value (False is 0).
	Discrete Kind = iota
	// Real is an exact rational. It is not rounded to the machine numbers of its type.
	Real
	// String is a sequence of characters.
	String
)

// Value is an immutable static value. A nil *Value means "not static".
type Value struct {
	kind  Kind
	whole *big.Int
	ratio *big.Rat
	text  []rune
}

// MakeInt returns a discrete value, which takes ownership of i.
func MakeInt(i *big.Int) *Value { return &Value{kind: Discrete, whole: i} }

// MakeInt64 returns a discrete value.
func MakeInt64(i int64) *Value {
	if i < 0 || i >= int64(len(common)) {
		return MakeInt(big.NewInt(i))
	}
	return &common[i]
}

// common holds the values of most literals.
var common = func() (values [257]Value) {
	for i := range values {
		values[i].whole = big.NewInt(int64(i))
	}
	return values
}()

// MakeBool returns the position of False or True.
func MakeBool(b bool) *Value {
	if b {
		return MakeInt64(1)
	}
	return MakeInt64(0)
}

// MakeReal returns a real value, which takes ownership of r.
func MakeReal(r *big.Rat) *Value { return &Value{kind: Real, ratio: r} }

// MakeString returns a string value, which takes ownership of s.
func MakeString(s []rune) *Value { return &Value{kind: String, text: s} }

// Kind returns the value's representation.
func (v *Value) Kind() Kind { return v.kind }

// Int returns a discrete value, or nil for any other. The caller must not change it.
func (v *Value) Int() *big.Int {
	if v == nil {
		return nil
	}
	return v.whole
}

// Rat returns a real or discrete value as a rational, or nil for any other. The caller must not change it.
func (v *Value) Rat() *big.Rat {
	switch {
	case v == nil:
		return nil
	case v.kind == Discrete:
		return new(big.Rat).SetInt(v.whole)
	}
	return v.ratio
}

// Runes returns the characters of a string. The caller must not change them.
func (v *Value) Runes() []rune { return v.text }

// IsTrue reports whether v is a discrete value other than zero.
func (v *Value) IsTrue() bool { return v.Int() != nil && v.whole.Sign() != 0 }

// Compare orders two numbers or two strings.
func Compare(a, b *Value) int {
	switch {
	case a.kind == String || b.kind == String:
		return slices.Compare(a.text, b.text)
	case a.kind == Discrete && b.kind == Discrete:
		return a.whole.Cmp(b.whole)
	}
	return a.Rat().Cmp(b.Rat())
}

// String returns the value for a message.
func (v *Value) String() string {
	switch v.kind {
	case Discrete:
		if v.whole.IsInt64() { // several times faster
			return strconv.FormatInt(v.whole.Int64(), 10)
		}
		return v.whole.String()
	case Real:
		return v.ratio.RatString()
	}
	return strconv.Quote(string(v.text))
}
