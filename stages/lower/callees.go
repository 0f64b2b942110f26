package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// callee is what a call invokes in the IR.
type callee struct {
	*entity.Call
	id string
	// named is the subprogram whose parameters apply; formals and result are their subtypes in the IR.
	named   *entity.Entity
	formals []*entity.Type
	result  *entity.Type
	// dispatcher is set for a dispatching call.
	dispatcher *standIn
	// before is the protected object, and after is the access value, that are passed as well.
	before, after []*pb.Call_Argument
}

// calleeOf finds the subprogram, or the stand-in, that a call invokes.
func (l *lowerer) calleeOf(call *entity.Call, n syntax.Expr) *callee {
	c := &callee{Call: call, named: call.Callee.Ultimate()}
	pointer := call.Target
	if renamed, ok := c.named.RenamedExpr.(*syntax.Deref); ok {
		pointer = renamed.Prefix
		if root := l.rootObject(pointer); root == nil || root.Kind == entity.Variable || root.Mode != syntax.In {
			l.decline(n, "call through a renaming of a variable access value")
		}
	} else if c.named.RenamedExpr != nil {
		l.decline(n, "call through this renaming")
	}
	var s *standIn
	switch {
	case call.Indirect || c.named.RenamedExpr != nil:
		v := l.initialized(l.denoted(pointer, target{}), n)
		s = l.indirectStandIn(v.t, n)
		c.named = s.model
		c.after = []*pb.Call_Argument{{Value: l.checkNotNull(rules.NullDereference, v, n), Place: syntax.PlaceOf(pointer)}}
	case call.Dispatching:
		s = l.dispatcher(c.named, n)
		if c.dispatcher = s; s.tag != nil {
			c.after = []*pb.Call_Argument{{Value: l.tag(l.controlled[n]), Place: syntax.PlaceOf(n)}}
		}
	case c.named.Kind == entity.Entry && concurrentOwner(c.named) == nil:
		l.decline(n, "task entry")
	default:
		c.id, c.formals, c.result = l.subprogramID(c.named), l.formalTypes(c.named), l.resultType(c.named)
		if concurrentOwner(c.named) != nil {
			c.before = []*pb.Call_Argument{l.targetArgument(call, n)}
		}
		return c
	}
	c.id, c.formals, c.result = s.Id, s.types(), s.result.t
	return c
}

// checkTags adds the tag check of a dispatching call to the last of its arguments.
func (l *lowerer) checkTags(c *callee, args []*pb.Call_Argument, n syntax.Node) {
	if c.dispatcher == nil || len(args) == 0 || c.named.Key == `"="` {
		return
	}
	last := args[len(args)-1]
	last.Value = checkThat(rules.TagCheck, l.sameTags(c.dispatcher, valuesOf(args)), last.Value, n)
}

func valuesOf(args []*pb.Call_Argument) []*pb.Expr {
	values := make([]*pb.Expr, len(args))
	for i, arg := range args {
		values[i] = arg.Value
	}
	return values
}
