package lower

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// Data with Relaxed_Initialization (SPARK RM 6.10) may be copied while it is
// not initialized. It is checked where it is read, or goes into anything else.

// initialized returns v, checked to be initialized.
func (l *lowerer) initialized(v value, n syntax.Node) value {
	if v.relaxed && l.mayBeInvalid(v.e) {
		return l.validated(v, n)
	}
	if v.relaxed {
		v.e, v.relaxed = check(rules.InitializationCheck, v.e, n, isInitialized), false
	}
	return v
}

func isInitialized(e *pb.Expr) *pb.Expr { return ir.Op(pb.Expr_INITIALIZED, ir.BoolType, e) }

func (l *lowerer) isRelaxedType(t *entity.Type) bool { return l.typeHas(t, "relaxed_initialization") }

// holding returns what an object or result of the subtype t requires of its value.
func (l *lowerer) holding(e *entity.Entity, t *entity.Type) target {
	want := l.constraintOf(t)
	want.relaxed = want.relaxed || l.isRelaxed(e)
	return want
}

// isRelaxed reports whether an object, or a function's result, has the aspect or is modelled as if it had.
func (l *lowerer) isRelaxed(e *entity.Entity) bool {
	return l.isMarked(e, "relaxed_initialization") || l.isPotentiallyInvalid(e)
}

// isFragile reports whether an object of t can be read although nothing has been
// stored in it, so that its predicates may not hold.
func (l *lowerer) isFragile(t *entity.Type) bool {
	switch components := l.components(t); {
	case l.isRelaxedType(t):
		return true
	case l.kind(t) == pb.Type_ARRAY:
		return l.isFragile(t.Component())
	default:
		return len(components) > 0 && !slices.ContainsFunc(components, func(c *entity.Entity) bool { return !l.isFragile(c.Type) })
	}
}

// whollyInitialized is 'Initialized, including the parts whose own types have relaxed initialization.
func (l *lowerer) whollyInitialized(v value) *pb.Expr {
	if kind := l.kind(v.t); kind != pb.Type_ARRAY && kind != pb.Type_RECORD || !l.hasRelaxedPart(v.t) {
		return isInitialized(v.e)
	}
	return l.everyComponent(v, l.whollyInitialized)
}

func (l *lowerer) hasRelaxedPart(t *entity.Type) bool {
	return l.anyPart(t, func(part *entity.Type) bool { return part != t && l.isRelaxedType(part) })
}

// needsInitialization reports whether a predicate of t was written for initialized values only.
func (l *lowerer) needsInitialization(t *entity.Type) bool {
	return slices.ContainsFunc(t.Predicates(), func(p entity.Predicate) bool { return !l.acceptsUninitialized(p) })
}

// acceptsUninitialized reports whether a predicate is of a composite type that itself has the aspect.
func (l *lowerer) acceptsUninitialized(p entity.Predicate) bool {
	t := p.Owner.Type
	return !l.isScalar(t) && l.info.Has(t.Def.Entity, "relaxed_initialization")
}

// soundness returns what a value that may not be initialized must satisfy to be used as one of the subtype t.
func (l *lowerer) soundness(e *pb.Expr, t *entity.Type) (initialized, predicates *pb.Expr) {
	if initialized = ir.Bool(true); l.needsInitialization(t) || t.IsScalar() {
		initialized = isInitialized(e)
	}
	return initialized, l.satisfies(e, t)
}

// checkUse checks the predicates along a path that is read, where they are not
// known to hold. It also reports whether the path has relaxed initialization,
// which loose says of one that starts from a value and not from an object.
func (l *lowerer) checkUse(path *pb.Expr, loose bool, n syntax.Node) (checked *pb.Expr, relaxed bool) {
	switch path.Op {
	case pb.Expr_VAR:
		o := l.objects[path.Name]
		if relaxed = o.GetRelaxedInitialization(); o.GetKind() == pb.Object_IN || o.GetKind() == pb.Object_IN_OUT || o.GetKind() == pb.Object_RESULT {
			// The contract has it: see relaxedContract.
			return path, relaxed || l.types[path.Type].RelaxedInitialization
		}
	case pb.Expr_FIELD, pb.Expr_INDEX, pb.Expr_SLICE, pb.Expr_DEREF, pb.Expr_CHECK:
		var prefix *pb.Expr
		if prefix, relaxed = l.checkUse(path.Args[0], loose, n); prefix != path.Args[0] {
			path = ir.Copy(path)
			path.Args[0] = prefix
		}
	default:
		return path, loose
	}
	t := l.predicated[path.Type]
	if relaxed = relaxed || l.types[path.Type].GetRelaxedInitialization(); t == nil || path.Op == pb.Expr_CHECK || l.isScalar(t) || !relaxed && !l.isFragile(t) {
		return path, relaxed
	}
	initialized, predicates := l.soundness(ir.Op(pb.Expr_IT, path.Type), t)
	if relaxed {
		path = checkThat(rules.InitializationCheck, initialized, path, n)
	}
	return checkThat(rules.PredicateCheck, predicates, path, n), relaxed
}

// relaxedContract makes the parameters and result of a subprogram satisfy the
// predicates of their own subtypes, and scalar ones be initialized (RM 6.4.1).
func (l *lowerer) relaxedContract(e *entity.Entity, s *pb.Subprogram) {
	add := func(list *[]*pb.Condition, v value, n syntax.Node) {
		if !v.relaxed && !l.isFragile(v.t) || v.t.IsScalar() && l.mayBeInvalid(v.e) {
			return
		}
		initialized, predicates := l.soundness(v.e, v.t)
		if !ir.IsTrue(initialized) && (v.relaxed || l.isRelaxedType(v.t)) {
			*list = append(*list, condition(rules.InitializationCheck, initialized, n))
		}
		if !ir.IsTrue(predicates) {
			*list = append(*list, condition(rules.PredicateCheck, predicates, n))
		}
	}
	for _, p := range e.Params {
		if p.Mode != syntax.Out {
			add(&s.Requires, l.named(p, p.Decl), p.Decl)
		}
		if p.Mode != syntax.In {
			add(&s.Ensures, l.named(p, p.Decl), p.Decl)
		}
		if p.Mode == syntax.Out && !l.isRelaxed(p) && s.Checked {
			if holds := l.emptyPartsSatisfy(l.named(p, p.Decl)); !ir.IsTrue(holds) {
				s.Ensures = append(s.Ensures, condition(rules.PredicateCheck, holds, p.Decl))
			}
		}
	}
	if e.Type != nil {
		first := len(s.Ensures)
		add(&s.Ensures, l.resultOf(e, e.Decl), e.Decl)
		for _, c := range s.Ensures[first:] {
			c.Established = true
		}
	}
}

// blank returns a value with the bounds and discriminants of v, and nothing initialized.
func (l *lowerer) blank(v value) *pb.Expr {
	shared := l.newBindings()
	switch v = shared.shareValue(v); {
	case l.kind(v.t) == pb.Type_ARRAY:
		return shared.around(l.comprehension(v.t, l.allBounds(v), func(indexes []*pb.Expr) *pb.Expr {
			return l.blank(value{e: l.element(v, indexes...), t: v.t.Component()})
		}))
	case l.kind(v.t) == pb.Type_RECORD && !l.isTagged(v.t) && !l.shape(v.t).hidden:
		return shared.around(l.recordOf(v.t, func(c *entity.Entity) *pb.Expr {
			if part := (value{e: l.field(v.e, c), t: l.closed(c.Type)}); c.Kind != entity.Discriminant {
				return l.blank(part)
			}
			return l.field(v.e, c)
		}, nil))
	case l.isScalar(v.t):
		return ir.Op(pb.Expr_UNDEFINED, l.typeID(v.t))
	}
	return shared.around(v.e)
}

// checkResult checks a returned value for what relaxedContract promises of it.
func (l *lowerer) checkResult(function *entity.Entity, e *pb.Expr, n syntax.Node) *pb.Expr {
	if !l.isRelaxed(function) && !l.isFragile(l.resultType(function)) {
		return e
	}
	initialized, predicates := l.soundness(ir.Op(pb.Expr_IT, e.Type), l.resultType(function))
	return checkThat(rules.PredicateCheck, predicates, checkThat(rules.InitializationCheck, initialized, e, n), n)
}

// relaxUndefined gives the missing parts of a value types with relaxed
// initialization, so that proof follows them and does not leave them to flow analysis.
func (l *lowerer) relaxUndefined(value *pb.Expr) *pb.Expr {
	return ir.Rewrite(value, func(e *pb.Expr) *pb.Expr {
		strict := l.types[e.Type]
		if e.Op != pb.Expr_UNDEFINED || e.Absent || strict.RelaxedInitialization {
			return nil
		}
		id := e.Type + " relaxed"
		copyType := func() {
			l.types[id] = proto.CloneOf(strict)
			l.types[id].Id, l.types[id].RelaxedInitialization = id, true
		}
		if l.types[id] == nil {
			copyType()
			// Its constraints are only filled in later.
			l.last(copyType)
		}
		return ir.Op(pb.Expr_UNDEFINED, id)
	})
}

// relaxesProfile reports whether a subprogram gives the aspect to a parameter or to its result.
func (l *lowerer) relaxesProfile(e *entity.Entity) bool {
	return l.isRelaxed(e) || slices.ContainsFunc(e.Params, l.isRelaxed)
}

// checkConvertedBits checks the operand of an unchecked conversion, which reads every part whatever its type allows.
func (l *lowerer) checkConvertedBits(e *pb.Expr, t *entity.Type, n syntax.Node) *pb.Expr {
	if !l.anyPart(t, l.isRelaxedType) {
		return e
	}
	return check(rules.InitializationCheck, e, n, func(it *pb.Expr) *pb.Expr { return l.whollyInitialized(value{e: it, t: t}) })
}
