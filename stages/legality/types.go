package legality

import (
	"math/big"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

func (w *walker) typeDeclaration(e *entity.Entity) {
	t := e.Type
	switch {
	case t.Class() == entity.InvalidType || t.Class() == entity.Incomplete:
	case e.Part == entity.Formal:
		w.exclude(w.typeCause(t.Parent))
	case t.Def.Entity != e:
		if d, ok := e.Decl.(*syntax.SubtypeDecl); ok {
			w.under(d, d.Subtype)
		}
		w.predicateOnVolatile(e, e.Decl)
	case isPrivateType(e):
		w.partialView(e)
	default:
		w.fullType(e)
	}
}

func (w *walker) partialView(e *entity.Entity) {
	partial := e.Type.Def.Partial
	if partial.HasDiscriminants {
		w.discriminants(e.Type.Def)
	}
	w.under(partial.Decl, partial.Decl.Def)
	if partial.Ancestor != nil {
		w.extensionScope(e, partial.Decl)
	}
	if e.PrivateMode != entity.Off {
		w.invariantOnVolatile(e, partial.Decl)
	}
}

func (w *walker) privateCompletion(e *entity.Entity) {
	if e.Type.Def.Partial.Full == nil {
		w.exclude("its full view is not available")
		return
	}
	w.fullType(e)
	if d, ok := e.Type.Def.Node.(*syntax.ConcurrentDecl); ok {
		w.concurrentUnit(e, d)
	}
	w.invariantOnVolatile(e, e.Type.Def.Partial.Full)

	w.hiddenFullView(e)
	for _, a := range e.Aspects {
		if isOnFullView(e, a) {
			w.checkAspect(e, a)
		}
	}
}

// fullType checks a full type declaration.
func (w *walker) fullType(e *entity.Entity) {
	t, def := e.Type, e.Type.Def
	if def.Node == nil {
		return
	}
	w.discriminants(def)
	if !is[*syntax.ConcurrentDecl](def.Node) {
		w.under(e.Decl, def.Node)
	}
	if def.Parent != nil && is[*syntax.DerivedDef](def.Node) {
		w.derivedType(e)
	}
	switch def.Class {
	case entity.Fixed:
		w.fixedRange(e)
	case entity.AccessSubprogram:
		w.profile(def.Profile)
	case entity.Array:
		w.componentType(def.Node, def.Component)
	case entity.Access:
		w.designatedType(def)
	}
	w.volatileType(e, def.Node)
	w.predicateOnVolatile(e, def.Node)
	w.synchronizedComponents(t)
	w.relaxedType(e, def.Node)
}

// discriminants enforces SPARK RM 3.7(1) and 7.1.3(4).
func (w *walker) discriminants(def *entity.Definition) {
	for _, d := range def.Discriminants {
		param, ok := d.Decl.(*syntax.Param)
		if !ok {
			continue
		}
		w.under(param, param.Type, param.Default)
		switch {
		case !d.Type.IsDiscrete():
			w.violate(placeOf(d), rules.TypeRestriction, "discriminant %q must have a discrete type in SPARK", d.Name)
		case TypeVolatility(w.info, d.Type).Effective():
			w.violate(placeOf(d), rules.VolatileUse, "discriminant %q cannot be volatile in SPARK", d.Name)
		}
	}
}

func (w *walker) derivedType(e *entity.Entity) {
	def := e.Type.Def
	if len(def.Discriminants) > 0 && w.hiddenView(def.Parent) == nil {
		w.violate(def.Node, rules.TypeRestriction, "derived type %q cannot declare discriminants of its own in SPARK", e.Name)
	}
	if def.Parent.IsTagged() && !isVisiblyTagged(def.Parent) && w.hiddenView(def.Parent) == nil {
		w.violate(def.Node, rules.TaggedRestriction,
			"%q cannot be derived from %q, which is tagged only in its full view", e.Name, def.Parent)
	}
	if e.Type.IsTagged() && def.Node.(*syntax.DerivedDef).Extension != nil {
		w.typeExtension(e)
	}
}

func (w *walker) component(d *syntax.ComponentDecl) {
	w.under(d, d.Type, d.Default)
	for _, name := range d.Names {
		if e := w.info.Entity(name); e != nil {
			w.componentType(name, e.Type)
			if d.Default != nil {
				w.move(e, d.Default, true)
			}
		}
	}
}

// componentType enforces SPARK RM 3.10 on the type of a record or array component.
func (w *walker) componentType(at syntax.Node, t *entity.Type) {
	if isAnonymousAccess(t) {
		w.violate(at, rules.AccessRestriction, "a component cannot have an anonymous access type in SPARK")
	}
}

// currentInstance enforces SPARK RM 3.8(1) on a name that denotes the enclosing object.
func (w *walker) currentInstance(at syntax.Node) {
	for parent, child := range w.ancestors(at) {
		if d, ok := parent.(*syntax.ComponentDecl); ok && d.Default == child {
			w.violate(at, rules.TypeRestriction, "the default of a component cannot use the current instance of its type in SPARK")
		}
	}
}

// fixedRange enforces SPARK RM 3.5: Ada lets the base range leave out the declared bounds.
func (w *walker) fixedRange(e *entity.Entity) {
	def, ok := e.Type.Def.Node.(*syntax.RealDef)
	small := e.Type.Small()
	if !ok || def.Range == nil || small == nil {
		return
	}
	bits := e.Type.Def.Bits
	if size := e.Aspect("size"); size != nil && size.Value != nil && w.info.Value(size.Value) != nil {
		bits = min(bits, machineSize(w.info.Value(size.Value).Int(), w.info.Value(def.Range.Low).Rat()))
	}
	if bits == 0 {
		return
	}
	limit := new(big.Rat).Mul(small, new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(bits-1))))
	for _, bound := range []syntax.Expr{def.Range.Low, def.Range.High} {
		v := w.info.Value(bound)
		if v != nil && (v.Rat().Cmp(limit) >= 0 || v.Rat().Cmp(new(big.Rat).Neg(limit)) < 0) {
			w.violate(bound, rules.TypeRestriction, "this bound of %q lies outside the base range of the type", e.Name)
		}
	}
}

// machineSize returns the size of the signed machine integer that holds a type with this Size and lower bound.
func machineSize(size *big.Int, low *big.Rat) int {
	needed := size.Int64()
	if low.Sign() >= 0 {
		needed++
	}
	bits := 8
	for int64(bits) < needed && bits < 128 {
		bits *= 2
	}
	return bits
}

// typeInvariant enforces SPARK RM 7.3.2(2).
func (w *walker) typeInvariant(e *entity.Entity, a *entity.Aspect) {
	switch {
	case a.Class:
		w.violate(a.Node, rules.TypeRestriction, "Type_Invariant'Class is not in SPARK")
	case a.Part == entity.Visible && isPrivateType(e):
		w.violate(a.Node, rules.TypeRestriction, "the invariant of %q must be given on its full view in SPARK", e.Name)
	}
}
