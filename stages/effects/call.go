package effects

import (
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

func (w *walker) callStmt(call *pb.Call) {
	callee := w.Subprogram(call.Callee)
	for i, arg := range call.Args {
		if i < len(callee.GetParams()) && w.Object(callee.Params[i]).GetKind() == pb.Object_OUT {
			w.bounds(ShapeSource(arg))
		} else {
			w.expr(arg.Value)
		}
	}
	var target *pb.Expr
	if len(call.Args) > 0 {
		target = call.Args[0].Path
	}
	w.call(call.Callee, target)
	if len(callee.GetExceptionalCases()) > 0 {
		w.raise()
	}
	for i, arg := range call.Args {
		// An in parameter may give write access to data that nothing else designates.
		if arg.CopyBack != nil && (ir.Root(arg.Path) != "" || w.Object(callee.Params[i]).GetKind() != pb.Object_IN) {
			w.mention(arg.CopyBack)
			w.copyBack(w.Object(callee.Params[i]), arg.Path)
			if isPartlyWritten(callee, w.Object(callee.Params[i])) {
				w.spoilt = append(w.spoilt, ir.Root(arg.Path))
			}
		}
	}
	if callee.GetNoReturn() {
		w.facts.dead = true
	}
}

// ShapeSource returns what gives an out parameter its bounds and discriminants.
// A value that lowering has built for proof has those of the actual.
func ShapeSource(arg *pb.Call_Argument) *pb.Expr {
	if op := ir.Unchecked(arg.Value).GetOp(); arg.Path != nil && (op == pb.Expr_IF || op == pb.Expr_LET) {
		return arg.Path
	}
	return arg.Value
}

// copyBack writes an actual, or those of its components that the formal shows.
func (w *walker) copyBack(formal *pb.Object, actual *pb.Expr) {
	if t := w.Type(formal.Type); IsView(t, w.Type(actual.GetType())) {
		for _, f := range t.Fields {
			w.assign(&pb.Expr{Op: pb.Expr_FIELD, Name: f.Id, Type: f.Type, Args: []*pb.Expr{actual}})
		}
	} else {
		w.assign(actual)
	}
}

// IsView reports whether a tagged type shows only some components of an object of another.
func IsView(view, object *pb.Type) bool {
	return view.GetTagged() && !view.ClassWide && len(view.Fields) < len(object.GetFields())
}

// call takes in a call. The target is the first actual, if that is known.
func (w *walker) call(id string, target *pb.Expr) {
	w.meet(id)
	var declared uses
	if callee := w.Subprogram(id); callee != nil && !w.callsOnly {
		var known bool
		if declared, known = w.declared[id]; !known {
			declared = callersUses(w.Unit, w.catalog, callee, w.from)
			if len(declared) > 0 {
				declared = w.catalog.expandAll(declared, w.from)
			}
			w.declared[id] = declared
		}
		w.synchronize(callee, target)
		for part, u := range sharedUses(w.Unit, w.catalog, callee, w.from).all() {
			w.apply(part, u)
		}
	}
	switch {
	case declared != nil:
		w.note(id, pb.RoutineSkeleton_Callee_CONTRACTED)
		for global, u := range declared.all() {
			w.apply(global, u)
		}
	case w.asserting:
		w.note(id, pb.RoutineSkeleton_Callee_ASSERTED)
	default:
		w.note(id, pb.RoutineSkeleton_Callee_POSSIBLE)
		w.facts.add(id)
	}
}

func (w *walker) meet(id string) {
	if w.first[id] == nil {
		w.first[id] = w.place
		w.met = append(w.met, id)
	}
}

func (w *walker) note(callee string, kind pb.RoutineSkeleton_Callee_Kind) {
	w.callees[callee] = max(w.callees[callee], kind)
}
