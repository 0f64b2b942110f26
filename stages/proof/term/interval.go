package term

import "math/big"

// Interval is a set of integers, of Booleans (0 and 1) or of ordinals of floats.
// A nil bound is no bound; a float has both bounds or none.
type Interval struct{ Lo, Hi *big.Int }

// The intervals of Booleans.
var (
	Never  = Interval{zero, zero}
	Always = Interval{one, one}
	Maybe  = Interval{zero, one}
)

// maxBoundBits keeps repeated multiplication from making huge bounds.
const maxBoundBits = 2200

// Finite reports whether i has both bounds.
func (i Interval) Finite() bool { return i.Lo != nil && i.Hi != nil }

// Single reports whether i has one value.
func (i Interval) Single() bool { return i.Finite() && i.Lo.Cmp(i.Hi) == 0 }

// Empty reports whether i has no value.
func (i Interval) Empty() bool { return i.Finite() && i.Lo.Cmp(i.Hi) > 0 }

// Natural reports whether i has no negative value.
func (i Interval) Natural() bool { return i.Lo != nil && i.Lo.Sign() >= 0 }

// Within reports whether every value of i is in j.
func (i Interval) Within(j Interval) bool {
	return (j.Lo == nil || i.Lo != nil && i.Lo.Cmp(j.Lo) >= 0) && (j.Hi == nil || i.Hi != nil && i.Hi.Cmp(j.Hi) <= 0)
}

// Count returns the number of values in i, if that is at most limit.
func (i Interval) Count(limit int) (int, bool) {
	if !i.Finite() {
		return 0, false
	}
	count := greater(zero, add(sub(i.Hi, i.Lo), one))
	return int(count.Int64()), count.Cmp(big.NewInt(int64(limit))) <= 0
}

// lesser and greater ignore a nil operand.
func lesser(x, y *big.Int) *big.Int {
	if x == nil || y != nil && y.Cmp(x) < 0 {
		return y
	}
	return x
}

func greater(x, y *big.Int) *big.Int {
	if x == nil || y != nil && y.Cmp(x) > 0 {
		return y
	}
	return x
}

// both applies f to two bounds, unless one is missing.
func both(f func(x, y *big.Int) *big.Int, x, y *big.Int) *big.Int {
	if x == nil || y == nil {
		return nil
	}
	if result := f(x, y); result.BitLen() <= maxBoundBits {
		return result
	}
	return nil
}

// Meet returns the intersection.
func (i Interval) Meet(j Interval) Interval { return Interval{greater(i.Lo, j.Lo), lesser(i.Hi, j.Hi)} }

// Hull returns the least interval that holds both.
func (i Interval) Hull(j Interval) Interval {
	return Interval{both(lesser, i.Lo, j.Lo), both(greater, i.Hi, j.Hi)}
}

// Plus returns the interval of the sums.
func (i Interval) Plus(j Interval) Interval {
	return Interval{both(add, i.Lo, j.Lo), both(add, i.Hi, j.Hi)}
}

// Scaled returns the interval of the multiples by a factor.
func (i Interval) Scaled(factor *big.Int) Interval {
	if factor.Sign() < 0 {
		i.Lo, i.Hi = i.Hi, i.Lo
	}
	return Interval{both(mul, i.Lo, factor), both(mul, i.Hi, factor)}
}

func (i Interval) has(n *big.Int) bool { return Interval{n, n}.Within(i) }

func (i Interval) abs() Interval {
	if i.has(zero) {
		return Interval{zero, both(greater, i.Hi, i.Scaled(minusOne).Hi)}
	}
	if i.Natural() {
		return i
	}
	return i.Scaled(minusOne)
}

// corners returns the hull of f at the bounds, for an f that is monotonic in each operand.
func corners(i, j Interval, f func(x, y *big.Int) *big.Int) Interval {
	var result Interval
	for _, x := range []*big.Int{i.Lo, i.Hi} {
		for _, y := range []*big.Int{j.Lo, j.Hi} {
			value := both(f, x, y)
			if value == nil {
				return Interval{}
			}
			result = Interval{lesser(result.Lo, value), greater(result.Hi, value)}
		}
	}
	return result
}

func truth(always, never bool) Interval {
	switch {
	case always:
		return Always
	case never:
		return Never
	}
	return Maybe
}
