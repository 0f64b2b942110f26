package modes

import (
	"fmt"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// maxCells bounds the components of one object that are told apart.
const maxCells = 64

// influence follows one import through a body (R29). Each record component has a
// flag that is false only if it would have the same value whatever the import was.
type influence struct {
	*additions
	source    guardedImport
	cells     map[string][]*cell
	borrowers map[string]string
	// Whether the import may have decided on a jump, and so on all that follows.
	diverted *pb.Expr
}

type cell struct {
	fields   []string
	affected *pb.Expr
	// No assignment replaces all that can be learnt from it.
	lasting bool
}

func (b *body) checkImport(source guardedImport) {
	f := &influence{additions: &additions{body: b}, source: source, cells: map[string][]*cell{}, borrowers: map[string]string{}}
	f.diverted = f.flag(false)
	b.inspect(b.sub.Body.Stmts, func(s *pb.Stmt) {
		if root := ir.Root(s.GetDeclare().GetBorrows()); root != "" {
			f.borrowers[s.GetDeclare().Object] = root
		}
	})
	stmts := f.stmts(b.sub.Body.Stmts)
	clean := []*pb.Expr{ir.Not(f.diverted)}
	for _, export := range source.exports {
		r := regionOf(b.unit, export.Path)
		for _, r.root = range b.view.Expand(r.root, b.scope) {
			clean = append(clean, f.isClean(r))
		}
	}
	detail := fmt.Sprintf("%q may affect an output of this clause although its guard was false on entry", b.view.Object(ir.Root(source.Path)).Name)
	f.replaceBody(stmts, alwaysCheck(rules.GuardedDependency, source.Place, ir.Or(old(source.guard), ir.And(clean...)), detail))
}

// cellsOf returns the cells that a region overlaps. A borrower stands for all of what it borrows from.
func (f *influence) cellsOf(r region) []*cell {
	if root := f.borrowers[r.root]; root != "" {
		return f.cellsOf(entire(root))
	}
	if f.cells[r.root] == nil {
		o := f.view.Object(r.root)
		cells := f.split(o.Type, nil)
		if len(cells) > maxCells {
			cells = []*cell{{lasting: true}}
		}
		imported, _ := Fields(f.source.Item)
		isSource := slices.Contains(f.view.Expand(ir.Root(f.source.Path), f.scope), o.Id)
		for _, c := range cells {
			c.affected = f.flag(isSource && Overlap(c.fields, imported))
			c.lasting = c.lasting || o.Volatility != nil
		}
		f.cells[r.root] = cells
	}
	return slices.DeleteFunc(slices.Clone(f.cells[r.root]), func(c *cell) bool { return !Overlap(c.fields, r.fields()) })
}

func (f *influence) split(typ string, fields []string) []*cell {
	t := f.unit.Type(typ)
	if t.GetKind() != pb.Type_RECORD || len(t.Fields) == 0 {
		return []*cell{{fields: fields, lasting: t.GetKind() == pb.Type_ARRAY && !hasStaticBounds(t)}}
	}
	var cells []*cell
	for _, field := range t.Fields {
		if len(cells) <= maxCells {
			inner := f.split(field.Type, append(slices.Clip(fields), field.Id))
			inner[0].lasting = inner[0].lasting || field.Discriminant && !t.Mutable || strings.HasPrefix(field.Id, "%")
			cells = append(cells, inner...)
		}
	}
	return cells
}

func hasStaticBounds(t *pb.Type) bool {
	return len(t.GetBounds()) > 0 && !slices.ContainsFunc(t.Bounds, func(b *pb.Interval) bool { return ir.IntValue(b.Low) == nil || ir.IntValue(b.High) == nil })
}

// isClean is the test that the import has not affected a region.
func (f *influence) isClean(r region) *pb.Expr {
	var all []*pb.Expr
	for _, c := range f.cellsOf(r) {
		if !r.shape || c.lasting || len(c.fields) > len(r.fields()) {
			all = append(all, ir.Not(c.affected))
		}
	}
	return ir.And(all...)
}

// affect notes a write of a value that is affected under a condition.
func (f *influence) affect(r region, affected *pb.Expr, creates bool) []*pb.Stmt {
	replaces := !r.partly && ir.IsTrue(r.when) && len(r.fields()) == len(r.steps) && f.borrowers[r.root] == ""
	var stmts []*pb.Stmt
	for _, c := range f.cellsOf(r) {
		if replaces && len(r.steps) <= len(c.fields) && (creates || !c.lasting) {
			stmts = append(stmts, assign(c.affected, affected))
		} else {
			stmts = append(stmts, assign(c.affected, ir.Or(c.affected, affected)))
		}
	}
	return stmts
}

func (f *influence) stmts(list []*pb.Stmt) []*pb.Stmt {
	var result []*pb.Stmt
	for _, s := range list {
		switch {
		case !isCode(s):
			result = append(result, s)
		case s.GetLoop() != nil, s.GetElaborate() != nil, s.Audience == pb.Stmt_FLOW && len(ir.Nested(s)) > 0:
			affected, hold := f.hold(ir.Not(f.newStretch(s).allReads([]*pb.Stmt{s}, f.isClean)))
			result = slices.Concat(result, []*pb.Stmt{hold}, f.control(s, affected), []*pb.Stmt{s})
		case s.GetIf() != nil:
			result = append(result, f.choice(s)...)
		case s.GetCall() != nil:
			result = append(append(result, f.call(s)...), s)
		default:
			result = append(append(result, f.simple(s)...), s)
			rewriteNested(s, f.stmts)
		}
	}
	return result
}

// control notes that a value decides what a statement writes, and how it ends.
// The conditions are stable, so this may stand before the statement or after it.
func (f *influence) control(s *pb.Stmt, affected *pb.Expr) []*pb.Stmt {
	var stmts []*pb.Stmt
	if f.mayLeave([]*pb.Stmt{s}) {
		stmts = append(stmts, assign(f.diverted, ir.Or(f.diverted, affected)))
	}
	f.newStretch(s).each([]*pb.Stmt{s}, ir.Bool(true), func(one *pb.Stmt, when *pb.Expr) {
		for _, r := range f.writes(one) {
			stmts = append(stmts, f.affect(partly(r), ir.And(affected, when), false)...)
		}
	})
	return stmts
}

func (f *influence) choice(s *pb.Stmt) []*pb.Stmt {
	affected, hold := f.hold(ir.Not(f.statementReads(s, f.isClean)))
	block := &pb.Block{Stmts: []*pb.Stmt{s}, Finally: f.control(s, affected)}
	rewriteNested(s, f.stmts)
	return []*pb.Stmt{hold, {Implicit: true, Kind: &pb.Stmt_Block{Block: block}}}
}

// writes is statementWrites, with the results of functions.
func (f *influence) writes(s *pb.Stmt) []region {
	writes := f.statementWrites(s)
	if s.GetReturn().GetValue() != nil {
		writes = append(writes, entire(f.sub.Result))
	}
	if result := s.GetCall().GetResult(); result != "" {
		writes = append(writes, entire(result))
	}
	return writes
}

func (f *influence) simple(s *pb.Stmt) []*pb.Stmt {
	writes := f.writes(s)
	if len(writes) == 0 {
		return nil
	}
	affected, hold := f.hold(ir.Not(f.statementReads(s, f.isClean)))
	stmts := []*pb.Stmt{hold}
	for _, r := range writes {
		stmts = append(stmts, f.affect(r, affected, s.GetAssign() == nil)...)
	}
	return stmts
}

// call follows the callee's Depends, without its guards (R29).
func (f *influence) call(s *pb.Stmt) []*pb.Stmt {
	c := f.newCall(s.GetCall().Callee, s.GetCall().Args)
	byAny, hold := f.hold(ir.Not(c.reads(f.isClean, nil)))
	holds, updates := []*pb.Stmt{hold}, []*pb.Stmt(nil)
	if f.mayLeave([]*pb.Stmt{s}) {
		return append(holds, f.control(s, byAny)...)
	}
	c.outputs(func(id string, regions []region) {
		byImports := ir.Not(c.reads(f.isClean, c.importsOf(id)))
		for _, r := range regions {
			// A guarded output is left alone unless its guard holds, which the import may decide.
			affected, hold := f.hold(ir.Or(ir.Not(f.reads(r.when, f.isClean)), ir.And(r.when, byImports)))
			holds, updates = append(holds, hold), append(updates, f.affect(r, affected, false)...)
		}
	})
	if result := s.GetCall().Result; result != "" {
		updates = append(updates, f.affect(entire(result), byAny, true)...)
	}
	return append(holds, updates...)
}
