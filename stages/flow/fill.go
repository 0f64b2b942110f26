package flow

import (
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/ir"
)

// Writing one element does not initialize an array, but a nest of for loops may
// write them all. It does when each index of a write is the parameter of its own
// loop, which covers that dimension; when every iteration gets to such a write;
// and when nothing leaves the loops early or reads the array inside them. No one
// can then see the old value, so the array counts as written before the loops.
//
// A write is offered to the innermost loop with the list of parameters that it
// needs. A loop that supplies one passes the write outwards without it.

// fill is a write that covers an array once the loops of "pending" have run.
type fill struct {
	array   *part
	pending []dimension
	block   pdg.Block
	certain bool // it is plain that every iteration gets here
}

// dimension is one index of an element, given by a loop's parameter.
type dimension struct {
	parameter string
	array     *pb.Expr
	number    int
}

func (b *builder) noteElementWrite(l location) {
	if len(b.loops) == 0 || l.irregular || !l.part.leaf {
		return
	}
	f := fill{array: l.part, block: b.at}
	for _, step := range l.elements {
		for number, index := range step.Args[1:] {
			if index = b.unit.plain(index); index.Op == pb.Expr_VAR && b.variable(index.Name).held != nil {
				index = b.unit.plain(b.variable(index.Name).held)
			}
			if index.Op != pb.Expr_VAR {
				return
			}
			f.pending = append(f.pending, dimension{index.Name, step.Args[0], number})
		}
	}
	b.offer(f, b.jumps)
}

// offer gives a write to the innermost loop; so many jumps come before it.
func (b *builder) offer(f fill, jumps int) {
	if len(b.loops) > 0 {
		l := b.loops[len(b.loops)-1]
		f.certain = b.nesting == l.nesting && jumps == l.jumps
		l.fills = append(l.fills, f)
	}
}

func (b *builder) recognizeFills(l *loop, head pdg.Block) {
	if l.left {
		return
	}
	for _, group := range b.groupFills(l) {
		if !slices.ContainsFunc(group, func(f fill) bool { return f.certain }) && b.canAvoid(l.first, head, group) {
			continue
		}
		f := group[0]
		if f.block = l.before; len(f.pending) > 0 {
			b.offer(f, l.jumps)
		} else {
			b.graph.Write(l.before, f.array.slot, pdg.Whole, 0)
		}
	}
}

// groupFills returns the writes to which a loop supplies a dimension, without
// that dimension. Those in one group cover the same elements.
func (b *builder) groupFills(l *loop) [][]fill {
	type coverage struct {
		array      *part
		parameters string
	}
	var groups [][]fill
	numbers := map[coverage]int{}
	for _, f := range l.fills {
		i := slices.IndexFunc(f.pending, func(d dimension) bool { return d.parameter == l.Variable })
		if i < 0 || f.array.lastRead > l.reads || !b.covers(l.Range, f.pending[i]) {
			continue
		}
		var parameters []string
		for _, d := range f.pending {
			parameters = append(parameters, d.parameter)
		}
		key := coverage{f.array, strings.Join(parameters, " ")}
		if _, ok := numbers[key]; !ok {
			numbers[key], groups = len(groups), append(groups, nil)
		}
		f.pending = slices.Delete(slices.Clone(f.pending), i, i+1)
		groups[numbers[key]] = append(groups[numbers[key]], f)
	}
	return groups
}

// covers reports whether a range is that of an array's dimension.
func (b *builder) covers(bounds *pb.Interval, d dimension) bool {
	for _, attribute := range []pb.Expr_Op{pb.Expr_FIRST, pb.Expr_LAST} {
		bound := ir.Op(attribute, ir.IntType, unchecked(d.array))
		bound.Dimension = int32(d.number)
		if !b.unit.alike(boundOf(bounds, attribute), bound) {
			return false
		}
	}
	return true
}

// canAvoid reports whether an iteration can get back to head past all the writes.
func (b *builder) canAvoid(first, head pdg.Block, writes []fill) bool {
	seen := map[pdg.Block]bool{}
	for _, f := range writes {
		seen[f.block] = true
	}
	for work := []pdg.Block{first}; len(work) > 0; work = work[1:] {
		if seen[work[0]] {
			continue
		}
		seen[work[0]] = true
		next := b.graph.Successors(work[0])
		if slices.Contains(next, head) {
			return true
		}
		work = append(work, next...)
	}
	return false
}
