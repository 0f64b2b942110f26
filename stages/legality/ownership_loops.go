package legality

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// A loop over an array or container evaluates its name once (RM 5.5.2), whereas
// proof follows the name in each iteration. So the pointers in it must stay.

// iteratedPath returns the path of what a loop goes through, if that is behind a pointer.
func (c *checker) iteratedPath(it *syntax.Iterator) (path, bool) {
	if it == nil || c.info.Iteration(it) == entity.OverRange {
		return path{}, false
	}
	p, ok := c.pathOf(it.Domain[0])
	if c.info.Dereferenced(it.Domain[0]) {
		p = p.extend(step{kind: derefStep})
	}
	return p, ok && hasStep(p.steps, derefStep)
}

// designatedBy returns the path that can be written through the value of x, whose own path is p.
func (c *checker) designatedBy(x syntax.Expr, p path) path {
	for name := range prefixes(c.info, x) {
		if is[*syntax.Attribute](name) || c.info.Form(name) == entity.Called {
			return p
		}
	}
	if !c.info.Type(x).IsAccess() {
		return p
	}
	return p.extend(step{kind: derefStep})
}

func (b *borrowChecker) checkNotIterated(at syntax.Node, p path) { b.report(b.iteratedError(at, p)) }

// iteratedError returns the error of changing p if a loop goes through what hangs on a pointer there, or nil.
func (b *borrowChecker) iteratedError(at syntax.Node, p path) *pb.Finding {
	for _, array := range b.iterated {
		if p.isPrefixOf(array) && hasStep(array.steps[len(p.steps):], derefStep) {
			return ownershipError(at, array.since, "the loop is here", "%q cannot be replaced while a loop goes through what it designates", p.root.Name)
		}
	}
	return nil
}
