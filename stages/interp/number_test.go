package interp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	pb "sparkcheck/proto"
)

// TestFloatsAreThoseOfTheHardware covers subnormals and overflow, as all bit
// patterns are equally likely.
func TestFloatsAreThoseOfTheHardware(t *testing.T) {
	single := &pb.Type{Kind: pb.Type_FLOAT, ExponentBits: 8, SignificandBits: 24}
	exact := func(x float32) *big.Rat { return new(big.Rat).SetFloat64(float64(x)) }
	r, m := rand.New(rand.NewPCG(1, 2)), &machine{steps: math.MaxInt}
	for range 3000 {
		a, b := math.Float32frombits(r.Uint32()&^(r.Uint32N(2)*(1<<23-1))), math.Float32frombits(r.Uint32())
		if exact(a) == nil || exact(b) == nil || b == 0 {
			continue
		}
		for op, want := range map[pb.Expr_Op]float32{
			pb.Expr_ADD: a + b, pb.Expr_MUL: a * b, pb.Expr_DIV: a / b,
			pb.Expr_FLOOR: float32(math.Floor(float64(a))), pb.Expr_CEILING: float32(math.Ceil(float64(a))),
			pb.Expr_ROUND:   float32(math.Round(float64(a))),
			pb.Expr_NEXT_UP: math.Nextafter32(a, float32(math.Inf(1))), pb.Expr_NEXT_DOWN: math.Nextafter32(a, float32(math.Inf(-1))),
		} {
			got, finite := m.realOperation(op, single, []Value{exact(a), exact(b)}).(*big.Rat)
			if finite != (exact(want) != nil) || finite && got.Cmp(exact(want)) != 0 {
				t.Fatalf("%v (%g, %g): got %v, want %g", op, a, b, got, want)
			}
		}
	}
}
