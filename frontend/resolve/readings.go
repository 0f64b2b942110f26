package resolve

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/slab"
	"sparkcheck/frontend/syntax"
)

// reading is what the first pass found for one node. Neither list is empty.
type reading struct {
	denotations, values []meaning
	inside              *place // in a declare expression
}

// scratch holds the first pass's results. They are several times the size of
// the syntax, so their memory serves one complete context after another.
type scratch struct {
	byTree   map[*syntax.Tree][]*reading // by node ID
	lastTree *syntax.Tree
	last     []*reading
	filled   []**reading
	pinned   int // how many declare expressions are open, which an illegal program can put statements in

	readings      slab.Slab[reading]
	meanings      slab.Slab[meaning]
	found         slab.Slab[found]
	types         slab.Slab[*entity.Type]
	operands      slab.Slab[syntax.Expr]
	arguments     slab.Slab[syntax.Assoc]
	argumentLists slab.Slab[*syntax.Assoc]
}

func (c *checker) reading(e syntax.Expr) *reading {
	s := &c.scratch
	node := e.Header()
	if node.Tree != s.lastTree {
		if s.byTree[node.Tree] == nil {
			s.byTree[node.Tree] = make([]*reading, len(node.Tree.Places))
		}
		s.lastTree, s.last = node.Tree, s.byTree[node.Tree]
	}
	slot := &s.last[node.ID]
	if *slot == nil {
		r := s.readings.New()
		r.denotations = c.read(e, r)
		*slot, s.filled = r, append(s.filled, slot)
	}
	return *slot
}

// only returns a list of one meaning.
func (c *checker) only(m meaning) []meaning {
	list := c.scratch.meanings.Make(1)
	list[0] = m
	return list
}

// noMeanings returns an empty list with room for the usual one.
func (c *checker) noMeanings() []meaning { return c.scratch.meanings.Make(1)[:0] }

// forgetReadings is called between complete contexts.
func (c *checker) forgetReadings() {
	s := &c.scratch
	if len(s.filled) < 16 || s.pinned > 0 {
		return
	}
	for _, slot := range s.filled {
		*slot = nil
	}
	s.filled = s.filled[:0]
	s.readings.Reuse()
	s.meanings.Reuse()
	s.found.Reuse()
	s.types.Reuse()
	s.operands.Reuse()
	s.arguments.Reuse()
	s.argumentLists.Reuse()
}
