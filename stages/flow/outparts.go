package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/modes"
)

// An out parameter of which only parts are listed (SUB-28 and R27 in docs/draft.md).

// excuseUnlisted marks the leaves of an out parameter that need not be wholly written (SUB-28).
func (a *analysis) excuseUnlisted(v *variable) {
	if r := modes.ToCaller(a.unit.view, a.subject.sub, nil).About(v.Id); r != nil {
		for _, leaf := range v.leaves {
			leaf.unlisted = modes.Permits(r.Writes, leaf.selectors(v.root)) != modes.Always
		}
	}
}

func withoutUnlisted(final *access) *access {
	if !slices.ContainsFunc(final.leaves, func(leaf *part) bool { return leaf.unlisted }) {
		return final
	}
	listed := &access{part: final.part}
	for i, leaf := range final.leaves {
		if !leaf.unlisted {
			listed.add(leaf, final.nodes[i])
		}
	}
	return listed
}

// partlyWritten returns an out parameter of which a subprogram lists only parts, or nil.
func (u *unit) partlyWritten(sub *pb.Subprogram) *pb.Object {
	for _, r := range modes.Of(sub) {
		if formal := u.object(r.Root); r.IsPartlyWritten(formal) && slices.Contains(sub.Params, r.Root) {
			return formal
		}
	}
	return nil
}

// checkPartlyWritten declines what callers would take to be true of a value that is not all there.
func (u *unit) checkPartlyWritten(sub *pb.Subprogram) {
	for _, r := range modes.Of(sub) {
		if formal := u.object(r.Root); r.IsPartlyWritten(formal) && slices.Contains(sub.Params, r.Root) &&
			(u.hasPredicate(u.Type(formal.Type)) || slices.ContainsFunc(sub.Ensures, effects.IsImplied) || u.isDispatchedTo(sub)) {
			u.skip(r.Place, quoted(sub.Name), unsupported("partly written out parameter with a predicate, an invariant or dispatching"))
		}
	}
}

func (u *unit) hasPredicate(t *pb.Type) bool {
	return t != nil && t.Kind != pb.Type_ACCESS && (len(t.Predicates) > 0 || u.hasPredicate(u.Type(t.Element)) ||
		slices.ContainsFunc(t.Fields, func(f *pb.Field) bool { return u.hasPredicate(u.Type(f.Type)) }))
}

func (u *unit) isDispatchedTo(sub *pb.Subprogram) bool {
	return len(sub.Overrides) > 0 || slices.ContainsFunc(sub.Params, func(id string) bool { return u.Type(u.object(id).Type).GetTagged() })
}
