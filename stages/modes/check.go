package modes

import (
	"fmt"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// modeCheck adds to a body the assertions that it keeps to the indexes and
// guards of its contracts (SUB-24 to SUB-27, R26).
type modeCheck struct {
	*additions
	witnesses []*witness
	place     *pb.Place
}

func (b *body) checkModes() {
	c := &modeCheck{additions: &additions{body: b}, place: b.sub.Place}
	for _, r := range Of(b.sub) {
		for _, id := range b.view.Expand(r.Root, b.scope) {
			value := old(ir.Named(pb.Expr_VAR, id, b.view.Object(id).Type))
			c.addWitnesses(witness{Refinement: r, root: id, exists: ir.Bool(true)}, value)
		}
	}
	switch {
	case len(c.witnesses) > maxWitnesses:
		c.replaceBody([]*pb.Stmt{{Place: c.place, Kind: &pb.Stmt_Unsupported{Unsupported: &pb.Unsupported{
			Construct: fmt.Sprintf("indexes or guards on more than %d components", maxWitnesses),
		}}}})
	case len(c.witnesses) > 0:
		c.replaceBody(append(c.stmts(b.sub.Body.Stmts), c.outputsWritten()...))
	}
}

func (c *modeCheck) stmts(list []*pb.Stmt) []*pb.Stmt {
	var result []*pb.Stmt
	for _, s := range list {
		if s.Place != nil {
			c.place = s.Place
		}
		if isCode(s) {
			result = append(result, c.stmt(s)...)
		} else {
			result = append(result, s)
		}
	}
	return result
}

func (c *modeCheck) stmt(s *pb.Stmt) []*pb.Stmt {
	if s.GetElaborate() != nil || s.Audience == pb.Stmt_FLOW && len(ir.Nested(s)) > 0 {
		return append(c.checkUnfollowed(s), s)
	}
	writes := c.statementWrites(s)
	checks := slices.Concat(c.checkReads(func(passes test) *pb.Expr { return c.statementReads(s, passes) }), c.checkWrites(writes))
	switch s.Kind.(type) {
	case *pb.Stmt_Loop:
		return append(checks, c.loop(s)...)
	case *pb.Stmt_Return:
		return slices.Concat(checks, c.outputsWritten(), []*pb.Stmt{s})
	case *pb.Stmt_If, *pb.Stmt_Block, *pb.Stmt_Handle:
		rewriteNested(s, c.stmts)
	}
	// The indexes are those before the statement, but only its normal end counts.
	var after []*pb.Stmt
	for _, w := range c.witnesses {
		if filled := w.filledBy(writes); w.written != nil && !ir.IsFalse(filled) {
			held, hold := c.hold(filled)
			checks, after = append(checks, hold), append(after, assign(w.written, ir.Or(w.written, held)))
		}
	}
	return slices.Concat(checks, []*pb.Stmt{s}, after)
}

// checkUnfollowed takes code that gets no assertions of its own to use all of each component that it names.
func (c *modeCheck) checkUnfollowed(s *pb.Stmt) []*pb.Stmt {
	stmts := []*pb.Stmt{s}
	widen := func(r region) region {
		return region{root: r.root, steps: r.steps[:len(r.fields())], when: ir.Bool(true), partly: true, shape: r.shape}
	}
	var writes []region
	c.inspect(stmts, func(one *pb.Stmt) {
		for _, r := range c.statementWrites(one) {
			writes = append(writes, widen(r))
		}
	})
	reads := c.checkReads(func(passes test) *pb.Expr {
		return c.newStretch(s).allReads(stmts, func(r region) *pb.Expr { return passes(widen(r)) })
	})
	return append(reads, c.checkWrites(writes)...)
}

func (c *modeCheck) checkReads(allReads func(test) *pb.Expr) []*pb.Stmt {
	return c.forEachRefinement(`the value that "%s" has on entry is read here, where %s may not list it as an input`, func(witnesses []*witness) *pb.Expr {
		return allReads(func(r region) *pb.Expr {
			var all []*pb.Expr
			for _, w := range witnesses {
				if w.checksReads && !r.shape && r.root == w.root {
					all = append(all, implies(ir.And(w.liesOn(r.steps), w.exists), ir.Or(w.listedIn(c.unit, w.Reads), w.isWritten())))
				}
			}
			return ir.And(all...)
		})
	})
}

func (c *modeCheck) checkWrites(writes []region) []*pb.Stmt {
	return c.forEachRefinement(`"%s" is written here, where %s may not list it as an output`, func(witnesses []*witness) *pb.Expr {
		var all []*pb.Expr
		for _, w := range witnesses {
			for _, r := range writes {
				if meets := w.meets(r); w.checksWrites && !ir.IsFalse(meets) {
					all = append(all, implies(ir.And(meets, w.exists), w.listedIn(c.unit, w.Writes)))
				}
			}
		}
		return ir.And(all...)
	})
}

// forEachRefinement asserts a condition about the witnesses of each refinement.
func (c *modeCheck) forEachRefinement(detail string, condition func([]*witness) *pb.Expr) []*pb.Stmt {
	var checks []*pb.Stmt
	for rest := c.witnesses; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Refinement == rest[0].Refinement {
			n++
		}
		name := c.view.Object(rest[0].Root).Name
		checks = append(checks, check(rules.ModeRefinement, c.place, condition(rest[:n]), fmt.Sprintf(detail, name, rest[0].Aspect))...)
		rest = rest[n:]
	}
	return checks
}

// outputsWritten asserts, at a return, that each Output whose guard held has been written.
func (c *modeCheck) outputsWritten() []*pb.Stmt {
	var items []*pb.Item
	conditions := map[*pb.Item][]*pb.Expr{}
	for _, w := range c.witnesses {
		for _, item := range w.Fills {
			_, exact := Fields(item)
			if listed := w.listedIn(c.unit, []*pb.Item{item}); !exact && w.written != nil && !ir.IsFalse(listed) {
				if conditions[item] == nil {
					items = append(items, item)
				}
				conditions[item] = append(conditions[item], implies(ir.And(listed, w.exists), w.isWritten()))
			}
		}
	}
	var checks []*pb.Stmt
	for _, item := range items {
		checks = append(checks, check(rules.ModeRefinement, item.Place, ir.And(conditions[item]...), "some path may return without writing all of this output")...)
	}
	return checks
}

func (c *modeCheck) loop(s *pb.Stmt) []*pb.Stmt {
	l, place := s.GetLoop(), c.place
	var filled, soFar []region
	if l.Variable != "" {
		low, high := integer(c.unit, ir.Unchecked(l.Range.Low)), integer(c.unit, ir.Unchecked(l.Range.High))
		sweep, current := c.sweepOf(l, low, high, map[string]*pb.Expr{}), integer(c.unit, ir.Named(pb.Expr_VAR, l.Variable, c.view.Object(l.Variable).Type))
		filled, soFar = sweep(low, high), sweep(low, plus(current, ir.Int(-1, ir.IntType)))
		if l.Reverse {
			soFar = sweep(plus(current, ir.Int(1, ir.IntType)), high)
		}
	}
	var before []*pb.Stmt
	block := &pb.Block{Stmts: []*pb.Stmt{s}}
	for _, w := range c.witnesses {
		if w.written == nil {
			continue
		}
		was, hold := c.hold(w.isWritten())
		before = append(before, hold)
		block.Stmts = append(block.Stmts, assign(w.written, ir.Or(w.written, w.filledBy(filled))))
		block.Finally = append(block.Finally, assign(w.written, ir.Or(w.written, was)))
		defer func(outer []*pb.Expr) { w.earlier = outer }(w.earlier)
		w.earlier = []*pb.Expr{was, w.filledBy(soFar)}
	}
	l.Stmts = c.stmts(l.Stmts)
	c.place = place
	l.Stmts = append(l.Stmts, c.checkReads(func(passes test) *pb.Expr { return c.allReads(l.While, passes) })...)
	return append(before, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Block{Block: block}})
}
