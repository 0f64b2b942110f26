package lower

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/legality"
)

// objectID returns the identifier of an object or state, and adds it to the unit.
func (l *lowerer) objectID(e *entity.Entity) string {
	id := e.ID()
	if l.objects[id] != nil {
		return id
	}
	o := &pb.Object{
		Id: id, Name: e.Name, Kind: l.objectKind(e), Place: placeOfEntity(e), Own: l.own(e),
		LibraryLevel: e.LibraryLevel, Ghost: e.Ghost, Enabling: l.spark.Enabling(e), Imported: e.Imported, Aliased: e.Aliased,
		GenericFormal:            e.Part == entity.Formal,
		ConstantAfterElaboration: l.info.Has(e, "constant_after_elaboration"),
		RelaxedInitialization:    l.isRelaxed(e),
		PotentiallyInvalid:       l.isPotentiallyInvalid(e),
		Unreferenced:             l.info.Has(e, "unreferenced") || l.info.Has(e, "unused") || isJunkName(e.Key),
		Unmodified:               l.modeOf(e) != e.Mode || l.info.Has(e, "unmodified") || l.info.Has(e, "unused"),
		Synchronous:              l.isSynchronized(e),
	}
	l.objects[id] = o
	o.Scope, o.PartOf = l.scopeOf(e), l.partOf(e)
	if v := legality.VolatilityOf(l.info, e); v.Effective() {
		o.Volatility = &pb.Volatility{
			AsyncReaders: v.AsyncReaders, AsyncWriters: v.AsyncWriters, EffectiveReads: v.EffectiveReads, EffectiveWrites: v.EffectiveWrites,
		}
	}
	o.Stream = o.Volatility != nil && legality.IsStream(l.info, e)
	if e.Kind == entity.State {
		o.Implicit = implicitKinds[e.Name]
		return id
	}
	o.Type = l.declaredTypeID(e, l.objectType(e))
	l.noteOverlay(e, l.overlaySet)
	o.Initialized = e.Kind == entity.Constant || e.Kind == entity.Variable && (o.Stream || l.isSetOutside(e) || e.Init != nil || e.Broken || l.hasFullDefault(e.Type))
	if e.Kind == entity.Variable && o.Type != ir.OutsideType && l.hasBreakablePart(e.Type) {
		l.later(func() { o.Invariants = l.globalInvariants(e) })
	}
	o.GivesWriteAccess = l.givesWriteAccess(e)
	if e.Kind == entity.Constant && !o.GivesWriteAccess && (e.LibraryLevel || !l.ownsResources(e.Type) || l.isNullConstant(e)) {
		l.later(func() { l.define(e, o) })
	}
	return id
}

// declaredTypeID returns the identifier of t, the subtype in the declaration of e.
func (l *lowerer) declaredTypeID(e *entity.Entity, t *entity.Type) string {
	if t.Class() != entity.InvalidType && !e.Broken && l.spark.InSpark(e) {
		return l.typeID(t)
	}
	l.types[ir.OutsideType] = &pb.Type{Id: ir.OutsideType, Base: ir.OutsideType, Construct: "type outside SPARK"}
	return ir.OutsideType
}

func (l *lowerer) objectKind(e *entity.Entity) pb.Object_Kind {
	switch e.Kind {
	case entity.State:
		return pb.Object_STATE
	case entity.Constant:
		return pb.Object_CONSTANT
	case entity.LoopParameter:
		return pb.Object_LOOP
	case entity.Parameter:
		return [...]pb.Object_Kind{syntax.In: pb.Object_IN, syntax.InOut: pb.Object_IN_OUT, syntax.Out: pb.Object_OUT}[l.modeOf(e)]
	}
	return pb.Object_VARIABLE
}

// isJunkName reports whether GNAT takes a name to say that its object is not meant to be used.
func isJunkName(key string) bool {
	return slices.ContainsFunc([]string{"discard", "dummy", "ignore", "junk", "unused"}, func(word string) bool {
		return strings.Contains(key, word)
	})
}

// objectType returns a subtype to which the value of an object always belongs.
func (l *lowerer) objectType(e *entity.Entity) *entity.Type {
	switch c := l.info.Completion(e); {
	case e.Type == nil:
		return nil
	case e.Kind == entity.LoopParameter:
		return l.loopSubtype(e.Type)
	case e.Kind == entity.Parameter:
		return l.formalType(e)
	case e.RenamedExpr != nil:
		// The subtype in a renaming imposes nothing (RM 8.5.1(6)).
		return l.base(e.Type)
	case c != nil && c.Type != nil && l.seesFullView(e):
		return c.Type
	}
	return e.Type
}

// initialValue returns the expression that gives an object its value, if SPARK code may see it.
func (l *lowerer) initialValue(e *entity.Entity) syntax.Expr {
	switch {
	case e.RenamedExpr != nil:
		return e.RenamedExpr
	case e.Init == nil && (!l.seesFullView(e) || l.shape(e.Type).hidden):
		return nil
	}
	return l.info.Init(e)
}

// define gives a constant its definition.
func (l *lowerer) define(e *entity.Entity, o *pb.Object) {
	if o.Type == ir.OutsideType {
		return
	}
	if init := l.initialValue(e); init != nil {
		l.repeated, l.owner = true, e.Scope
		o.Definition = ir.Unchecked(l.total(func() *pb.Expr { return l.coerce(init, l.objectType(e)) }))
	}
}

// partOf returns the state that Part_Of gives e, or the instance in whose visible part it is.
func (l *lowerer) partOf(e *entity.Entity) string {
	for ; e != nil; e = e.Scope {
		if a := l.info.Aspect(e, "part_of"); a != nil && a.Value != nil {
			if whole := l.info.Entity(a.Value); whole != nil {
				return l.objectID(whole)
			}
		}
		if e.Part != entity.Visible || e.LibraryUnit || e.Scope == nil || e.Scope.Kind != entity.Package {
			break
		}
	}
	return ""
}

// contains reports whether any node in a tree passes the test.
func contains(root syntax.Node, test func(syntax.Node) bool) bool {
	found := false
	syntax.Inspect(root, func(n syntax.Node) bool {
		found = found || n != nil && test(n)
		return !found
	})
	return found
}

// isSetOutside reports whether an object gets its first value from outside the program's text.
func (l *lowerer) isSetOutside(e *entity.Entity) bool {
	return e.Imported || l.info.Aspect(e, "external_initialization") != nil
}

// isVolatileConstant reports whether something outside the program may change a constant (RM C.6(13)).
func (l *lowerer) isVolatileConstant(e *entity.Entity) bool {
	return !l.info.Has(e, "no_caching") && (legality.TypeVolatility(l.info, e.Type).AsyncWriters ||
		slices.ContainsFunc([]string{"volatile", "atomic", "volatile_full_access"}, func(name string) bool { return l.info.Has(e, name) }))
}
