package flow

import (
	"strings"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/ir"
)

// maxLeaves bounds the components that one record is split into, since nesting
// can make them exponentially many. A larger record is tracked like an array.
const maxLeaves = 2048

// extensionField holds the components that a class-wide type does not show.
// Which those are depends on the tag, so they are tracked as one.
const extensionField = "%extension"

// variable is an object, or the hidden part of a state, in one graph.
type variable struct {
	*pb.Object
	held      *pb.Expr  // the value of a temporary
	borrowed  *location // of a borrower
	root      *part
	leaves    []*part
	local     bool // it lives no longer than the code being analysed
	created   bool // its declaration is in that code
	mentioned bool // an attribute names it without reading it
	selects   bool // a guard or an index of the subject's contract reads it
}

// part is a variable or one of its record components. A leaf has a slot: it is
// a scalar, the elements or the bounds of an array, or something opaque.
type part struct {
	owner       *variable
	name        string
	typ         *pb.Type
	first, last int // its leaves are owner.leaves[first:last]

	id     string // of a component
	parent *part
	fields []*part // of a record
	byID   map[string]*part
	bounds *part // of an unconstrained array

	leaf         bool
	slot         pdg.Slot
	relaxed      bool // proof checks its initialization
	vacant       bool // it holds no data, so it needs no initialization
	unlisted     bool // of an out parameter: the body need not write all of it
	discriminant bool
	constrained  bool // a discriminant whose value the subtype gives
	dynamic      bool // and that value is not static
	preserved    bool // no assignment changes it
	lastRead     int  // the number of reads, up to its latest one
	lastWrite    int
}

func (p *part) leaves() []*part { return p.owner.leaves[p.first:p.last] }

// selectors returns the components that lead from one part to another within it.
func (p *part) selectors(from *part) []string {
	if p == from || p.parent == nil {
		return nil
	}
	return append(p.parent.selectors(from), p.id)
}

// isShape reports whether p is the bounds or a discriminant of its whole variable.
func (p *part) isShape() bool {
	root := p.owner.root
	return p == root.bounds || p.discriminant && root.byID[p.id] == p
}

// variable returns the storage of an object, or of the hidden part of a state.
func (b *builder) variable(id string) *variable {
	if v := b.byID[id]; v != nil {
		return v
	}
	v := &variable{Object: b.unit.object(id)}
	if state := b.unit.view.PartOf(id); b.unit.view.IsAlias(state) && b.unit.object(state).Stream {
		v.Object = proto.CloneOf(v.Object)
		v.Stream = true // like the implicit state by which the unit knows it
	}
	v.local = b.subject.declares(b.unit, v.Object)
	b.byID[id] = v
	b.variables = append(b.variables, v)
	v.root = &part{owner: v, name: b.unit.nameOf(b.unit.view.Project(id, b.subject.scope)), typ: b.unit.Type(v.Type)}
	if !b.unit.isStatic(v.Object) {
		b.split(v.root, v.RelaxedInitialization && !v.PotentiallyInvalid)
	}
	return v
}

// split gives a part its components and leaves.
func (b *builder) split(p *part, relaxed bool) {
	p.first = len(p.owner.leaves)
	p.relaxed = relaxed || b.unit.isRelaxed(p.typ)
	if count := b.unit.leafCount(p.typ); p.typ.GetKind() == pb.Type_RECORD && count > 0 && count <= maxLeaves && p.id != extensionField {
		b.splitRecord(p)
	} else {
		p.vacant = count == 0 || b.unit.Object(p.owner.Id).GetRefined()
		b.addLeaf(p)
	}
	if p.typ.GetKind() == pb.Type_ARRAY && len(p.typ.Bounds) == 0 && p == p.owner.root {
		n := len(p.owner.leaves)
		p.bounds = &part{owner: p.owner, name: p.name, preserved: true, first: n, last: n + 1}
		b.addLeaf(p.bounds)
	}
	p.last = len(p.owner.leaves)
}

func (b *builder) addLeaf(p *part) {
	p.leaf, p.slot = true, b.graph.NewSlot()
	p.owner.leaves = append(p.owner.leaves, p)
}

func (b *builder) splitRecord(p *part) {
	hidden := p.typ.PrivateIn != "" && !b.unit.Within(b.subject.scope, p.typ.PrivateIn)
	constrained := len(p.typ.Discriminants) > 0
	p.byID = make(map[string]*part, len(p.typ.Fields))
	for i, f := range p.typ.Fields {
		if isAbsent(f, p.typ) {
			continue
		}
		field := &part{
			owner: p.owner, name: p.name, typ: b.unit.Type(f.Type), id: f.Id, parent: p,
			discriminant: f.Discriminant, constrained: f.Discriminant && constrained,
			preserved: f.Discriminant && !constrained && !p.typ.Mutable && p == p.owner.root,
		}
		field.dynamic = field.constrained && !b.unit.isLiteral(p.typ.Discriminants[i])
		if f.Id == extensionField {
			field.name = "extension of " + field.name
		} else if (!hidden || f.Discriminant) && !strings.HasPrefix(f.Id, "%") {
			field.name += "." + f.Name
		}
		b.split(field, p.relaxed && !f.Discriminant)
		p.fields, p.byID[f.Id] = append(p.fields, field), field
	}
}

// isAbsent reports whether a static constraint leaves a component out.
func isAbsent(f *pb.Field, record *pb.Type) bool {
	if f.Present == nil || len(record.Discriminants) == 0 {
		return false
	}
	return ir.IsFalse(fold(ir.Rewrite(f.Present, func(e *pb.Expr) *pb.Expr {
		if e.Op != pb.Expr_DISCRIMINANT {
			return nil
		}
		for i, value := range record.Discriminants {
			if record.Fields[i].Id == e.Name {
				return value
			}
		}
		return nil
	})))
}

// leafCount returns the number of leaves that hold data, or more than maxLeaves.
// An array has one, unless its elements have none.
func (u *unit) leafCount(t *pb.Type) int {
	count, known := u.leafCounts[t]
	if known {
		return count
	}
	switch t.GetKind() {
	case pb.Type_RECORD:
		for _, f := range t.Fields {
			count = min(count+u.leafCount(u.Type(f.Type)), maxLeaves+1)
		}
	case pb.Type_ARRAY:
		count = min(u.leafCount(u.Type(t.Element)), 1)
	default:
		count = 1
	}
	u.leafCounts[t] = count
	return count
}

// isRelaxed reports whether every scalar of a type has relaxed initialization.
func (u *unit) isRelaxed(t *pb.Type) bool {
	relaxed, known := u.relaxedTypes[t]
	if known || t == nil {
		return relaxed
	}
	switch {
	case t.RelaxedInitialization:
		relaxed = true
	case t.Kind == pb.Type_ARRAY:
		relaxed = u.isRelaxed(u.Type(t.Element))
	case t.Kind == pb.Type_RECORD:
		relaxed = len(t.Fields) > 0
		for _, f := range t.Fields {
			relaxed = relaxed && !f.Discriminant && u.isRelaxed(u.Type(f.Type))
		}
	}
	u.relaxedTypes[t] = relaxed
	return relaxed
}

// isByCopy reports whether parameters of a type are certainly passed by copy.
func isByCopy(t *pb.Type) bool {
	switch t.GetKind() {
	case pb.Type_BOOL, pb.Type_INT, pb.Type_MODULAR, pb.Type_FLOAT, pb.Type_REAL, pb.Type_ACCESS:
		return true
	}
	return false
}

// hasShape reports whether values of a type differ in bounds or discriminants.
func hasShape(t *pb.Type) bool {
	switch t.GetKind() {
	case pb.Type_ARRAY:
		return len(t.Bounds) == 0
	case pb.Type_RECORD:
		return len(t.Discriminants) == 0 && len(t.Fields) > 0 && t.Fields[0].Discriminant
	}
	return false
}

func isConstant(o *pb.Object) bool {
	return (o.Kind == pb.Object_CONSTANT || o.Kind == pb.Object_IN || o.Kind == pb.Object_LOOP) && !o.GivesWriteAccess
}

// isWritable reports whether a callee can change the actual of a parameter, or what it designates.
func isWritable(formal *pb.Object) bool { return !isConstant(formal) }

// isDesignator reports whether only what an object designates can be written.
func isDesignator(o *pb.Object) bool {
	return o.GivesWriteAccess && (o.Kind == pb.Object_CONSTANT || o.Kind == pb.Object_IN)
}

func isParameter(o *pb.Object) bool {
	return o.Kind == pb.Object_IN || o.Kind == pb.Object_IN_OUT || o.Kind == pb.Object_OUT
}
