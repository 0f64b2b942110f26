package pdg

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// sample is a random graph, irreducible as often as not, whose last block is its exit.
type sample struct {
	*Graph
	exit Block
}

func newSample(r *rand.Rand) sample {
	g := New()
	size, slots := 2+r.IntN(12), 1+r.IntN(6)
	for range slots {
		g.NewSlot()
	}
	for b := Block(1); int(b) < size; b++ {
		g.Link(Block(r.IntN(int(b))), g.NewBlock())
	}
	for range r.IntN(2 * size) {
		g.Link(Block(r.IntN(size-1)), Block(1+r.IntN(size-1)))
	}
	for b := range Block(size) {
		for range r.IntN(4) {
			if slot := Slot(r.IntN(slots)); r.IntN(2) == 0 {
				g.Read(b, slot)
			} else {
				g.Write(b, slot, Whole, 0)
			}
		}
		g.Branch(b, 0)
	}
	g.Solve(Block(size - 1))
	return sample{g, Block(size - 1)}
}

// reaching finds by brute force the values of a slot before a block's nth operation.
func (s sample) reaching(b Block, n int, slot Slot, seen map[Block]bool, found map[Node]bool) {
	for _, op := range slices.Backward(s.blocks[b].operations[:n]) {
		if op.write && op.slot == slot {
			found[op.node] = true
			return
		}
	}
	if b == Entry {
		found[s.Initial(slot)] = true
	}
	for _, from := range s.blocks[b].previous {
		if !seen[from] {
			seen[from] = true
			s.reaching(from, len(s.blocks[from].operations), slot, seen, found)
		}
	}
}

// carried collects the writes and initial values behind a read.
func (s sample) carried(n Node, seen, found map[Node]bool) {
	if s.nodes[n].carried == 0 {
		found[n] = true
	}
	for _, from := range s.nodes[n].inputs[:s.nodes[n].carried] {
		if !seen[from] {
			seen[from] = true
			s.carried(from, seen, found)
		}
	}
}

func TestReadsSeeExactlyTheWritesThatReachThem(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 3000 {
		s := newSample(r)
		for b := range s.blocks {
			for i, op := range s.blocks[b].operations {
				if op.write {
					continue
				}
				want, got := map[Node]bool{}, map[Node]bool{}
				s.reaching(Block(b), i, op.slot, map[Block]bool{}, want)
				s.carried(op.node, map[Node]bool{}, got)
				same := len(want) == len(got)
				for n := range want {
					same = same && got[n]
				}
				if unset := s.State(op.node)&Unset != 0; !same || unset != want[s.Initial(op.slot)] {
					t.Fatalf("round %d, block %d: got %v (unset: %t), want %v", round, b, got, unset, want)
				}
			}
		}
	}
}

// escapes reports whether the exit can be reached from b without passing avoid.
func (s sample) escapes(b, avoid Block, seen map[Block]bool) bool {
	if b == avoid || seen[b] {
		return false
	}
	seen[b] = true
	return b == s.exit || slices.ContainsFunc(s.Successors(b), func(to Block) bool { return s.escapes(to, avoid, seen) })
}

func TestControlDependenceMatchesItsDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for round := range 3000 {
		s := newSample(r)
		forces := func(from, to Block) bool {
			return s.escapes(from, Nowhere, map[Block]bool{}) && !s.escapes(from, to, map[Block]bool{})
		}
		for b := range s.exit {
			for branch := range s.exit {
				want := slices.ContainsFunc(s.Successors(branch), func(to Block) bool { return forces(to, b) }) &&
					(branch == b || !forces(branch, b))
				if got := slices.Contains(s.nodes[s.Control(b)].inputs, s.blocks[branch].condition); got != want {
					t.Fatalf("round %d: block %d depends on %d: got %t, want %t", round, b, branch, got, want)
				}
			}
		}
	}
}
