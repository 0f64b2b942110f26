package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// designated returns the subtype of what the values of the access subtype t designate.
func (l *lowerer) designated(t *entity.Type) *entity.Type {
	target := l.info.Complete(t.Designated())
	for s := t; s != nil; s = s.Parent {
		if s.Indexes == nil && s.Values == nil {
			continue
		}
		if l.targets[s] == nil {
			l.targets[s] = &entity.Type{Def: target.Def, Node: s.Node, Parent: target, Indexes: s.Indexes, Values: s.Values}
		}
		return l.targets[s]
	}
	return target
}

// isPointer reports whether t is an access-to-object type as far as SPARK code can see.
func (l *lowerer) isPointer(t *entity.Type) bool {
	return l.kind(t) == pb.Type_ACCESS && t.Class() == entity.Access
}

func (l *lowerer) isPointerToVariable(t *entity.Type) bool {
	return l.isPointer(t) && !t.Root().AccessConstant
}

func (l *lowerer) isPoolSpecific(t *entity.Type) bool { return l.isPointer(t) && !t.Root().AccessAll }

func (l *lowerer) isAnonymousPointer(t *entity.Type) bool {
	return t != nil && t.Def.Anonymous && l.isPointer(t)
}

// isDeep reports whether a value of t can designate or own anything.
func (l *lowerer) isDeep(t *entity.Type) bool {
	return l.anyPart(t, func(part *entity.Type) bool { return l.isPointer(part) || l.ownershipOf(part) != nil })
}

// nameAccessType returns the identifier of an access subtype that has no name.
func (l *lowerer) nameAccessType(t *entity.Type) string {
	var id string
	switch {
	case t.Parent != nil:
		id = l.typeID(t.Parent)
	case t.Def.Anonymous && l.isPointer(t):
		id = "access " + l.typeID(l.designated(l.base(t)))
		if t.Def.AccessConstant {
			id += "'constant"
		}
	default:
		id = t.ID() + "'base"
	}
	if t.Indexes != nil || t.Values != nil {
		id += placeKey(syntax.PlaceOf(t.Node))
	}
	if t.NotNull {
		id += "'not null"
	}
	return id
}

// accessBaseID returns the representation of all the access types to what t designates.
func (l *lowerer) accessBaseID(t *entity.Type) string {
	element := ir.IntType
	if l.isPointer(t) {
		if target := l.designated(t); l.kind(target) == pb.Type_ACCESS {
			element = l.typeID(l.base(target))
		} else {
			element = l.baseID(target)
		}
	}
	id := "%access " + element
	if l.types[id] == nil {
		l.types[id] = &pb.Type{Id: id, Base: id, Name: "access type", Kind: pb.Type_ACCESS, Element: element, ToSubprogram: !l.isPointer(t)}
	}
	return id
}

func (l *lowerer) representAccess(t *entity.Type, lowered *pb.Type) {
	lowered.ByReference = false
	if l.isPointer(t) {
		lowered.Element, lowered.ToConstant = l.typeID(l.designated(t)), t.Root().AccessConstant
	} else {
		lowered.Element, lowered.ToSubprogram = ir.IntType, true
	}
	if t.ExcludesNull() {
		lowered.Predicates = append(lowered.Predicates, ir.Not(l.isNullPointer(ir.Op(pb.Expr_IT, lowered.Base))))
	}
}

// isDependentPointer reports whether a discriminant constrains what a component designates.
// The IR's field has no such constraint: it is a predicate of the record.
func (l *lowerer) isDependentPointer(c *entity.Entity) bool {
	return l.isPointer(c.Type) && l.dependsOnDiscriminant(c.Type)
}

// fitsDiscriminants returns the condition that such a component of a record keeps its constraint.
func (l *lowerer) fitsDiscriminants(record *pb.Expr, c *entity.Entity) *pb.Expr {
	defer l.restore(l.context)
	l.fields, l.instance = map[*entity.Entity]*pb.Expr{}, nil
	for _, d := range c.Scope.Type.Discriminants() {
		l.fields[d] = l.field(record, d)
	}
	return ir.Implies(l.presentIn(record, c), l.ifDesignates(value{e: l.field(record, c), t: l.closed(c.Type)}, func(target value) *pb.Expr {
		return l.satisfiesConstraint(target, l.designated(c.Type))
	}))
}

// checkDependentPointer follows a write to a path, which may be such a component.
func (l *lowerer) checkDependentPointer(path *pb.Expr, n syntax.Node) {
	if c := l.dependentPointer(path); c != nil {
		l.require(l.constraintRule(l.designated(c.Type)), l.fitsDiscriminants(ir.Unchecked(path).Args[0], c), n)
	}
}

// dependentPointer returns the component that a path names, if it is such a pointer.
func (l *lowerer) dependentPointer(path *pb.Expr) *entity.Entity {
	if len(l.dependentPointers) == 0 {
		return nil
	}
	if path = ir.Unchecked(path); path.Op != pb.Expr_FIELD {
		return nil
	}
	return l.dependentPointers[path.Name+" of "+l.types[path.Args[0].Type].Base]
}

// constraintRule returns the rule for the check of a designated object against the constraint of t.
func (l *lowerer) constraintRule(t *entity.Type) string {
	if l.kind(t) == pb.Type_ARRAY {
		return rules.RangeCheck
	}
	return rules.DiscriminantCheck
}
