package flow

import (
	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
)

// value is what the result of an expression depends on. A record may tell its
// components apart, and an array its bounds from its elements.
type value struct {
	node      pdg.Node // every component depends on it
	bounds    pdg.Node
	fields    []field
	undefined bool // some of it is uninitialized, whatever "fields" says
}

type field struct {
	id string
	value
}

// whole is a value whose parts all depend on one node.
func whole(n pdg.Node) value { return value{node: n, bounds: n} }

// flatten returns all that any part of a value depends on.
func (b *builder) flatten(v value) pdg.Node {
	if len(v.fields) == 0 {
		return b.graph.Union(v.node, v.bounds)
	}
	nodes := append(make([]pdg.Node, 0, len(v.fields)+1), v.node)
	for _, f := range v.fields {
		nodes = append(nodes, b.flatten(f.value))
	}
	return b.graph.Union(nodes...)
}

// incomplete reports whether any part of a value is uninitialized.
func (v value) incomplete() bool {
	for _, f := range v.fields {
		if f.incomplete() {
			return true
		}
	}
	return v.undefined
}

// component selects from a record. The search starts at hint, and the index
// after the component is returned, so that a walk in order takes linear time.
func (b *builder) component(v value, id string, hint int) (value, int) {
	for n := range v.fields {
		if i := (hint + n) % len(v.fields); v.fields[i].id == id {
			selected := b.depending(v.fields[i].value, v.node)
			selected.undefined = selected.undefined || v.undefined
			return selected, i + 1
		}
	}
	return value{node: v.node, bounds: v.node, undefined: v.undefined}, hint
}

// depending returns v with a further dependence in all its parts.
func (b *builder) depending(v value, on pdg.Node) value {
	v.node, v.bounds = b.graph.Union(v.node, on), b.graph.Union(v.bounds, on)
	return v
}

// either returns a value that may be a or c.
func (b *builder) either(a, c value) value {
	if len(a.fields) < len(c.fields) {
		a, c = c, a
	}
	merged := value{
		node: b.graph.Union(a.node, c.node), bounds: b.graph.Union(a.bounds, c.bounds),
		undefined: a.undefined || c.undefined,
	}
	c, hint := value{fields: c.fields}, 0
	for _, f := range a.fields {
		var other value
		other, hint = b.component(c, f.id, hint)
		merged.fields = append(merged.fields, field{f.id, b.either(f.value, other)})
	}
	for i, f := range c.fields {
		if a.fields[i].id != f.id && !a.has(f.id) {
			merged.fields = append(merged.fields, f)
		}
	}
	return merged
}

func (v value) has(id string) bool {
	for _, f := range v.fields {
		if f.id == id {
			return true
		}
	}
	return false
}

// location is the storage that a path denotes.
type location struct {
	part      *part
	partial   bool     // the path goes on into the leaf
	selectors pdg.Node // the indexes on the way
	place     *pb.Place
	elements  []*pb.Expr // the INDEX steps, if nothing else follows the leaf
	irregular bool       // something else does
	bounds    *pdg.Node  // of a slice or element that an inlined parameter renames
}

// locate evaluates the indexes of a path. It fails for anything else.
func (b *builder) locate(e *pb.Expr) (location, bool) {
	switch e.Op {
	case pb.Expr_VAR:
		return b.locateObject(e), true
	case pb.Expr_CHECK:
		return b.locate(e.Args[0])
	case pb.Expr_FIELD, pb.Expr_INDEX, pb.Expr_SLICE, pb.Expr_DEREF:
	default:
		return location{}, false
	}
	l, ok := b.locate(e.Args[0])
	if !ok {
		return l, false
	}
	if component := l.part.byID[e.Name]; e.Op == pb.Expr_FIELD && component != nil && !l.partial {
		l.part = component
		return l, true
	}
	l.partial, l.bounds = true, nil
	l.selectors = b.graph.Union(l.selectors, b.evalAll(e.Args[1:]))
	if e.Op == pb.Expr_INDEX {
		l.elements = append(l.elements[:len(l.elements):len(l.elements)], e)
	} else {
		l.irregular = true
	}
	return l, true
}

func (b *builder) locateObject(e *pb.Expr) location {
	for f := b.frame; f != nil; f = f.outer {
		if l, ok := f.formals[e.Name]; ok {
			l.place = e.Place
			return l
		}
	}
	v := b.variable(e.Name)
	if v.Name == "" && !v.local && b.subject.id != "" {
		b.decline("use of an enclosing loop's element", e.Place)
	}
	return location{part: v.root, place: e.Place}
}

// load reads a location.
func (b *builder) load(l location) value {
	nodes := b.readLeaves(l.part, l.part.leaves(), l.place)
	if len(nodes) == 0 {
		return whole(l.selectors)
	}
	v := assemble(l.part, nodes, l.part.first)
	if l.partial {
		return whole(b.graph.Union(b.flatten(v), l.selectors))
	}
	return v
}

// assemble shapes the values of leaves, from the one numbered first, like a part.
func assemble(p *part, nodes []pdg.Node, first int) value {
	switch {
	case p.bounds != nil:
		return value{node: nodes[p.first-first], bounds: nodes[p.bounds.first-first]}
	case p.leaf:
		return value{node: nodes[p.first-first]}
	}
	v := value{fields: make([]field, len(p.fields))}
	for i, f := range p.fields {
		v.fields[i] = field{f.id, assemble(f, nodes, first)}
	}
	return v
}

// store assigns to a location.
func (b *builder) store(l location, v value) {
	a := b.newAccess(l.part, nil, nil)
	if borrowed := l.part.owner.borrowed; borrowed != nil && l.partial {
		// Which part is written depends on where the borrower points.
		b.store(*borrowed, b.depending(v, b.flatten(b.load(l))))
	}
	if l.partial {
		if l.part.id == extensionField {
			b.load(l) // the rest of it is kept, whatever that is
		}
		source := b.graph.Union(b.flatten(v), l.selectors)
		for _, leaf := range l.part.leaves() {
			switch {
			case leaf.preserved:
			case leaf.lastRead > b.current.reads && b.current.GetAssign() != nil:
				// Any gap is reported at that read, and need not be again after it.
				a.add(leaf, b.graph.Write(b.at, leaf.slot, pdg.Whole, b.graph.Union(source, b.graph.Read(b.at, leaf.slot))))
			default:
				a.add(leaf, b.graph.Write(b.at, leaf.slot, pdg.Partial, source))
			}
		}
		b.noteElementWrite(l)
	} else {
		b.distribute(&a, l.part, v)
	}
	b.recordWrite(a)
}

// storeView assigns the components of a location that an ancestor type has.
func (b *builder) storeView(l location, view *pb.Type, v value) {
	if l.partial || l.part.leaf {
		l.partial, l.irregular = true, true
		b.store(l, v)
		return
	}
	a := b.newAccess(l.part, nil, nil)
	for _, f := range view.Fields {
		if component := l.part.byID[f.Id]; component != nil {
			b.distribute(&a, component, v)
		}
	}
	b.recordWrite(a)
}

// loadView reads the components of a location that an ancestor type has.
func (b *builder) loadView(l location, view *pb.Type) value {
	if l.partial || l.part.leaf {
		return b.load(l)
	}
	var v value
	for _, f := range view.Fields {
		if component := l.part.byID[f.Id]; component != nil {
			v.fields = append(v.fields, field{f.Id, b.load(location{part: component, place: l.place})})
		}
	}
	return v
}

// create gives a variable its first value, with its bounds and discriminants.
func (b *builder) create(v *variable, initial value) {
	v.local, v.created = true, true
	a := b.newAccess(v.root, nil, nil)
	a.creation = true
	b.distribute(&a, v.root, initial)
	b.recordWrite(a)
}

func (a *access) add(leaf *part, n pdg.Node) {
	a.leaves, a.nodes = append(a.leaves, leaf), append(a.nodes, n)
}

// distribute writes each leaf of a part with its share of a value.
func (b *builder) distribute(a *access, p *part, v value) {
	hint := 0
	for _, f := range p.fields {
		var share value
		share, hint = b.component(v, f.id, hint)
		b.distribute(a, f, share)
	}
	if !p.leaf || p.preserved && !a.creation {
		return
	}
	if a.creation && v.incomplete() && !p.constrained && !p.isShape() && !p.owner.Initialized && !p.owner.Stream {
		b.graph.Write(b.at, p.slot, pdg.Erase, 0)
	} else {
		a.add(p, b.graph.Write(b.at, p.slot, pdg.Whole, b.flatten(value{node: v.node, fields: v.fields})))
	}
	if p.bounds != nil && a.creation {
		a.add(p.bounds, b.graph.Write(b.at, p.bounds.slot, pdg.Whole, v.bounds))
	}
}
