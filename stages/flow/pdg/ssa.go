package pdg

import "slices"

// Reads are connected to writes by passing to static single assignment form, as
// Cytron and others do: merge nodes go on the iterated dominance frontier of a
// slot's writes, and a walk of the dominator tree tracks each slot's value.
//
// That walk normally gives every merge node an operand for every incoming edge,
// which is quadratic when each of many case arms, or each stretch between early
// returns, writes a variable of its own. A merge only needs its distinct
// operands. So the walk logs the slots whose value changes, and an edge into a
// join looks only at what was logged since the previous edge into that join.

type merge struct {
	slot Slot
	node Node
}

type join struct {
	merges []merge // in order of slot
	seen   bool
	logged int // the length of the log at the previous edge
}

type renamer struct {
	*Graph
	children [][]Block
	joins    []join
	current  []Node // by slot
	undo     []merge
	log      []Slot
}

func (g *Graph) connectReads() {
	d := newDominance(len(g.blocks), Entry, g.Successors, g.predecessors)
	r := &renamer{
		Graph: g, children: make([][]Block, len(g.blocks)),
		joins: make([]join, len(g.blocks)), current: slices.Clone(g.initial),
	}
	for _, b := range d.order[1:] {
		r.children[d.parent[b]] = append(r.children[d.parent[b]], b)
	}
	r.placeMerges(d)
	r.rename(Entry)
}

func (r *renamer) placeMerges(d *dominance) {
	writers := make([][]Block, len(r.initial))
	for _, b := range d.order {
		for _, op := range r.blocks[b].operations {
			if op.write {
				writers[op.slot] = append(writers[op.slot], b)
			}
		}
	}
	for i, work := range writers {
		for slot := Slot(i); len(work) > 0; {
			b := work[len(work)-1]
			work = work[:len(work)-1]
			for _, to := range d.frontier[b] {
				if j := &r.joins[to]; len(j.merges) == 0 || j.merges[len(j.merges)-1].slot != slot {
					j.merges = append(j.merges, merge{slot, r.NewNode()})
					work = append(work, to)
				}
			}
		}
	}
}

func (r *renamer) rename(b Block) {
	mark := len(r.undo)
	for _, m := range r.joins[b].merges {
		r.set(m.slot, m.node)
	}
	for _, op := range r.blocks[b].operations {
		if op.write {
			r.set(op.slot, op.node)
		} else {
			r.carry(op.node, op.slot)
		}
	}
	for _, to := range r.blocks[b].next {
		r.arrive(&r.joins[to])
	}
	for _, child := range r.children[b] {
		r.rename(child)
	}
	for _, old := range slices.Backward(r.undo[mark:]) {
		r.current[old.slot] = old.node
		r.log = append(r.log, old.slot)
	}
	r.undo = r.undo[:mark]
}

func (r *renamer) set(s Slot, n Node) {
	r.undo = append(r.undo, merge{s, r.current[s]})
	r.current[s] = n
	r.log = append(r.log, s)
}

// arrive gives the merges of a join their operands for one incoming edge.
func (r *renamer) arrive(j *join) {
	if changed := r.log[j.logged:]; j.seen && len(changed) < len(j.merges) {
		for _, slot := range changed {
			if i, ok := slices.BinarySearchFunc(j.merges, slot, func(m merge, s Slot) int { return int(m.slot - s) }); ok {
				r.carry(j.merges[i].node, slot)
			}
		}
	} else {
		for _, m := range j.merges {
			r.carry(m.node, m.slot)
		}
	}
	j.seen, j.logged = true, len(r.log)
}

// carry lets the current value of a slot flow into a read or a merge.
func (r *renamer) carry(to Node, s Slot) {
	n := &r.nodes[to]
	if len(n.inputs) == 0 || n.inputs[len(n.inputs)-1] != r.current[s] {
		n.inputs = append(n.inputs, r.current[s])
		n.carried++
	}
}
