package pdg

// State is what a slot can hold at some point.
type State uint8

const (
	// Set means that some path has written the slot, at least in part.
	Set State = 1 << iota
	// Unset means that some path has not written all of it.
	Unset
)

// State returns, after Solve, what the slot can hold at a read.
func (g *Graph) State(read Node) State { return g.nodes[read].state }

func (g *Graph) propagateStates() {
	// The nodes that carry n are carriers[start[n]:start[n+1]].
	start := make([]int32, len(g.nodes)+1)
	for _, n := range g.nodes {
		for _, from := range n.inputs[:n.carried] {
			start[from]++
		}
	}
	for i := range g.nodes {
		start[i+1] += start[i]
	}
	carriers := make([]Node, start[len(g.nodes)])
	var work []Node
	for i, n := range g.nodes {
		for _, from := range n.inputs[:n.carried] {
			start[from]--
			carriers[start[from]] = Node(i)
		}
		if n.state != 0 {
			work = append(work, Node(i))
		}
	}
	for len(work) > 0 {
		from := work[len(work)-1]
		work = work[:len(work)-1]
		for _, to := range carriers[start[from]:start[from+1]] {
			if state := g.nodes[to].state | g.nodes[from].state; state != g.nodes[to].state {
				g.nodes[to].state = state
				work = append(work, to)
			}
		}
	}
}

// Slice is the set of values that some others depend on. One Slice can serve
// many searches, each at the cost of what it finds.
type Slice struct {
	graph *Graph
	user  []Node // for a member, the member that it was reached from, or itself
	nodes []Node
}

// NewSlice returns an empty slice of a solved graph.
func (g *Graph) NewSlice() *Slice { return &Slice{graph: g, user: make([]Node, len(g.nodes))} }

// Search makes s the roots and all that they depend on, and returns those nodes.
func (s *Slice) Search(roots []Node) []Node {
	for _, n := range s.nodes {
		s.user[n] = 0
	}
	s.nodes = s.nodes[:0]
	for _, root := range roots {
		s.add(root, root)
	}
	for i := 0; i < len(s.nodes); i++ {
		for _, input := range s.graph.nodes[s.nodes[i]].inputs {
			s.add(input, s.nodes[i])
		}
	}
	return s.nodes
}

func (s *Slice) add(n, user Node) {
	if n != 0 && s.user[n] == 0 {
		s.user[n] = user
		s.nodes = append(s.nodes, n)
	}
}

// Has reports whether the last search found n.
func (s *Slice) Has(n Node) bool { return s.user[n] != 0 }

// Path returns a shortest chain of dependence from a member to a root.
func (s *Slice) Path(n Node) []Node {
	path := []Node{n}
	for s.user[n] != n {
		n = s.user[n]
		path = append(path, n)
	}
	return path
}
