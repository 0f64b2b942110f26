package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// notional is the type that the controlling parameters have in a class-wide contract (RM 6.1.1(7)).
type notional struct {
	owner *entity.Entity // the subprogram on which the contract is written, or the type of a Default_Initial_Condition
	t     *entity.Type
}

func (l *lowerer) isNotionalCall(call *entity.Call) bool {
	if l.notional == nil || call == nil {
		return false
	}
	for i, p := range call.Callee.Params {
		if controls(p.Type, call.Callee) && call.Actuals[i] != nil && l.isNotional(call.Actuals[i]) {
			return true
		}
	}
	return false
}

func (l *lowerer) isNotional(n syntax.Expr) bool {
	owner := l.notional.owner
	switch n := syntax.Unparen(n).(type) {
	case *syntax.Attribute:
		return n.Name.Key == "old" && l.isNotional(n.Prefix) || n.Name.Key == "result" && controls(owner.Type, owner)
	case *syntax.Deref:
		return l.isNotional(n.Prefix)
	default:
		if call := l.info.Call(n); call != nil {
			return controls(call.Callee.Type, call.Callee) && l.isNotionalCall(call)
		}
		e := l.info.Entity(n)
		if owner.Kind == entity.TypeName {
			return l.info.Form(n) == entity.CurrentInstance
		}
		return e != nil && e.Kind == entity.Parameter && e.Scope == owner && controls(e.Type, owner)
	}
}

// isNotionalView reports whether v is a controlling parameter of a class-wide contract, seen as its declared type.
func (l *lowerer) isNotionalView(v value) bool {
	owner := l.notional.owner
	return v.whole != nil && v.whole.t.Def == l.notional.t.Def && (controls(v.t, owner) || owner.Kind == entity.TypeName && v.t.Def == owner.Type.Def)
}

func (l *lowerer) classAspects(e *entity.Entity, name string) []*entity.Aspect {
	var all []*entity.Aspect
	for _, a := range l.info.Aspects(e) {
		if a.Class && a.Name == name {
			plain := *a
			plain.Class = false
			all = append(all, &plain)
		}
	}
	return all
}

// classOwners returns the operations whose Pre'Class or Post'Class e has: itself, or the nearest that it overrides.
func (l *lowerer) classOwners(e *entity.Entity, name string) []*entity.Entity {
	if len(l.classAspects(e, name)) > 0 {
		return []*entity.Entity{e}
	}
	var owners []*entity.Entity
	for _, overridden := range l.overridden(e) {
		owners = append(owners, l.classOwners(overridden, name)...)
	}
	return owners
}

// classConditions lowers the class-wide contract of op, for the type t and the parameters of s.
// Where op inherits several preconditions it requires them all, which is safe for callers.
func (l *lowerer) classConditions(s *standIn, op *entity.Entity, t *entity.Type) *pb.Subprogram {
	defer l.restore(l.context)
	contract := &pb.Subprogram{}
	for _, name := range []string{"pre", "post"} {
		for _, owner := range l.classOwners(op, name) {
			l.notional = &notional{owner, t}
			part := l.contractOf(s, owner, owner, l.classAspects(owner, name))
			contract.Requires, contract.Ensures = append(contract.Requires, part.Requires...), append(contract.Ensures, part.Ensures...)
		}
	}
	return contract
}

// defaultToClassWide gives an operation its class-wide conditions where it has no specific ones.
func (l *lowerer) defaultToClassWide(e *entity.Entity, s *pb.Subprogram) {
	if e.Controlling == nil {
		return
	}
	self := &standIn{Subprogram: s, model: e}
	for _, p := range e.Params {
		self.params = append(self.params, l.named(p, p.Decl))
	}
	if e.Type != nil {
		self.result = l.resultOf(e, e.Decl)
	}
	for _, name := range []string{"pre", "post"} {
		if len(l.aspectsNamed(e, name)) > 0 || name == "post" && l.info.Aspect(e, "contract_cases") != nil {
			continue
		}
		for _, owner := range l.classOwners(e, name) {
			l.inheritConditions(self, owner, name)
		}
	}
}

func (l *lowerer) inheritConditions(self *standIn, owner *entity.Entity, name string) {
	defer l.restore(l.context)
	l.notional = &notional{owner, self.model.Controlling}
	if owner != self.model {
		defer l.alias(self.names(owner))()
	}
	for _, a := range l.classAspects(owner, name) {
		l.contract(self.model, self.Subprogram, a)
	}
}

// overridden returns the operations that e overrides, as far as SPARK code can see.
func (l *lowerer) overridden(e *entity.Entity) []*entity.Entity {
	var visible []*entity.Entity
	var add func(from *entity.Entity)
	add = func(from *entity.Entity) {
		for _, o := range from.Overrides {
			if o = o.Ultimate(); o.Controlling != nil && l.spark.InSpark(o) && l.visiblyDescends(e.Controlling, o.Controlling) {
				visible = append(visible, o)
			} else {
				add(o)
			}
		}
	}
	if e.Controlling != nil {
		add(e)
	}
	return visible
}

func (l *lowerer) visiblyDescends(t, ancestor *entity.Type) bool {
	for ; t != nil && !ancestor.Def.Interface; t = l.visibleParent(t.Def) {
		if t.Def == ancestor.Def {
			return true
		}
	}
	return ancestor.Def.Interface
}
