package flow

import (
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/rules"
)

// designation is a place where the Access attribute is applied to a subprogram.
type designation struct {
	subprogram *pb.Subprogram
	place      *pb.Place
	purpose    effects.Purpose
}

// evalUnknown evaluates a value that may stand for a subprogram or a dispatching equality.
func (b *builder) evalUnknown(e *pb.Expr) value {
	if strings.HasPrefix(e.Name, "=") && len(e.Args) == 2 && b.unit.Type(e.Args[0].Type).GetClassWide() {
		b.equalities = append(b.equalities, b.placeOr(e.Place))
	}
	id, purpose := effects.Designated(e)
	if id == "" {
		return whole(b.evalAll(e.Args))
	}
	b.designations = append(b.designations, designation{b.unit.Subprogram(id), b.placeOr(e.Place), purpose})
	if purpose == effects.Specialized {
		return b.callFunction(&pb.Expr{Op: pb.Expr_CALL, Name: id, Place: e.Place})
	}
	return value{}
}

// checkDesignations checks what calls through access values take for granted:
// that they use no globals (SPARK RM 4.1.4(7)) and, for functions, that they end.
// Any recursion through an access value has a function that is designated and
// that reaches such a call.
func (b *builder) checkDesignations() {
	u := b.unit
	for _, d := range b.designations {
		sub := d.subprogram
		if d.purpose == effects.Specialized {
			continue // it counts as a call
		}
		shared := func(g effects.Global) bool { return d.purpose == effects.Handler && u.view.IsSynchronized(g.ID) }
		globals := slices.DeleteFunc(u.view.Abstract(sub.Id), shared)
		switch reason := u.view.Skipped(sub.Id); {
		case reason != "":
			u.skip(d.place, "the access to "+quoted(sub.Name), reason)
		case len(globals) > 0 && d.purpose == effects.Handler:
			u.fail(rules.ConcurrentAccess, d.place, `the handler "%s" can run at any time, but its global "%s" is not synchronized`, sub.Name, u.nameOf(globals[0].ID))
		case len(globals) > 0:
			u.reject(rules.DesignatedGlobals, d.place, `"%s" uses the global "%s", so no access value may designate it`, sub.Name, u.nameOf(globals[0].ID))
		case d.purpose != effects.Handler && len(u.view.Tasking(sub.Id).GetSynchronizations()) > 0:
			// Ceilings and queues are not followed through access values.
			u.skip(d.place, "the access to "+quoted(sub.Name), unsupported("access to a subprogram that calls a protected object or suspends"))
		}
		if formal := u.partlyWritten(sub); formal != nil {
			u.fail(rules.PartMode, d.place, `"%s" writes only a part of "%s", but those who call it through an access value count on all of it`, sub.Name, formal.Name)
		}
		if isPlainFunction(sub) && u.view.CallsIndirectly(sub.Id) {
			note(u.fail(rules.Termination, d.place, `a call through this access to "%s" might not terminate`, sub.Name),
				"it makes calls through access values itself, which could be recursive")
		}
	}
}
