// Package flow checks the data and information flow of one library unit:
// initialization, Global, Depends, Initializes, aliasing and termination.
//
// Each subprogram and each package elaboration becomes a dependence graph (see
// package pdg) over the record components of the variables that it uses. Calls
// stand for their contracts, written or generated. The checks are then searches
// of that graph, one topic to a file.
package flow

import (
	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
)

// Check returns the findings of flow analysis for a unit, passed checks included.
func Check(source *ir.Unit, view *effects.View) *pb.Findings {
	result := &pb.Findings{Version: artifact.Version, Unit: source.Name}
	if source.Illegal {
		return result
	}
	u := newUnit(source, view)
	u.checkInvariables()
	u.checkGenericActuals()
	u.checkTypes()
	u.checkHazards()
	u.checkConstituents()
	for _, pkg := range u.Packages {
		if pkg.Own && pkg.Spec.GetStatus() == pb.Code_CHECKED {
			u.checkPackage(pkg)
		}
	}
	for _, sub := range u.Subprograms {
		if sub.Own && !sub.Synthetic && (sub.Checked || sub.Body.GetStatus() == pb.Code_CHECKED) {
			u.checkSubprogram(sub)
		} else if sub.Synthetic {
			u.checkOverriding(sub)
		}
	}
	result.Findings, result.Assumptions = u.findings, u.view.Assumptions()
	return result
}

// Dependencies returns, for each output of one of a unit's subprograms, the
// inputs that its body makes it depend on. The key "" gives those that affect no
// output. For a package, the outputs are its objects. The result is nil if the
// code cannot be analysed.
func Dependencies(source *ir.Unit, view *effects.View, id string) map[string][]string {
	u, sub := newUnit(source, view), source.Subprogram(id)
	u.exact = true
	if pkg := source.Package(id); pkg != nil && isWhollyChecked(pkg) {
		if a := u.analysePackage(pkg); len(a.obstacles) == 0 && a.returns() {
			return a.exactDependencies()
		}
	}
	if !hasCode(sub.GetBody()) || sub.Unsupported != "" {
		return nil
	}
	a := u.analyseSubprogram(sub, nil)
	if len(a.obstacles) > 0 || !a.returns() {
		return nil
	}
	return a.exactDependencies()
}

func hasCode(code *pb.Code) bool {
	return code.GetStatus() == pb.Code_CHECKED || code.GetStatus() == pb.Code_UNCHECKED
}

// EntryReads returns, for each global whose value on entry a subprogram can use,
// the first place that does. The result is nil if the body cannot be analysed.
func EntryReads(source *ir.Unit, view *effects.View, sub *pb.Subprogram) map[string]*pb.Place {
	if !hasCode(sub.Body) || sub.Unsupported != "" {
		return nil
	}
	b := newBuilder(newUnit(source, view), subprogramSubject(sub))
	b.subprogram(sub)
	if len(b.obstacles) > 0 {
		return nil
	}
	// No variable is admitted, so a read is unset just if the value on entry reaches it.
	a := newAnalysis(b, nil)
	a.solve()
	places := map[string]*pb.Place{}
	for _, read := range a.reads {
		if v := read.part.owner; !v.local && places[v.Id] == nil && !read.part.isShape() && len(a.gaps(&read)) > 0 {
			places[v.Id] = read.place
		}
	}
	return places
}
