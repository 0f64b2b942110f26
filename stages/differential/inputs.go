package differential

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"

	"sparkcheck/stages/interp"
)

// lastOffset is the distance from Index'First to Index'Last.
const lastOffset = 9

// input holds the arguments of one call of Test, each by its position number.
type input struct {
	a, b, c, m, e int64
	first         int64
	elements      []int64
}

// inputs favours small values, with which runs get far, and the ends of ranges.
func (p *program) inputs(count int) []input {
	r := rand.New(rand.NewPCG(p.seed, 1))
	value := func(s span) int64 {
		switch r.IntN(12) {
		case 0:
			return s.low + r.Int64N(2)
		case 1:
			return s.high - r.Int64N(2)
		case 2:
			return min(max(r.Int64N(256)-128, s.low), s.high)
		}
		return min(max(r.Int64N(9)-2, s.low), s.high)
	}
	list := make([]input, count)
	for i := range list {
		in := input{
			a: value(p.numbers), b: value(p.numbers), c: value(span{math.MinInt32, math.MaxInt32}),
			m: value(span{0, p.modulus - 1}), e: r.Int64N(int64(len(colours))), first: p.firstIndex + r.Int64N(3),
		}
		for range r.IntN(5) {
			in.elements = append(in.elements, value(p.numbers))
		}
		list[i] = in
	}
	return list
}

func (in input) last() int64 { return in.first + int64(len(in.elements)) - 1 }

// String gives the numbers in the order in which the driver reads them.
func (in input) String() string {
	numbers := append([]int64{in.a, in.b, in.c, in.m, in.e, in.first, in.last()}, in.elements...)
	return strings.Trim(fmt.Sprint(numbers), "[]")
}

func (in input) values() []interp.Value {
	vector := interp.NewArray([]interp.Range{{Low: big.NewInt(in.first), High: big.NewInt(in.last())}}, nil)
	for i, element := range in.elements {
		vector.Set(big.NewInt(element), big.NewInt(in.first+int64(i)))
	}
	return []interp.Value{big.NewInt(in.a), big.NewInt(in.b), big.NewInt(in.c), big.NewInt(in.m), big.NewInt(in.e), vector}
}

// denial returns an assertion that Test never gives these results for this input.
func (in input) denial(results []string) string {
	facts := []string{fmt.Sprintf("A = %d and then B = %d and then C = %d and then M = %d and then E = %s and then V'First = %d and then V'Last = %d",
		in.a, in.b, in.c, in.m, colours[in.e], in.first, in.last())}
	for i, element := range in.elements {
		facts = append(facts, fmt.Sprintf("V (%d) = %d", in.first+int64(i), element))
	}
	for i, result := range results {
		facts = append(facts, fmt.Sprintf("O%d = %s", i+1, result))
	}
	return "pragma Assert (not (" + strings.Join(facts, " and then ") + "));"
}

var colours = []string{"Red", "Green", "Blue", "Black"}
