package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// Modifies (SPARK RM 6.1.14) becomes, for each output that it or the profile
// names, a comparison of the rest of that output with its value on entry.

// change is a part of an object that may be modified.
type change struct {
	when  *pb.Expr
	steps []*pb.Expr // each a FIELD, INDEX or DEREF, from the object outwards
}

// modifiedOutput is an object or state with the parts of it that may be modified.
type modifiedOutput struct {
	entity  *entity.Entity
	changes []change
	exists  []*pb.Expr // true, after checking that such a part is still there
}

func atEntry(e *pb.Expr) *pb.Expr {
	if e.Op == pb.Expr_LITERAL {
		return e
	}
	return ir.Op(pb.Expr_OLD, e.Type, ir.Unchecked(e))
}

func (l *lowerer) modifies(e *entity.Entity, s *pb.Subprogram, a *entity.Aspect) {
	defer l.restore(l.context)
	l.asserting = true
	var outputs []*modifiedOutput
	outputFor := func(object *entity.Entity) *modifiedOutput {
		if i := slices.IndexFunc(outputs, func(o *modifiedOutput) bool { return o.entity == object }); i >= 0 {
			return outputs[i]
		}
		outputs = append(outputs, &modifiedOutput{entity: object})
		return outputs[len(outputs)-1]
	}
	for _, p := range e.Params {
		if l.modeOf(p) != syntax.In || l.givesWriteAccess(p) {
			outputFor(p)
		}
	}
	for _, clause := range associations(a.Value) {
		guard := ir.Bool(true)
		if clause.Guard != nil {
			guard = l.contractExpr(e, clause.Guard)
			l.onEntry(func() { l.evaluate(guard, clause.Guard) })
			guard = ir.Unchecked(guard)
			l.readByContract(s, guard, clause.Guard)
		}
		for _, n := range modifiedNames(clause.Value) {
			l.addChange(s, outputFor(l.modifiedRoot(n)), guard, n)
		}
	}
	s.Modifies = &pb.Modifies{Place: syntax.PlaceOf(a.Node)}
	for _, o := range outputs {
		s.Modifies.Outputs = append(s.Modifies.Outputs, l.describeOutput(e, o, a.Node))
	}
	for _, object := range l.observedAtExit(e) {
		s.Modifies.AtProgramExit = append(s.Modifies.AtProgramExit, l.objectID(object))
	}
}

func modifiedNames(n syntax.Expr) []syntax.Expr {
	if _, list := syntax.Unparen(n).(*syntax.Aggregate); !list {
		return listed(n)
	}
	var names []syntax.Expr
	for _, item := range listed(n) {
		names = append(names, modifiedNames(item)...)
	}
	return names
}

// modifiedRoot returns the state, or the declared object, of which a name in Modifies denotes a part.
func (l *lowerer) modifiedRoot(n syntax.Expr) *entity.Entity {
	if e := l.info.Entity(n); e != nil && e.Kind == entity.State {
		return e
	}
	root := l.rootObject(n)
	for root != nil && root.RenamedExpr != nil {
		root = l.rootObject(root.RenamedExpr)
	}
	if root == nil {
		l.decline(n, "this item of Modifies")
	}
	return root
}

// readByContract lets flow analysis see that a contract reads something on entry.
func (l *lowerer) readByContract(s *pb.Subprogram, e *pb.Expr, n syntax.Node) {
	if e.Op != pb.Expr_LITERAL {
		read := condition(rules.Modifies, ir.Named(pb.Expr_LET, l.freshName(), ir.BoolType, atEntry(e), ir.Bool(true)), n)
		read.Established = true
		s.Ensures = append(s.Ensures, read)
	}
}

func (l *lowerer) addChange(s *pb.Subprogram, o *modifiedOutput, guard *pb.Expr, n syntax.Expr) {
	c := change{when: atEntry(guard)}
	if o.entity.Kind != entity.State {
		path := l.denoted(n, target{relaxed: true}).underlying().e
		for step := ir.Unchecked(path); step.Op != pb.Expr_VAR; step = step.Args[0] {
			if step.Op != pb.Expr_FIELD && step.Op != pb.Expr_INDEX && step.Op != pb.Expr_DEREF {
				l.decline(n, "this item of Modifies")
			}
			c.steps = slices.Insert(c.steps, 0, step)
			for _, index := range step.Args[1:] {
				l.readByContract(s, ir.If(guard, index, ir.Named(pb.Expr_UNKNOWN, "index", index.Type)), n)
			}
		}
		if ir.Unchecked(path) != path {
			l.onEntry(func() { l.when(guard, n, func() { l.evaluate(path, n) }) })
			o.exists = append(o.exists, ir.Implies(c.when, afterChecksOf(withEntryIndexes(path), ir.Bool(true))))
		}
	}
	o.changes = append(o.changes, c)
}

// withEntryIndexes returns a path, with its checks, whose indexes have the values that they had on entry.
func withEntryIndexes(path *pb.Expr) *pb.Expr {
	if len(path.Args) == 0 {
		return path
	}
	path = ir.Copy(path)
	path.Args[0] = withEntryIndexes(path.Args[0])
	if path.Op == pb.Expr_INDEX {
		for i, index := range path.Args[1:] {
			if path.Args[i+1] = atEntry(index); index.Op == pb.Expr_CHECK && index.Name == rules.IndexCheck {
				index = ir.Copy(index)
				index.Args[0], path.Args[i+1] = path.Args[i+1], index
			}
		}
	}
	return path
}

func (l *lowerer) describeOutput(e *entity.Entity, o *modifiedOutput, n syntax.Node) *pb.Modifies_Output {
	lowered := &pb.Modifies_Output{Object: l.objectID(o.entity)}
	if o.entity.Kind == entity.State {
		whole, _ := splitChanges(o.changes)
		lowered.Kept = ir.Not(whole)
		return lowered
	}
	now := l.named(o.entity, n).underlying()
	lowered.Kept = ir.And(append(o.exists, l.keptApartFrom(o.changes, now, value{e: atEntry(now.e), t: now.t}))...)
	if !l.own(e) {
		lowered.Kept = ir.Unchecked(lowered.Kept)
	}
	lowered.LostByException = slices.Contains(e.Params, o.entity) && !o.entity.Aliased && !l.types[l.typeID(now.t)].ByReference
	return lowered
}

// splitChanges returns the condition under which all of a value may change, and the changes to its parts.
func splitChanges(changes []change) (whole *pb.Expr, parts []change) {
	var conditions []*pb.Expr
	for _, c := range changes {
		if len(c.steps) == 0 {
			conditions = append(conditions, c.when)
		} else {
			parts = append(parts, c)
		}
	}
	return ir.Or(conditions...), parts
}

// changesWithin returns the changes inside one part, given the condition under which a step leads to it.
func changesWithin(changes []change, leads func(step *pb.Expr) *pb.Expr) []change {
	var inside []change
	for _, c := range changes {
		if when := ir.And(leads(c.steps[0]), c.when); !ir.IsFalse(when) {
			inside = append(inside, change{when, c.steps[1:]})
		}
	}
	return inside
}

// keptApartFrom returns the condition that a value differs from what it was only by some changes.
func (l *lowerer) keptApartFrom(changes []change, now, before value) *pb.Expr {
	whole, parts := splitChanges(changes)
	switch {
	case ir.IsTrue(whole):
		return whole
	case len(parts) == 0:
		return ir.Or(whole, same(now.e, before.e))
	case l.kind(now.t) == pb.Type_ARRAY:
		return ir.Or(whole, l.keptElements(parts, now, before))
	case l.kind(now.t) == pb.Type_RECORD:
		return ir.Or(whole, l.keptComponents(parts, now, before))
	}
	inside := changesWithin(parts, func(*pb.Expr) *pb.Expr { return ir.Bool(true) })
	isNull, wasNull := l.isNullPointer(now.e), l.isNullPointer(before.e)
	return ir.Or(whole, ir.And(equal(isNull, wasNull), ir.Or(isNull, l.keptApartFrom(inside, l.target(now), l.target(before)))))
}

func (l *lowerer) keptElements(changes []change, now, before value) *pb.Expr {
	bounds := l.allBounds(now)
	var kept []*pb.Expr
	for d, r := range l.allBounds(before) {
		kept = append(kept, equal(bounds[d].low, r.low), equal(bounds[d].high, r.high))
	}
	return ir.And(ir.And(kept...), l.quantifyAll(pb.Expr_FOR_ALL, bounds, nil, func(indexes []*pb.Expr) *pb.Expr {
		inside := changesWithin(changes, func(step *pb.Expr) *pb.Expr {
			matches := make([]*pb.Expr, len(indexes))
			for d, i := range indexes {
				matches[d] = equal(i, atEntry(step.Args[1+d]))
			}
			return ir.And(matches...)
		})
		t := now.t.Component()
		return l.keptApartFrom(inside, value{e: l.element(now, indexes...), t: t}, value{e: l.element(before, indexes...), t: t})
	}))
}

func (l *lowerer) keptComponents(changes []change, now, before value) *pb.Expr {
	var kept []*pb.Expr
	if now.t.IsClassWide() {
		kept = append(kept, equal(l.tag(now), l.tag(before)), same(l.extension(now), l.extension(before)))
	}
	for _, s := range l.slots(now.t) {
		if s.component == nil {
			kept = append(kept, same(l.readSlot(now, s), l.readSlot(before, s)))
			continue
		}
		inside := changesWithin(changes, func(step *pb.Expr) *pb.Expr { return ir.Bool(step.Name == s.id) })
		t := l.closed(s.component.Type)
		part := l.keptApartFrom(inside, value{e: l.readSlot(now, s), t: t}, value{e: l.readSlot(before, s), t: t})
		kept = append(kept, ir.Implies(l.presentIn(now.e, s.component), part))
	}
	return ir.And(kept...)
}
