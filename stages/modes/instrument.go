package modes

import (
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
)

type instrumenter struct {
	unit *ir.Unit
	view *effects.View
}

// Instrument returns a unit for proof, in which what indexes and guards promise
// is asserted in bodies and told to callers. It is the same unit if there is nothing to add.
func Instrument(unit *pb.Unit, slice *pb.EffectsSlice) *pb.Unit {
	isRefined := func(sub *pb.Subprogram) bool { return len(Of(sub)) > 0 || len(guardedImports(sub)) > 0 }
	if !slices.ContainsFunc(unit.Subprograms, isRefined) && !mayAlias(unit) {
		return unit
	}
	unit = proto.CloneOf(unit)
	in := &instrumenter{unit: ir.Index(unit)}
	in.view = effects.NewView(in.unit, slice)
	for _, sub := range unit.Subprograms {
		if sub.Unsupported != "" {
			continue
		}
		sub.Frames = frames(in.unit, sub)
		if sub.Body.GetStatus() == pb.Code_CHECKED {
			b := &body{in, sub, ir.Inside(sub.Id)}
			b.checkModes()
			for _, guarded := range guardedImports(sub) {
				b.checkImport(guarded)
			}
		}
	}
	for _, code := range checkedCode(unit) {
		code.Stmts = in.checkAliasing(code.Stmts)
	}
	return unit
}

func checkedCode(unit *pb.Unit) []*pb.Code {
	var list []*pb.Code
	for _, sub := range unit.Subprograms {
		list = append(list, sub.Body)
	}
	for _, pkg := range unit.Packages {
		list = append(list, pkg.Spec, pkg.Body)
	}
	return slices.DeleteFunc(list, func(code *pb.Code) bool { return code.GetStatus() != pb.Code_CHECKED })
}

// additions is the variables that one check adds to a body.
type additions struct {
	*body
	declarations []*pb.Stmt
}

func (a *additions) add(kind pb.Object_Kind, name, typ string) *pb.Expr {
	o := &pb.Object{Id: fmt.Sprintf("%s.%%mode%d", a.sub.Id, len(a.unit.Objects)), Name: name, Kind: kind, Type: typ, Scope: a.scope, Own: true}
	a.unit.Objects = append(a.unit.Objects, o)
	return ir.Named(pb.Expr_VAR, o.Id, typ)
}

// anyIndex returns an arbitrary integer. It is an input, so that a counterexample shows it.
func (a *additions) anyIndex(array string) *pb.Expr {
	return a.add(pb.Object_VARIABLE, "the index concerned in "+array, ir.IntType)
}

// flag adds a Boolean variable for the whole body.
func (a *additions) flag(initial bool) *pb.Expr {
	v, declaration := a.hold(ir.Bool(initial))
	a.declarations = append(a.declarations, declaration)
	return v
}

// hold returns a constant for the present value of a condition, and its declaration.
func (a *additions) hold(condition *pb.Expr) (*pb.Expr, *pb.Stmt) {
	v := a.add(pb.Object_TEMPORARY, "", ir.BoolType)
	return v, forProof(&pb.Stmt{Kind: &pb.Stmt_Declare{Declare: &pb.Declare{Object: v.Name, Value: condition}}})
}

// replaceBody puts the statements in a block, so that no Assert_And_Cut among them reaches the declarations.
func (a *additions) replaceBody(stmts []*pb.Stmt, finally ...*pb.Stmt) {
	block := &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Block{Block: &pb.Block{Stmts: stmts, Finally: finally}}}
	a.sub.Body.Stmts = append(a.declarations, block)
}

func forProof(s *pb.Stmt) *pb.Stmt {
	s.Implicit, s.Audience = true, pb.Stmt_PROOF
	return s
}

func assign(target, value *pb.Expr) *pb.Stmt {
	return forProof(&pb.Stmt{Kind: &pb.Stmt_Assign{Assign: &pb.Assign{Target: target, Value: value}}})
}

// check proves a condition without assuming it afterwards, since nothing stops a program that breaks it.
func check(rule string, place *pb.Place, condition *pb.Expr, detail string) []*pb.Stmt {
	if ir.IsTrue(condition) {
		return nil
	}
	return []*pb.Stmt{alwaysCheck(rule, place, condition, detail)}
}

// alwaysCheck is check, with a result even if the condition is plainly true.
func alwaysCheck(rule string, place *pb.Place, condition *pb.Expr, detail string) *pb.Stmt {
	assertion := &pb.Assert{Condition: &pb.Condition{Rule: rule, Place: place, Expr: condition, Detail: detail}}
	return forProof(&pb.Stmt{Kind: &pb.Stmt_Suppose{Suppose: &pb.Suppose{Stmts: []*pb.Stmt{
		forProof(&pb.Stmt{Place: place, Kind: &pb.Stmt_Assert{Assert: assertion}}),
	}}}})
}

// rewriteNested replaces each list of statements that a statement runs.
func rewriteNested(s *pb.Stmt, rewrite func([]*pb.Stmt) []*pb.Stmt) {
	switch k := s.Kind.(type) {
	case *pb.Stmt_If:
		for _, arm := range k.If.Arms {
			arm.Stmts = rewrite(arm.Stmts)
		}
		k.If.Else = rewrite(k.If.Else)
	case *pb.Stmt_Loop:
		k.Loop.Stmts = rewrite(k.Loop.Stmts)
	case *pb.Stmt_Block:
		k.Block.Stmts, k.Block.Finally = rewrite(k.Block.Stmts), rewrite(k.Block.Finally)
	case *pb.Stmt_Handle:
		k.Handle.Stmts = rewrite(k.Handle.Stmts)
		for _, h := range k.Handle.Handlers {
			h.Stmts = rewrite(h.Stmts)
		}
	}
}
