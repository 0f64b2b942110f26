package legality

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

func (w *walker) statement(s syntax.Stmt) {
	switch s := s.(type) {
	case *syntax.AcceptStmt, *syntax.SelectStmt, *syntax.RequeueStmt, *syntax.AbortStmt:
		w.violate(s, rules.TaskingRestriction, "accept, select, requeue and abort statements are not in SPARK")
	case *syntax.GotoStmt:
		w.gotoStatement(s)
	case *syntax.CallStmt:
		if is[*syntax.Qualified](s.Call) {
			w.violate(s, rules.OutsideSpark, "machine code is not in SPARK")
		}
		w.descend(s)
	case *syntax.AssignStmt:
		w.descend(s)
		w.assignment(s)
		if w.owner.Kind == entity.Package {
			w.earlyImpliedCalls(s)
		}
	case *syntax.ReturnStmt:
		w.descend(s)
		if f := w.info.Entity(s); f != nil && s.Value != nil {
			w.returned(f, s.Value)
		}
	case *syntax.LoopStmt:
		w.descend(s)
		w.adjacentLoopPragmas(s)
		if _, ok := w.iteratedPath(s.Iterator); ok {
			w.transfers++ // a call in the loop may replace the pointer
		}
	default:
		w.descend(s)
	}
}

// gotoStatement enforces SPARK RM 5.8. Nodes are numbered in source order.
func (w *walker) gotoStatement(s *syntax.GotoStmt) {
	if label := w.info.Entity(s); label != nil && placeOf(label).Header().ID < s.ID {
		w.violate(s, rules.OutsideSpark, "a goto can only jump forward in SPARK, and %q is behind this one", label.Name)
	}
}

// handler enforces SPARK RM 11.2(1).
func (w *walker) handler(h *syntax.Handler) {
	if h.Parameter != nil {
		w.violate(h.Parameter, rules.OutsideSpark, "an exception handler cannot have a choice parameter in SPARK")
	}
	w.descend(h)
}

// iterator enforces SPARK RM 5.5.1 and 7.1.3(4).
func (w *walker) iterator(it *syntax.Iterator) {
	w.descend(it)
	kind := w.info.Iteration(it)
	if kind == entity.OverIterator || kind == entity.OverContainer {
		w.violate(it, rules.OutsideSpark, "a container needs the aspect Iterable to be iterated over in SPARK")
	}
	if e := w.info.Entity(it); e != nil && kind == entity.OverRange && TypeVolatility(w.info, e.Type).Effective() {
		w.violate(it, rules.VolatileUse, "loop parameter %q cannot have a volatile type in SPARK", e.Name)
	}
}
