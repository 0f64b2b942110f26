package flow

import (
	"slices"
	"sparkcheck/stages/modes"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// overlap says whether two paths can denote the same storage.
type overlap uint8

const (
	never overlap = iota
	possibly
	certainly
)

func (o overlap) verb() string {
	if o == certainly {
		return "overlap"
	}
	return "might overlap"
}

// checkAliasing applies SPARK RM 6.4.2 to each call statement.
func (a *analysis) checkAliasing() {
	for _, site := range a.calls {
		compared := false
		passed := a.unit.passes(func() { compared = a.checkParameters(site) })
		if a.unit.passes(func() { a.checkParametersAndGlobals(site); a.checkResult(site) }) && passed && compared {
			a.unit.pass(rules.Aliasing, site.place, `the actuals of "%s" do not overlap`, site.callee.Name)
		}
	}
}

// checkResult checks the target of a call to a function with side effects (SPARK RM 6.4.2(5)).
func (a *analysis) checkResult(site callSite) {
	root := ir.Root(site.result)
	if root == "" {
		return
	}
	selects := func(id string) bool {
		return slices.ContainsFunc(site.resultReads, func(read access) bool { return read.part.owner.Id == id })
	}
	for i, arg := range site.args {
		path, formal := arg.Path, a.unit.object(site.callee.Params[i])
		if isWritable(formal) && (selects(ir.Root(path)) || ir.Root(path) == root && a.unit.overlap(site.result, path) != never) {
			a.unit.fail(rules.Aliasing, site.place, `the target of "%s" uses the actual for "%s", which the call writes`, site.callee.Name, formal.Name)
		}
	}
	for _, g := range a.unit.globals(site.callee.Id, site.scope) {
		if (g.ID == root || selects(g.ID)) && g.Mode.Writes() {
			a.unit.fail(rules.Aliasing, site.place, `the target of "%s" uses "%s", which the call writes`, site.callee.Name, a.unit.nameOf(g.ID))
		}
	}
}

// passed is storage that a callee may reach through a formal.
type passed struct {
	formal *pb.Object
	path   *pb.Expr
}

// passedBy returns what a call passes in a way that can alias.
func (u *unit) passedBy(site callSite) (all []passed) {
	for i, arg := range site.args {
		formal := u.object(site.callee.Params[i])
		for _, path := range append([]*pb.Expr{arg.Path}, arg.Shares...) {
			if root := ir.Root(path); root != "" && modes.CanAlias(u.Unit, formal) && (!u.object(root).Synchronous || u.isCurrentInstance(root)) {
				all = append(all, passed{formal, path})
			}
		}
	}
	return all
}

// isCurrentInstance reports whether an object is a protected object as its own operations see it, with no lock between them.
func (u *unit) isCurrentInstance(id string) bool {
	owner := u.Subprogram(u.object(id).Scope.GetOwner())
	return owner.GetConcurrentType() != "" && owner.Params[0] == id
}

// checkParameters reports whether any two actuals had to be told apart.
func (a *analysis) checkParameters(site callSite) (compared bool) {
	byRoot := map[string][]passed{}
	for _, p := range a.unit.passedBy(site) {
		root := ir.Root(p.path)
		for _, other := range byRoot[root] {
			if other.formal == p.formal || !isWritable(p.formal) && !isWritable(other.formal) {
				continue
			}
			compared = true
			if o := a.unit.overlap(other.path, p.path); o != never {
				f := a.unit.fail(rules.Aliasing, site.place, `the actuals for "%s" and "%s" `+o.verb(), other.formal.Name, p.formal.Name)
				f.Provisional = o == possibly && !slices.ContainsFunc(site.args, func(arg *pb.Call_Argument) bool { return len(arg.Shares) > 0 })
			}
		}
		byRoot[root] = append(byRoot[root], p)
	}
	return compared
}

func (a *analysis) checkParametersAndGlobals(site callSite) {
	if len(site.args) == 0 {
		return
	}
	globals := a.unit.globals(site.callee.Id, site.scope)
	for _, p := range a.unit.passedBy(site) {
		root := ir.Root(p.path)
		j := slices.IndexFunc(globals, func(g effects.Global) bool { return g.ID == root })
		if j >= 0 && (isWritable(p.formal) || globals[j].Mode.Writes()) {
			a.unit.fail(rules.Aliasing, site.place, `the actual for "%s" overlaps "%s", a global of the callee`, p.formal.Name, a.unit.nameOf(root))
		}
	}
}

// steps returns the selections of a path, from its root. A slice stays only if
// nothing follows it, since an index or slice within it says more.
func steps(path *pb.Expr) []*pb.Expr {
	var list []*pb.Expr
	for e := unchecked(path); e.Op != pb.Expr_VAR; e = unchecked(e.Args[0]) {
		if e.Op != pb.Expr_SLICE || len(list) == 0 {
			list = append(list, e)
		}
	}
	slices.Reverse(list)
	return list
}

// overlap compares two paths with one root.
func (u *unit) overlap(a, b *pb.Expr) overlap {
	result, x, y := certainly, steps(a), steps(b)
	for i := range min(len(x), len(y)) {
		result = min(result, u.overlapStep(x[i], y[i]))
	}
	return result
}

func (u *unit) overlapStep(a, b *pb.Expr) overlap {
	switch {
	case a.Op == pb.Expr_FIELD && a.Name != b.Name:
		return never
	case modes.ElementsOverlap(u.Unit):
		return certainly
	case a.Op == pb.Expr_SLICE || b.Op == pb.Expr_SLICE:
		return u.overlapRange(a.Args[1], a.Args[len(a.Args)-1], b.Args[1], b.Args[len(b.Args)-1])
	}
	result := certainly
	for i := 1; i < len(a.Args); i++ {
		result = min(result, u.overlapRange(a.Args[i], a.Args[i], b.Args[i], b.Args[i]))
	}
	return result
}

func (u *unit) overlapRange(low, high, otherLow, otherHigh *pb.Expr) overlap {
	switch {
	case u.less(high, low) || u.less(otherHigh, otherLow) || u.less(high, otherLow) || u.less(otherHigh, low):
		return never
	case u.isLiteral(low) && u.isLiteral(high) && u.isLiteral(otherLow) && u.isLiteral(otherHigh),
		low == high && otherLow == otherHigh && u.alike(low, otherLow):
		return certainly
	}
	return possibly
}
