package vcgen

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// Flow analysis takes an output with relaxed initialization to have no value on
// entry (SPARK RM 6.10). Proof must see to it that none is read, or a Depends could be false.

func (x *executor) hasDepends() bool {
	own := x.Unit.Subprogram(x.owner)
	return own.GetDepends() != nil || own.GetRefinedDepends() != nil
}

// checkDiscriminantsSet checks that the discriminants within an element have been written.
func (x *executor) checkDiscriminantsSet(v value) {
	r, ok := v.(*record)
	if !ok {
		return
	}
	for i, f := range r.typ.Fields {
		if s, ok := r.fields[i].(*scalar); ok && f.Discriminant && s.init != nil && !s.init.IsTrue() {
			x.checkAtRunTime(rules.InitializationCheck, x.place, s.init)
		}
		x.checkDiscriminantsSet(r.fields[i])
	}
}

// isRelaxed reports whether an object, or any part of it, has relaxed initialization.
func (x *executor) isRelaxed(id string) bool {
	var inType func(id string) bool
	inType = func(id string) bool {
		t := x.Unit.Type(id)
		return t.GetRelaxedInitialization() || t.GetKind() == pb.Type_ARRAY && inType(t.Element) ||
			slices.ContainsFunc(t.GetFields(), func(f *pb.Field) bool { return inType(f.Type) })
	}
	o := x.View.Object(id)
	return o.RelaxedInitialization || inType(o.Type)
}
