package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// Leaving ghost code out of the executable must change nothing that stays in it (SPARK RM 6.9).

func (u *unit) isGhost(id string) bool {
	o := u.object(id)
	for s := o.Scope; !o.Ghost && s.GetOwner() != ""; s = u.Enclosing(s) {
		if u.Subprogram(s.Owner).GetGhost() || u.Package(s.Owner).GetGhost() {
			return true
		}
	}
	return o.Ghost
}

// canOutlive reports whether one ghost entity may be in an executable that lacks another.
func canOutlive(a, b *pb.Enabling) bool {
	if a.GetChecked() && b.GetIgnored() {
		return true
	}
	return a.GetLevel() != "" && b.GetLevel() != "" && !a.Never && !b.Always && !slices.Contains(a.Implies, b.Level)
}

// checkGhostGlobals applies SPARK RM 6.9(24, 26).
func (u *unit) checkGhostGlobals(sub *pb.Subprogram) {
	if !sub.Ghost {
		return
	}
	for _, g := range u.ownGlobals(sub) {
		switch o := u.object(g.ID); {
		case g.Mode.Reads() && (o.Volatility.GetAsyncWriters() || o.Volatility.GetEffectiveReads()) && !isPlainFunction(sub):
			u.fail(rules.GhostWrong, sub.Place, `"%s" is volatile, so the ghost subprogram "%s" may not read it`, u.nameOf(g.ID), sub.Name)
		case !g.Mode.Writes() || isConstant(o):
		case !u.isGhost(g.ID):
			u.fail(rules.GhostWrong, sub.Place, `"%s" is not ghost, but the ghost subprogram "%s" writes it`, u.nameOf(g.ID), sub.Name)
		case canOutlive(o.Enabling, sub.Enabling):
			u.fail(rules.GhostWrong, sub.Place, `"%s" can be enabled without the ghost subprogram "%s", which writes it`, u.nameOf(g.ID), sub.Name)
		}
	}
}

// checkIgnoredCalls applies SPARK RM 6.9(27). Its rule for levels follows from that for the enclosing subprogram.
func (a *analysis) checkIgnoredCalls() {
	for _, site := range a.calls {
		if !site.ignored {
			continue
		}
		for _, g := range a.unit.globals(site.callee.Id, site.scope) {
			if g.Mode.Writes() && a.unit.object(g.ID).Enabling.GetChecked() {
				a.unit.fail(rules.GhostWrong, site.place, `this call of "%s" is disabled, but it writes "%s", which is enabled`, site.callee.Name, a.unit.nameOf(g.ID))
			}
		}
	}
}
