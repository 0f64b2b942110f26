package ir

import (
	"strconv"
	"strings"

	pb "sparkcheck/proto"
)

var infix = map[pb.Expr_Op]string{
	pb.Expr_AND: "and", pb.Expr_OR: "or", pb.Expr_XOR: "xor", pb.Expr_AND_THEN: "and then", pb.Expr_OR_ELSE: "or else",
	pb.Expr_EQ: "=", pb.Expr_LT: "<", pb.Expr_LE: "<=", pb.Expr_GT: ">", pb.Expr_GE: ">=",
	pb.Expr_ADD: "+", pb.Expr_SUB: "-", pb.Expr_MUL: "*", pb.Expr_DIV: "/", pb.Expr_MOD: "mod", pb.Expr_REM: "rem", pb.Expr_POW: "**",
}

// Text returns an expression on one line. Objects have their short names.
func Text(e *pb.Expr) string {
	if e == nil {
		return ""
	}
	if op, ok := infix[e.Op]; ok {
		return "(" + Text(e.Args[0]) + " " + op + " " + Text(e.Args[1]) + ")"
	}
	args, tag := "("+join(e.Args, Text)+")", e.Name
	switch e.Op {
	case pb.Expr_LITERAL, pb.Expr_BOUND:
		return e.Name
	case pb.Expr_VAR:
		return shortName(e.Name)
	case pb.Expr_IT:
		return "it"
	case pb.Expr_FIELD:
		return Text(e.Args[0]) + "." + e.Name
	case pb.Expr_INDEX:
		return Text(e.Args[0]) + "[" + join(e.Args[1:], Text) + "]"
	case pb.Expr_CALL:
		return e.Name + args
	case pb.Expr_CONVERT, pb.Expr_UNDEFINED:
		tag = e.Type + flags(e.Absent, "absent")
	case pb.Expr_ARRAY:
		tag = strings.Join(e.Binding.GetNames(), ", ")
	case pb.Expr_STRING:
		tag = strconv.Quote(e.Name)
	case pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_LENGTH:
		tag = strings.TrimSpace(flags(e.Dimension > 0, e.Dimension))
	}
	if tag != "" {
		tag = "<" + tag + ">"
	}
	if len(e.Args) == 0 {
		args = ""
	}
	return lower(e.Op) + tag + args
}

// shortName returns the last name in the identifier of an object.
func shortName(id string) string { return id[strings.LastIndexAny(id, ".'")+1:] }

func choiceText(exceptions []string) string {
	if len(exceptions) == 0 {
		return "others"
	}
	return strings.Join(exceptions, " | ")
}

func (p *printer) nest(heading string, stmts []*pb.Stmt) {
	if len(stmts) > 0 {
		p.line("%s", heading)
		p.stmts(stmts)
	}
}

func (p *printer) stmts(stmts []*pb.Stmt) {
	p.indented(func() {
		for _, s := range stmts {
			if s.Audience == pb.Stmt_ALL {
				p.stmt(s)
				continue
			}
			p.line("for %s only", lower(s.Audience))
			p.indented(func() { p.stmt(s) })
		}
	})
}

func (p *printer) stmt(s *pb.Stmt) {
	switch k := s.Kind.(type) {
	case *pb.Stmt_Declare:
		p.line("declare %s%s", shortName(k.Declare.Object), flags(k.Declare.Value != nil, ":= "+Text(k.Declare.Value)))
	case *pb.Stmt_Assign:
		p.line("%s := %s", Text(k.Assign.Target), Text(k.Assign.Value))
	case *pb.Stmt_Call:
		p.line("call %s(%s)%s", k.Call.Callee, join(k.Call.Args, argumentText), flags(k.Call.Result != "", "into "+shortName(k.Call.Result)))
	case *pb.Stmt_If:
		for i, arm := range k.If.Arms {
			p.line("%s %s", strings.TrimSpace(flags(i == 0, "if", i > 0, "elsif")), Text(arm.Condition))
			p.stmts(arm.Stmts)
		}
		p.nest("else", k.If.Else)
	case *pb.Stmt_Loop:
		loop := k.Loop
		p.line("loop %s%s", loop.Label, flags(loop.While != nil, "while "+Text(loop.While), loop.Filter != nil, "when "+Text(loop.Filter),
			loop.Range != nil, "for "+shortName(loop.Variable)+" in "+rangeText(loop.Range), loop.Reverse, "reverse"))
		p.indented(func() { p.nest("entry", loop.Entry) })
		p.stmts(loop.Stmts)
	case *pb.Stmt_Invariant:
		p.conditions("invariant", k.Invariant.Conditions...)
		for _, progress := range k.Invariant.Progress {
			p.variants(progress.Variants)
		}
	case *pb.Stmt_Block:
		p.nest(strings.TrimSpace("block "+shortName(k.Block.Label)), k.Block.Stmts)
		p.nest("finally", k.Block.Finally)
	case *pb.Stmt_Handle:
		p.nest("handle", k.Handle.Stmts)
		for _, h := range k.Handle.Handlers {
			p.line("when %s", choiceText(h.Exceptions))
			p.stmts(h.Stmts)
		}
	case *pb.Stmt_Suppose:
		p.nest("suppose", k.Suppose.Stmts)
	case *pb.Stmt_Assert:
		p.conditions("assert"+flags(k.Assert.Cut, "and cut"), k.Assert.Condition)
	default:
		p.line("%s", strings.TrimSpace(simpleText(s)))
	}
}

func simpleText(s *pb.Stmt) string {
	switch k := s.Kind.(type) {
	case *pb.Stmt_Exit:
		return "exit " + shortName(k.Exit.Label)
	case *pb.Stmt_Return:
		return "return " + Text(k.Return.Value)
	case *pb.Stmt_Raise:
		return "raise " + k.Raise.Exception
	case *pb.Stmt_Assume:
		return "assume " + Text(k.Assume.Condition)
	case *pb.Stmt_Evaluate:
		return "evaluate " + Text(k.Evaluate.Expr)
	case *pb.Stmt_Havoc:
		return "havoc " + shortName(k.Havoc.Object)
	case *pb.Stmt_Elaborate:
		return "elaborate " + k.Elaborate.Package + flags(k.Elaborate.Body, "body")
	}
	return "unsupported (" + s.GetUnsupported().GetConstruct() + ")"
}

func argumentText(a *pb.Call_Argument) string {
	return Text(a.Value) + flags(a.CopyBack != nil, "-> "+Text(a.Path)+" := "+Text(a.CopyBack), a.Constrained != nil, "constrained "+Text(a.Constrained))
}
