package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/modes"
	"sparkcheck/stages/rules"
)

// The record components that Param, Global and Depends list (SUB-24 to SUB-28 in
// docs/draft.md). What depends on an index or a guard is left to proof.

// checkParts checks a body against the refinements in its contracts.
func (a *analysis) checkParts() {
	if len(a.refinements) == 0 {
		return
	}
	// Here no variable is admitted, so a read is unset just if the value on entry reaches it.
	b := newBuilder(a.unit, a.subject)
	normal := b.subprogram(a.subject.sub)
	entry := newAnalysis(b, nil)
	for _, r := range a.refinements {
		for _, v := range entry.cellsOf(r.Root) {
			entry.export(v, normal)
		}
	}
	entry.solve(normal, b.exceptional)
	failed := map[string]bool{}
	for _, r := range a.refinements {
		failed[r.Aspect] = !a.unit.passes(func() { entry.checkRefinement(r) }) || failed[r.Aspect]
	}
	for _, r := range a.refinements {
		if !failed[r.Aspect] {
			a.unit.pass(rules.PartMode, r.Place, `"%s" keeps to the components that its %s aspect lists`, a.subject.name, r.Aspect)
		}
	}
}

func (b *builder) cellsOf(id string) []*variable {
	var list []*variable
	for _, cell := range b.unit.cells(id, b.subject.scope) {
		list = append(list, b.variable(cell))
	}
	return list
}

// find returns the part of a variable that an item names, before any index. It is nil if that is not told apart.
func (v *variable) find(fields []string) *part {
	p := v.root
	for _, field := range fields {
		if p = p.byID[field]; p == nil {
			return nil
		}
	}
	return p
}

func (a *analysis) checkRefinement(r *modes.Refinement) {
	cells := a.cellsOf(r.Root)
	for _, v := range cells {
		for _, item := range slices.Concat(r.Reads, r.Writes) {
			if i := itemOf(item); len(v.leaves) > 0 && v.find(i.fields) == nil {
				a.unit.skip(i.place, quoted(a.subject.name), unsupported("item, a component that is absent or is in too large a record"))
				return
			}
		}
		a.checkWrittenParts(r, v)
		if !r.Dependency {
			a.checkReadParts(r, v)
			a.checkFilledParts(r, v)
		}
	}
	if !r.Dependency {
		a.checkItemsUsed(r, cells)
	}
}

// firstLeaf returns the first leaf of an access that passes a test, or nil.
func firstLeaf(use *access, test func(leaf *part, value pdg.Node) bool) *part {
	for i, leaf := range use.leaves {
		if test(leaf, use.nodes[i]) {
			return leaf
		}
	}
	return nil
}

func (a *analysis) checkWrittenParts(r *modes.Refinement, v *variable) {
	for _, write := range a.explicitWrites(v) {
		if leaf := firstLeaf(write, func(leaf *part, _ pdg.Node) bool {
			return !leaf.constrained && modes.Permits(r.Writes, leaf.selectors(v.root)) == modes.Never
		}); leaf != nil {
			a.unit.fail(rules.PartMode, write.place, `"%s" is written by "%s", but its %s aspect does not make it an output`, leaf.name, a.subject.name, r.Aspect)
		}
	}
}

// seesEntryValue reports whether a read, in a graph without inputs, can get the value on entry.
func (a *analysis) seesEntryValue(leaf *part, read pdg.Node) bool {
	return !leaf.vacant && (a.graph.State(read)&pdg.Unset != 0 || leaf.owner.Volatility.GetAsyncWriters())
}

func (a *analysis) checkReadParts(r *modes.Refinement, v *variable) {
	if v.Kind == pb.Object_OUT && a.isFormal(v) {
		return // it has no value on entry, and the check of initialization says so
	}
	for _, read := range a.usage(v).reads {
		if leaf := firstLeaf(read, func(leaf *part, value pdg.Node) bool {
			fields := leaf.selectors(v.root)
			return read.context == inCode && !isBoundOrDiscriminant(leaf) && a.seesEntryValue(leaf, value) &&
				modes.Permits(r.Reads, fields) == modes.Never && !r.LeavesReadsToProof(fields)
		}); leaf != nil {
			a.unit.fail(rules.PartMode, read.place, `"%s" reads the value that "%s" has on entry, but its %s aspect does not make that an input`,
				a.subject.name, leaf.name, r.Aspect)
		}
	}
}

func (a *analysis) checkFilledParts(r *modes.Refinement, v *variable) {
	if v.Kind == pb.Object_OUT && a.isFormal(v) {
		return
	}
	for _, item := range r.Fills {
		for _, final := range a.usage(v).final {
			if leaf := firstLeaf(final, func(leaf *part, value pdg.Node) bool {
				return !isBoundOrDiscriminant(leaf) && !leaf.vacant && !leaf.relaxed && !v.Stream && !isConstant(v.Object) &&
					a.graph.State(value)&pdg.Unset != 0 && modes.Permits([]*pb.Item{item}, leaf.selectors(v.root)) == modes.Always
			}); leaf != nil {
				note(a.unit.fail(rules.PartMode, item.Place, `"%s" might return without writing all of its output "%s"`, a.subject.name, leaf.name),
					"help: write it on every path, or give it the mode In_Out")
			}
		}
	}
}

// checkItemsUsed checks that each input is read and each output is written, on some path.
func (a *analysis) checkItemsUsed(r *modes.Refinement, cells []*variable) {
	for _, item := range r.Reads {
		// An in out item may keep its value, and that is a use.
		i, keeps := itemOf(item), slices.Contains(r.Writes, item)
		if name, used := a.isItemUsed(i, cells, true); !used && !keeps {
			a.unit.fail(rules.PartMode, i.place, `"%s" never reads the value that its input "%s" has on entry`, a.subject.name, name)
		}
	}
	for _, item := range r.Writes {
		_, exact := modes.Fields(item)
		if name, used := a.isItemUsed(itemOf(item), cells, false); !used && (!exact || !slices.Contains(r.Fills, item)) {
			a.unit.fail(rules.PartMode, item.Place, `"%s" never writes its output "%s"`, a.subject.name, name)
		}
	}
}

func (a *analysis) isItemUsed(i item, cells []*variable, reading bool) (name string, used bool) {
	name, used = a.unit.nameOf(i.id), true
	for _, v := range cells {
		if len(v.leaves) == 0 {
			continue
		}
		listed, accesses := v.find(i.fields), a.usage(v).writes
		if name, used = listed.name, false; reading {
			accesses = a.usage(v).reads
		}
		for _, use := range accesses {
			if (use.context == inCode || v.selects) && firstLeaf(use, func(leaf *part, value pdg.Node) bool {
				return listed.first <= leaf.first && leaf.first < listed.last && (!reading || a.seesEntryValue(leaf, value))
			}) != nil {
				return name, true
			}
		}
	}
	return name, used
}

// inParam returns what the subject's Param says of a formal, or nil.
func (a *analysis) inParam(v *variable) *modes.Refinement {
	if i := slices.IndexFunc(a.refinements, func(r *modes.Refinement) bool { return r.Root == v.Id && !r.Dependency }); i >= 0 {
		return a.refinements[i]
	}
	return nil
}

// isOnlyInput reports whether Param gives a formal the effective mode in (SUB-14).
func (a *analysis) isOnlyInput(v *variable) bool {
	r := a.inParam(v)
	return r != nil && len(r.Writes) == 0
}

// isOnlyOutput reports whether Param makes all of a formal an Output, and no input.
func (a *analysis) isOnlyOutput(v *variable) bool {
	r := a.inParam(v)
	return r != nil && len(r.Reads) == 0 && modes.Permits(r.Fills, nil) == modes.Always
}

// checkNestedOutputs applies SUB-20 to the parts that enclosing subprograms list.
func (u *unit) checkNestedOutputs(sub *pb.Subprogram) {
	for s := sub.Scope; sub.Global != nil && s.GetOwner() != ""; s = u.Enclosing(s) {
		for _, r := range modes.Of(u.Subprogram(s.Owner)) {
			for _, output := range slices.Concat(sub.Global.Outputs, sub.Global.InOuts) {
				if i := itemOf(output); i.id == r.Root && modes.Permits(r.Writes, i.fields) == modes.Never {
					u.reject(rules.FlowContractForm, i.place, `this is no output of the enclosing "%s", so "%s" may not write it`, u.Subprogram(s.Owner).Name, sub.Name)
				}
			}
		}
	}
}

// declineGuardedProofIns reports the guards that nothing checks, since assertions are not followed (R25).
func (u *unit) declineGuardedProofIns(sub *pb.Subprogram) {
	for _, item := range slices.Concat(sub.Global.GetProofIns(), sub.RefinedGlobal.GetProofIns()) {
		if item.Condition != nil {
			u.skip(item.Place, "this guard", unsupported("guard on a Proof_In item"))
		}
	}
}
