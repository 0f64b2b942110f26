package modes

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
)

// body finds what the statements of one subprogram read and write. Like flow
// analysis, it leaves out assertions and what lowering adds for proof.
type body struct {
	*instrumenter
	sub   *pb.Subprogram
	scope *pb.Scope
}

// test gives the condition that a read is harmless.
type test func(region) *pb.Expr

// allReads returns the condition that each read that an expression gets to passes a test.
func (b *body) allReads(e *pb.Expr, passes test) *pb.Expr {
	if e == nil {
		return ir.Bool(true)
	}
	return b.reads(ir.Unchecked(e), passes)
}

func (b *body) readsOfAll(list []*pb.Expr, passes test) *pb.Expr {
	all := make([]*pb.Expr, len(list))
	for i, e := range list {
		all[i] = b.reads(e, passes)
	}
	return ir.And(all...)
}

func (b *body) reads(e *pb.Expr, passes test) *pb.Expr {
	if ir.Root(e) != "" {
		return ir.And(b.indexReads(e, passes), passes(regionOf(b.unit, e)))
	}
	switch e.Op {
	case pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_LENGTH, pb.Expr_CONSTRAINED:
		return b.shapeReads(e.Args[0], passes)
	case pb.Expr_AND_THEN:
		return ir.And(b.reads(e.Args[0], passes), implies(e.Args[0], b.reads(e.Args[1], passes)))
	case pb.Expr_OR_ELSE:
		return ir.And(b.reads(e.Args[0], passes), implies(ir.Not(e.Args[0]), b.reads(e.Args[1], passes)))
	case pb.Expr_IF:
		return b.choiceReads(e.Args, passes)
	case pb.Expr_LET:
		within := b.reads(e.Args[1], passes)
		if within.Op != pb.Expr_LITERAL {
			within = ir.Named(pb.Expr_LET, e.Name, ir.BoolType, e.Args[0], within)
		}
		return ir.And(b.reads(e.Args[0], passes), within)
	case pb.Expr_FOR_ALL, pb.Expr_FOR_SOME:
		return ir.And(b.readsOfAll(e.Args[:2], passes), forAll(e.Name, e.Binding.GetTypes()[0], e.Args[0], e.Args[1], b.reads(e.Args[2], passes)))
	case pb.Expr_ARRAY:
		last := len(e.Args) - 1
		within := b.reads(e.Args[last], passes)
		for dimension, name := range slices.Backward(e.Binding.GetNames()) {
			within = forAll(name, e.Binding.GetTypes()[dimension], e.Args[2*dimension], e.Args[2*dimension+1], within)
		}
		return ir.And(b.readsOfAll(e.Args[:last], passes), within)
	case pb.Expr_CALL:
		args := make([]*pb.Call_Argument, len(e.Args))
		for i, arg := range e.Args {
			args[i] = &pb.Call_Argument{Value: arg}
		}
		return b.newCall(e.Name, args).reads(passes, nil)
	case pb.Expr_UNKNOWN:
		if id, purpose := effects.Designated(e); purpose == effects.Specialized {
			return b.newCall(id, nil).reads(passes, nil)
		}
	}
	return b.readsOfAll(e.Args, passes)
}

func (b *body) choiceReads(args []*pb.Expr, passes test) *pb.Expr {
	if len(args) == 1 {
		return b.reads(args[0], passes)
	}
	return ir.And(b.reads(args[0], passes), implies(args[0], b.reads(args[1], passes)), implies(ir.Not(args[0]), b.choiceReads(args[2:], passes)))
}

func (b *body) indexReads(path *pb.Expr, passes test) *pb.Expr {
	var all []*pb.Expr
	for _, e := range selections(path) {
		all = append(all, b.readsOfAll(e.Args[1:], passes))
	}
	return ir.And(all...)
}

func (b *body) shapeReads(e *pb.Expr, passes test) *pb.Expr {
	switch {
	case e.Op == pb.Expr_SLIDE, e.Op == pb.Expr_CONVERT:
		return ir.And(b.shapeReads(e.Args[0], passes), b.readsOfAll(e.Args[1:], passes))
	case ir.Root(e) == "":
		return b.reads(e, passes)
	}
	r := regionOf(b.unit, e)
	r.shape = true
	return ir.And(b.indexReads(e, passes), passes(r))
}

// statementReads is allReads for a statement, without those nested in it.
func (b *body) statementReads(s *pb.Stmt, passes test) *pb.Expr {
	switch k := s.Kind.(type) {
	case *pb.Stmt_Declare:
		return b.allReads(k.Declare.Value, passes)
	case *pb.Stmt_Assign:
		target := ir.Unchecked(k.Assign.Target)
		if ir.Root(target) == "" {
			return ir.And(b.allReads(k.Assign.Value, passes), b.reads(target, passes))
		}
		return ir.And(b.allReads(k.Assign.Value, passes), b.indexReads(target, passes))
	case *pb.Stmt_Call:
		return b.newCall(k.Call.Callee, k.Call.Args).reads(passes, nil)
	case *pb.Stmt_If:
		var args []*pb.Expr
		for _, arm := range k.If.Arms {
			args = append(args, ir.Unchecked(arm.Condition), ir.Bool(true))
		}
		return b.choiceReads(append(args, ir.Bool(true)), passes)
	case *pb.Stmt_Loop:
		return ir.And(b.allReads(k.Loop.While, passes), b.allReads(k.Loop.Range.GetLow(), passes), b.allReads(k.Loop.Range.GetHigh(), passes))
	case *pb.Stmt_Return:
		return b.allReads(k.Return.Value, passes)
	case *pb.Stmt_Evaluate:
		if !s.Implicit {
			return b.allReads(k.Evaluate.Expr, passes)
		}
	}
	return ir.Bool(true)
}

// statementWrites returns what a statement writes, without those nested in it.
func (b *body) statementWrites(s *pb.Stmt) []region {
	switch k := s.Kind.(type) {
	case *pb.Stmt_Declare:
		writes := []region{entire(k.Declare.Object)}
		if ir.Root(k.Declare.Borrows) != "" {
			writes = append(writes, partly(regionOf(b.unit, ir.Unchecked(k.Declare.Borrows))))
		}
		return writes
	case *pb.Stmt_Assign:
		if ir.Root(k.Assign.Target) != "" {
			return []region{regionOf(b.unit, ir.Unchecked(k.Assign.Target))}
		}
	case *pb.Stmt_Call:
		return b.newCall(k.Call.Callee, k.Call.Args).writes()
	case *pb.Stmt_Havoc:
		return []region{entire(k.Havoc.Object)}
	}
	return nil
}

func partly(r region) region {
	r.partly = true
	return r
}

// isCode reports whether a statement stands for something that is executed.
func isCode(s *pb.Stmt) bool { return s.Audience != pb.Stmt_PROOF && s.GetSuppose() == nil }

// inspect visits statements at any depth, those of nested packages too.
func (b *body) inspect(stmts []*pb.Stmt, visit func(*pb.Stmt)) {
	ir.InspectStmts(stmts, func(s *pb.Stmt) bool {
		if isCode(s) {
			visit(s)
			b.inspect(b.elaborated(s), visit)
		}
		return isCode(s)
	})
}

// elaborated returns the statements of the package, if any, that a statement elaborates.
func (b *body) elaborated(s *pb.Stmt) []*pb.Stmt {
	e := s.GetElaborate()
	pkg := b.unit.Package(e.GetPackage())
	if e.GetBody() {
		return pkg.GetBody().GetStmts()
	}
	return pkg.GetSpec().GetStmts()
}
