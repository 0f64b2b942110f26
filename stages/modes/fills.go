package modes

import (
	"maps"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// A for loop that nothing leaves, and that writes A (K) in each iteration, has
// written the elements of its range. Users could not say so in an invariant.

// sweep gives what a loop has surely written once its parameter has taken the values of a range.
type sweep func(low, high *pb.Expr) []region

// sweepOf examines a for loop with these bounds. Known holds the values of the constants around it.
func (b *body) sweepOf(l *pb.Loop, first, last *pb.Expr, known map[string]*pb.Expr) sweep {
	s := b.newStretch(&pb.Stmt{Kind: &pb.Stmt_Loop{Loop: l}})
	var each []region
	if l.While == nil && !b.mayLeave(l.Stmts) && s.isStable(first) && s.isStable(last) {
		each = b.surelyWritten(l.Stmts, maps.Clone(known))
	}
	return func(low, high *pb.Expr) (filled []region) {
		for _, r := range each {
			swept, usable := 0, s.isStable(r.when)
			r = r.withSpans(func(one span) span {
				if offset := s.offset(one.low, l.Variable); offset != nil && alike(one.low, one.high) {
					swept++
					return span{one.dimension, plus(low, offset), plus(high, offset)}
				}
				usable = usable && s.isStable(one.low) && s.isStable(one.high)
				return one
			})
			// A parameter that is used twice gives only a diagonal.
			if r.when = ir.And(r.when, ir.Compare(pb.Expr_LE, low, high)); usable && swept <= 1 {
				filled = append(filled, r)
			}
		}
		return filled
	}
}

func plus(a, b *pb.Expr) *pb.Expr { return ir.Op(pb.Expr_ADD, ir.IntType, a, b) }

// offset returns the stable amount by which an index exceeds a loop's parameter, or nil.
func (s *stretch) offset(index *pb.Expr, parameter string) *pb.Expr {
	if index.Op == pb.Expr_VAR && index.Name == parameter {
		return ir.Int(0, ir.IntType)
	}
	if len(index.Args) == 0 || s.unit.Type(index.Type).GetKind() != pb.Type_INT {
		return nil
	}
	switch left, right := index.Args[0], index.Args[len(index.Args)-1]; {
	case index.Op == pb.Expr_CONVERT && (left.Op == pb.Expr_VAR || s.unit.Type(left.Type).GetKind() == pb.Type_INT):
		return s.offset(left, parameter)
	case index.Op == pb.Expr_ADD && s.isStable(left):
		return plusKnown(s.offset(right, parameter), left)
	case index.Op == pb.Expr_ADD && s.isStable(right):
		return plusKnown(s.offset(left, parameter), right)
	case index.Op == pb.Expr_SUB && s.isStable(right):
		return plusKnown(s.offset(left, parameter), ir.Op(pb.Expr_NEG, ir.IntType, right))
	}
	return nil
}

func plusKnown(a, b *pb.Expr) *pb.Expr {
	if a == nil {
		return nil
	}
	return plus(a, b)
}

// surelyWritten returns what statements write on every path to their end, with
// the scalar constants that they declare replaced by their values.
func (b *body) surelyWritten(stmts []*pb.Stmt, known map[string]*pb.Expr) []region {
	resolve := func(e *pb.Expr) *pb.Expr {
		return ir.Rewrite(ir.Unchecked(e), func(e *pb.Expr) *pb.Expr {
			if e.Op == pb.Expr_VAR {
				return known[e.Name]
			}
			return nil
		})
	}
	var sure []region
	for _, s := range stmts {
		if !isCode(s) {
			continue
		}
		switch k := s.Kind.(type) {
		case *pb.Stmt_Declare:
			if o := b.view.Object(k.Declare.Object); k.Declare.Value != nil && b.isScalar(o.Type) && !b.isAssigned(o.Id) {
				known[o.Id] = resolve(k.Declare.Value)
			}
		case *pb.Stmt_Block:
			if !b.mayLeave(k.Block.Stmts) {
				sure = append(sure, b.surelyWritten(k.Block.Stmts, known)...)
			}
		case *pb.Stmt_If:
			common := b.surelyWritten(k.If.Else, known)
			for _, arm := range k.If.Arms {
				written := b.surelyWritten(arm.Stmts, known)
				common = slices.DeleteFunc(common, func(r region) bool { return !slices.ContainsFunc(written, r.alike) })
			}
			sure = append(sure, common...)
		case *pb.Stmt_Loop:
			if l := k.Loop; l.Variable != "" {
				low, high := integer(b.unit, resolve(l.Range.Low)), integer(b.unit, resolve(l.Range.High))
				sure = append(sure, b.sweepOf(l, low, high, known)(low, high)...)
			}
		default:
			for _, r := range b.statementWrites(s) {
				if r.when = resolve(r.when); !r.partly {
					sure = append(sure, r.withSpans(func(one span) span { return span{one.dimension, resolve(one.low), resolve(one.high)} }))
				}
			}
		}
	}
	return sure
}

func (b *body) isScalar(typ string) bool {
	kind := b.unit.Type(typ).GetKind()
	return kind == pb.Type_INT || kind == pb.Type_MODULAR || kind == pb.Type_BOOL
}

// isAssigned reports whether anything but its declaration writes an object of the subprogram.
func (b *body) isAssigned(id string) (found bool) {
	b.inspect(b.sub.Body.Stmts, func(s *pb.Stmt) {
		found = found || s.GetDeclare() == nil && slices.ContainsFunc(b.statementWrites(s), func(r region) bool { return r.root == id })
	})
	return found
}
