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
	byKey := map[string]*pb.DeclarationSpans{}
	var current *pb.DeclarationSpans
	for id, place := range tree.Places {
		if place.Node == 0 {
			current = &pb.DeclarationSpans{Key: place.Declaration}
			byKey[place.Declaration] = current
			unit.Declarations = append(unit.Declarations, current)
		} else if current.Key != place.Declaration {
			current = byKey[place.Declaration]
		}
		s := spanOf(id)
		current.Spans = append(current.Spans,
			uint32(s.Start.Line), uint32(s.Start.Column),
			uint32(s.End.Line), uint32(s.End.Column),
			uint32(s.Focus.Line), uint32(s.Focus.Column))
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
