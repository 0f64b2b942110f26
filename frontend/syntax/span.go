package syntax

import (
	"math/bits"
	"slices"
	"strings"
	"sync"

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

// A span is stored as this many numbers, lines and columns in turn.
const spanNumbers = 6

// spanBuffers hold spans until they are packed.
var spanBuffers = sync.Pool{New: func() any { return new([]uint32) }}

// MapSpans returns the source map of a tree, given the span of each node by ID.
func MapSpans(tree *Tree, spanOf func(id int) Span) *pb.UnitSpans {
	unit := &pb.UnitSpans{Unit: tree.Unit}
	type gathering struct {
		key   string
		first int // where its numbers start
	}
	var open []gathering // from the outermost declaration inwards
	buffer := spanBuffers.Get().(*[]uint32)
	numbers := *buffer
	closeInnermost := func() {
		last := open[len(open)-1]
		unit.Declarations = append(unit.Declarations, pack(last.key, numbers[last.first:]))
		open, numbers = open[:len(open)-1], numbers[:last.first]
	}
	for id, place := range tree.Places {
		if place.Node == 0 {
			open = append(open, gathering{place.Declaration, len(numbers)})
		}
		for open[len(open)-1].key != place.Declaration {
			closeInnermost()
		}
		s := spanOf(id)
		numbers = append(numbers,
			uint32(s.Start.Line), uint32(s.Start.Column),
			uint32(s.End.Line), uint32(s.End.Column),
			uint32(s.Focus.Line), uint32(s.Focus.Column))
	}
	for len(open) > 0 {
		closeInnermost()
	}
	*buffer = numbers
	spanBuffers.Put(buffer)
	slices.SortFunc(unit.Declarations, func(a, b *pb.DeclarationSpans) int { return strings.Compare(a.Key, b.Key) })
	return unit
}

// pack stores spans in as few bytes as their largest number needs. It changes the list.
func pack(key string, numbers []uint32) *pb.DeclarationSpans {
	firstLine, anyBit := numbers[0], uint32(1)
	for rest := numbers; len(rest) >= spanNumbers; rest = rest[spanNumbers:] {
		firstLine = min(firstLine, rest[0], rest[2], rest[4])
	}
	for rest := numbers; len(rest) >= spanNumbers; rest = rest[spanNumbers:] {
		rest[0], rest[2], rest[4] = rest[0]-firstLine, rest[2]-firstLine, rest[4]-firstLine
		anyBit |= rest[0] | rest[1] | rest[2] | rest[3] | rest[4] | rest[5]
	}
	width := (bits.Len32(anyBit) + 7) / 8
	packed := make([]byte, width*len(numbers))
	for b := range width {
		at, shift := b, 8*uint(b)%32
		for _, number := range numbers {
			packed[at] = byte(number >> shift)
			at += width
		}
	}
	return &pb.DeclarationSpans{Key: key, Spans: packed, Width: uint32(width), FirstLine: firstLine}
}

func unpack(d *pb.DeclarationSpans, node int) (Span, bool) {
	width := int(d.GetWidth())
	if width == 0 || node < 0 || node >= len(d.Spans)/width/spanNumbers {
		return Span{}, false
	}
	number := func(i int) (value int) {
		for b, digit := range d.Spans[(node*spanNumbers+i)*width:][:width] {
			value |= int(digit) << (8 * b)
		}
		return value
	}
	at := func(i int) Position { return Position{int(d.FirstLine) + number(i), number(i + 1)} }
	return Span{Start: at(0), End: at(2), Focus: at(4)}, true
}

// Locate returns the span of a place, if it is in the mapped file.
func Locate(m *pb.SourceMap, place *pb.Place) (Span, bool) {
	for _, unit := range m.GetUnits() {
		if unit.GetUnit() != place.GetUnit() {
			continue
		}
		i, found := slices.BinarySearchFunc(unit.GetDeclarations(), place.GetDeclaration(),
			func(d *pb.DeclarationSpans, key string) int { return strings.Compare(d.GetKey(), key) })
		if found {
			return unpack(unit.Declarations[i], int(place.GetNode()))
		}
		break
	}
	return Span{}, false
}
