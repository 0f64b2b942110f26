package flow

import (
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// designation is a place where the Access attribute is applied to a subprogram.
type designation struct {
	subprogram *pb.Subprogram
	place      *pb.Place
}

func (b *builder) noteDesignation(e *pb.Expr) {
	if len(e.Names) == 1 && b.unit.Subprogram(e.Names[0]) != nil {
		b.designations = append(b.designations, designation{b.unit.Subprogram(e.Names[0]), b.placeOr(e.Place)})
	}
}

// checkDesignations checks what calls through access values take for granted:
// that they use no globals (SPARK RM 4.1.4(7)) and, for functions, that they end.
// Any recursion through an access value has a function that is designated and
// that reaches such a call.
func (b *builder) checkDesignations() {
	u := b.unit
	for _, d := range b.designations {
		sub := d.subprogram
		if reason := u.view.Skipped(sub.Id); reason != "" {
			u.skip(d.place, "the access to "+quoted(sub.Name), reason)
		} else if globals := u.view.Abstract(sub.Id); len(globals) > 0 {
			u.reject(rules.DesignatedGlobals, d.place, `"%s" uses the global "%s", so no access value may designate it`, sub.Name, u.nameOf(globals[0].ID))
		}
		if isPlainFunction(sub) && u.view.CallsIndirectly(sub.Id) {
			note(u.fail(rules.Termination, d.place, `a call through this access to "%s" might not terminate`, sub.Name),
				"it makes calls through access values itself, which could be recursive")
		}
	}
}
