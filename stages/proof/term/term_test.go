package term

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

// sample is a term with the value that it should have for some values of the parameters.
type sample struct {
	t     *Term
	value int64
}

func floorDiv(x, y int64) int64 { return int64(math.Floor(float64(x) / float64(y))) }

func drawCondition(t *rapid.T, b *Builder, leaves []sample, depth int) (*Term, bool) {
	x, y := drawInteger(t, b, leaves, depth), drawInteger(t, b, leaves, depth)
	switch rapid.IntRange(0, 2).Draw(t, "comparison") {
	case 0:
		return b.Le(x.t, y.t), x.value <= y.value
	case 1:
		return b.Lt(x.t, y.t), x.value < y.value
	}
	return b.Same(x.t, y.t), x.value == y.value
}

func drawInteger(t *rapid.T, b *Builder, leaves []sample, depth int) sample {
	if depth == 0 || rapid.IntRange(0, 4).Draw(t, "stop") == 0 {
		n := rapid.IntRange(-4, 17).Draw(t, "constant")
		return rapid.SampledFrom(append([]sample{{b.Int(n), int64(n)}}, leaves...)).Draw(t, "leaf")
	}
	x, y := drawInteger(t, b, leaves, depth-1), drawInteger(t, b, leaves, depth-1)
	condition, holds := drawCondition(t, b, leaves, depth/2)
	choices := []sample{
		{b.Add(x.t, y.t), x.value + y.value},
		{b.Sub(x.t, y.t), x.value - y.value},
		{b.Mul(x.t, y.t), x.value * y.value},
		{b.Min(x.t, y.t), min(x.value, y.value)},
		{b.Max(x.t, y.t), max(x.value, y.value)},
		{b.Abs(x.t), max(x.value, -x.value)},
		{b.Pow2(x.t, 4), 1 << max(0, min(x.value, 4))},
		{b.Bitwise(OpBitAnd, 4, x.t, y.t), x.value & y.value & 15},
		{b.Bitwise(OpBitOr, 4, x.t, y.t), (x.value | y.value) & 15},
		{b.Bitwise(OpBitXor, 4, x.t, y.t), (x.value ^ y.value) & 15},
		{b.Ite(condition, x.t, y.t), map[bool]int64{true: x.value, false: y.value}[holds]},
	}
	if y.value != 0 {
		choices = append(choices,
			sample{b.Quo(x.t, y.t), x.value / y.value},
			sample{b.Rem(x.t, y.t), x.value % y.value},
			sample{b.FloorMod(x.t, y.t), x.value - y.value*floorDiv(x.value, y.value)})
	}
	return rapid.SampledFrom(choices).Draw(t, "operation")
}

func TestSimplificationKeepsValuesAndIntervalsHoldThem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := NewBuilder()
		var leaves []sample
		var parameters, values []*Term
		for range 3 {
			low := rapid.Int64Range(-9, 9).Draw(t, "low")
			high := rapid.Int64Range(low+1, 20).Draw(t, "high")
			leaf := sample{b.Parameter(Interval{big.NewInt(low), big.NewInt(high)}), rapid.Int64Range(low, high).Draw(t, "value")}
			leaves, parameters, values = append(leaves, leaf), append(parameters, leaf.t), append(values, b.Int(int(leaf.value)))
		}
		for range 10 {
			s := drawInteger(t, b, leaves, 3)
			want := big.NewInt(s.value)
			if !s.t.Range.has(want) {
				t.Fatalf("%v is outside %v .. %v", want, s.t.Range.Lo, s.t.Range.Hi)
			}
			if got := b.Substitute(parameters, values).Apply(s.t); got != b.Big(want) {
				t.Fatalf("got %v, want %v", got.Num, want)
			}
		}
	})
}

func TestOrdinalsAreTheBitPatternsOfRoundedValues(t *testing.T) {
	single := Float(8, 24)
	rapid.Check(t, func(t *rapid.T) {
		x := math.Ldexp(rapid.Float64Range(0, 2).Draw(t, "fraction"), rapid.IntRange(-155, 130).Draw(t, "exponent"))
		ordinal := single.Ordinal(new(big.Rat).SetFloat64(x))
		if want := math.Float32bits(float32(x)); ordinal.Uint64() != uint64(want) {
			t.Fatalf("the ordinal of %v is %v, want %v", x, ordinal, want)
		}
		if got, _ := single.Value(ordinal).Float32(); got != float32(x) {
			t.Fatalf("the value of %v is %v, want %v", ordinal, got, float32(x))
		}
	})
}

func TestComparingAConvertedFloatRoundsHalvesAway(t *testing.T) {
	b, single := NewBuilder(), Float(8, 24)
	x := b.Apply("x", single, single.FiniteRange())
	for limit, last := range map[int]float32{2: math.Nextafter32(2.5, 0), -3: -2.5, 1 << 30: 1 << 30} {
		want := b.Le(x, b.ToFloat(single, b.Rat(new(big.Rat).SetFloat64(float64(last)))))
		if b.Le(b.FloatToInt(x, 40), b.Int(limit)) != want {
			t.Errorf("Integer (X) <= %d is not X <= %v", limit, last)
		}
	}
}

func TestQuantifiersDoNotDependOnTheNamesOfTheirVariables(t *testing.T) {
	b, wide := NewBuilder(), Interval{big.NewInt(0), big.NewInt(1000)}
	related := func(swap bool) *Term {
		i, j := b.Parameter(wide), b.Parameter(wide)
		args := map[bool][]*Term{false: {i, j}, true: {j, i}}[swap]
		return b.Forall(i, b.Not(b.Forall(j, b.Apply("r", Bool, Interval{}, args...))))
	}
	first, second := related(false), related(false)
	if first != second {
		t.Error("two copies of a formula differ")
	}
	if first == related(true) {
		t.Error("the two variables were confused")
	}
}
