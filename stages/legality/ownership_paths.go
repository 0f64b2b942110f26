package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

type stepKind uint8

const (
	componentStep stepKind = iota
	elementStep            // any component of an array: indexes are not told apart
	derefStep
)

type step struct {
	kind      stepKind
	component *entity.Entity
}

// path is the "known extracted path" of a name (SPARK RM 3.10).
type path struct {
	root  *entity.Entity
	steps []step
	since syntax.Node // where it was moved or lent, for messages
}

func (p path) extend(s step) path {
	p.steps = append(slices.Clip(p.steps), s)
	return p
}

// isPrefixOf includes equality.
func (p path) isPrefixOf(q path) bool {
	return p.root == q.root && len(p.steps) <= len(q.steps) && slices.Equal(p.steps, q.steps[:len(p.steps)])
}

func (p path) overlaps(q path) bool { return p.isPrefixOf(q) || q.isPrefixOf(p) }

// isLostWith reports whether moving q takes away some of the storage that p names.
func (p path) isLostWith(q path) bool {
	return q.isPrefixOf(p) || p.isPrefixOf(q) && !hasStep(q.steps[len(p.steps):], derefStep)
}

func hasStep(steps []step, kind stepKind) bool {
	return slices.ContainsFunc(steps, func(s step) bool { return s.kind == kind })
}

// pathOf returns the path of a name that is rooted at an object. Past a call to a traversal function, nothing is known.
func (c *checker) pathOf(x syntax.Expr) (p path, ok bool) {
	p.root, p.since = rootObject(c.info, x), x
	for name := range prefixes(c.info, x) {
		switch e := c.info.Entity(name); c.info.Form(name) {
		case entity.Called:
			p.steps = nil
		case entity.Selection:
			p.steps = append(p.steps, step{componentStep, e})
		case entity.Indexing:
			p.steps = append(p.steps, step{kind: elementStep})
		case entity.Named:
			if e != p.root && e.RenamedExpr == nil {
				p.steps = append(p.steps, step{kind: elementStep}) // the parameter of a loop over an array
			}
		}
		if _, ok := c.dereferences(name); ok {
			p.steps = append(p.steps, step{kind: derefStep})
		}
	}
	slices.Reverse(p.steps)
	return c.underOverlays(p), p.root != nil
}

// underOverlays returns the path of the storage that holds p, which may be that of another object.
func (c *checker) underOverlays(p path) path {
	name := c.overlaidName(p.root)
	if name == nil || c.overlaysItself(p.root) {
		return p
	}
	under, _ := c.pathOf(name)
	under.since = p.since
	return under
}

// ownedBy returns the paths of what the pointers in an object designate.
func (c *checker) ownedBy(p path, t *entity.Type) []path {
	switch {
	case !c.isOwning(t):
		return nil
	case t.Class() == entity.Array && c.typeAnnotation(t, ownershipAnnotation) == nil:
		return c.ownedBy(p.extend(step{kind: elementStep}), t.Component())
	}
	var all []path
	if t.Class() == entity.Access || c.typeAnnotation(t, ownershipAnnotation) != nil {
		all = append(all, p.extend(step{kind: derefStep}))
	}
	for _, component := range c.visibleComponents(t) {
		all = append(all, c.ownedBy(p.extend(step{componentStep, component}), component.Type)...)
	}
	return all
}

// marks is the paths that may be moved at a point. It is never changed in place.
type marks struct {
	moved     []path
	reachable bool
}

func (m marks) has(p path) bool {
	return slices.ContainsFunc(m.moved, func(q path) bool { return q.isPrefixOf(p) })
}

func (m marks) with(paths ...path) marks {
	for _, p := range paths {
		if !m.has(p) {
			m.moved = append(slices.Clip(m.moved), p)
		}
	}
	return m
}

func (m marks) without(drop func(path) bool) marks {
	m.moved = slices.DeleteFunc(slices.Clone(m.moved), drop)
	return m
}

func (m marks) join(other marks) marks {
	switch {
	case !other.reachable:
		return m
	case !m.reachable:
		return other
	}
	return m.with(other.moved...)
}
