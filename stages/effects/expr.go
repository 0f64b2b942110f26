package effects

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// isGlobal reports whether id is declared outside the subprogram being walked.
func (w *walker) isGlobal(id string) bool {
	return !w.callsOnly && (w.frame == "" || !w.catalog.path(id).within(w.frame)) && w.Object(id).GetKind() != pb.Object_RESULT
}

// apply records a use of the whole of id.
func (w *walker) apply(id string, u use) {
	c := w.entire(id)
	if !w.isGlobal(c.root) {
		return
	}
	if u.has(read | proofRead) {
		w.read(c, u&(read|proofRead))
	}
	if u.has(written) {
		c.partial = !u.has(whole)
		w.write(c)
	}
}

// read records a use of the value of c. Reading a volatile object may give what
// others wrote, and may itself be a write (SPARK RM 7.1.2).
func (w *walker) read(c component, u use) {
	if !w.isGlobal(c.root) {
		return
	}
	o := w.Object(c.root)
	if w.asserting {
		u = u.asserted()
	}
	w.meet(c.root)
	volatility := o.GetVolatility()
	if u.has(boundsRead|proofBoundsRead) || volatility.GetAsyncWriters() || !w.isWritten(c) {
		w.uses[c.root] |= u
	}
	if u == read && volatility.GetEffectiveReads() && o.Kind != pb.Object_STATE {
		w.uses[c.root] |= written
	}
}

func (w *walker) assign(target *pb.Expr) {
	if ir.Root(target) == "" {
		w.decline("assignment to something other than a path")
	} else if w.isGlobal(ir.Root(target)) {
		w.write(w.locate(target, true))
	} else {
		w.steps(target)
	}
}

// steps is locate for a path whose component does not matter.
func (w *walker) steps(e *pb.Expr) {
	if e.Op == pb.Expr_VAR {
		return
	}
	w.steps(e.Args[0])
	for _, operand := range e.Args[1:] {
		if e.Op == pb.Expr_CHECK {
			w.mention(operand)
		} else {
			w.expr(operand)
		}
	}
}

func (w *walker) assertion(e *pb.Expr) {
	was := w.asserting
	w.asserting = true
	w.expr(e)
	w.asserting = was
}

func (w *walker) expr(e *pb.Expr) {
	if e == nil {
		return
	}
	w.mentionType(e.Type)
	outer := w.place
	if e.Place != nil {
		w.place = e.Place
	}
	switch {
	case e.Op == pb.Expr_LITERAL:
	case e.Op == pb.Expr_UNSUPPORTED:
		w.decline(e.Name)
	case e.Op == pb.Expr_FIRST, e.Op == pb.Expr_LAST, e.Op == pb.Expr_LENGTH, e.Op == pb.Expr_CONSTRAINED,
		w.isFixedDiscriminant(e):
		w.bounds(e.Args[0])
	case ir.Root(e) != "":
		if w.isGlobal(ir.Root(e)) {
			w.read(w.locate(e, false), read)
		} else {
			w.steps(e)
		}
	case e.Op == pb.Expr_CHECK:
		w.expr(e.Args[0])
		w.mention(e.Args[1])
	case e.Op == pb.Expr_OLD:
		now := w.facts
		w.facts = facts{holds: map[string]bool{}}
		w.expr(e.Args[0])
		w.facts = now
	case e.Op == pb.Expr_SLIDE:
		w.expr(e.Args[0])
		for _, bound := range e.Args[1:] {
			w.mention(bound)
		}
	default:
		w.operation(e)
	}
	if e.Place != nil {
		w.place = outer
	}
}

func (w *walker) operation(e *pb.Expr) {
	for _, arg := range e.Args {
		w.expr(arg)
	}
	switch e.Op {
	case pb.Expr_CALL:
		var target *pb.Expr
		if len(e.Args) > 0 {
			target = e.Args[0]
		}
		w.perhaps(func() { w.call(e.Name, target) })
	case pb.Expr_UNKNOWN:
		if id, purpose := Designated(e); purpose == Specialized {
			w.perhaps(func() { w.call(id, nil) })
		} else if id != "" {
			w.designated = append(w.designated, id)
		}
	case pb.Expr_SATISFIES:
		w.testPredicates(e.Name)
	}
}

// Purpose says what the Access attribute of a subprogram is taken for.
type Purpose string

// The purposes that annotations give. Any other access value has none.
const (
	Specialized Purpose = "specialized" // it is the actual of a Higher_Order_Specialization
	Handler     Purpose = "handler"     // only something outside SPARK calls it
)

// Designated returns the subprogram that an UNKNOWN stands for, or "".
func Designated(e *pb.Expr) (id string, purpose Purpose) {
	names := e.Binding.GetNames()
	if len(names) > 1 {
		purpose = Purpose(names[1])
	}
	if len(names) > 0 {
		id = names[0]
	}
	return id, purpose
}

// testPredicates takes in a membership test, which evaluates the predicates of a type.
func (w *walker) testPredicates(typ string) {
	w.mentionType(typ)
	if slices.Contains(w.testing, typ) {
		return
	}
	place := w.place
	w.testing = append(w.testing, typ)
	for _, predicate := range w.Type(typ).GetPredicates() {
		w.expr(predicate)
	}
	w.testing, w.place = w.testing[:len(w.testing)-1], place
}

func (w *walker) isFixedDiscriminant(e *pb.Expr) bool {
	if e.Op != pb.Expr_FIELD {
		return false
	}
	typ := e.Args[0].Type
	return w.field(typ, e.Name).GetDiscriminant() && !isMutable(w.Type(typ))
}

// bounds records a use of only the bounds or discriminants of e. Those of a
// constrained subtype do not come from the object.
func (w *walker) bounds(e *pb.Expr) {
	switch {
	case e == nil:
	case e.Op == pb.Expr_CHECK, e.Op == pb.Expr_SLIDE, e.Op == pb.Expr_CONVERT:
		w.bounds(e.Args[0])
		for _, rest := range e.Args[1:] {
			w.mention(rest)
		}
	case e.Op == pb.Expr_ARRAY:
		for _, bound := range e.Args[:len(e.Args)-1] {
			w.expr(bound)
		}
	case ir.Root(e) == "":
		w.expr(e)
	case e.Op == pb.Expr_SLICE:
		w.locate(e, false)
	default:
		w.objectBounds(w.locate(e, false))
	}
}

// constraints reads the subtypes that may give an array its bounds.
func (w *walker) constraints(array *pb.Expr) {
	ir.Inspect(ir.Unchecked(array), func(e *pb.Expr) bool {
		if e.Op == pb.Expr_SLIDE {
			for _, bound := range e.Args[1:] {
				w.expr(bound)
			}
		}
		for _, bounds := range w.Type(e.Type).GetBounds() {
			w.expr(bounds.Low)
			w.expr(bounds.High)
		}
		return e.Op != pb.Expr_INDEX && e.Op != pb.Expr_SLICE
	})
}

func (w *walker) objectBounds(c component) {
	t := w.Type(c.typ)
	constraint := t.GetDiscriminants()
	for _, b := range t.GetBounds() {
		constraint = append(constraint[:len(constraint):len(constraint)], b.Low, b.High)
	}
	fromObject := len(constraint) == 0 && (t.GetKind() == pb.Type_ARRAY || len(t.GetFields()) > 0 && t.Fields[0].Discriminant)
	for _, e := range t.GetDiscriminants() {
		fromObject = fromObject || w.static(e).Op != pb.Expr_LITERAL
	}
	for _, e := range constraint {
		w.expr(e)
		ir.Inspect(e, func(e *pb.Expr) bool {
			fromObject = fromObject || e.Op == pb.Expr_DISCRIMINANT
			return true
		})
	}
	if fromObject {
		w.read(c, boundsRead)
	}
}

// mention takes in an expression that only proof evaluates.
func (w *walker) mention(e *pb.Expr) {
	if e == nil || w.tracing {
		return
	}
	switch e.Op {
	case pb.Expr_CALL:
		w.note(e.Name, pb.RoutineSkeleton_Callee_MENTIONED)
	case pb.Expr_SATISFIES:
		w.mentionType(e.Name)
	}
	for _, arg := range e.Args {
		w.mention(arg)
	}
}

func (w *walker) mentionStmts(stmts []*pb.Stmt) {
	ir.InspectStmts(stmts, func(s *pb.Stmt) bool {
		for _, e := range ir.Operands(s) {
			w.mention(e)
		}
		return true
	})
}

func (w *walker) mentionType(typ string) {
	if !w.catalog.predicatesCall || w.tracing {
		return
	}
	for _, id := range w.predicateCalls(typ) {
		w.note(id, pb.RoutineSkeleton_Callee_MENTIONED)
	}
}

// predicateCalls returns the functions that the predicates of a type, or of its
// components, call.
func (u *unitFacts) predicateCalls(typ string) []string {
	if known, ok := u.predicates[typ]; ok || u.Type(typ) == nil {
		return known
	}
	u.predicates[typ] = nil // a type can lead back to itself
	t := u.Type(typ)
	calls := map[string]bool{}
	inherit := func(typ string) {
		for _, id := range u.predicateCalls(typ) {
			calls[id] = true
		}
	}
	for _, predicate := range t.Predicates {
		ir.Inspect(predicate, func(e *pb.Expr) bool {
			switch e.Op {
			case pb.Expr_CALL:
				calls[e.Name] = true
			case pb.Expr_SATISFIES:
				inherit(e.Name)
			}
			return true
		})
	}
	inherit(t.Element)
	for _, f := range t.Fields {
		inherit(f.Type)
	}
	u.predicates[typ] = ir.SortedKeys(calls)
	return u.predicates[typ]
}
