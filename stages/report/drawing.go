package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/graph"
)

// The elaboration graph is drawn in columns, from what is elaborated first. An
// arrow that a chain of others implies is left out, and each column is ordered
// by the mean height of its boxes' predecessors, which spares most crossings.

// MaxDrawnUnits is the size of the largest program whose graph is worth drawing.
const MaxDrawnUnits = 200

// Lengths in pixels.
const (
	boxHeight, rowGap, columnGap = 22, 8, 44
	letterWidth, boxPadding      = 7, 8
)

type drawing struct {
	Width, Height int
	Boxes         []*box
	Arrows        []arrow
}

type box struct {
	Name        string
	X, Y, Width int

	needs     []*pb.Report_Edge
	component int
	column    int
	earlier   map[*box]bool // all that a path leads from
}

type arrow struct {
	Path, Reason string
	InCycle      bool
}

func draw(edges []*pb.Report_Edge) *drawing {
	if len(edges) == 0 {
		return nil
	}
	boxes, d := map[string]*box{}, &drawing{}
	for _, e := range edges {
		for _, name := range []string{e.GetBefore(), e.GetAfter()} {
			if boxes[name] == nil {
				boxes[name] = &box{Name: name}
			}
		}
		boxes[e.GetAfter()].needs = append(boxes[e.GetAfter()].needs, e)
	}
	for _, name := range slices.Sorted(maps.Keys(boxes)) {
		d.Boxes = append(d.Boxes, boxes[name])
	}
	before := func(b *box) (list []*box) {
		for _, e := range b.needs {
			list = append(list, boxes[e.GetBefore()])
		}
		return list
	}
	d.place(columnsOf(graph.Components(d.Boxes, before), before), before)
	for _, b := range d.Boxes {
		d.connect(b, before(b))
	}
	return d
}

// columnsOf takes the strongly connected components, each after those that it needs.
func columnsOf(components [][]*box, before func(*box) []*box) (columns [][]*box) {
	for i, members := range components {
		column, earlier := 0, map[*box]bool{}
		for _, b := range members {
			b.component, b.earlier = i, earlier
		}
		for _, b := range members {
			for _, other := range before(b) {
				if other.component != i {
					column, earlier[other] = max(column, other.column+1), true
					maps.Copy(earlier, other.earlier)
				}
			}
		}
		if column == len(columns) {
			columns = append(columns, nil)
		}
		for _, b := range members {
			b.column, columns[column] = column, append(columns[column], b)
		}
	}
	return columns
}

func (d *drawing) place(columns [][]*box, before func(*box) []*box) {
	for _, column := range columns {
		d.Height = max(d.Height, len(column)*(boxHeight+rowGap))
	}
	for _, column := range columns {
		wanted, width := map[*box]int{}, 0
		for _, b := range column {
			for _, other := range before(b) {
				wanted[b] += other.Y / len(b.needs)
			}
			width = max(width, displayWidth(Escape(b.Name))*letterWidth+2*boxPadding)
		}
		slices.SortStableFunc(column, func(a, b *box) int { return cmp.Compare(wanted[a], wanted[b]) })
		for i, b := range column {
			b.X, b.Y, b.Width = d.Width+1, (2*i+1)*d.Height/(2*len(column))-boxHeight/2, width
		}
		d.Width += width + columnGap
	}
}

func (d *drawing) connect(to *box, sources []*box) {
	for i, from := range sources {
		inCycle := from.component == to.component
		implied := slices.ContainsFunc(sources, func(other *box) bool { return other.component != to.component && other.earlier[from] })
		if implied || slices.Index(sources, from) < i {
			continue
		}
		x1, y1, x2, y2 := from.X+from.Width, from.Y+boxHeight/2, to.X, to.Y+boxHeight/2
		bend := x2 - columnGap/2
		path := fmt.Sprintf("M%d %dC%d %d %d %d %d %d", x1, y1, x1+columnGap/2, y1, bend, y2, x2, y2)
		if inCycle { // both are in one column
			path = fmt.Sprintf("M%d %dC%d %d %d %d %d %d", x1, y1, x1+columnGap-rowGap, y1, x1+columnGap-rowGap, y2, x1, y2)
		}
		d.Arrows = append(d.Arrows, arrow{path, fmt.Sprintf("%s before %s: %s", from.Name, to.Name, to.needs[i].GetReason()), inCycle})
	}
}
