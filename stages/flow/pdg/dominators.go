package pdg

// dominance is a dominator tree with its frontiers, in either direction.
type dominance struct {
	order    []Block // what the root reaches, in depth-first order
	parent   []Block // immediate dominators; Nowhere for the root and what it does not reach
	frontier [][]Block
}

// newDominance uses the algorithm of Lengauer and Tarjan, in its simple form:
// the iterative one is quadratic on a long elsif chain.
func newDominance(size int, root Block, next, previous func(Block) []Block) *dominance {
	s := newSemidominators(size)
	s.number(root, Nowhere, next)
	d := &dominance{order: s.order, parent: filled(size, Nowhere), frontier: make([][]Block, size)}
	waiting := make([][]Block, size)
	for i := len(s.order) - 1; i > 0; i-- {
		b := s.order[i]
		for _, from := range previous(b) {
			if s.semi[from] >= 0 {
				s.semi[b] = min(s.semi[b], s.semi[s.lowest(from)])
			}
		}
		semi, parent := s.order[s.semi[b]], s.parent[b]
		waiting[semi] = append(waiting[semi], b)
		s.ancestor[b] = parent
		for _, w := range waiting[parent] {
			d.parent[w] = parent
			if low := s.lowest(w); s.semi[low] < s.semi[w] {
				d.parent[w] = low
			}
		}
		waiting[parent] = nil
	}
	for _, b := range s.order[1:] {
		if d.parent[b] != s.order[s.semi[b]] {
			d.parent[b] = d.parent[d.parent[b]]
		}
	}
	for _, b := range s.order {
		for _, from := range previous(b) {
			if s.semi[from] >= 0 {
				d.extendFrontiers(from, b)
			}
		}
	}
	return d
}

// extendFrontiers adds join to the frontier of each block that dominates from
// but not, strictly, join.
func (d *dominance) extendFrontiers(from, join Block) {
	for b := from; b != d.parent[join]; b = d.parent[b] {
		if f := d.frontier[b]; len(f) > 0 && f[len(f)-1] == join {
			return
		}
		d.frontier[b] = append(d.frontier[b], join)
	}
}

type semidominators struct {
	order                   []Block
	semi                    []int32 // an index into order; negative if unreached
	parent, ancestor, label []Block
}

func newSemidominators(size int) *semidominators {
	return &semidominators{
		semi:   filled[int32](size, -1),
		parent: make([]Block, size), ancestor: filled(size, Nowhere), label: make([]Block, size),
	}
}

func (s *semidominators) number(b, parent Block, next func(Block) []Block) {
	s.semi[b], s.parent[b], s.label[b] = int32(len(s.order)), parent, b
	s.order = append(s.order, b)
	for _, to := range next(b) {
		if s.semi[to] < 0 {
			s.number(to, b, next)
		}
	}
}

// lowest returns the block with the least semidominator on the path from b up
// the forest built so far, and compresses that path.
func (s *semidominators) lowest(b Block) Block {
	if a := s.ancestor[b]; a != Nowhere && s.ancestor[a] != Nowhere {
		if low := s.lowest(a); s.semi[low] < s.semi[s.label[b]] {
			s.label[b] = low
		}
		s.ancestor[b] = s.ancestor[a]
	}
	return s.label[b]
}

func filled[T any](size int, value T) []T {
	list := make([]T, size)
	for i := range list {
		list[i] = value
	}
	return list
}

func (g *Graph) predecessors(b Block) []Block { return g.blocks[b].previous }

// connectBranches makes each block depend on its post-dominance frontier: the
// branches with one way that must lead to it and another that need not.
func (g *Graph) connectBranches(exit Block) {
	d := newDominance(len(g.blocks), exit, g.predecessors, g.Successors)
	for _, b := range d.order {
		g.blocks[b].completes = true
		control := &g.nodes[g.blocks[b].control]
		for _, branch := range d.frontier[b] {
			if condition := g.blocks[branch].condition; condition != 0 {
				control.inputs = append(control.inputs, condition)
			}
		}
	}
}
