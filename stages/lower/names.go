package lower

import (
	"slices"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// name lowers a name that is not a call.
func (l *lowerer) name(n syntax.Expr) value {
	switch l.info.Form(n) {
	case entity.Named:
		return l.named(l.info.Entity(n), n)
	case entity.CurrentInstance:
		if l.instance != nil {
			return *l.instance
		}
		if self, ok := l.selfNamedBy(l.info.Entity(n), n); ok {
			return self
		}
	case entity.Selection:
		return l.selection(n.(*syntax.Selected))
	case entity.Indexing:
		return l.indexing(n.(*syntax.Apply))
	case entity.Slice:
		return l.slice(n.(*syntax.Apply))
	case entity.Conversion:
		return l.conversion(n.(*syntax.Apply))
	}
	if attribute, args := splitAttribute(n); attribute != nil {
		switch attribute.Name.Key {
		case "access", "unchecked_access", "unrestricted_access":
			return l.accessAttribute(attribute, l.info.Type(n))
		case "count", "caller", "identity", "callable", "terminated":
			return l.taskingAttribute(attribute, l.base(l.info.Type(n)))
		}
		return l.attribute(n, attribute, args)
	}
	if _, ok := n.(*syntax.TargetName); ok && l.assigned != nil {
		return *l.assigned
	}
	l.decline(n, "name "+syntax.Text(n))
	return value{}
}

// prefix lowers the prefix of a name.
func (l *lowerer) prefix(n syntax.Expr) value {
	v := l.denoted(n, target{relaxed: true})
	if l.info.Dereferenced(n) {
		return l.dereference(v, n)
	}
	return v
}

// named lowers a direct or expanded name of an object or literal.
func (l *lowerer) named(e *entity.Entity, n syntax.Node) value {
	if alias, ok := l.aliases[e]; ok {
		return l.declaredView(e, alias)
	}
	switch {
	case e.Kind == entity.Discriminant || e.Kind == entity.Component:
		return l.ownComponent(e, n)
	case e.Value != nil && e.Value.Kind() != constant.String && l.isScalar(e.Type):
		return l.staticValue(e.Value, e.Type)
	case e.IsObject() && l.isPotentiallyInvalid(e) && (l.isMarked(e, "relaxed_initialization") || l.anyPart(e.Type, l.isRelaxedType)):
		l.decline(n, "Potentially_Invalid together with Relaxed_Initialization")
	case e.Kind == entity.Constant && e.Imported && l.isVolatileConstant(e):
		l.decline(n, "imported constant that is volatile")
	case !e.IsObject():
		l.decline(n, "name "+e.Name)
	case e.RenamedExpr != nil && l.renamesVariable(e):
		// SPARK RM 4.4: its indexes have no variable input, so it can be evaluated again.
		defer l.restore(l.context)
		l.repeated = true
		v := l.denoted(e.RenamedExpr, target{relaxed: true})
		v.e = relocate(ir.Unchecked(v.e), n)
		if v.whole != nil {
			whole := *v.whole
			whole.e = relocate(ir.Unchecked(whole.e), n)
			v.whole = &whole
		}
		return v
	}
	v := value{e: at(ir.Named(pb.Expr_VAR, l.objectID(e), l.typeID(l.objectType(e))), n), t: l.objectType(e), relaxed: l.isRelaxed(e)}
	switch {
	case e.Kind == entity.Variable:
		v.constrained = l.unconstrained
	case e.Kind == entity.Parameter && e.Mode != syntax.In:
		v.constrained = l.unconstrained
		if l.isMutable(v.t) {
			v.constrained = ir.Op(pb.Expr_CONSTRAINED, ir.BoolType, v.e)
		}
	}
	return l.declaredView(e, v)
}

// declaredView returns v, the value of e, as a view of the specific type that e is declared with.
func (l *lowerer) declaredView(e *entity.Entity, v value) value {
	if e.Type == nil || v.t == nil || !l.isTagged(e.Type) || !l.isTagged(v.t) || v.t.Def == e.Type.Def {
		return v
	}
	whole := v.underlying()
	return value{e: l.retag(whole, e.Type), t: e.Type.Def.First, constrained: v.constrained, relaxed: v.relaxed, whole: &whole}
}

// relocate places the root of a renamed path where the new name is used.
func relocate(path *pb.Expr, n syntax.Node) *pb.Expr {
	root := ir.Root(path)
	return ir.Rewrite(path, func(e *pb.Expr) *pb.Expr {
		if e.Op == pb.Expr_VAR && e.Name == root {
			return at(ir.Copy(e), n)
		}
		return nil
	})
}

// renamesVariable reports whether a renaming is a view of part of a declared
// object. If not, as with a function's result, it is a constant of its own.
func (l *lowerer) renamesVariable(e *entity.Entity) bool { return l.rootObject(e.RenamedExpr) != nil }

// rootObject returns the object of which a name denotes a part, or nil.
func (l *lowerer) rootObject(n syntax.Expr) *entity.Entity {
	switch l.info.Form(n) {
	case entity.Named:
		if e := l.info.Entity(n); e != nil && e.IsObject() {
			return e
		}
	case entity.Selection:
		return l.rootObject(n.(*syntax.Selected).Prefix)
	case entity.Indexing, entity.Slice:
		return l.rootObject(n.(*syntax.Apply).Prefix)
	}
	switch n := n.(type) {
	case *syntax.Deref:
		return l.rootObject(n.Prefix)
	case *syntax.Apply:
		if l.info.Form(n) == entity.Conversion && l.info.Type(n).IsTagged() {
			return l.rootObject(n.Args[0].Value)
		}
	}
	return nil
}

// ownComponent lowers the name of a component inside its own type's declaration.
func (l *lowerer) ownComponent(c *entity.Entity, n syntax.Node) value {
	if e := l.fields[c]; e != nil {
		if l.instance != nil && (len(c.Variants) > 0 || l.instance.relaxed) {
			return l.component(*l.instance, c, n)
		}
		return value{e: e, t: l.closed(c.Type)}
	}
	if self, ok := l.self(c.Scope, n); ok {
		return l.component(self, c, n)
	}
	if c.Kind != entity.Discriminant {
		l.decline(n, "component named outside its type")
	}
	return value{e: ir.Named(pb.Expr_DISCRIMINANT, c.Key, l.typeID(c.Type)), t: c.Type}
}

func (l *lowerer) selection(n *syntax.Selected) value {
	return l.component(l.prefix(n.Prefix), l.info.Entity(n), n)
}

// component selects from a record, which must have that component (RM 4.1.3(15)).
func (l *lowerer) component(record value, c *entity.Entity, n syntax.Node) value {
	if l.kind(record.t) != pb.Type_RECORD || c.Kind != entity.Discriminant && !slices.Contains(l.components(record.t), c) {
		l.decline(n, "component of a type outside SPARK")
	}
	v := value{e: l.field(l.checkPresent(record.e, c, n), c), t: l.closed(c.Type), constrained: partConstrained(record)}
	if s := (slot{l.fieldID(c), c}); record.whole != nil && (len(c.Variants) == 0 || slices.Contains(l.slots(record.whole.t), s)) {
		whole := *record.whole
		whole.e = l.checkPresent(whole.e, c, n)
		v.e = l.readSlot(whole, s)
	}
	v.relaxed = record.relaxed && c.Kind != entity.Discriminant
	if v.constrained != nil && v.t != c.Type {
		v.constrained = ir.Bool(true)
	}
	return v
}

func (l *lowerer) checkPresent(record *pb.Expr, c *entity.Entity, n syntax.Node) *pb.Expr {
	return check(rules.DiscriminantCheck, record, n, func(it *pb.Expr) *pb.Expr {
		return l.present(c, func(d *entity.Entity) *pb.Expr { return l.field(it, d) })
	})
}

// partConstrained is 'Constrained for a component of an unconstrained subtype.
func partConstrained(whole value) *pb.Expr {
	if whole.constrained == nil {
		return nil
	}
	return ir.Bool(false)
}

// field selects a component, with no check.
func (l *lowerer) field(record *pb.Expr, c *entity.Entity) *pb.Expr {
	return ir.Named(pb.Expr_FIELD, l.fieldID(c), l.typeID(l.closed(c.Type)), record)
}

// freeze evaluates the indexes of a path now, so that it names the same part after a write.
func (l *lowerer) freeze(path *pb.Expr, n syntax.Node) *pb.Expr {
	if len(path.Args) == 0 {
		return path
	}
	frozen := ir.Copy(path)
	frozen.Args[0] = l.freeze(path.Args[0], n)
	if path.Op == pb.Expr_INDEX || path.Op == pb.Expr_SLICE {
		for i, index := range path.Args[1:] {
			frozen.Args[i+1] = l.hold(index, n)
		}
	}
	return frozen
}
