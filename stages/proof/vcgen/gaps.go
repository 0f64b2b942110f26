package vcgen

import (
	"slices"
	"strconv"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/term"
)

// Gap is a place where a value was forgotten, and no annotation says what it became.
type Gap struct {
	Object string // its name; empty for the result of a function
	Callee string // the subprogram without a postcondition; empty for a loop
	Place  *pb.Place

	origin string
}

// Explains reports whether a symbol stands for a part of the forgotten value.
func (g Gap) Explains(s *term.Symbol) bool {
	rest, ok := strings.CutPrefix(s.Name, g.origin)
	return ok && (rest == "" || rest[0] == '/' || rest[0] == '\'')
}

// made is a value that fresh named.
type made struct {
	object string
	serial int
}

func (m made) origin() string { return m.object + "#" + strconv.Itoa(m.serial) }

// noteGaps records a gap for each variable that got a new value after a serial number.
func (x *executor) noteGaps(serial int, gap Gap, unless func(id string) bool) {
	for _, m := range slices.Backward(x.made) {
		if m.serial <= serial {
			return
		}
		if o := x.Unit.Object(m.object); o != nil && o.Kind != pb.Object_TEMPORARY && !unless(m.object) {
			gap.Object, gap.origin = o.Name, m.origin()
			x.Gaps = append(x.Gaps, gap)
		}
	}
}

func (x *executor) noteCallGap(c *call, serial int) {
	if len(c.sub.Ensures)+len(c.sub.RefinedEnsures) == 0 && !c.sub.Synthetic && !c.sub.Predefined {
		x.noteGaps(serial, Gap{Callee: c.sub.Name, Place: c.place}, func(string) bool { return false })
	}
}

func (x *executor) noteFunctionGap(sub *pb.Subprogram) {
	if len(sub.Ensures)+len(sub.RefinedEnsures) == 0 && !sub.Synthetic && !sub.Predefined && !x.seesDefinition(sub) {
		x.Gaps = append(x.Gaps, Gap{Callee: sub.Name, Place: sub.Place, origin: sub.Id})
	}
}

func (x *executor) noteLoopGap(it *iteration, place *pb.Place, serial int) {
	x.noteGaps(serial, Gap{Place: place}, func(id string) (mentioned bool) {
		for _, c := range it.invariant.GetConditions() {
			ir.Inspect(c.Expr, func(e *pb.Expr) bool {
				mentioned = mentioned || e.Op == pb.Expr_VAR && e.Name == id || e.Op == pb.Expr_CALL && slices.Contains(x.callee(e.Name).reads, id)
				return !mentioned
			})
		}
		return mentioned || x.local[x.slot(id)] && slices.Contains(x.declaredBy(it.before), id)
	})
}
