package modes

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// CanAlias reports whether a formal can see or make changes to its actual during
// the call (SPARK RM 6.4.2). The draft dialect does not excuse a copy (SUB-44).
func CanAlias(unit *ir.Unit, formal *pb.Object) bool {
	if formal.Aliased {
		return true // it is passed by reference, whatever its type (RM 6.2(3))
	}
	switch t := unit.Type(formal.Type); t.GetKind() {
	case pb.Type_BOOL, pb.Type_INT, pb.Type_MODULAR, pb.Type_FLOAT, pb.Type_REAL:
		return isWritable(formal) || unit.Draft
	case pb.Type_ACCESS:
		return isWritable(formal) || unit.Draft || !t.ToSubprogram
	}
	return true
}

func isWritable(formal *pb.Object) bool {
	return formal.Kind != pb.Object_IN || formal.GivesWriteAccess
}

// ElementsOverlap reports whether a restriction makes all elements of one array overlap (SUB-52).
func ElementsOverlap(unit *ir.Unit) bool {
	return slices.Contains(unit.Restrictions, "array_elements_assumed_to_overlap")
}

// mayAlias reports whether some call passes elements of one object twice, and writes one of them.
func mayAlias(unit *pb.Unit) (found bool) {
	for _, code := range checkedCode(unit) {
		ir.InspectStmts(code.Stmts, func(s *pb.Stmt) bool {
			args := s.GetCall().GetArgs()
			for i, a := range args {
				for _, b := range args[:i] {
					found = found || (a.CopyBack != nil || b.CopyBack != nil) && ir.Root(a.Path) != "" && ir.Root(a.Path) == ir.Root(b.Path) &&
						hasElements(a.Path) && hasElements(b.Path)
				}
			}
			return !found
		})
	}
	return found
}

func hasElements(path *pb.Expr) bool {
	return slices.ContainsFunc(selections(path), func(e *pb.Expr) bool { return e.Op == pb.Expr_INDEX || e.Op == pb.Expr_SLICE })
}

// checkAliasing asserts before each call that its elements and slices are apart (SUB-43).
// The result counts only where flow analysis could not tell.
func (in *instrumenter) checkAliasing(stmts []*pb.Stmt) []*pb.Stmt {
	var result []*pb.Stmt
	for _, s := range stmts {
		if isCode(s) && s.Place != nil && !ElementsOverlap(in.unit) {
			if apart := in.actualsApart(s.GetCall()); len(apart) > 0 {
				result = append(result, alwaysCheck(rules.Aliasing, s.Place, ir.And(apart...), ""))
			}
		}
		if isCode(s) {
			rewriteNested(s, in.checkAliasing)
		}
		result = append(result, s)
	}
	return result
}

// actualsApart returns a condition for each two actuals that are elements of one object and must not overlap.
func (in *instrumenter) actualsApart(c *pb.Call) []*pb.Expr {
	var conditions []*pb.Expr
	params := in.unit.Subprogram(c.GetCallee()).GetParams()
	for i, a := range c.GetArgs() {
		for j, b := range c.Args[:i] {
			x, y := in.view.Object(params[i]), in.view.Object(params[j])
			if root := ir.Root(a.Path); root != "" && root == ir.Root(b.Path) && (hasElements(a.Path) || hasElements(b.Path)) &&
				CanAlias(in.unit, x) && CanAlias(in.unit, y) && (isWritable(x) || isWritable(y)) {
				conditions = append(conditions, apart(in.throughAccess(a.Path), in.throughAccess(b.Path)))
			}
		}
	}
	return conditions
}

// throughAccess returns the steps of a path, those within designated data too.
func (in *instrumenter) throughAccess(path *pb.Expr) []step {
	var direct func(e *pb.Expr) *pb.Expr
	direct = func(e *pb.Expr) *pb.Expr {
		if e.Op == pb.Expr_VAR {
			return e
		}
		e = ir.Copy(e)
		if e.Args[0] = direct(e.Args[0]); e.Op == pb.Expr_DEREF {
			e.Op, e.Name = pb.Expr_FIELD, "%all"
		}
		return e
	}
	return regionOf(in.unit, direct(ir.Unchecked(path))).steps
}

// apart returns the condition that two paths from one object have no storage in common.
func apart(a, b []step) *pb.Expr {
	var reasons []*pb.Expr
	for i := range max(len(a), len(b)) {
		if i < min(len(a), len(b)) && a[i].field != b[i].field {
			return ir.Bool(true)
		}
		var spans []span
		for _, path := range [][]step{a, b} {
			if i < len(path) {
				spans = append(spans, path[i].spans...)
			}
		}
		// Ranges have no common value just if one of them ends before one starts.
		for _, x := range spans {
			for _, y := range spans {
				if x.dimension == y.dimension && x.high != y.low {
					reasons = append(reasons, ir.Compare(pb.Expr_LT, x.high, y.low))
				}
			}
		}
	}
	return ir.Or(reasons...)
}
