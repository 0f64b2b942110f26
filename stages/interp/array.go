package interp

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// Array is sparse, since a solver's model may be huge and nearly all alike.
type Array struct {
	Bounds   []Range
	fill     Value           // of the elements that are not listed
	elements map[int64]Value // by offset, in row-major order
}

// NewArray returns an array whose elements are all fill.
func NewArray(bounds []Range, fill Value) *Array {
	return &Array{Bounds: bounds, fill: fill, elements: map[int64]Value{}}
}

// Set gives a value to an element of an array that is not yet in use. It does
// nothing, and returns false, if there is no such element or it is too far in.
func (a *Array) Set(element Value, indexes ...*big.Int) bool {
	offset, ok := a.offset(indexes)
	if ok {
		a.elements[offset] = element
	}
	return ok
}

func (a *Array) offset(indexes []*big.Int) (int64, bool) {
	offset := new(big.Int)
	for dimension, r := range a.Bounds {
		if !r.contains(indexes[dimension]) {
			return 0, false
		}
		offset.Mul(offset, r.length()).Add(offset, indexes[dimension]).Sub(offset, r.Low)
	}
	return offset.Int64(), offset.IsInt64()
}

func (a *Array) mustOffset(indexes []*big.Int) int64 {
	offset, ok := a.offset(indexes)
	if !ok {
		panic(unknown("an index is out of bounds where no check guards it"))
	}
	return offset
}

func (a *Array) at(offset int64) Value {
	if v, ok := a.elements[offset]; ok {
		return v
	}
	return a.fill
}

func (a *Array) size() *big.Int {
	size := big.NewInt(1)
	for _, r := range a.Bounds {
		size.Mul(size, r.length())
	}
	return size
}

func (a *Array) usesDefault() bool { return a.size().Cmp(big.NewInt(int64(len(a.elements)))) > 0 }

func sortedKeys[K cmp.Ordered, V any](m map[K]V) []K { return slices.Sorted(maps.Keys(m)) }

func (m *machine) clone(a *Array) *Array {
	m.spend(len(a.elements) / 32)
	return &Array{Bounds: a.Bounds, fill: a.fill, elements: maps.Clone(a.elements)}
}

// count returns a number of elements that are each to be visited, and pays for it.
func (m *machine) count(n *big.Int) int64 {
	if !n.IsInt64() || n.Int64() > int64(m.steps) {
		panic(unknown("an array is too large"))
	}
	m.spend(int(n.Int64()))
	return n.Int64()
}

func (m *machine) slice(a *Array, r Range) *Array {
	result := NewArray([]Range{r}, a.fill)
	if r.length().Sign() == 0 {
		return result
	}
	m.spend(len(a.elements) / 32)
	first, last := a.mustOffset([]*big.Int{r.Low}), a.mustOffset([]*big.Int{r.High})
	for offset, v := range a.elements {
		if first <= offset && offset <= last {
			result.elements[offset-first] = v
		}
	}
	return result
}

// withSlice returns a with the elements from low on replaced by those of part.
func (m *machine) withSlice(a *Array, low *big.Int, part *Array) *Array {
	result := m.clone(a)
	if n := m.count(part.size()); n > 0 {
		first := a.mustOffset([]*big.Int{low})
		for i := range n {
			result.elements[first+i] = part.at(i)
		}
	}
	return result
}

func (m *machine) concat(a, b *Array) *Array {
	if a.size().Sign() == 0 {
		return b
	}
	low, high := a.Bounds[0].Low, a.Bounds[0].High
	both := &Array{Bounds: []Range{{low, new(big.Int).Add(high, b.size())}}, fill: a.fill, elements: a.elements}
	return m.withSlice(both, new(big.Int).Add(high, one), b)
}

func (m *machine) equalArrays(a, b *Array) bool {
	for dimension, r := range a.Bounds {
		if r.length().Cmp(b.Bounds[dimension].length()) != 0 {
			return a.size().Sign() == 0 && b.size().Sign() == 0
		}
	}
	return equalElements(m.clone(a), b, m.equal)
}

// equalElements compares arrays of one size. It uses up the first.
func equalElements(a, b *Array, equal func(a, b Value) bool) bool {
	for offset := range b.elements {
		a.elements[offset] = a.at(offset)
	}
	differs := slices.ContainsFunc(sortedKeys(a.elements), func(i int64) bool { return !equal(a.at(i), b.at(i)) })
	return !differs && (!a.usesDefault() || equal(a.fill, b.fill))
}

func (m *machine) ranges(args []*pb.Expr, c context) []Range {
	var bounds []Range
	for ; len(args) >= 2; args = args[2:] {
		bounds = append(bounds, m.interval(&pb.Interval{Low: args[0], High: args[1]}, c))
	}
	return bounds
}

func (m *machine) indexes(args []*pb.Expr, c context) []*big.Int {
	list := make([]*big.Int, len(args))
	for i, arg := range args {
		list[i] = as[*big.Int](m.eval(arg, c))
	}
	return list
}

func (m *machine) aggregate(e *pb.Expr, c context) *Array {
	element := e.Args[len(e.Args)-1]
	a := NewArray(m.ranges(e.Args, c), nil)
	switch {
	case a.size().Sign() == 0:
	case !mentions(element, e.Binding.GetNames()):
		a.fill = m.eval(element, c)
	default:
		for offset := range m.count(a.size()) {
			inner, rest := c, offset
			for dimension, r := range slices.Backward(a.Bounds) {
				length := r.length().Int64()
				inner = inner.bind(e.Binding.GetNames()[dimension], new(big.Int).Add(r.Low, big.NewInt(rest%length)))
				rest /= length
			}
			a.elements[offset] = m.eval(element, inner)
		}
	}
	return a
}

func mentions(e *pb.Expr, names []string) (found bool) {
	ir.Inspect(e, func(e *pb.Expr) bool {
		found = found || e.Op == pb.Expr_BOUND && slices.Contains(names, e.Name)
		return !found
	})
	return found
}

func (m *machine) stringLiteral(text string, low *big.Int) *Array {
	m.spend(len(text))
	points := []rune(text)
	a := NewArray([]Range{{low, new(big.Int).Add(low, big.NewInt(int64(len(points)-1)))}}, nil)
	for i, point := range points {
		a.elements[int64(i)] = big.NewInt(int64(point))
	}
	return a
}

func (m *machine) arrayOperation(e *pb.Expr, c context) Value {
	switch e.Op {
	case pb.Expr_ARRAY:
		return m.aggregate(e, c)
	case pb.Expr_STRING:
		return m.stringLiteral(e.Name, as[*big.Int](m.eval(e.Args[0], c)))
	}
	a := as[*Array](m.eval(e.Args[0], c))
	switch e.Op {
	case pb.Expr_INDEX:
		return a.at(a.mustOffset(m.indexes(e.Args[1:], c)))
	case pb.Expr_SLICE:
		return m.slice(a, m.ranges(e.Args[1:], c)[0])
	case pb.Expr_FIRST:
		return a.Bounds[e.Dimension].Low
	case pb.Expr_LAST:
		return a.Bounds[e.Dimension].High
	case pb.Expr_LENGTH:
		return a.Bounds[e.Dimension].length()
	case pb.Expr_SLIDE:
		slid := &Array{Bounds: m.ranges(e.Args[1:], c), fill: a.fill, elements: a.elements}
		if slid.size().Cmp(a.size()) != 0 {
			panic(unknown("an array changes its length where no check guards it"))
		}
		return slid
	case pb.Expr_CONCAT:
		return m.concat(a, as[*Array](m.eval(e.Args[1], c)))
	}
	panic(unknown("the operation %s is not modelled", e.Op))
}
