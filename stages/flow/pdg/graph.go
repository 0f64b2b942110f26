// Package pdg builds a program dependence graph from basic blocks that read and
// write numbered slots. It knows nothing about Ada.
//
// A client adds blocks, edges, reads and writes in any order that keeps each
// block's own operations in sequence, then calls Solve. After that a read
// depends on the writes that can reach it, and a write depends on the branches
// that decide whether it happens. Every question of flow analysis is then a
// search of this graph. Its size, and the time to build it, are near-linear.
package pdg

import (
	"slices"

	"sparkcheck/frontend/slab"
)

// Block is a basic block.
type Block int32

// Slot is a piece of storage that is tracked on its own.
type Slot int32

// Node is a value. The zero Node depends on nothing.
type Node int32

const (
	// Nowhere stands for the position after a jump.
	Nowhere Block = -1
	// Entry is where execution starts.
	Entry Block = 0
)

// Effect says what a write leaves in its slot.
type Effect uint8

const (
	// Whole replaces the value.
	Whole Effect = iota
	// Partial keeps some of the old value, and so does not initialize the slot.
	Partial
	// Erase leaves the slot uninitialized.
	Erase
)

type node struct {
	inputs  []Node
	carried int32 // the first so many inputs are earlier values of the same slot
	state   State
}

type operation struct {
	slot  Slot
	node  Node
	write bool
}

type block struct {
	next, previous []Block
	operations     []operation
	control        Node // whether the block runs
	condition      Node // which successor it takes
	completes      bool
}

// Graph is a control flow graph together with the values that flow through it.
type Graph struct {
	blocks  []block
	nodes   []node
	initial []Node // by slot
	inputs  slab.Slab[Node]
}

// Push appends an item, doubling a full list. The built-in grows a long list by
// only a quarter, and so copies it five times over.
func Push[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}

// New returns a graph that has only its Entry.
func New() *Graph {
	g := &Graph{}
	g.Reset()
	return g
}

// Reset makes a graph as New gives it, but keeps its memory.
func (g *Graph) Reset() {
	g.blocks, g.nodes, g.initial = g.blocks[:0], append(g.nodes[:0], node{}), g.initial[:0]
	g.inputs.Reuse()
	g.NewBlock()
}

// NewBlock adds a block. Blocks are numbered in order of creation.
func (g *Graph) NewBlock() Block {
	var old block // one from before Reset has lists to use again
	if n := len(g.blocks); n < cap(g.blocks) {
		old = g.blocks[:n+1][n]
	}
	g.blocks = Push(g.blocks, block{control: g.NewNode(), next: old.next[:0], previous: old.previous[:0], operations: old.operations[:0]})
	return Block(len(g.blocks) - 1)
}

// Link lets control pass between two blocks, unless the first is Nowhere.
func (g *Graph) Link(from, to Block) {
	if from != Nowhere {
		g.blocks[from].next = append(g.blocks[from].next, to)
		g.blocks[to].previous = append(g.blocks[to].previous, from)
	}
}

// Successors returns the blocks that can follow b.
func (g *Graph) Successors(b Block) []Block { return g.blocks[b].next }

// Entered reports whether any edge leads to b.
func (g *Graph) Entered(b Block) bool { return b == Entry || len(g.blocks[b].previous) > 0 }

// Branch makes the choice among b's successors depend on a value. It returns
// the node of that choice.
func (g *Graph) Branch(b Block, condition Node) Node {
	g.blocks[b].condition = g.NewNode(condition, g.blocks[b].control)
	return g.blocks[b].condition
}

// Control returns the node that stands for whether b runs.
func (g *Graph) Control(b Block) Node { return g.blocks[b].control }

// NewSlot adds a slot, which is uninitialized on entry.
func (g *Graph) NewSlot() Slot {
	n := g.NewNode()
	g.nodes[n].state = Unset
	g.initial = append(g.initial, n)
	return Slot(len(g.initial) - 1)
}

// Initialize makes a slot initialized on entry.
func (g *Graph) Initialize(s Slot) { g.nodes[g.initial[s]].state = Set }

// Initial returns the value of a slot on entry.
func (g *Graph) Initial(s Slot) Node { return g.initial[s] }

// NewNode adds a value that depends on the inputs.
func (g *Graph) NewNode(inputs ...Node) Node {
	kept := g.inputs.Make(len(inputs))[:0]
	for _, input := range inputs {
		if input != 0 {
			kept = append(kept, input)
		}
	}
	g.nodes = Push(g.nodes, node{inputs: kept})
	return Node(len(g.nodes) - 1)
}

// Union returns a value that depends on the inputs, and is new only if it must be.
func (g *Graph) Union(inputs ...Node) Node {
	var only Node
	for _, input := range inputs {
		if input != 0 && only != 0 && input != only {
			return g.NewNode(inputs...)
		}
		only = max(only, input)
	}
	return only
}

// Read returns the value of a slot after the operations that b has so far.
func (g *Graph) Read(b Block, s Slot) Node {
	n := g.NewNode(0) // with room for the one input that it will have
	g.blocks[b].operations = append(g.blocks[b].operations, operation{slot: s, node: n})
	return n
}

// Write stores a value that depends on source, and returns it.
func (g *Graph) Write(b Block, s Slot, effect Effect, source Node) Node {
	var n Node
	switch effect {
	case Whole:
		n = g.NewNode(source, g.blocks[b].control)
		g.nodes[n].state = Set
	case Partial:
		n = g.NewNode(g.Read(b, s), source, g.blocks[b].control)
		g.nodes[n].state, g.nodes[n].carried = Set, 1
	case Erase:
		n = g.NewNode()
		g.nodes[n].state = Unset
	}
	g.blocks[b].operations = append(g.blocks[b].operations, operation{slot: s, node: n, write: true})
	return n
}

// Solve connects reads to writes and writes to branches. A path that cannot
// reach exit is one that proof must rule out, so it makes no branch a choice.
func (g *Graph) Solve(exit Block) {
	g.connectReads()
	g.connectBranches(exit)
	g.propagateStates()
}

// Completes reports, after Solve, whether the exit can be reached from b.
func (g *Graph) Completes(b Block) bool { return g.blocks[b].completes }
