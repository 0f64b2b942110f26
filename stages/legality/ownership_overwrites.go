package legality

import (
	"cmp"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// A call undoes the move of a global only if it cannot return without giving
// the whole object a new value. Any other write keeps some of the old value, so
// the global is also an input (SPARK RM 6.1.4).

// fate is what some statements do to the value of an object, worst first.
type fate uint8

const (
	escaped  fate = iota // control can jump away with the old value in it
	kept                 // it can still have the old value after them
	replaced             // no normal way through them leaves the old value
)

type overwriting struct {
	*checker
	object *entity.Entity
	known  map[*entity.Entity]bool // by callee
}

// overwrites reports whether every normal return from a subprogram leaves a new value in a global.
func (c *checker) overwrites(callee, object *entity.Entity) bool {
	return (&overwriting{c, object, map[*entity.Entity]bool{}}).by(callee)
}

func (o *overwriting) by(callee *entity.Entity) (always bool) {
	if always, ok := o.known[callee]; ok {
		return always
	}
	o.known[callee] = false // within its own recursion
	defer func() { o.known[callee] = always }()
	if contract := cmp.Or(o.info.Aspect(callee, "refined_global"), callee.Aspect("global")); contract != nil {
		if item := o.covering(o.globalItems(contract), o.object); item != nil && (item.mode == outputMode || item.entity == o.object) {
			return item.mode == outputMode
		}
	}
	completion := o.info.Completion(callee)
	if completion == nil || completion.Broken {
		return false
	}
	if completion.Renamed != nil {
		return o.by(completion.Renamed.Ultimate())
	}
	body, ok := completion.Node.(*syntax.SubprogramBody)
	return ok && o.sequence(body.Body) == replaced
}

func (o *overwriting) sequence(s *syntax.Sequence) fate {
	if s == nil {
		return kept
	}
	worst := o.statements(s.Stmts)
	for _, h := range s.Handlers {
		worst = min(worst, o.statements(h.Stmts))
	}
	return worst
}

func (o *overwriting) statements(stmts []syntax.Stmt) fate {
	for _, s := range stmts {
		if f := o.statement(s); f != kept {
			return f
		}
	}
	return kept
}

func (o *overwriting) statement(s syntax.Stmt) fate {
	worst := replaced
	switch s := s.(type) {
	case *syntax.RaiseStmt:
	case *syntax.AssignStmt:
		if o.entireEntity(s.Target) != o.object {
			return o.call(s.Value)
		}
	case *syntax.CallStmt:
		return o.call(s.Call)
	case *syntax.BlockStmt:
		return o.sequence(s.Body)
	case *syntax.IfStmt:
		worst = o.statements(s.Else)
		for _, arm := range s.Arms {
			worst = min(worst, o.statements(arm.Stmts))
		}
	case *syntax.CaseStmt:
		for _, arm := range s.Arms {
			worst = min(worst, o.statements(arm.Stmts))
		}
	default:
		worst = kept
		syntax.Inspect(s, func(n syntax.Node) bool {
			if is[*syntax.ReturnStmt](n) || is[*syntax.ExtendedReturn](n) || is[*syntax.GotoStmt](n) {
				worst = escaped
			}
			return !is[syntax.Expr](n)
		})
	}
	return worst
}

func (o *overwriting) call(x syntax.Expr) fate {
	call := o.info.Call(x)
	if call == nil {
		return kept
	}
	isOutput := func(actual syntax.Expr) bool {
		return actual != nil && o.entireEntity(actual) == o.object && formalOf(call, actual).Mode == syntax.Out
	}
	if slices.ContainsFunc(call.Actuals, isOutput) || !call.Indirect && o.by(call.Callee.Ultimate()) {
		return replaced
	}
	return kept
}
