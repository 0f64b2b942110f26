package lower

import (
	"cmp"
	"slices"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// aggregate lowers an aggregate or a string literal.
func (l *lowerer) aggregate(n syntax.Expr, t *entity.Type, want target) value {
	var v value
	a, _ := n.(*syntax.Aggregate)
	reads := l.relaxedReads
	switch {
	case a != nil && a.Delta != nil:
		v = l.update(l.deltaBase(a.Delta, t, want), a)
	case l.kind(t) == pb.Type_RECORD:
		v = l.recordAggregate(a, t)
	case l.kind(t) == pb.Type_ARRAY:
		v = l.arrayAggregate(n, t, want)
	default:
		l.decline(n, "aggregate of a type outside SPARK")
	}
	v.relaxed = v.relaxed || l.relaxedReads > reads
	if want.t == nil && a != nil {
		// RM 3.2.4(31): an aggregate is checked against its type's first subtype.
		v.e = l.checkPredicates(v, t.Def.First, n)
	}
	return v
}

// deltaBase lowers the base of a delta aggregate, which takes no bounds from the context (RM 4.3.3(14.1)).
func (l *lowerer) deltaBase(n syntax.Expr, t *entity.Type, want target) value {
	bounds := want.bounds
	want.relaxed, want.bounds = true, nil
	v := l.exprFor(n, want)
	if bounds != nil && t.Def.First.IndexConstraint() == nil && isStringLiteral(n) &&
		!ir.IsTrue(equal(bounds[0].low, l.bounds(t.IndexTypes()[0]).low)) {
		l.decline(n, "delta aggregate of a string literal, which GNAT gives other bounds than Ada does")
	}
	return v
}

// isStringLiteral reports whether n is one, or may choose one.
func isStringLiteral(n syntax.Expr) bool {
	_, ok := syntax.Unparen(n).(*syntax.StringLit)
	return ok || slices.ContainsFunc(branches(syntax.Unparen(n)), isStringLiteral)
}

func (l *lowerer) update(base value, n *syntax.Aggregate) (v value) {
	reads := l.relaxedReads
	switch {
	case l.isDeepDelta(base.t, n):
		v = l.updateDeeply(base, n)
	case l.kind(base.t) == pb.Type_RECORD:
		v = l.updateRecord(base, n)
	default:
		v = l.updateArray(base, n)
	}
	v.relaxed = v.relaxed || l.relaxedReads > reads
	return v
}

// arrayBuilder lowers one array aggregate with its subaggregates (RM 4.3.3).
type arrayBuilder struct {
	*lowerer
	t          *entity.Type
	constraint []interval // the applicable index constraint, or nil
	indexes    []*pb.Expr
	ranges     []interval // those of the dimensions met so far
	shared     *bindings
	iterating  bool // within an iterated association
}

func (l *lowerer) arrayAggregate(n syntax.Expr, t *entity.Type, want target) value {
	b := &arrayBuilder{lowerer: l, t: t, constraint: want.bounds, indexes: l.newIndexes(t), shared: l.newBindings()}
	if b.constraint == nil {
		b.constraint = l.constraintOf(l.closed(t)).bounds
	}
	element := b.dimension(n, 0)
	for d := len(b.ranges); d < len(b.indexes); d++ {
		b.ranges = append(b.ranges, b.positionalRange(n, d, 0))
	}
	e := l.arrayOf(t, b.ranges, b.indexes, element)
	if text, ok := n.(*syntax.StringLit); ok && element == nil {
		e = ir.Named(pb.Expr_STRING, text.Value, l.baseID(t), b.ranges[0].low)
	}
	v := value{e: b.shared.around(e), t: l.base(t)}
	if !slices.ContainsFunc(b.ranges, func(r interval) bool { return r.low.Op == pb.Expr_BOUND || r.high.Op == pb.Expr_BOUND }) {
		v.bounds = b.ranges
	}
	return v
}

// require makes a check before any component is evaluated.
func (b *arrayBuilder) require(rule string, holds *pb.Expr, n syntax.Node) {
	b.shared.share(checkThat(rule, holds, ir.Bool(true), n))
}

// dimension returns the component of a (sub)aggregate at the indexes from d on.
// It returns nil for a string literal that the IR can hold as it is.
func (b *arrayBuilder) dimension(n syntax.Expr, d int) *pb.Expr {
	switch n := syntax.Unparen(n).(type) {
	case *syntax.StringLit:
		return b.text(n, d)
	case *syntax.Aggregate:
		if len(n.Items) == 0 || len(n.Items[0].Choices) == 0 && n.Items[0].Iterator == nil {
			return b.positional(n, d)
		}
		return b.named(n, d)
	}
	b.decline(n, "subaggregate of this form")
	return nil
}

// settle records the range of a dimension, which all its subaggregates must share (RM 4.3.3(30)).
func (b *arrayBuilder) settle(r interval, d int, n syntax.Node) {
	if d == len(b.ranges) {
		b.ranges = append(b.ranges, r)
	} else if b.ranges[d] != r {
		b.require(rules.IndexCheck, sameBounds(b.ranges[d:d+1], []interval{r}), n)
	}
}

// positionalRange returns the bounds of count components, without others (RM 4.3.3(26)).
func (b *arrayBuilder) positionalRange(n syntax.Node, d, count int) interval {
	if b.constraint != nil {
		b.require(rules.LengthCheck, equal(b.length(b.constraint[d]), number(int64(count))), n)
		if count > 0 {
			return b.constraint[d]
		}
	}
	index := b.t.IndexTypes()[d]
	r := b.bounds(index)
	if b.constraint != nil {
		r.low = b.constraint[d].low // it ends just before that, and a null constraint need not
	} else if fixedLower(b.t) != nil {
		r.low = cmp.Or(b.lowerBound(b.t, d), r.low)
	}
	high := plus(b.integer(r.low), number(int64(count-1)))
	if count == 0 {
		b.require(rules.RangeCheck, atMost(b.integer(b.bounds(b.base(index)).low), high), n)
	} else {
		b.require(rules.RangeCheck, atMost(high, b.integer(r.high)), n)
	}
	return interval{r.low, b.recast(high, r.low.Type)}
}

func (b *arrayBuilder) table(d int, values []*pb.Expr) *pb.Expr {
	if len(values) == 1 {
		return values[0]
	}
	offset := minus(b.integer(b.indexes[d]), b.integer(b.ranges[d].low))
	return ir.Op(pb.Expr_TABLE, b.baseID(b.t.Component()), append([]*pb.Expr{offset}, values...)...)
}

func (b *arrayBuilder) undefined() *pb.Expr {
	return &pb.Expr{Op: pb.Expr_UNDEFINED, Type: b.typeID(b.t.Component()), Absent: true}
}

func (b *arrayBuilder) positional(n *syntax.Aggregate, d int) *pb.Expr {
	count := len(n.Items)
	if count > 0 && isOthers(n.Items[count-1].Choices) {
		r := b.applicable(n, d)
		b.require(rules.LengthCheck, atMost(number(int64(count-1)), b.length(r)), n)
		b.settle(r, d, n)
	} else {
		b.settle(b.positionalRange(n, d, count), d, n)
	}
	if count == 0 {
		return b.undefined()
	}
	values := make([]*pb.Expr, count)
	for i, item := range n.Items {
		values[i] = b.item(item.Value, d)
	}
	return b.table(d, values)
}

func (b *arrayBuilder) applicable(n syntax.Node, d int) interval {
	if b.constraint == nil {
		b.decline(n, "others choice without an index constraint")
	}
	return b.constraint[d]
}

// text lowers a string literal (RM 4.2).
func (b *arrayBuilder) text(n *syntax.StringLit, d int) *pb.Expr {
	component, runes := b.t.Component(), []rune(n.Value)
	b.settle(b.positionalRange(n, d, len(runes)), d, n)
	literals := component.Literals()
	if len(b.indexes) == 1 && len(literals) == 0 && b.coversBase(component) && len(component.Predicates()) == 0 {
		return nil
	}
	if len(runes) == 0 {
		return b.undefined()
	}
	values := make([]*pb.Expr, len(runes))
	for i, r := range runes {
		position := int(r)
		if len(literals) > 0 {
			position = slices.IndexFunc(literals, func(e *entity.Entity) bool { return e.Name == "'"+string(r)+"'" })
		}
		values[i] = b.convert(b.staticValue(constant.MakeInt64(int64(position)), component), target{t: component}, n)
	}
	return b.table(d, values)
}

// item lowers what one association gives.
func (b *arrayBuilder) item(n syntax.Expr, d int) *pb.Expr {
	if d < len(b.indexes)-1 {
		return b.dimension(n, d+1)
	}
	if _, box := n.(*syntax.Box); box {
		return b.boxed(n, func() *pb.Expr { return b.defaultElement(b.t, n) })
	}
	b.need(b.t.Component(), n)
	want := b.constraintOf(b.t.Component())
	want.relaxed = true
	given := b.lazily(func() *pb.Expr { return b.coerceTo(n, want) })
	if !b.iterating && ir.Unchecked(given) != given {
		// GNAT may evaluate it even for a choice that covers nothing.
		return b.shared.share(given)
	}
	return given
}

func choicesOf(item *syntax.Assoc) []syntax.Expr {
	if item.Iterator != nil {
		return item.Iterator.Domain
	}
	return item.Choices
}

// choice evaluates one choice of an association.
func (b *arrayBuilder) choice(n syntax.Expr, d int) interval {
	index := b.base(b.t.IndexTypes()[d])
	if b.isRange(n) {
		return b.shared.shareRange(b.evaluateRange(n, index))
	}
	e := b.shared.share(b.position(b.coerce(n, index)))
	return interval{e, e}
}

// covers returns the condition that the index of dimension d is one that a choice stands for.
func (b *arrayBuilder) covers(n syntax.Expr, r interval, d int) *pb.Expr {
	i := b.indexes[d]
	switch t := b.info.Type(n); {
	case r.low == r.high:
		return equal(i, r.low)
	case t != nil && b.isRange(n):
		return ir.And(within(i, r), b.satisfies(b.recast(i, b.baseID(t)), t))
	}
	return within(i, r)
}

func (b *arrayBuilder) named(n *syntax.Aggregate, d int) *pb.Expr {
	hasOthers := isOthers(choicesOf(n.Items[len(n.Items)-1]))
	var all []interval
	conditions := make([]*pb.Expr, len(n.Items))
	for i, item := range n.Items {
		if item.Iterator != nil && (item.Iterator.Of || item.Iterator.Filter != nil) {
			b.decline(item, "aggregate that iterates over a container")
		}
		var alternatives []*pb.Expr
		for _, choice := range choicesOf(item) {
			if _, others := choice.(*syntax.Others); !others {
				r := b.choice(choice, d)
				all, alternatives = append(all, r), append(alternatives, b.covers(choice, r, d))
			}
		}
		conditions[i] = ir.Or(alternatives...)
	}
	if hasOthers {
		b.settle(b.applicable(n, d), d, n)
		for _, r := range all {
			b.require(rules.IndexCheck, compatible(r, b.ranges[d]), n)
		}
	} else {
		b.settle(b.hull(all, n), d, n)
		b.require(rules.RangeCheck, compatible(b.ranges[d], b.bounds(b.t.IndexTypes()[d])), n)
	}
	var args []*pb.Expr
	for i, item := range n.Items {
		if i < len(n.Items)-1 {
			args = append(args, conditions[i])
		}
		args = append(args, b.iterated(item, d))
	}
	if len(args) == 1 {
		return args[0]
	}
	return ir.Op(pb.Expr_IF, b.baseID(b.t.Component()), args...)
}

// iterated lowers the value of an association, in which its parameter is the index.
func (b *arrayBuilder) iterated(item *syntax.Assoc, d int) *pb.Expr {
	if item.Iterator != nil {
		defer func(outer bool) { b.iterating = outer }(b.iterating)
		b.iterating = true
		t := b.base(b.t.IndexTypes()[d])
		b.aliases[b.info.Entity(item.Iterator)] = value{e: b.recast(b.indexes[d], b.baseID(t)), t: t}
	}
	return b.item(item.Value, d)
}

// hull returns the bounds of a named aggregate without others. Several choices are all static (RM 4.3.3(17)).
func (b *arrayBuilder) hull(choices []interval, n syntax.Node) interval {
	hull := choices[0]
	for _, r := range choices[1:] {
		lower, higher := less(r.low, hull.low), less(hull.high, r.high)
		if lower.Op != pb.Expr_LITERAL || higher.Op != pb.Expr_LITERAL {
			b.decline(n, "aggregate with several choices that are not static")
		}
		hull = interval{ir.If(lower, r.low, hull.low), ir.If(higher, r.high, hull.high)}
	}
	return hull
}

// updateArray lowers an array delta aggregate (RM 4.3.4) or X'Update. Later associations win.
func (l *lowerer) updateArray(base value, n *syntax.Aggregate) value {
	b := &arrayBuilder{lowerer: l, t: base.t, indexes: l.newIndexes(base.t), shared: l.newBindings()}
	base = b.shared.shareValue(base)
	b.ranges = l.allBounds(base)
	element := l.element(base, b.indexes...)
	for _, item := range n.Items {
		var alternatives []*pb.Expr
		single := true
		for _, choice := range choicesOf(item) {
			alternatives = append(alternatives, b.updatedBy(choice))
			single = single && !l.isRange(choice)
		}
		given := b.iterated(item, len(b.indexes)-1)
		if single && item.Iterator == nil {
			given = b.shared.share(given)
		}
		element = ir.Op(pb.Expr_IF, l.baseID(base.t.Component()), ir.Or(alternatives...), given, element)
		if item.Iterator != nil && item != n.Items[len(n.Items)-1] {
			// Its values are checked even where a later association replaces them.
			b.shared.share(l.arrayOf(base.t, b.ranges, b.indexes, element))
			element = ir.Unchecked(element)
		}
	}
	return value{e: b.shared.around(l.arrayOf(base.t, b.ranges, b.indexes, element)), t: l.base(base.t), relaxed: base.relaxed}
}

// updatedBy checks a choice of an update, and returns the condition that it covers the indexes.
func (b *arrayBuilder) updatedBy(choice syntax.Expr) *pb.Expr {
	parts := []syntax.Expr{choice}
	if tuple, ok := choice.(*syntax.Aggregate); ok && len(b.indexes) > 1 {
		parts = listed(tuple)
	}
	var conditions []*pb.Expr
	for d, part := range parts {
		r := b.choice(part, d)
		if r.low == r.high {
			b.require(rules.IndexCheck, within(r.low, b.ranges[d]), part)
		} else {
			b.require(rules.IndexCheck, compatible(r, b.ranges[d]), part)
		}
		conditions = append(conditions, b.covers(part, r, d))
	}
	return ir.And(conditions...)
}
