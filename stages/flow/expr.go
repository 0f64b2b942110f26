package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow/pdg"
)

// binding gives a value to a bound name, to IT, or to the discriminants.
type binding struct {
	op    pb.Expr_Op
	name  string
	value func(name string) value
	outer *binding
}

// with evaluates e with a name bound.
func (b *builder) with(op pb.Expr_Op, name string, v value, e *pb.Expr) value {
	defer b.bind(op, name, func(string) value { return v })()
	return b.eval(e)
}

// bind adds a binding, and returns the function that removes it.
func (b *builder) bind(op pb.Expr_Op, name string, value func(string) value) (unbind func()) {
	outer := b.bindings
	b.bindings = &binding{op, name, value, outer}
	return func() { b.bindings = outer }
}

func (b *builder) lookup(e *pb.Expr) value {
	for bound := b.bindings; bound != nil; bound = bound.outer {
		if bound.op == e.Op && (bound.name == e.Name || e.Op != pb.Expr_BOUND) {
			// The value is that of an expression outside the binding.
			inner := b.bindings
			b.bindings = bound.outer
			v := bound.value(e.Name)
			b.bindings = inner
			return v
		}
	}
	// Only the type of an uninitialized component names a discriminant out of
	// context, and the record holds that discriminant itself.
	if e.Op != pb.Expr_DISCRIMINANT {
		b.decline("name that nothing binds", e.Place)
	}
	return value{}
}

// scalar evaluates an expression for all that it depends on.
func (b *builder) scalar(e *pb.Expr) pdg.Node { return b.flatten(b.eval(e)) }

func (b *builder) evalAll(list []*pb.Expr) pdg.Node {
	var few [4]pdg.Node
	nodes := few[:0]
	for _, e := range list {
		nodes = append(nodes, b.scalar(e))
	}
	return b.graph.Union(nodes...)
}

// assert evaluates an assertion.
func (b *builder) assert(e *pb.Expr) {
	outer := b.context
	b.context = max(outer, inAssertion)
	b.observe(b.scalar(e))
	b.context = outer
}

// eval records the reads and calls of an expression, and returns its value.
func (b *builder) eval(e *pb.Expr) value {
	if e == nil {
		return value{}
	}
	switch e.Op {
	case pb.Expr_LITERAL, pb.Expr_NULL:
		return value{}
	case pb.Expr_VAR, pb.Expr_FIELD, pb.Expr_INDEX, pb.Expr_SLICE, pb.Expr_DEREF:
		return b.withBounds(b.evalName(e), e)
	case pb.Expr_BOUND, pb.Expr_IT, pb.Expr_DISCRIMINANT:
		return b.lookup(e)
	case pb.Expr_CHECK:
		return b.eval(e.Args[0])
	case pb.Expr_UNDEFINED:
		return b.undefined(e)
	case pb.Expr_LET:
		return b.with(pb.Expr_BOUND, e.Name, b.eval(e.Args[0]), e.Args[1])
	case pb.Expr_IF:
		return b.evalIf(e.Args)
	case pb.Expr_FOR_ALL, pb.Expr_FOR_SOME:
		bounds := b.evalAll(e.Args[:2])
		return b.depending(b.with(pb.Expr_BOUND, e.Name, whole(bounds), e.Args[2]), bounds)
	case pb.Expr_CALL:
		return b.withBounds(b.callFunction(e), e)
	case pb.Expr_OLD:
		return b.evalAt(b.onEntry, e.Args[0])
	case pb.Expr_LOOP_ENTRY:
		return b.evalOnLoopEntry(e)
	case pb.Expr_SATISFIES:
		return b.satisfies(e)
	case pb.Expr_CONSTRAINED:
		if b.subject.id == "" {
			return value{} // it never changes, so it is no variable input
		}
		return whole(b.shape(e.Args[0]))
	case pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_LENGTH:
		return whole(b.bound(e.Args[0], e.Op, int(e.Dimension)))
	case pb.Expr_CONVERT:
		return b.convert(e)
	case pb.Expr_RECORD, pb.Expr_WITH_FIELD:
		return b.evalRecord(e)
	case pb.Expr_ARRAY, pb.Expr_TABLE, pb.Expr_SLIDE:
		return b.evalArray(e)
	case pb.Expr_UNKNOWN:
		return b.evalUnknown(e)
	case pb.Expr_UNSUPPORTED:
		b.decline(e.Name, e.Place)
		return value{}
	}
	if !readsOperands(e.Op) {
		b.decline("operation "+e.Op.String(), e.Place)
	}
	return whole(b.evalAll(e.Args))
}

// readsOperands reports whether an operation just combines all its operands.
func readsOperands(op pb.Expr_Op) bool {
	switch op {
	case pb.Expr_FLOW_ONLY, pb.Expr_INITIALIZED, pb.Expr_STRING, pb.Expr_CONCAT, pb.Expr_NEW, pb.Expr_SAME:
		return true
	}
	return pb.Expr_NOT <= op && op <= pb.Expr_GE || pb.Expr_ADD <= op && op <= pb.Expr_NEXT_DOWN
}

func (b *builder) evalName(e *pb.Expr) value {
	if l, ok := b.locate(e); ok {
		return b.load(l)
	}
	if e.Op == pb.Expr_FIELD {
		v, _ := b.component(b.eval(e.Args[0]), e.Name, 0)
		return v
	}
	prefix := b.eval(e.Args[0])
	v := whole(b.graph.Union(b.flatten(prefix), b.evalAll(e.Args[1:])))
	v.undefined = prefix.incomplete()
	return v
}

func (b *builder) convert(e *pb.Expr) value {
	if to := b.unit.Type(e.Type); effects.IsView(to, b.unit.Type(e.Args[0].Type)) {
		if l, ok := b.locate(e.Args[0]); ok {
			return b.loadView(l, to)
		}
	}
	return b.eval(e.Args[0])
}

// evalConstraint evaluates a constraint. Its calls are checked where it is declared.
func (b *builder) evalConstraint(e *pb.Expr) pdg.Node {
	calls := len(b.calls)
	n := b.scalar(e)
	b.calls = b.calls[:calls]
	return n
}

func (b *builder) evalIf(args []*pb.Expr) value {
	var conditions []pdg.Node
	var v value
	for ; len(args) > 1; args = args[2:] {
		conditions = append(conditions, b.scalar(args[0]))
		v = b.either(v, b.eval(args[1]))
	}
	return b.depending(b.either(v, b.eval(args[0])), b.graph.Union(conditions...))
}

// evalAt evaluates an expression in the state at the end of an earlier block.
func (b *builder) evalAt(block pdg.Block, e *pb.Expr) value {
	here := b.at
	b.at = block
	v := b.eval(e)
	b.at = here
	return v
}

func (b *builder) satisfies(e *pb.Expr) value {
	v := b.eval(e.Args[0])
	nodes, calls := []pdg.Node{b.flatten(v)}, len(b.calls)
	if slices.Contains(b.testing, e.Name) {
		return whole(nodes[0])
	}
	defer b.bind(pb.Expr_IT, "", func(string) value { return v })()
	b.testing = append(b.testing, e.Name)
	for _, predicate := range b.unit.Type(e.Name).GetPredicates() {
		nodes = append(nodes, b.scalar(predicate))
	}
	b.testing = b.testing[:len(b.testing)-1]
	for i := range b.calls[calls:] {
		b.calls[calls+i].place = b.placeOr(e.Place)
	}
	return whole(b.graph.Union(nodes...))
}

// undefined is an uninitialized value. Only its discriminants come from anywhere.
func (b *builder) undefined(e *pb.Expr) value {
	v, t := value{undefined: !e.Absent}, b.unit.Type(e.Type)
	if b.context == inCode && !e.Absent {
		for i, discriminant := range t.GetDiscriminants() {
			v.fields = append(v.fields, field{t.Fields[i].Id, whole(b.evalConstraint(discriminant))})
		}
	}
	return v
}

func (b *builder) evalRecord(e *pb.Expr) value {
	var v value
	fields := b.unit.Type(e.Type).GetFields()
	if e.Op == pb.Expr_RECORD {
		for i, arg := range e.Args {
			v.fields = append(v.fields, field{fields[i].Id, b.eval(arg)})
		}
		return v
	}
	old, updated, hint := b.eval(e.Args[0]), b.eval(e.Args[1]), 0
	for _, f := range fields {
		kept := updated
		if f.Id != e.Name {
			kept, hint = b.component(old, f.Id, hint)
		}
		v.fields = append(v.fields, field{f.Id, kept})
	}
	return v
}

func (b *builder) evalArray(e *pb.Expr) value {
	switch last := len(e.Args) - 1; e.Op {
	case pb.Expr_SLIDE:
		// Sliding is implicit, and GNATprove does not count the new bounds as read.
		outer := b.takesBounds
		b.takesBounds = false
		v := b.eval(e.Args[0])
		b.takesBounds = outer
		return b.withBounds(v, e)
	case pb.Expr_TABLE:
		v := whole(b.scalar(e.Args[0]))
		for _, arg := range e.Args[1:] {
			v = b.either(v, b.eval(arg))
		}
		return v
	default:
		bounds := b.evalAll(e.Args[:last])
		for _, name := range e.Binding.GetNames() {
			defer b.bind(pb.Expr_BOUND, name, func(string) value { return whole(bounds) })()
		}
		element := b.eval(e.Args[last])
		return value{node: b.graph.Union(b.flatten(element), bounds), bounds: bounds, undefined: element.incomplete()}
	}
}

// bound evaluates an attribute of an array, without reading its elements.
func (b *builder) bound(array *pb.Expr, attribute pb.Expr_Op, dimension int) pdg.Node {
	switch array = unchecked(array); array.Op {
	case pb.Expr_SLICE, pb.Expr_SLIDE:
		b.mention(array.Args[0])
		return b.evalAll(array.Args[1+2*dimension:][:2])
	case pb.Expr_ARRAY:
		return b.evalAll(array.Args[2*dimension:][:2])
	case pb.Expr_CONVERT:
		return b.bound(array.Args[0], attribute, dimension)
	}
	l, isPath := b.locate(array)
	if l.bounds != nil {
		return *l.bounds
	}
	if isPath && !l.partial && l.part.bounds != nil {
		return b.readLeaves(l.part.bounds, l.part.bounds.leaves(), l.place)[0]
	}
	t := b.unit.Type(array.Type)
	if isPath && !l.partial {
		t = l.part.typ
	}
	if len(t.GetBounds()) == 0 {
		if isPath {
			return b.flatten(b.load(l))
		}
		return b.eval(array).bounds
	}
	b.mention(array)
	return b.constrainedBound(array, t.Bounds[dimension], attribute)
}

func (b *builder) constrainedBound(array *pb.Expr, bounds *pb.Interval, attribute pb.Expr_Op) pdg.Node {
	defer b.bind(pb.Expr_DISCRIMINANT, "", func(name string) value {
		if array.Op != pb.Expr_FIELD {
			return b.eval(array)
		}
		return b.eval(&pb.Expr{Op: pb.Expr_FIELD, Name: name, Args: array.Args})
	})()
	if attribute == pb.Expr_LENGTH {
		return b.graph.Union(b.evalConstraint(bounds.Low), b.evalConstraint(bounds.High))
	}
	return b.evalConstraint(boundOf(bounds, attribute))
}

// mention evaluates a prefix whose value is not needed.
func (b *builder) mention(e *pb.Expr) {
	for e = unchecked(e); e.Op == pb.Expr_CONVERT || e.Op == pb.Expr_SLIDE; {
		e = unchecked(e.Args[0])
	}
	if l, ok := b.locate(e); ok {
		l.part.owner.mentioned = true
		b.observed = append(b.observed, l.selectors)
	} else {
		b.observed = append(b.observed, b.scalar(e))
	}
}

// shape evaluates the bounds or discriminants of an object.
func (b *builder) shape(e *pb.Expr) pdg.Node {
	var nodes []pdg.Node
	switch t := b.unit.Type(e.Type); t.GetKind() {
	case pb.Type_ARRAY:
		for dimension := range t.Indexes {
			nodes = append(nodes, b.bound(e, pb.Expr_LENGTH, dimension))
		}
	case pb.Type_RECORD:
		if e = unchecked(e); e.Op == pb.Expr_CONVERT {
			return b.shape(e.Args[0])
		}
		if l, ok := b.locate(e); ok && l.partial && len(t.Discriminants) > 0 {
			return l.selectors
		}
		for _, f := range t.Fields {
			if f.Discriminant {
				nodes = append(nodes, b.scalar(&pb.Expr{Op: pb.Expr_FIELD, Name: f.Id, Args: []*pb.Expr{e}}))
			}
		}
	}
	return b.graph.Union(nodes...)
}
