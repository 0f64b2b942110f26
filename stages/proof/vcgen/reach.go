package vcgen

import (
	"slices"

	pb "sparkcheck/proto"
)

// reach finds the statements of a loop after which it can only be left. What they
// write is never seen at the cut, so it need not be forgotten there. It goes
// backwards, carrying whether the point after a statement may lead to the cut.
type reach struct {
	*executor
	cut      *pb.Invariant
	final    map[*pb.Stmt]bool
	labels   map[string]bool // of the loops and blocks within, for the point after each
	handlers []catcher       // innermost last
}

type catcher struct {
	exceptions []string // empty: others
	goesOn     bool
}

func (x *executor) finalStatements(loop *iteration) map[*pb.Stmt]bool {
	r := &reach{executor: x, cut: loop.invariant, final: map[*pb.Stmt]bool{}, labels: map[string]bool{}}
	r.before(loop.Stmts, true)
	return r.final
}

func (r *reach) before(list []*pb.Stmt, after bool) bool {
	for _, s := range slices.Backward(list) {
		if s.Audience != pb.Stmt_FLOW {
			after = r.through(s, after)
			r.final[s] = !after
		}
	}
	return after
}

func (r *reach) through(s *pb.Stmt, after bool) bool {
	switch k := s.Kind.(type) {
	case *pb.Stmt_Invariant:
		return after || k.Invariant == r.cut
	case *pb.Stmt_Exit:
		return r.labels[k.Exit.Label]
	case *pb.Stmt_Return:
		return false
	case *pb.Stmt_Raise:
		return r.caught(k.Raise.Exception)
	case *pb.Stmt_Call:
		return after || len(r.callee(k.Call.Callee).ExceptionalCases) > 0 && r.caught("")
	case *pb.Stmt_If:
		some := r.before(k.If.Else, after)
		for _, arm := range k.If.Arms {
			some = r.before(arm.Stmts, after) || some
		}
		return some
	case *pb.Stmt_Block:
		r.labels[k.Block.Label] = after
		return r.before(k.Block.Stmts, after)
	case *pb.Stmt_Loop:
		r.labels[k.Loop.Label] = after
		head := after && (k.Loop.While != nil || k.Loop.Variable != "") || r.before(k.Loop.Stmts, false)
		if head {
			r.before(k.Loop.Stmts, true)
		}
		return head
	case *pb.Stmt_Handle:
		return r.handle(k.Handle, after)
	}
	return after
}

func (r *reach) handle(s *pb.Handle, after bool) bool {
	outer := r.handlers
	inner := slices.Clip(outer)
	for _, h := range slices.Backward(s.Handlers) {
		inner = append(inner, catcher{h.Exceptions, r.before(h.Stmts, after)})
	}
	r.handlers = inner
	defer func() { r.handlers = outer }()
	return r.before(s.Stmts, after)
}

// caught reports whether raising an exception may lead to the cut. An empty name is any.
func (r *reach) caught(exception string) bool {
	for _, h := range slices.Backward(r.handlers) {
		switch {
		case len(h.exceptions) == 0, slices.Contains(h.exceptions, exception):
			return h.goesOn
		case exception == "" && h.goesOn:
			return true
		}
	}
	return false
}
