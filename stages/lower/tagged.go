package lower

import (
	"cmp"
	"math/big"
	"slices"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// A specific tagged type is a plain record: SPARK lets nothing observe more of
// it. A class-wide value also has a tag, and an extension that holds the
// components of whichever descendant it belongs to (SPARK RM 3.9, 6.1.7).

const (
	tagField       = "%tag"
	extensionField = "%extension"
	// extensionType gains a field for each component that the unit puts in an extension or takes from one.
	extensionType = "%extension"
)

// A type's tag is the first of an interval that also holds the tags of all its
// descendants, known or not. Each level of derivation takes tagBits bits.
const (
	tagBits   = 10
	tagLevels = 16
)

// tagging is the tags that the unit has given out.
type tagging struct {
	first    map[*entity.Definition]*big.Int
	children map[*entity.Definition]int
	types    []*entity.Type
}

// isTagged reports whether t is a tagged record as far as SPARK code can see.
func (l *lowerer) isTagged(t *entity.Type) bool { return l.shape(t).tagged }

// specific returns T for T'Class, and otherwise t.
func specific(t *entity.Type) *entity.Type { return cmp.Or(t.Def.Specific, t) }

func classWide(t *entity.Type) *entity.Type {
	if t.IsClassWide() || t.Def.ClassWide == nil {
		return t
	}
	return t.Def.ClassWide
}

// visibleParent returns the parent of a tagged type as SPARK code sees it, or nil.
func (l *lowerer) visibleParent(d *entity.Definition) *entity.Type {
	if d.Partial != nil && !l.fullViewInSPARK(d) {
		return d.Partial.Ancestor
	}
	return d.Parent
}

func (l *lowerer) taggedShape(t *entity.Type) shape {
	d := t.Def
	s := shape{kind: pb.Type_RECORD, root: d, tagged: true}
	if parent := l.visibleParent(d); parent != nil {
		inherited := l.shape(parent)
		switch {
		case inherited.kind == pb.Type_UNSUPPORTED:
			return shape{root: d, construct: inherited.construct}
		case d.Discriminants != nil && len(parent.Discriminants()) > 0 && d.Discriminants[0] != parent.Discriminants()[0]:
			return shape{root: d, construct: "type extension that renames discriminants"}
		}
		s.components, s.hiddenFields = slices.Clip(inherited.components), slices.Clip(inherited.hiddenFields)
		s.hiddenOwners = slices.Clip(inherited.hiddenOwners)
	}
	if s.hidden = d.Partial != nil && !l.fullViewInSPARK(d); s.hidden {
		s.hiddenFields, s.hiddenOwners = append(s.hiddenFields, hiddenField+" "+d.Entity.ID()), append(s.hiddenOwners, d)
		return s
	}
	s.components = append(s.components, d.Components...)
	if construct := l.unmodelledRecord(slices.Concat(t.Discriminants(), d.Components)); construct != "" {
		return shape{root: d, construct: construct}
	}
	return s
}

// fieldID returns the identifier of a component's field. An extension may reuse a name that its parent hides.
func (l *lowerer) fieldID(c *entity.Entity) string {
	if t := c.Scope.Type; c.Kind == entity.Component && t != nil && t.Def.Parent != nil &&
		slices.ContainsFunc(t.Def.Parent.Components(), func(other *entity.Entity) bool { return other.Key == c.Key }) {
		return c.ID()
	}
	return c.Key
}

// slot is a field of a specific tagged type.
type slot struct {
	id        string
	component *entity.Entity // nil for a hidden part
}

func (l *lowerer) slots(t *entity.Type) []slot {
	var all []slot
	for _, c := range slices.Concat(l.discriminants(t), l.components(t)) {
		all = append(all, slot{l.fieldID(c), c})
	}
	for _, id := range l.hiddenFields(t) {
		all = append(all, slot{id: id})
	}
	return all
}

func (l *lowerer) slotType(s slot) string {
	if s.component == nil {
		return hiddenType
	}
	return l.typeID(l.closed(s.component.Type))
}

// extensionSlot returns the field of the extension type for a slot. One that
// cannot be kept there as it is, because it would make that type contain itself or
// has a subtype that may be empty, is kept as an opaque token.
func (l *lowerer) extensionSlot(s slot) (field *pb.Field, token bool) {
	field = &pb.Field{Id: s.id, Name: s.id, Type: l.slotType(s)}
	if c := s.component; c != nil {
		field.Id, field.Name = c.ID(), c.Name
		if token = l.anyPart(c.Type, l.isAwkward); token {
			field.Type = hiddenType
		}
	}
	extension := l.extensionRecord()
	if !slices.ContainsFunc(extension.Fields, func(f *pb.Field) bool { return f.Id == field.Id }) {
		extension.Fields = append(extension.Fields, field)
	}
	return field, token
}

func (l *lowerer) isAwkward(t *entity.Type) bool {
	if l.isScalar(t) && t.Bounds() != nil {
		r := t.Bounds()
		return !r.IsStatic() || constant.Compare(r.LowValue, r.HighValue) > 0 || len(t.Predicates()) > 0
	}
	return len(t.Predicates()) > 0 || l.dependsOnDiscriminant(t) || l.kind(t) == pb.Type_ACCESS && t.ExcludesNull()
}

func (l *lowerer) extensionRecord() *pb.Type {
	if l.types[extensionType] == nil {
		l.types[extensionType] = &pb.Type{
			Id: extensionType, Base: extensionType, Name: "extension", Kind: pb.Type_RECORD,
			Fields: []*pb.Field{{Id: hiddenField, Name: "unknown components", Type: hiddenType}},
		}
	}
	return l.types[extensionType]
}

func (l *lowerer) extension(v value) *pb.Expr {
	if v.t.IsClassWide() {
		return ir.Named(pb.Expr_FIELD, extensionField, l.extensionRecord().Id, v.e)
	}
	return ir.Named(pb.Expr_UNKNOWN, "no extension", l.extensionRecord().Id)
}

// readSlot returns a field of v, which may belong to a descendant of its type.
func (l *lowerer) readSlot(v value, s slot) *pb.Expr {
	if slices.Contains(l.slots(v.t), s) {
		return ir.Named(pb.Expr_FIELD, s.id, l.slotType(s), v.e)
	}
	field, token := l.extensionSlot(s)
	e := ir.Named(pb.Expr_FIELD, field.Id, field.Type, l.extension(v))
	if token {
		return ir.Named(pb.Expr_UNKNOWN, "value of "+field.Id, l.slotType(s), e)
	}
	return e
}

// stored returns what an extension holds for the value e of a slot.
func (l *lowerer) stored(s slot, e *pb.Expr) (*pb.Field, *pb.Expr) {
	field, token := l.extensionSlot(s)
	if token {
		return field, ir.Named(pb.Expr_UNKNOWN, "token of "+field.Id, hiddenType, e)
	}
	return field, e
}

func (l *lowerer) tag(v value) *pb.Expr {
	if v = v.underlying(); v.t.IsClassWide() {
		return ir.Named(pb.Expr_FIELD, tagField, ir.IntType, ir.Unchecked(v.e))
	}
	return l.tagsOf(v.t).low
}

// tagsOf returns the tags of the class of t, the first of which is t's own.
func (l *lowerer) tagsOf(t *entity.Type) interval {
	d, depth := specific(t).Def, 1
	var parent *entity.Definition
	for a := d; a.Parent != nil && !a.Parent.Def.Interface; a = a.Parent.Def {
		parent, depth = cmp.Or(parent, a.Parent.Def), depth+1
	}
	size := new(big.Int).Lsh(big.NewInt(1), uint(tagBits*max(tagLevels-depth, 0)))
	if l.tags.first[d] == nil {
		first := new(big.Int)
		if parent != nil {
			first = ir.IntValue(l.tagsOf(parent.First).low)
		}
		if l.tags.children[parent]++; depth >= tagLevels || l.tags.children[parent] >= 1<<tagBits {
			l.decline(d.Node, "hierarchy of so many tagged types")
		}
		l.tags.first[d] = first.Add(first, new(big.Int).Mul(size, big.NewInt(int64(l.tags.children[parent]))))
		l.tags.types = append(l.tags.types, d.First)
	}
	first := ir.BigInt(l.tags.first[d], ir.IntType)
	return interval{first, minus(plus(first, ir.BigInt(size, ir.IntType)), number(1))}
}

// inClass returns the condition that the tag of v identifies t or one of its descendants.
func (l *lowerer) inClass(v value, t *entity.Type) *pb.Expr {
	v, t = v.underlying(), specific(t)
	switch {
	case v.t.DerivesFrom(t) || !v.t.IsClassWide():
		return ir.Bool(v.t.DerivesFrom(t))
	case t.Def.Interface:
		return ir.Named(pb.Expr_UNKNOWN, "implements "+t.ID(), ir.BoolType, l.tag(v))
	}
	return within(l.tag(v), l.tagsOf(t))
}

// representClassWide adds the tag after the discriminants, and the extension last.
func (l *lowerer) representClassWide(t *entity.Type, lowered *pb.Type) {
	tag := &pb.Field{Id: tagField, Name: "tag", Type: ir.IntType, Discriminant: true}
	if !specific(t).Def.Interface {
		tag.Type = specific(t).ID() + "'tag"
		l.types[tag.Type] = &pb.Type{Id: tag.Type, Name: "tag", Kind: pb.Type_INT, Base: ir.IntType}
		l.attempt(func() { l.types[tag.Type].Range = l.tagsOf(t).proto() })
	}
	lowered.ClassWide, lowered.Mutable = true, false
	lowered.Fields = slices.Insert(lowered.Fields, len(l.discriminants(t)), tag)
	lowered.Fields = append(lowered.Fields, &pb.Field{Id: extensionField, Name: "extension", Type: l.extensionRecord().Id})
}

// ancestorPart returns the values that the ancestor part of an aggregate gives (RM 4.3.2).
func (l *lowerer) ancestorPart(n syntax.Expr, shared *bindings) value {
	t := l.info.Type(n)
	l.need(t, n)
	if l.info.Form(n) != entity.Subtype {
		return shared.shareValue(l.expr(n))
	}
	if len(l.discriminants(t)) > 0 && t.DiscriminantConstraint() == nil {
		l.decline(n, "ancestor part of an unconstrained subtype")
	}
	return shared.shareValue(value{e: l.defaultPart(l.constraintOf(t), n), t: t})
}

// equalTagged lowers the predefined equality of a tagged type (RM 4.5.2(14, 16)).
func (l *lowerer) equalTagged(a, b value, n syntax.Node) *pb.Expr {
	as := func(t *entity.Type, compare func(a, b value, n syntax.Node) *pb.Expr) *pb.Expr {
		return compare(value{e: l.retag(a, t), t: t}, value{e: l.retag(b, t), t: t}, n)
	}
	if a.t.IsClassWide() {
		return ir.And(equal(l.tag(a), l.tag(b)), l.dispatchEquality(a, b, n))
	}
	var conditions []*pb.Expr
	inherited := []slot{}
	if parent := l.visibleParent(a.t.Def); parent != nil {
		inherited = l.slots(parent)
		conditions = append(conditions, as(parent.Def.First, l.primitiveEquals))
	}
	for _, s := range l.slots(a.t) {
		x, y := l.readSlot(a, s), l.readSlot(b, s)
		switch c := s.component; {
		case slices.Contains(inherited, s):
		case c == nil:
			conditions = append(conditions, l.equalHidden(x, y, a.t))
		default:
			t := l.closed(c.Type)
			conditions = append(conditions, ir.Implies(l.presentIn(a.e, c), l.primitiveEquals(value{e: x, t: t}, value{e: y, t: t}, n)))
		}
	}
	return ir.And(conditions...)
}
