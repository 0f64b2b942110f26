// Package modes gives meaning to the parts and guards in flow contracts, which
// SPARK's 2012 drafts call mode refinement. docs/draft.md has the rules that are cited.
//
// Flow analysis decides record components, by asking a Refinement. Indexes and
// guards need proof (R25): Instrument states them as assertions in the IR.
package modes

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
)

// Refinement is what one aspect allows a body to do with one object or state.
type Refinement struct {
	Root   string
	Aspect string
	Place  *pb.Place

	Reads, Writes []*pb.Item
	Fills         []*pb.Item // the writes that every return has made, if their guards held
	// It comes from a Depends, which limits not what is read but what that affects.
	Dependency bool
}

// Permission says how much of a record component a list of items covers.
type Permission uint8

// The permissions, from the least.
const (
	Never     Permission = iota
	Sometimes            // some elements of it, or under a guard
	Always
)

// Of returns the refinements that the body of a subprogram must respect. Of those
// for one object, the first tells the most.
func Of(sub *pb.Subprogram) []*Refinement {
	// What a stand-in runs is bound by the effective modes alone.
	if sub == nil || sub.Dispatches != "" || sub.Indirect || sub.Synthetic {
		return nil
	}
	return slices.Concat(
		fromModes("Param", sub.Param, true), fromModes(refinedGlobal, sub.RefinedGlobal, false), fromModes("Global", sub.Global, false),
		fromDepends(refinedDepends, sub.RefinedDepends), fromDepends("Depends", sub.Depends))
}

const (
	refinedGlobal  = "Refined_Global"
	refinedDepends = "Refined_Depends"
)

// Told is the refinements that a caller knows of.
type Told struct {
	view *effects.View
	list []*Refinement
}

// ToCaller returns what the code at a scope knows of a callee.
func ToCaller(view *effects.View, callee *pb.Subprogram, from *pb.Scope) Told {
	list := Of(callee)
	if len(list) > 0 && !view.SeesBody(callee.Id, from) {
		list = slices.DeleteFunc(list, func(r *Refinement) bool { return r.Aspect == refinedGlobal || r.Aspect == refinedDepends })
	}
	return Told{view, list}
}

// About returns the refinement for a parameter or global, or for a state around it, or nil.
func (t Told) About(id string) *Refinement {
	for _, r := range t.list {
		for around := id; around != ""; around = t.view.PartOf(around) {
			if r.Root == around {
				return r
			}
		}
	}
	return nil
}

// IsRefined reports whether an item is a part or has a guard.
func IsRefined(item *pb.Item) bool { return item.Condition != nil || item.Path.Op != pb.Expr_VAR }

func fromModes(aspect string, c *pb.GlobalContract, evenEntire bool) []*Refinement {
	if c == nil {
		return nil
	}
	var list []*Refinement
	for _, root := range roots(slices.Concat(c.Inputs, c.InOuts, c.Outputs), func(i *pb.Item) bool { return evenEntire || IsRefined(i) }) {
		inputs, inOuts, outputs := within(root, c.Inputs), within(root, c.InOuts), within(root, c.Outputs)
		list = append(list, &Refinement{
			Root: root, Aspect: aspect, Place: c.Place, Reads: slices.Concat(inputs, inOuts), Writes: slices.Concat(outputs, inOuts),
			// SUB-10: an output that is an input too has the mode in out.
			Fills: slices.DeleteFunc(outputs, func(output *pb.Item) bool {
				return slices.ContainsFunc(inputs, func(input *pb.Item) bool { return alike(input.Path, output.Path) })
			}),
		})
	}
	return list
}

func fromDepends(aspect string, c *pb.DependsContract) []*Refinement {
	var imports, exports []*pb.Item
	for _, clause := range c.GetClauses() {
		imports, exports = append(imports, clause.Inputs...), append(exports, clause.Outputs...)
		for _, export := range clause.Outputs {
			if _, exact := Fields(export); clause.Self || !exact {
				imports = append(imports, export)
			}
		}
	}
	var list []*Refinement
	for _, root := range roots(slices.Concat(imports, exports), func(i *pb.Item) bool {
		return i.Path.Op != pb.Expr_VAR || i.Condition != nil && slices.Contains(exports, i)
	}) {
		r := &Refinement{Root: root, Aspect: aspect, Place: c.Place, Writes: within(root, exports), Dependency: true}
		for _, item := range within(root, imports) {
			r.Reads = append(r.Reads, &pb.Item{Path: beforeElements(item.Path), Place: item.Place}) // R28, R29
		}
		list = append(list, r)
	}
	return list
}

// roots returns, once each, the objects of the items that pass a test.
func roots(items []*pb.Item, test func(*pb.Item) bool) []string {
	var list []string
	for _, item := range items {
		if root := ir.Root(item.Path); test(item) && !slices.Contains(list, root) {
			list = append(list, root)
		}
	}
	return list
}

func within(root string, items []*pb.Item) []*pb.Item {
	return slices.DeleteFunc(slices.Clone(items), func(i *pb.Item) bool { return ir.Root(i.Path) != root })
}

// alike reports whether two expressions differ in nothing but their places.
func alike(a, b *pb.Expr) bool {
	return a.Op == b.Op && a.Name == b.Name && a.Dimension == b.Dimension && slices.EqualFunc(a.Args, b.Args, alike)
}

// beforeElements returns the longest prefix of a path that selects record components only.
func beforeElements(path *pb.Expr) *pb.Expr {
	for step := path; step.Op != pb.Expr_VAR; step = step.Args[0] {
		if step.Op != pb.Expr_FIELD {
			path = step.Args[0]
		}
	}
	return path
}

// Fields returns the record components that an item selects before any index,
// and whether it stands for all of the last of them, with no guard.
func Fields(item *pb.Item) (fields []string, exact bool) {
	prefix := beforeElements(item.Path)
	for step := prefix; step.Op != pb.Expr_VAR; step = step.Args[0] {
		fields = append(fields, step.Name)
	}
	slices.Reverse(fields)
	return fields, prefix == item.Path && item.Condition == nil
}

// Overlap reports whether one of two components of an object holds the other.
func Overlap(a, b []string) bool {
	n := min(len(a), len(b))
	return slices.Equal(a[:n], b[:n])
}

// Permits says how much of a component, given by its selectors, the items cover.
func Permits(items []*pb.Item, component []string) Permission {
	most := Never
	for _, item := range items {
		switch fields, exact := Fields(item); {
		case !Overlap(fields, component):
		case exact && len(fields) <= len(component):
			return Always
		default:
			most = Sometimes
		}
	}
	return most
}

// LeavesReadsToProof reports whether it takes proof to tell that a read of a component is
// allowed: it may be of another element, or of one that the body has written by then.
func (r *Refinement) LeavesReadsToProof(component []string) bool {
	reading := Permits(r.Reads, component)
	return !r.Dependency && (reading == Sometimes || reading == Never && Permits(r.Writes, component) == Sometimes)
}

// IsPartlyWritten reports whether a parameter of mode out is left partly uninitialized (R27).
func (r *Refinement) IsPartlyWritten(formal *pb.Object) bool {
	return r != nil && formal.Kind == pb.Object_OUT && Permits(r.Writes, nil) != Always
}
