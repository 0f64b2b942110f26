package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// Some pragmas change what a declaration with no initial value does.

// declineAlteredDefault declines such an object if that is more or less than Ada's default initialization.
func (l *lowerer) declineAlteredDefault(e *entity.Entity, n syntax.Node) {
	if a := l.info.Aspect(e, "suppress_initialization"); a != nil {
		l.declineSuppressed(a, e.Type, n)
	} else if l.overlaid(e) != nil && slices.ContainsFunc(l.text, fillsScalars) {
		l.decline(n, "overlay without Import under Initialize_Scalars or Normalize_Scalars")
	}
}

func (l *lowerer) declineSuppressed(a *entity.Aspect, t *entity.Type, n syntax.Node) {
	if l.info.Holds(a) && (l.hasSomeDefault(t) || l.hasDiscriminatedPart(t) || l.anyPart(t, l.isTagged)) {
		l.decline(n, "Suppress_Initialization of what has a default value, a discriminant or a tag")
	}
}

// fillsScalars reports whether a configuration pragma, or one before a compilation unit, gives every scalar a value (RM H.1).
func fillsScalars(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Pragma:
		return n.Name.Key == "initialize_scalars" || n.Name.Key == "normalize_scalars"
	case *syntax.CompilationUnit:
		return slices.ContainsFunc(n.Context, func(d syntax.Decl) bool { return fillsScalars(d) })
	}
	return false
}
