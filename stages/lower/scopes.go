package lower

import (
	"slices"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// openScope is a body or block that is being lowered, with what must happen when it is left.
type openScope struct {
	out        *[]*pb.Stmt
	finalizers []finalizer
}

// finalizer is code that is due once the statements before the index from have run.
type finalizer struct {
	from  int
	stmts []*pb.Stmt
}

// scoped lowers a declarative region whose objects end with it (RM 7.6.1).
func (l *lowerer) scoped(n syntax.Node, lower func()) {
	defer l.restore(l.context)
	s := &openScope{out: l.out}
	l.open = s
	lower()
	for _, f := range slices.Backward(s.finalizers) {
		rest := slices.Clone((*s.out)[f.from:])
		*s.out = (*s.out)[:f.from]
		l.block("", rest, n).Finally = f.stmts
	}
}

// atScopeEnd has proof run some code on every way out of the current scope.
func (l *lowerer) atScopeEnd(lower func()) {
	if l.open == nil {
		return
	}
	if stmts := l.collect(func() { l.only(pb.Stmt_PROOF, lower) }); len(stmts) > 0 {
		l.open.finalizers = append(l.open.finalizers, finalizer{len(*l.open.out), stmts})
	}
}

// atLibraryLevel reports whether the code is the elaboration of a library-level package.
func (l *lowerer) atLibraryLevel() bool { return l.code != nil && l.open == nil }
