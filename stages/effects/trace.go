package effects

import (
	"cmp"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// Trace is what a piece of code uses, in the order in which it is first met.
type Trace struct {
	Globals    []Global // through calls too
	Calls      []string
	Packages   []string // the nested packages that it elaborates
	Designated []string // the subprograms whose Access attribute it takes
	Tasking    *pb.Tasking
	// First is the place where each of these is first met.
	First map[string]*pb.Place
}

// TraceSubprogram follows the contract and body of one of the unit's subprograms.
func (v *View) TraceSubprogram(sub *pb.Subprogram) Trace {
	return v.trace(sub.Id, sub.Id, func(w *walker) {
		w.place = sub.Place
		w.subprogram(sub)
	})
}

// TraceCalls is TraceSubprogram without Globals and Tasking, at a fraction of the cost.
func (v *View) TraceCalls(sub *pb.Subprogram) Trace {
	w := newUnitFacts(v.unit, v.catalog).walkAt(nil, sub.Id)
	w.tracing, w.callsOnly, w.place = true, true, sub.Place
	w.subprogram(sub)
	return v.listed(w)
}

// TraceElaboration follows the declaration or the body of one of the unit's packages.
func (v *View) TraceElaboration(p *pb.Package, body bool) Trace {
	return v.trace(p.Id, "", func(w *walker) {
		w.place = p.Place
		w.half(p, body)
	})
}

func (v *View) trace(owner, frame string, walk func(*walker)) Trace {
	w := newUnitFacts(v.unit, v.catalog).walk(owner, frame)
	w.tracing = true
	walk(w)
	w.markWhole()
	v.addGenerated(w)
	for id, kind := range w.callees {
		if kind != pb.RoutineSkeleton_Callee_MENTIONED {
			addTasking(w.tasking, &pb.Tasking{Synchronizations: v.Tasking(id).GetSynchronizations()}, w.isLocked(id))
		}
	}
	return v.listed(w)
}

func (v *View) listed(w *walker) Trace {
	t := Trace{First: w.first, Designated: w.designated, Tasking: normalized(w.tasking)}
	for _, id := range w.met {
		if _, called := w.callees[id]; called {
			t.Calls = append(t.Calls, id)
		} else if v.unit.Package(id) != nil {
			t.Packages = append(t.Packages, id)
		} else if u := w.uses[id]; u != 0 && !isPlain(v.solved[id]) {
			t.Globals = append(t.Globals, Global{id, u.mode()})
		}
	}
	return t
}

// addGenerated adds the generated globals of what a walk has called. It returns
// the reason if something is not known.
func (v *View) addGenerated(w *walker) (skipped string) {
	skipped = w.unsupported
	for _, callee := range w.met {
		kind := w.callees[callee]
		if kind <= pb.RoutineSkeleton_Callee_CONTRACTED {
			continue
		}
		skipped = cmp.Or(skipped, v.Skipped(callee))
		w.place = w.first[callee]
		globals := v.globals(callee, w.from)
		for _, id := range ir.SortedKeys(globals) {
			if w.isGlobal(id) {
				w.meet(id)
				w.uses[id] |= globals[id].through(w.strength(callee))
			}
		}
	}
	return skipped
}
