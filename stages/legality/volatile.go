package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// volatileType enforces SPARK RM 7.1.3(3, 5, 6) on a full type declaration.
func (w *walker) volatileType(e *entity.Entity, at syntax.Node) {
	t := e.Type
	v := TypeVolatility(w.info, t)
	if v.Effective() && !e.LibraryLevel {
		w.violate(at, rules.VolatileUse, "volatile type %q must be declared at library level in SPARK", e.Name)
	}
	if isConcurrent(t) {
		return
	}
	if v.Effective() && !yieldsSynchronized(t) && w.hasPart(t, func(p *entity.Type) bool {
		return len(p.Discriminants()) > 0 && !isConcurrent(p)
	}) {
		w.violate(at, rules.VolatileUse, "volatile type %q cannot have discriminants, nor can its parts, in SPARK", e.Name)
	}
	if inner := t.Def.Component; inner != nil && !v.covers(TypeVolatility(w.info, inner)) {
		w.violate(at, rules.VolatileUse, "the components of %q are more volatile than the array", e.Name)
	}
	if inner := t.Def.Designated; inner != nil && !v.covers(TypeVolatility(w.info, inner)) {
		w.violate(at, rules.VolatileUse, "what %q designates is more volatile than the access type", e.Name)
	}
	for _, c := range t.Def.Components {
		if !v.covers(VolatilityOf(w.info, c)) && (!v.Effective() || !declaredVolatile(w.info, c)) {
			w.violate(placeOf(c), rules.VolatileUse, "component %q is more volatile than its record type %q", c.Name, e.Name)
		}
	}
}

// volatileObject enforces SPARK RM 7.1.3(2, 3).
func (w *walker) volatileObject(e *entity.Entity) {
	v := VolatilityOf(w.info, e)
	if !v.Effective() {
		return
	}
	if !e.LibraryLevel && !is[*syntax.ExtendedReturn](w.parent()) && e.Aspect("address") == nil {
		w.violate(placeOf(e), rules.VolatileUse, "volatile object %q must be declared at library level in SPARK", e.Name)
	}
	if ofType := TypeVolatility(w.info, e.Type); ofType.Effective() && !ofType.covers(v) {
		w.violate(placeOf(e), rules.VolatileUse, "%q has an external property that its type %q lacks", e.Name, e.Type)
	}
}

// predicateOnVolatile enforces SPARK RM 3.2.4(3).
func (w *walker) predicateOnVolatile(e *entity.Entity, at syntax.Node) {
	if len(e.Type.Predicates()) > 0 && (TypeVolatility(w.info, e.Type).ForReading() || isConcurrent(e.Type)) {
		w.violate(at, rules.VolatileUse, "%q can change at any time, so it cannot have a predicate", e.Name)
	}
}

// invariantOnVolatile enforces SPARK RM 7.3.2(4).
func (w *walker) invariantOnVolatile(e *entity.Entity, at syntax.Node) {
	if e.Aspect("type_invariant") != nil && TypeVolatility(w.info, e.Type).ForReading() {
		w.violate(at, rules.VolatileUse, "%q can change at any time, so it cannot have an invariant", e.Name)
	}
}

// volatileComponents enforces RM C.6(6.7).
func (w *walker) volatileComponents(e *entity.Entity, a *entity.Aspect) {
	if e.Type.Class() != entity.Array || e.IsObject() && !e.Type.Def.Anonymous {
		w.reject(a.Node, rules.Misplaced,
			"aspect %s applies only to an array type or to an object of an anonymous array type", aspectName(a))
	}
}

// externalProperty enforces SPARK RM 7.1.2(6) and 7.1.3(2).
func (w *walker) externalProperty(e *entity.Entity, a *entity.Aspect) {
	if !w.isMarkedVolatile(e) {
		w.reject(a.Node, rules.VolatileUse, "aspect %s applies only to a volatile object or type", aspectName(a))
	}
	v, specified := specifiedProperties(w.info, e)
	switch noCaching := w.info.Has(e, "no_caching"); {
	case noCaching && v.Effective():
		w.reject(placeOf(e), rules.VolatileUse, "%q cannot have both No_Caching and an external property", e.Name)
	case specified && !noCaching:
		w.propertyCombination(placeOf(e), e.Name, v)
	}
}

func (c *checker) isMarkedVolatile(e *entity.Entity) bool {
	if declaredVolatile(c.info, e) || isConcurrent(e.Type) || componentVolatility(c.info, e.Type).Effective() {
		return true
	}
	for d := e.Type.Def; d != nil; d = parentDefinition(d) {
		if d.Entity != nil && declaredVolatile(c.info, d.Entity) {
			return true
		}
	}
	return false
}

func (w *walker) propertyCombination(at syntax.Node, name string, v Volatility) {
	switch {
	case !v.Effective():
		w.reject(at, rules.VolatileUse, "%q needs Async_Readers or Async_Writers to be True", name)
	case v.EffectiveReads && !v.AsyncWriters:
		w.reject(at, rules.VolatileUse, "%q has Effective_Reads, so it needs Async_Writers", name)
	case v.EffectiveWrites && !v.AsyncReaders:
		w.reject(at, rules.VolatileUse, "%q has Effective_Writes, so it needs Async_Readers", name)
	}
}

func isProtectedOperation(e *entity.Entity) bool {
	return e.IsSubprogram() && e.Scope != nil && !e.Scope.IsSubprogram() && e.Scope.Type.Class() == entity.Protected
}

func (c *checker) isVolatileFunction(e *entity.Entity) bool {
	e = e.Ultimate()
	if e.Kind != entity.Function {
		return false
	}
	if isUncheckedConversion(e) {
		return false
	}
	return c.info.Has(e, "volatile_function") || isProtectedOperation(e)
}

// isVolatileCall knows that a protected function is nonvolatile when called from within its object (SPARK RM 7.1.2).
func (c *checker) isVolatileCall(call *entity.Call) bool {
	f := call.Callee.Ultimate()
	if isProtectedOperation(f) && c.isInternal(call) {
		return c.info.Has(f, "volatile_function")
	}
	return c.isVolatileFunction(f)
}

// volatileProfile enforces SPARK RM 7.1.3(8).
func (w *walker) volatileProfile(f *entity.Entity) {
	if w.isVolatileFunction(f) || isUncheckedConversion(f) || w.hasSideEffects(f) {
		return
	}
	for _, p := range f.Params {
		if TypeVolatility(w.info, p.Type).ForReading() {
			w.violate(placeOf(p), rules.VolatileUse, "%q needs Volatile_Function to have the volatile parameter %q", f.Name, p.Name)
		}
	}
	if TypeVolatility(w.info, f.Type).ForReading() {
		w.violate(placeOf(f), rules.VolatileUse, "%q needs Volatile_Function to return a volatile type", f.Name)
	}
}

func (w *walker) volatileTarget(x *syntax.TargetName) {
	if e := rootObject(w.info, x); e != nil && VolatilityOf(w.info, e).ForReading() {
		w.volatileRead(x, "volatile object", e.Name)
	}
}

// volatileRead enforces SPARK RM 7.1.3(9).
func (w *walker) volatileRead(x syntax.Expr, what, name string) {
	if !w.nonInterfering(x) {
		w.violate(x, rules.VolatileUse,
			"%s %q cannot be used here, where the order of reads is not fixed; copy it to a local object first", what, name)
	}
}

// layoutAttributes do not read their prefix.
var layoutAttributes = setOf(`access address alignment component_size first first_bit last last_bit length
	object_size position range size storage_size value_size`)

func (w *walker) nonInterfering(x syntax.Node) bool {
	for parent, child := range w.ancestors(x) {
		if call := w.info.Call(parent); call != nil {
			return w.nonInterferingActual(call, child)
		}
		switch p := parent.(type) {
		case *syntax.AssignStmt, *syntax.ObjectRenaming, *syntax.DelayStmt:
			return true
		case *syntax.Param:
			return w.owner.Part == entity.Formal
		case *syntax.ObjectDecl:
			return p.Init == child && enclosing[*syntax.DeclareExpr](w) == nil
		case *syntax.ReturnStmt, *syntax.SubprogramDecl:
			f := enclosingSubprogram(w.owner)
			return f != nil && (w.isVolatileFunction(f) || w.hasSideEffects(f))
		case *syntax.Attribute:
			if layoutAttributes[p.Name.Key] {
				return true
			}
		case *syntax.Apply:
			if p.Prefix != child && w.info.Form(p) != entity.Conversion {
				return false
			}
		case *syntax.Assoc:
			if p.Value != child || p.Guard != nil {
				return false
			}
		case *syntax.Selected, *syntax.Deref, *syntax.Paren, *syntax.Qualified:
		default:
			return w.aspect != nil && w.aspect.Name == "modifies" &&
				slices.ContainsFunc(modifiedObjects(w.aspect.Value), func(item syntax.Expr) bool { return holds(item, x) })
		}
	}
	return false
}

func (c *checker) nonInterferingActual(call *entity.Call, actual syntax.Node) bool {
	formal := formalOf(call, actual)
	switch {
	case formal == nil:
		return call.Target == actual
	case isUncheckedConversion(call.Callee):
		return true
	}
	t := formal.Type
	if t.Class() == entity.Access && t.Def.Anonymous {
		t = t.Designated()
	}
	return !t.IsScalar() && (TypeVolatility(c.info, t).ForReading() || t.Def.Synchronized || t.Def.Interface)
}
