package term

import "math/big"

// Transfer returns an interval for t, given one for each of its operands.
func Transfer(t *Term, of func(*Term) Interval) Interval {
	switch {
	case t.Op == OpConst:
		return Interval{t.Num, t.Num}
	case t.Op == OpBound:
		return t.Range
	case t.Op == OpIte:
		return choiceRange(t, of)
	case t.Sort == Bool:
		return truthRange(t, of)
	case t.Op == OpApply:
		return t.Symbol.Range
	case t.Sort == Int:
		return integerRange(t, of)
	case t.Sort.Kind == FloatKind:
		return floatRange(t, of)
	}
	return Interval{}
}

func choiceRange(t *Term, of func(*Term) Interval) Interval {
	condition, x, y := t.Args[0], t.Args[1], t.Args[2]
	if decided := of(condition); decided.Single() {
		if decided.Lo.Sign() != 0 {
			return of(x)
		}
		return of(y)
	}
	if condition.Op != OpAtMost || t.Sort != Int {
		return of(x).Hull(of(y))
	}
	// This is the form of a minimum, a maximum and an absolute value.
	p := condition.Args[0]
	given := func(branch, other *Term, limit Interval) Interval {
		result := of(branch)
		if branch.Op != OpConst {
			if scale, q, offset := affine(branch); q == p {
				return result.Meet(limit.Scaled(scale).Plus(Interval{offset, offset}))
			}
		}
		if p.Op != OpSum {
			return result
		}
		for _, sign := range []*big.Int{one, minusOne} {
			if rest := linearOf(branch).plus(minusOne, linearOf(other)).plus(neg(sign), linearOf(p)); len(rest.atoms) == 0 {
				return result.Meet(of(other).Plus(limit.Scaled(sign)).Plus(Interval{rest.offset, rest.offset}))
			}
		}
		return result
	}
	first, second := given(x, y, Interval{Hi: condition.Num}), given(y, x, Interval{Lo: add(condition.Num, one)})
	switch {
	case first.Empty() && second.Empty():
		return of(x)
	case first.Empty():
		return second
	case second.Empty():
		return first
	}
	return first.Hull(second)
}

func truthRange(t *Term, of func(*Term) Interval) Interval {
	switch t.Op {
	case OpNot:
		return Always.Plus(of(t.Args[0]).Scaled(minusOne))
	case OpAnd, OpOr:
		pick, result := lesser, Always
		if t.Op == OpOr {
			pick, result = greater, Never
		}
		for _, arg := range t.Args {
			i := of(arg)
			result = Interval{pick(result.Lo, i.Lo), pick(result.Hi, i.Hi)}
		}
		return result
	case OpAtMost:
		i := of(t.Args[0])
		return truth(i.Within(Interval{Hi: t.Num}), i.Lo != nil && i.Lo.Cmp(t.Num) > 0)
	case OpEquals:
		i := of(t.Args[0])
		return truth(i.Single() && i.has(t.Num), !i.has(t.Num))
	case OpFinite:
		return truth(of(t.Args[0]).Within(t.Args[0].Sort.FiniteRange()), false)
	case OpLe, OpLt, OpFloatEq, OpSame:
		return comparisonRange(t, of(t.Args[0]), of(t.Args[1]))
	}
	return Maybe
}

func comparisonRange(t *Term, x, y Interval) Interval {
	if !x.Finite() || !y.Finite() {
		return Maybe
	}
	switch t.Op {
	case OpLe:
		return truth(x.Hi.Cmp(y.Lo) <= 0, x.Lo.Cmp(y.Hi) > 0)
	case OpLt:
		return truth(x.Hi.Cmp(y.Lo) < 0, x.Lo.Cmp(y.Hi) >= 0)
	}
	exact := t.Op == OpFloatEq || t.Args[0].Sort == Bool
	return truth(exact && x.Hull(y).Single(), x.Meet(y).Empty())
}

func integerRange(t *Term, of func(*Term) Interval) Interval {
	switch t.Op {
	case OpSum:
		result := Interval{t.Num, t.Num}
		for i, arg := range t.Args {
			result = result.Plus(of(arg).Scaled(t.Coefs[i]))
		}
		return result
	case OpMul:
		return productRange(of(t.Args[0]), of(t.Args[1]), t.Args[0] == t.Args[1])
	case OpDiv:
		return quotientRange(of(t.Args[0]), of(t.Args[1]))
	case OpMod:
		return remainderRange(of(t.Args[0]), of(t.Args[1]))
	case OpPow2:
		n := of(t.Args[0])
		return Interval{PowerOfTwo(int(n.Lo.Int64())), PowerOfTwo(int(n.Hi.Int64()))}
	case OpBitAnd:
		common := new(big.Int).And(PossibleBits(t.Args[0]), PossibleBits(t.Args[1]))
		return Interval{zero, lesser(common, lesser(of(t.Args[0]).Hi, of(t.Args[1]).Hi))}
	case OpBitOr, OpBitXor:
		x, y := of(t.Args[0]), of(t.Args[1])
		ones := sub(PowerOfTwo(greater(x.Hi, y.Hi).BitLen()), one)
		result := Interval{zero, lesser(ones, add(x.Hi, y.Hi))}
		if t.Op == OpBitOr {
			result.Lo = greater(x.Lo, y.Lo)
		}
		return result
	case OpFloatToInt:
		x, sort := of(t.Args[0]), t.Args[0].Sort
		if !x.Finite() {
			return Interval{neg(t.Num), t.Num}
		}
		convert := func(ordinal *big.Int) *big.Int {
			if ordinal.CmpAbs(sort.Infinity()) == 0 {
				return mul(t.Num, big.NewInt(int64(ordinal.Sign())))
			}
			return greater(neg(t.Num), lesser(t.Num, Nearest.Round(sort.Value(ordinal))))
		}
		return Interval{convert(x.Lo), convert(x.Hi)}
	}
	return Interval{}
}

func productRange(x, y Interval, square bool) Interval {
	if square {
		x, y = x.abs(), y.abs()
	}
	if x.Natural() && y.Natural() {
		return Interval{greater(zero, both(mul, x.Lo, y.Lo)), both(mul, x.Hi, y.Hi)}
	}
	return corners(x, y, mul)
}

// A zero divisor gives the quotient 0 and the remainder 0.
func quotientRange(x, y Interval) Interval {
	div := func(x, y *big.Int) *big.Int { return new(big.Int).Div(x, y) }
	switch {
	case y.Single() && y.Lo.Sign() > 0:
		return Interval{both(div, x.Lo, y.Lo), both(div, x.Hi, y.Lo)}
	case !y.has(zero) && x.Finite() && y.Finite():
		return corners(x, y, div)
	case y.Natural():
		return x.Hull(Never)
	}
	return x.Hull(x.Scaled(minusOne))
}

func remainderRange(x, y Interval) Interval {
	result := Interval{zero, both(sub, y.abs().Hi, one)}
	if result.Empty() {
		return Never
	}
	if x.Natural() && x.Hi != nil && y.Lo != nil && x.Hi.Cmp(y.Lo) < 0 {
		return x
	}
	if x.Natural() {
		result.Hi = lesser(result.Hi, x.Hi)
	}
	return result
}

func floatRange(t *Term, of func(*Term) Interval) Interval {
	from, x := t.Args[0].Sort, of(t.Args[0])
	switch {
	case !x.Finite():
		return Interval{}
	case t.Op == OpNeg:
		return x.Scaled(minusOne)
	case t.Op == OpFloatAbs:
		return x.abs()
	case from == Int:
		return Interval{t.Sort.Ordinal(new(big.Rat).SetInt(x.Lo)), t.Sort.Ordinal(new(big.Rat).SetInt(x.Hi))}
	case !x.Within(from.FiniteRange()):
		return Interval{}
	case t.Op == OpToFloat:
		return Interval{t.Sort.Ordinal(from.Value(x.Lo)), t.Sort.Ordinal(from.Value(x.Hi))}
	case t.Op == OpIntegral:
		round := func(ordinal *big.Int) *big.Int {
			return from.Ordinal(new(big.Rat).SetInt(Direction(t.Num.Int64()).Round(from.Value(ordinal))))
		}
		return Interval{round(x.Lo), round(x.Hi)}
	}
	y := of(t.Args[1])
	if !y.Within(from.FiniteRange()) || t.Op == OpQuotient && y.has(zero) {
		return Interval{}
	}
	if t.Op == OpTimes && t.Args[0] == t.Args[1] {
		x, y = x.abs(), y.abs()
	}
	// Rounding is monotonic, so the extremes are at the corners.
	return corners(x, y, func(x, y *big.Int) *big.Int {
		return from.Ordinal(exactly(t.Op, from.Value(x), from.Value(y)))
	})
}
