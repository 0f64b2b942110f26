package term

import "math/big"

// Clamp returns the value in low .. high that is nearest to x.
func (b *Builder) Clamp(x *Term, low, high int) *Term {
	return b.Max(b.Min(x, b.Int(high)), b.Int(low))
}

// Pow2 returns 2**n, where n is first clamped to 0 .. limit.
func (b *Builder) Pow2(n *Term, limit int) *Term {
	return b.op(OpPow2, Int, b.Clamp(n, 0, limit))
}

// Bitwise applies OpBitAnd, OpBitOr or OpBitXor to the low bits of x and y.
func (b *Builder) Bitwise(op Op, bits int, x, y *Term) *Term {
	modulus := b.Big(PowerOfTwo(bits))
	x, y = b.Mod(x, modulus), b.Mod(y, modulus)
	if x.Op == OpConst || y.Op != OpConst && x.ID > y.ID {
		x, y = y, x
	}
	switch {
	case x.Op == OpConst:
		fold := map[Op]func(z, x, y *big.Int) *big.Int{
			OpBitAnd: (*big.Int).And, OpBitOr: (*big.Int).Or, OpBitXor: (*big.Int).Xor,
		}[op]
		return b.Big(fold(new(big.Int), x.Num, y.Num))
	case x == y && op == OpBitXor:
		return b.Int(0)
	case x == y:
		return x
	case y.Op == OpConst:
		if simpler := b.withMask(op, x, y); simpler != nil {
			return simpler
		}
	}
	return b.op(op, Int, x, y)
}

// withMask turns an operation with a mask of low bits into arithmetic.
func (b *Builder) withMask(op Op, x, mask *Term) *Term {
	modulus := add(mask.Num, one)
	_, low := Log2(modulus)
	switch {
	case !low:
		return nil
	case op == OpBitAnd:
		return b.Mod(x, b.Big(modulus))
	case mask.Num.Sign() == 0:
		return x
	case x.Range.Hi.Cmp(mask.Num) > 0:
		return nil
	case op == OpBitOr:
		return mask
	}
	return b.Sub(mask, x)
}

// PossibleBits returns a mask of the bits that may be set in t, whose range
// must be finite and not negative.
func PossibleBits(t *Term) *big.Int { return possibleBits(t, 8) }

func possibleBits(t *Term, depth int) *big.Int {
	mask := sub(PowerOfTwo(t.Range.Hi.BitLen()), one)
	switch {
	case t.Op == OpConst:
		return t.Num
	case depth == 0:
		return mask
	case t.Op == OpBitAnd:
		return mask.And(possibleBits(t.Args[0], depth-1), possibleBits(t.Args[1], depth-1))
	case t.Op == OpBitOr, t.Op == OpBitXor:
		return mask.Or(possibleBits(t.Args[0], depth-1), possibleBits(t.Args[1], depth-1))
	}
	zeros := trailingZeros(t)
	return mask.Lsh(mask.Rsh(mask, zeros), zeros)
}

func trailingZeros(t *Term) uint {
	switch {
	case t.Op == OpMod && isPositiveConstant(t.Args[1]):
		return min(trailingZeros(t.Args[0]), t.Args[1].Num.TrailingZeroBits())
	case t.Op == OpSum && len(t.Args) == 1 && t.Num.Sign() == 0:
		return t.Coefs[0].TrailingZeroBits()
	}
	return 0
}
