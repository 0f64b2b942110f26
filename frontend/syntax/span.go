package syntax

import (
	"slices"
	"strings"

	pb "sparkcheck/proto"
)

// Position is a place in a file. Both numbers count from 1, and a column
// counts characters, a tab being one.
type Position struct {
	Line, Column int
}

// Span is the text of a node.
type Span struct {
	Start, End Position // End is just past the last character
	// Focus is where a message about the node points: the operator of an
	// operation, the ":=" of an assignment, the name in a declaration, and
	// otherwise Start.
	Focus Position
}

const spanWidth = 6

// MapSpans returns the source map of a tree, given the span of each node by ID.
func MapSpans(tree *Tree, spanOf func(id int) Span) *pb.UnitSpans {
	unit := &pb.UnitSpans{Unit: tree.Unit}
	// A declaration's spans are gathered in a list that is used again, and then stored at their exact size.
	type gathering struct {
		key   string
		spans []uint32
	}
	var open []gathering // from the outermost declaration inwards
	store := make([]uint32, 0, spanWidth*len(tree.Places))
	closeInnermost := func() {
		last, first := open[len(open)-1], len(store)
		open, store = open[:len(open)-1], append(store, last.spans...)
		unit.Declarations = append(unit.Declarations, &pb.DeclarationSpans{Key: last.key, Spans: slices.Clip(store[first:])})
	}
	for id, place := range tree.Places {
		if place.Node == 0 {
			open = slices.Grow(open, 1)[:len(open)+1]
			open[len(open)-1] = gathering{place.Declaration, open[len(open)-1].spans[:0]}
		}
		for open[len(open)-1].key != place.Declaration {
			closeInnermost()
		}
		s, current := spanOf(id), &open[len(open)-1]
		current.spans = append(current.spans,
			uint32(s.Start.Line), uint32(s.Start.Column),
			uint32(s.End.Line), uint32(s.End.Column),
			uint32(s.Focus.Line), uint32(s.Focus.Column))
	}
	for len(open) > 0 {
		closeInnermost()
	}
	slices.SortFunc(unit.Declarations, func(a, b *pb.DeclarationSpans) int { return strings.Compare(a.Key, b.Key) })
	return unit
}

// Locate returns the span of a place, if it is in the mapped file.
func Locate(m *pb.SourceMap, place *pb.Place) (Span, bool) {
	for _, unit := range m.GetUnits() {
		if unit.GetUnit() != place.GetUnit() {
			continue
		}
		i, found := slices.BinarySearchFunc(unit.GetDeclarations(), place.GetDeclaration(),
			func(d *pb.DeclarationSpans, key string) int { return strings.Compare(d.GetKey(), key) })
		if !found {
			break
		}
		spans, first := unit.Declarations[i].GetSpans(), int(place.GetNode())*spanWidth
		if first < 0 || first+spanWidth > len(spans) {
			break
		}
		at := func(i int) Position { return Position{int(spans[first+i]), int(spans[first+i+1])} }
		return Span{Start: at(0), End: at(2), Focus: at(4)}, true
	}
	return Span{}, false
}
