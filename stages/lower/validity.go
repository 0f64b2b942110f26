package lower

import (
	"math/big"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/layout"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// Potentially invalid data (SPARK RM 13.9.1) is modelled as data with relaxed
// initialization: a scalar in it is valid if proof takes it to be initialized.
// So a read that escapes the validity check still meets the initialization check.

// isPotentiallyInvalid reports whether an object, or a function's result, has the aspect.
func (l *lowerer) isPotentiallyInvalid(e *entity.Entity) bool {
	if isUncheckedConversion(e) {
		return l.info.Has(e, "potentially_invalid")
	}
	return l.isMarked(e, "potentially_invalid")
}

// isMarked reports whether an object, or a function's result, has an aspect that a subprogram gives to its profile.
func (l *lowerer) isMarked(e *entity.Entity, aspect string) bool {
	holder := e
	switch {
	case e.Kind == entity.Parameter:
		holder = e.Scope
	case !e.IsSubprogram():
		return l.info.Has(e, aspect)
	}
	a := l.info.Aspect(holder, aspect)
	if a == nil {
		return false
	}
	for _, item := range associations(a.Value) {
		if len(item.Choices) == 0 && l.info.Entity(item.Value) == e {
			return true
		}
		if slices.ContainsFunc(item.Choices, func(n syntax.Expr) bool { return l.info.Entity(n) == e }) {
			return l.info.Holds(&entity.Aspect{Value: item.Value})
		}
	}
	return false
}

// mayBeInvalid reports whether a value is, or is part of, something potentially invalid.
func (l *lowerer) mayBeInvalid(e *pb.Expr) bool {
	switch e.Op {
	case pb.Expr_VAR:
		return l.objects[e.Name].GetPotentiallyInvalid()
	case pb.Expr_BOUND:
		return l.invalidNames[e.Name]
	case pb.Expr_CALL:
		return l.objects[l.subprograms[e.Name].GetResult()].GetPotentiallyInvalid()
	case pb.Expr_FIELD, pb.Expr_INDEX, pb.Expr_SLICE, pb.Expr_CHECK, pb.Expr_OLD, pb.Expr_LOOP_ENTRY:
		return l.mayBeInvalid(e.Args[0])
	case pb.Expr_LET:
		return l.mayBeInvalid(e.Args[1])
	}
	return false
}

// copiedInto returns what a potentially invalid object requires of the expression n, which need not be valid.
func (l *lowerer) copiedInto(want target, n syntax.Expr) target {
	// Only an imported function can hand over an invalid scalar without a bounded error.
	call := l.info.Call(syntax.Unparen(n))
	if !want.t.IsScalar() || call != nil && call.Callee.Ultimate().Imported && l.rangeCovers(want.t, call.Callee.Type) {
		for l.copied[n] = true; n != syntax.Unparen(n); l.copied[n] = true {
			n = n.(*syntax.Paren).X
		}
	}
	want.relaxed = false
	return want
}

// receiving returns what an object, parameter or result e, of the subtype t, requires of the expression n.
func (l *lowerer) receiving(e *entity.Entity, t *entity.Type, n syntax.Expr) target {
	if l.isPotentiallyInvalid(e) {
		return l.copiedInto(l.constraintOf(t), n)
	}
	return l.holding(e, t)
}

// validated returns v, checked to be valid.
func (l *lowerer) validated(v value, n syntax.Node) value {
	v.e = check(rules.ValidityCheck, v.e, n, func(it *pb.Expr) *pb.Expr { return l.validity(it, l.storageAt(v, n)) })
	v.relaxed = false
	return v
}

// storageAt returns the subtype of v, the value of n, and the size that it is stored in.
func (l *lowerer) storageAt(v value, n syntax.Node) storage {
	if name, ok := n.(syntax.Expr); ok && l.rootObject(name) != nil && l.isScalar(v.t) {
		return storage{v.t, l.storageOfPart(name).size}
	}
	return storage{v.t, layout.ObjectSize(l.info, v.t)}
}

// validity returns e'Valid_Scalars.
func (l *lowerer) validity(e *pb.Expr, s storage) *pb.Expr {
	switch kind, v := l.kind(s.t), (value{e: e, t: s.t}); {
	case l.isScalar(s.t) && l.invalidPatterns(s) == "":
		return ir.Bool(true)
	case kind != pb.Type_ARRAY && kind != pb.Type_RECORD || len(l.hiddenFields(s.t)) > 0:
		return isInitialized(e)
	case kind == pb.Type_ARRAY:
		size := layout.ComponentSize(l.info, s.t)
		return l.everyComponent(v, func(part value) *pb.Expr { return l.validity(part.e, storage{part.t, size}) })
	}
	var conditions []*pb.Expr
	for _, c := range l.components(s.t) {
		if valid := l.validity(l.field(e, c), storage{l.closed(c.Type), layout.SizeOfComponent(l.info, s.t, c)}); !ir.IsTrue(valid) {
			conditions = append(conditions, ir.Implies(l.presentIn(e, c), valid))
		}
	}
	return ir.And(conditions...)
}

// validAttribute lowers 'Valid and 'Valid_Scalars. Initialized data is valid unless it is marked otherwise.
func (l *lowerer) validAttribute(a *syntax.Attribute) *pb.Expr {
	v, shared := l.prefix(a.Prefix), l.newBindings()
	name := l.freshName()
	shared.lets = append(shared.lets, ir.Named(pb.Expr_LET, name, "", v.e))
	if !v.relaxed {
		return shared.around(ir.Bool(true))
	}
	valid := l.validity(ir.Named(pb.Expr_BOUND, name, v.e.Type), l.storageAt(v, a.Prefix))
	if !l.mayBeInvalid(v.e) {
		valid = ir.Or(valid, doubtful(a))
	}
	return shared.around(valid)
}

// whereValid reads the bits of e as another subtype, which they may not be valid for. Where
// they are not, or where that cannot be told, it gives a value of which no part is known to be valid.
func (l *lowerer) whereValid(e *pb.Expr, from, to storage, otherwise *pb.Expr) *pb.Expr {
	if certain := l.reinterpret(e, from, to); certain != nil {
		return certain
	}
	plain := func(t *entity.Type) bool { return len(t.Predicates()) == 0 && (!t.IsScalar() || l.enumCodes(t) == nil) }
	switch {
	case from.t == to.t:
		return e
	case differentSizes(from, to) != "" || l.unusedBits(from) != "" || !l.hasKnownBits(from) || !l.hasKnownBits(to),
		l.anyPart(to.t, func(t *entity.Type) bool { return !plain(t) }):
		return otherwise
	}
	shared := l.newBindings()
	pattern := shared.share(l.toBits(shared.share(e), from))
	read := shared.share(l.fromValidBits(pattern, to, shared.share(otherwise)))
	l.invalidNames[read.Name] = true
	return shared.around(read)
}

// fromValidBits is fromBits for any pattern. A scalar whose bits hold no value of its subtype is taken from otherwise.
func (l *lowerer) fromValidBits(pattern *pb.Expr, s storage, otherwise *pb.Expr) *pb.Expr {
	if s.t.IsScalar() {
		r, code := l.integers(l.bounds(s.t)), l.integer(pattern)
		if low, _, _ := r.static(); low.Sign() < 0 {
			code = l.twosComplement(pattern, s.size)
		}
		return ir.If(within(code, r), l.fromBits(pattern, s), otherwise)
	}
	extract := func(part storage, offset *big.Int, otherwise *pb.Expr) *pb.Expr {
		shifted := ir.Op(pb.Expr_SHIFT_RIGHT, pattern.Type, pattern, ir.BigInt(offset, ir.IntType))
		return l.fromValidBits(l.recast(shifted, l.patternType(part.size)), part, otherwise)
	}
	parts := l.parts(s.t)
	if s.t.Class() == entity.Record {
		record := ir.Op(pb.Expr_RECORD, l.baseID(s.t))
		for i, c := range s.t.Components() {
			record.Args = append(record.Args, extract(parts[i], layout.OffsetOfComponent(l.info, s.t, c), l.field(otherwise, c)))
		}
		return record
	}
	r := l.bounds(s.t.IndexConstraint()[0])
	return l.comprehension(s.t, []interval{r}, func(index []*pb.Expr) *pb.Expr {
		table := ir.Op(pb.Expr_TABLE, l.baseID(s.t.Component()), minus(l.integer(index[0]), l.integer(r.low)))
		for i := range staticCount(s.t).Int64() {
			offset := new(big.Int).Mul(parts[0].size, big.NewInt(i))
			table.Args = append(table.Args, extract(parts[0], offset, l.element(value{e: otherwise, t: s.t}, index...)))
		}
		return table
	})
}

// invalidConversion lowers a call to an instance of Unchecked_Conversion that is Potentially_Invalid.
func (l *lowerer) invalidConversion(callee *entity.Entity, operand *pb.Expr, n syntax.Node) value {
	from, to := l.conversionSides(callee)
	shared := l.newBindings()
	operand = shared.share(operand)
	e := shared.around(l.whereValid(operand, from, to, l.callExpr(callee, []*pb.Expr{operand}, n)))
	return value{e: e, t: callee.Type, relaxed: l.mayBeInvalid(e)}
}

// invalidView returns what a potentially invalid overlay holds, given the bits under it and an UNKNOWN of them.
func (l *lowerer) invalidView(under *pb.Expr, from, to storage, unknown *pb.Expr) *pb.Expr {
	unknown = ir.Copy(unknown)
	unknown.Type = l.relaxUndefined(ir.Op(pb.Expr_UNDEFINED, unknown.Type)).Type
	return l.whereValid(under, from, to, unknown)
}
