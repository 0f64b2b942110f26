package lower

import (
	"cmp"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// A Type_Invariant (SPARK RM 7.3.2) holds for every value that code outside its
// package can name, so there it is one more predicate of the type. In a unit
// that sees the full view, it is a precondition and a postcondition of each
// subprogram that is not internal to the package.

// typeInvariant returns the invariant of t's type with the type that declares it, or nil.
func (l *lowerer) typeInvariant(t *entity.Type) (*entity.Aspect, *entity.Entity) {
	a, owner := t.Aspect("type_invariant")
	if a == nil || l.shape(t).hidden || l.kind(t) == pb.Type_UNSUPPORTED {
		return nil, nil
	}
	return a, owner
}

// canBreak reports whether this unit is within the immediate scope of a type.
func (l *lowerer) canBreak(owner *entity.Entity) bool {
	unit, _, _ := strings.Cut(owner.Unit, "%")
	return l.own(owner) || strings.HasPrefix(l.result.Name, unit+".") || l.instantiatesFrom(owner.Scope)
}

// instantiatesFrom reports whether this unit holds an instance of a generic that is declared within a package.
func (l *lowerer) instantiatesFrom(pkg *entity.Entity) bool {
	if l.generics == nil {
		l.generics = map[*entity.Entity]bool{}
		for _, n := range l.text {
			l.noteGenerics(n)
		}
	}
	return l.generics[pkg]
}

func (l *lowerer) noteGenerics(root syntax.Node) {
	syntax.Inspect(root, func(n syntax.Node) bool {
		if _, ok := n.(*syntax.Instantiation); ok {
			if e := l.info.Entity(n); e != nil && e.Instance != nil && !e.InGeneric {
				for scope := e.Instance.Generic.Ultimate().Scope; scope != nil; scope = scope.Scope {
					l.generics[scope] = true
				}
				if e.Decl != n {
					l.noteGenerics(e.Decl)
				}
				if c := l.info.Completion(e); c != nil && c.Node != nil && c.Node != e.Decl {
					l.noteGenerics(c.Node)
				}
			}
		}
		_, isExpr := n.(syntax.Expr)
		return !isExpr
	})
}

func (l *lowerer) invariantOf(subject value, a *entity.Aspect, owner *entity.Entity) *pb.Expr {
	var conditions []*pb.Expr
	for _, e := range l.assertionsOf(owner, a.Name) {
		conditions = append(conditions, l.about(value{e: l.asAncestor(subject, owner.Type).e, t: owner.Type}, e))
	}
	return ir.And(conditions...)
}

// assumedInvariant returns the invariant of t about IT, if nothing in this unit can break it.
func (l *lowerer) assumedInvariant(t *entity.Type) *pb.Expr {
	a, owner := l.typeInvariant(t)
	if a == nil || l.canBreak(owner) {
		return nil
	}
	l.invariantOwners[l.typeID(t)] = owner
	return ir.Unchecked(l.total(func() *pb.Expr { return l.invariantOf(value{e: ir.Op(pb.Expr_IT, l.baseID(t)), t: t}, a, owner) }))
}

// invariants returns the condition that each part of v satisfies its invariant,
// among those that this unit can break and that apply.
func (l *lowerer) invariants(v value, applies func(owner *entity.Entity) bool, inside ...*entity.Definition) *pb.Expr {
	if !l.hasBreakablePart(v.t) {
		return ir.Bool(true)
	}
	defer l.restore(l.context)
	l.repeated = true
	var conditions []*pb.Expr
	switch l.kind(v.t) {
	case pb.Type_ARRAY, pb.Type_RECORD:
		conditions = append(conditions, l.everyComponent(v, func(part value) *pb.Expr { return l.invariants(part, applies, inside...) }))
	case pb.Type_ACCESS:
		switch {
		case !l.isPointer(v.t):
		case slices.Contains(inside, v.t.Def):
			conditions = append(conditions, flowOnly("type invariant within a recursive type", ir.BoolType, v.t.Def.Node))
		default:
			conditions = append(conditions, l.ifDesignates(v, func(target value) *pb.Expr {
				return l.invariants(target, applies, append(inside, v.t.Def)...)
			}))
		}
	}
	if a, owner := l.typeInvariant(v.t); a != nil && l.canBreak(owner) && applies(owner) {
		conditions = append(conditions, l.invariantOf(v, a, owner))
	}
	return ir.Unchecked(ir.And(conditions...))
}

func anyInvariant(*entity.Entity) bool { return true }

func (l *lowerer) hasBreakablePart(t *entity.Type) bool {
	return l.anyReachable(t, l.isPointer, func(part *entity.Type) bool {
		a, owner := l.typeInvariant(part)
		return a != nil && l.canBreak(owner)
	})
}

// isInternal reports whether a subprogram cannot be named outside the package of a type.
func isInternal(subprogram, owner *entity.Entity) bool {
	hidden := false
	for e := subprogram; e != nil; e = e.Scope {
		if e == owner.Scope {
			// A dispatching call reaches it through what it overrides.
			return hidden && !slices.ContainsFunc(subprogram.Overrides, func(o *entity.Entity) bool { return !isInternal(o, owner) })
		}
		hidden = hidden || e.Part == entity.Private || e.Part == entity.Body || e.PrivateUnit
	}
	return false
}

// boundaryInvariants adds the invariants of a subprogram's inputs and outputs to its contract.
func (l *lowerer) boundaryInvariants(e *entity.Entity, s *pb.Subprogram) {
	applies := func(owner *entity.Entity) bool { return !isInternal(e, owner) }
	if e.Type != nil && e.IsSubprogram() {
		l.last(func() {
			l.objects[s.Result].Type = l.withoutInvariants(e, l.objects[s.Result].Type, map[string]string{})
		})
	}
	add := func(list *[]*pb.Condition, v value, n syntax.Node) {
		// SPARK RM 7.3.2(7): a tagged parameter keeps its invariants even inside the package.
		if holds := l.invariants(v, func(owner *entity.Entity) bool { return applies(owner) || l.isTagged(v.t) }); !ir.IsTrue(holds) {
			*list = append(*list, condition(rules.InvariantCheck, holds, n))
		}
	}
	for _, p := range e.Params {
		if !l.hasBreakablePart(p.Type) {
			continue
		}
		if p.Mode != syntax.Out {
			add(&s.Requires, l.named(p, p.Decl), p.Decl)
		}
		if p.Mode != syntax.In || l.givesWriteAccess(p) {
			first := len(s.Ensures)
			add(&s.Ensures, l.named(p, p.Decl), placeOfParameter(p))
			if len(s.Ensures) > first && l.isByReference(p) {
				holds := s.Ensures[first]
				l.later(func() { ir.EnsureOnRaise(s, holds) })
			}
		}
	}
	if l.isBorrowingTraversal(e) && !ir.IsTrue(l.invariants(l.named(e.Params[0], e.Decl), applies)) {
		s.Requires = append(s.Requires, condition(rules.Precondition, flowOnly("traversal into a value with a type invariant", ir.BoolType, e.Decl), e.Decl))
	}
	if e.Type != nil && l.hasBreakablePart(e.Type) {
		add(&s.Ensures, l.resultOf(e, e.Decl), e.Ident)
	}
}

// elaborateInvariant checks that a type's invariant can be evaluated for any value.
func (l *lowerer) elaborateInvariant(e *entity.Entity, n syntax.Node) {
	if a, owner := l.typeInvariant(e.Type); owner == e {
		l.anyTime(n, func() {
			holds := l.invariantOf(value{e: l.anyValue(e.Type, n), t: e.Type}, a, owner)
			l.evaluate(holds, a.Value)
			l.invariable(holds, "type invariant", a.Value)
		})
	}
}

// checkLibraryObject checks the invariants of an object that other units can come to read.
func (l *lowerer) checkLibraryObject(e *entity.Entity, n syntax.Node) {
	if e.LibraryLevel && e.Kind == entity.Constant && l.hasBreakablePart(e.Type) {
		object := value{e: at(ir.Named(pb.Expr_VAR, l.objectID(e), l.typeID(l.objectType(e))), n), t: l.objectType(e)}
		l.require(rules.InvariantCheck, l.invariants(object, anyInvariant), n)
	}
}

// withoutInvariants returns the type id, less the invariants that a function of
// another unit, being internal to their package, need not establish.
func (l *lowerer) withoutInvariants(function *entity.Entity, id string, copies map[string]string) string {
	if copied, ok := copies[id]; ok || len(l.invariantIndex) == 0 || id == "" {
		return cmp.Or(copied, id)
	}
	copies[id] = id
	t := proto.CloneOf(l.types[id])
	t.Element = l.withoutInvariants(function, t.Element, copies)
	for _, f := range t.Fields {
		f.Type = l.withoutInvariants(function, f.Type, copies)
	}
	if i, ok := l.invariantIndex[id]; ok && isInternal(function, l.invariantOwners[id]) {
		t.Predicates = slices.Delete(t.Predicates, i, i+1)
	}
	if !proto.Equal(t, l.types[id]) {
		t.Id += " within " + function.ID()
		l.types[t.Id], copies[id] = t, t.Id
	}
	return t.Id
}

// globalInvariants returns the invariants of a variable, by the package that declares them.
func (l *lowerer) globalInvariants(e *entity.Entity) []*pb.GlobalInvariant {
	var packages []*entity.Entity
	l.anyReachable(e.Type, l.isPointer, func(part *entity.Type) bool {
		if a, owner := l.typeInvariant(part); a != nil && l.canBreak(owner) && !slices.Contains(packages, owner.Scope) {
			packages = append(packages, owner.Scope)
		}
		return false
	})
	var all []*pb.GlobalInvariant
	for _, p := range packages {
		all = append(all, &pb.GlobalInvariant{Package: l.packageID(p), Holds: l.total(func() *pb.Expr {
			return l.invariants(l.named(e, e.Ident), func(owner *entity.Entity) bool { return owner.Scope == p })
		})})
	}
	return all
}

// checkElaboratedVariables checks the invariants of the variables that a package's elaboration has set.
func (l *lowerer) checkElaboratedVariables(decls []*entity.Entity, statements *syntax.Sequence) {
	for _, e := range decls {
		if e.Kind != entity.Variable || e.RenamedExpr != nil || e.Broken || !l.spark.InSpark(e) || !l.hasBreakablePart(e.Type) {
			continue
		}
		if l.objects[l.objectID(e)].Initialized || l.hasSomeDefault(e.Type) || statements != nil && contains(statements, func(n syntax.Node) bool { return l.info.Entity(n) == e }) {
			l.only(pb.Stmt_PROOF, func() {
				l.step(e.Ident, func() { l.require(rules.InvariantCheck, l.invariants(l.named(e, e.Ident), anyInvariant), e.Ident) })
			})
		}
	}
}

// placeOfParameter is where a finding about a parameter belongs: for an instance, at the instantiation.
func placeOfParameter(p *entity.Entity) syntax.Node {
	if p.Scope.Instance != nil {
		return p.Scope.Instance.Node
	}
	return p.Decl
}

// profileInvariants returns the invariants of the inputs of a stand-in, and of its outputs.
func (l *lowerer) profileInvariants(s *standIn) (inputs, outputs []*pb.Condition) {
	add := func(list *[]*pb.Condition, v value) {
		if holds := l.invariants(v, anyInvariant); !ir.IsTrue(holds) {
			*list = append(*list, &pb.Condition{Rule: rules.InvariantCheck, Expr: holds, Place: s.Place})
		}
	}
	for i, p := range s.model.Params {
		if p.Mode != syntax.Out {
			add(&inputs, s.params[i])
		}
		if p.Mode != syntax.In || l.givesWriteAccess(p) {
			add(&outputs, s.params[i])
		}
	}
	if s.result.t != nil {
		add(&outputs, s.result)
	}
	return inputs, outputs
}

// mayBreakInvariants reports whether an output of a subprogram has an invariant that this unit can break.
func (l *lowerer) mayBreakInvariants(e *entity.Entity) bool {
	return e.Type != nil && l.hasBreakablePart(e.Type) || slices.ContainsFunc(e.Params, func(p *entity.Entity) bool {
		return (p.Mode != syntax.In || l.givesWriteAccess(p)) && l.hasBreakablePart(p.Type)
	})
}

// breakableBeyond returns the components of t, which an ancestor lacks, whose invariants this unit can break.
func (l *lowerer) breakableBeyond(t, ancestor *entity.Type) []*entity.Entity {
	return slices.DeleteFunc(slices.Clone(l.components(t)), func(c *entity.Entity) bool {
		return !l.hasBreakablePart(c.Type) || slices.Contains(l.components(ancestor), c)
	})
}

// checkExtensionInvariants checks the parts of v that a view of it as an ancestor hides from later checks.
func (l *lowerer) checkExtensionInvariants(v value, ancestor *entity.Type, n syntax.Node) *pb.Expr {
	return check(rules.InvariantCheck, v.e, n, func(it *pb.Expr) *pb.Expr {
		var conditions []*pb.Expr
		for _, c := range l.breakableBeyond(v.t, ancestor) {
			holds := l.invariants(value{e: l.field(it, c), t: l.closed(c.Type)}, anyInvariant)
			conditions = append(conditions, ir.Implies(l.presentIn(it, c), holds))
		}
		return ir.And(conditions...)
	})
}
