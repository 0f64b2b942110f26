package lower

import (
	"fmt"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// Types that lowering needs and Ada does not name.
const (
	positionType = "%position" // the position number of a Boolean, which is how it indexes an array
	hiddenType   = "%hidden"   // the components of a private type that is outside SPARK
	hiddenField  = "%private"
)

func (l *lowerer) declareBuiltinTypes() {
	for _, t := range []*pb.Type{
		{Id: ir.BoolType, Name: "Boolean", Kind: pb.Type_BOOL},
		{Id: ir.IntType, Name: "universal_integer", Kind: pb.Type_INT},
		{Id: ir.RealType, Name: "universal_real", Kind: pb.Type_REAL},
		{Id: hiddenType, Name: "private part", Kind: pb.Type_OPAQUE},
		{
			Id: positionType, Name: "Boolean", Kind: pb.Type_INT, Literals: []string{"False", "True"},
			Range: &pb.Interval{Low: ir.Int(0, positionType), High: ir.Int(1, positionType)},
		},
	} {
		t.Base = t.Id
		l.types[t.Id] = t
	}
}

// typeID returns the identifier of a subtype, and adds the subtype to the unit.
func (l *lowerer) typeID(t *entity.Type) string {
	id, known := l.typeIDs[t]
	if known {
		return id
	}
	id = l.nameType(t)
	l.typeIDs[t] = id
	if l.types[id] == nil {
		s := l.shape(t)
		lowered := &pb.Type{Id: id, Name: t.String(), Kind: s.kind, Base: id, Construct: s.construct}
		l.types[id] = lowered
		if s.kind != pb.Type_UNSUPPORTED {
			l.represent(t, lowered)
			owner := l.owner
			l.later(func() {
				l.owner = owner
				l.constrain(t, lowered)
			})
		}
	}
	return id
}

func (l *lowerer) nameType(t *entity.Type) string {
	constrains := t.Range != nil || t.Indexes != nil || t.Values != nil || t.FixedLower != nil
	switch {
	case t.Class() == entity.UniversalInteger:
		return ir.IntType
	case t.Class() == entity.UniversalReal, t.Class() == entity.UniversalFixed:
		return ir.RealType
	case l.kind(t) == pb.Type_BOOL && l.coversBase(t) && len(t.Predicates()) == 0:
		return ir.BoolType
	case t.Entity != nil:
		return t.Entity.ID()
	case l.kind(t) == pb.Type_ACCESS:
		return l.nameAccessType(t)
	case !constrains && t.Parent != nil && (t.Parent.Def == t.Def || !t.IsClassWide()):
		return l.typeID(t.Parent)
	case !constrains || t == t.Def.Base:
		return t.ID() + "'base"
	case t.Node == nil:
		return t.ID() + "'first"
	}
	return t.ID() + placeKey(syntax.PlaceOf(t.Node))
}

func placeKey(p *pb.Place) string {
	if p == nil {
		return ""
	}
	return fmt.Sprintf("@%s/%s/%d%s", p.Unit, p.Declaration, p.Node, placeKey(p.Instance))
}

// baseID returns the identifier of t's representation.
func (l *lowerer) baseID(t *entity.Type) string {
	if l.kind(t) == pb.Type_ACCESS {
		return l.accessBaseID(t)
	}
	s := l.shape(t)
	if s.baseID == "" {
		if s.root != nil && !l.isScalar(t) {
			t = s.root.First
		}
		s.baseID = l.typeID(l.base(t))
	}
	return s.baseID
}

// indexID is typeID for an index or a loop parameter, where a Boolean is its position.
func (l *lowerer) indexID(t *entity.Type) string {
	if l.kind(t) == pb.Type_BOOL {
		return positionType
	}
	return l.typeID(t)
}

// represent fills in what is known of a type without lowering an expression.
func (l *lowerer) represent(t *entity.Type, lowered *pb.Type) {
	s := l.shape(t)
	lowered.Base = l.baseID(t)
	lowered.RelaxedInitialization = l.typeHas(t, "relaxed_initialization")
	lowered.Tagged = s.tagged
	if isSuspensionObject(t) {
		lowered.Concurrency = pb.Type_SUSPENSION
	}
	lowered.ByReference = !l.isScalar(t) && (s.tagged || t.IsLimited() || l.typeHas(t, "volatile"))
	for d := t.Def; d != nil && lowered.PrivateIn == ""; d = parentDefinition(d) {
		if d.Partial != nil {
			lowered.PrivateIn = d.Entity.Scope.ID()
		}
	}
	if len(t.Predicates()) > 0 {
		l.predicated[lowered.Id] = t
	}
	switch {
	case l.isScalar(t):
		representScalar(t, lowered)
	case s.kind == pb.Type_ARRAY:
		for _, index := range t.IndexTypes() {
			lowered.Indexes = append(lowered.Indexes, l.indexID(index))
		}
		lowered.Element = l.typeID(t.Component())
	case s.kind == pb.Type_ACCESS:
		l.representAccess(t, lowered)
	case s.kind == pb.Type_RECORD:
		defer l.restore(l.context)
		l.owner = nil
		lowered.Mutable = l.isMutable(l.base(t))
		for _, c := range slices.Concat(l.discriminants(t), l.components(t)) {
			subtype := c.Type
			if l.isDependentPointer(c) {
				subtype, l.dependentPointers[l.fieldID(c)+" of "+lowered.Base] = l.closed(subtype), c
			}
			lowered.Fields = append(lowered.Fields, &pb.Field{
				Id: l.fieldID(c), Name: c.Name, Type: l.typeID(subtype), Discriminant: c.Kind == entity.Discriminant,
			})
		}
		for _, id := range s.hiddenFields {
			lowered.Fields = append(lowered.Fields, &pb.Field{Id: id, Name: "private part", Type: hiddenType})
		}
		if t.IsClassWide() {
			l.representClassWide(t, lowered)
		} else if isConcurrent(t) && s.root.Partial == nil || isConcurrent(t) && l.fullViewInSPARK(s.root) {
			l.representConcurrent(t, lowered)
		}
	}
}

func parentDefinition(d *entity.Definition) *entity.Definition {
	if d.Parent == nil {
		return nil
	}
	return d.Parent.Def
}

func (l *lowerer) typeHas(t *entity.Type, aspect string) bool {
	a, _ := t.Aspect(aspect)
	return l.info.Holds(a)
}

func representScalar(t *entity.Type, lowered *pb.Type) {
	switch t.Class() {
	case entity.Modular:
		lowered.Modulus = t.Modulus().String()
	case entity.Fixed:
		lowered.Small = t.Small().RatString()
	case entity.Float:
		lowered.ExponentBits, lowered.SignificandBits = floatFormat(t)
	case entity.Enumeration:
		lowered.Character = t.IsCharacter() && len(t.Literals()) == 0
		if lowered.Id == lowered.Base {
			for _, literal := range t.Literals() {
				lowered.Literals = append(lowered.Literals, literal.Name)
			}
		}
	}
}

func floatFormat(t *entity.Type) (exponent, significand int32) {
	switch t.Root().Bits {
	case 32:
		return 8, 24
	case 64:
		return 11, 53
	}
	return 15, 64
}

// constrain fills in the constraints and predicates of a type.
func (l *lowerer) constrain(t *entity.Type, lowered *pb.Type) {
	declined := l.attempt(func() {
		switch lowered.Kind {
		case pb.Type_BOOL:
			if !l.coversBase(t) {
				it := l.position(ir.Op(pb.Expr_IT, ir.BoolType))
				lowered.Predicates = append(lowered.Predicates, within(it, l.bounds(t)))
			}
		case pb.Type_ARRAY:
			for _, b := range l.constraintOf(t).bounds {
				lowered.Bounds = append(lowered.Bounds, b.proto())
			}
			if lowered.Bounds == nil && fixedLower(t) != nil {
				lowered.Predicates = append(lowered.Predicates, l.hasLowerBounds(value{e: ir.Op(pb.Expr_IT, lowered.Base), t: l.base(t)}, t))
			}
		case pb.Type_RECORD:
			if !t.IsClassWide() {
				lowered.Discriminants = l.constraintOf(t).discriminants
			}
			l.describeVariants(t, lowered)
			for _, c := range l.components(t) {
				if l.isDependentPointer(c) {
					lowered.Predicates = append(lowered.Predicates, l.fitsDiscriminants(ir.Op(pb.Expr_IT, lowered.Base), c))
				}
			}
			if lowered.Concurrency != pb.Type_SEQUENTIAL {
				l.owner = nil
				lowered.Priority = ir.Unchecked(l.priority(t.Root().Entity))
			}
		default:
			if l.isScalar(t) && (lowered.Kind != pb.Type_FLOAT || !l.coversBase(t)) {
				lowered.Range = l.bounds(t).proto()
			}
		}
	})
	if declined != nil {
		lowered.Kind, lowered.Construct = pb.Type_UNSUPPORTED, declined.construct
	}
	if invariant := l.assumedInvariant(t); invariant != nil {
		l.invariantIndex[lowered.Id] = len(lowered.Predicates)
		lowered.Predicates = append(lowered.Predicates, invariant)
	}
	it := value{e: ir.Op(pb.Expr_IT, lowered.Base), t: t}
	for _, p := range t.Predicates() {
		lowered.Predicates = append(lowered.Predicates, ir.Unchecked(l.total(func() *pb.Expr {
			if l.isFragile(t) {
				return ir.Implies(l.whollyInitialized(it), l.predicate(p, it))
			}
			return l.predicate(p, it)
		})))
	}
}

func (l *lowerer) describeVariants(t *entity.Type, lowered *pb.Type) {
	fields := lowered.Fields[len(l.discriminants(t)):]
	if t.IsClassWide() {
		fields = fields[1:]
	}
	for i, c := range l.components(t) {
		if len(c.Variants) > 0 {
			fields[i].Present = l.present(c, func(d *entity.Entity) *pb.Expr {
				return ir.Named(pb.Expr_DISCRIMINANT, d.Key, l.typeID(d.Type))
			})
		}
	}
}

// present returns the condition under which a record has the component c.
func (l *lowerer) present(c *entity.Entity, discriminant func(*entity.Entity) *pb.Expr) *pb.Expr {
	var conditions []*pb.Expr
	for _, step := range c.Variants {
		selector := value{e: discriminant(step.Discriminant), t: step.Discriminant.Type}
		if !isOthers(step.Variant.Choices) {
			conditions = append(conditions, l.chooses(selector, step.Variant.Choices))
			continue
		}
		for _, other := range step.Part.Variants {
			if other != step.Variant {
				conditions = append(conditions, ir.Not(l.chooses(selector, other.Choices)))
			}
		}
	}
	return ir.Unchecked(ir.And(conditions...))
}

// presentIn returns the condition under which a record value has the component c.
func (l *lowerer) presentIn(record *pb.Expr, c *entity.Entity) *pb.Expr {
	return l.present(c, func(d *entity.Entity) *pb.Expr { return l.field(record, d) })
}
