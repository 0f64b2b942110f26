package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
)

// unit is what the analyses of one library unit share.
type unit struct {
	*ir.Unit
	report
	view *effects.View

	declared     map[string][]*pb.Object // the unit's objects, by the owner of their scope
	leafCounts   map[*pb.Type]int
	relaxedTypes map[*pb.Type]bool
	cellLists    map[viewpoint][]string
	globalLists  map[viewpoint][]effects.Global
	relations    map[*pb.DependsContract]*relation
	pureOutputs  map[string]bool // what some subprogram has as an Output

	exact bool // the dependencies are wanted, even where no contract gives them
}

// viewpoint is an entity as seen from a scope.
type viewpoint struct {
	id, owner string
	part      pb.Scope_Part
}

func newUnit(source *ir.Unit, view *effects.View) *unit {
	u := &unit{
		Unit: source, view: view, declared: map[string][]*pb.Object{},
		leafCounts: map[*pb.Type]int{}, relaxedTypes: map[*pb.Type]bool{},
		cellLists: map[viewpoint][]string{}, globalLists: map[viewpoint][]effects.Global{},
		relations: map[*pb.DependsContract]*relation{},
	}
	for _, o := range source.Objects {
		if o.Own {
			u.declared[o.Scope.GetOwner()] = append(u.declared[o.Scope.GetOwner()], o)
		}
	}
	return u
}

func (u *unit) object(id string) *pb.Object { return u.view.Object(id) }

// isStatic reports whether an object is a constant without variable inputs,
// which flow analysis does not track (SPARK RM 3.3.1).
func (u *unit) isStatic(o *pb.Object) bool {
	return o.Kind == pb.Object_CONSTANT && !o.GivesWriteAccess && !u.view.HasVariableInputs(o.Id)
}

// nameOf returns what messages call an object: its simple name if it is the
// unit's own, and otherwise, as for a state, its expanded name.
func (u *unit) nameOf(id string) string {
	switch o := u.object(id); {
	case o.Kind == pb.Object_RESULT:
		return u.Subprogram(o.Scope.GetOwner()).GetName() + "'Result"
	case o.Kind == pb.Object_STATE && u.Package(o.Scope.GetOwner()) != nil:
		return effects.Select(u.Package(o.Scope.Owner).Name, o.Name)
	case u.Object(id) == nil:
		return u.view.Display(id)
	default:
		return o.Name
	}
}

// stateName returns the simple name of the state that an object is part of, or "".
func (u *unit) stateName(id string) string {
	if state := u.view.PartOf(id); state != "" {
		return u.object(state).Name
	}
	return ""
}

// cells returns the variables that make up an object or state. A state is split
// as far as this unit can, visibly or not, so that the code on both sides of an
// abstraction agrees on the storage. Unless it is refined here, the state itself
// is a cell that stands for the rest.
func (u *unit) cells(id string, from *pb.Scope) []string {
	if u.object(id).Kind != pb.Object_STATE {
		return []string{id}
	}
	key := viewpoint{id, from.GetOwner(), from.GetPart()}
	list, known := u.cellLists[key]
	if !known {
		list = slices.DeleteFunc(append(u.view.Overlapping(id), id), func(cell string) bool {
			o := u.Object(cell)
			return o.GetRefined() || u.view.IsAlias(cell) || !u.isPartOf(cell, id) || o == nil && cell != id && u.view.Project(cell, from) != cell
		})
		u.cellLists[key] = list
	}
	return list
}

// isPartOf reports whether an object is a state, or a constituent of it at any depth.
func (u *unit) isPartOf(id, state string) bool {
	for id != "" && id != state {
		id = u.view.PartOf(id)
	}
	return id != ""
}

// globals returns the globals of a callee, as cells.
func (u *unit) globals(callee string, from *pb.Scope) []effects.Global {
	key := viewpoint{callee, from.GetOwner(), from.GetPart()}
	list, known := u.globalLists[key]
	if known {
		return list
	}
	for _, g := range u.view.Globals(callee, from) {
		before := len(list)
		for _, cell := range u.cells(g.ID, from) {
			// The view lists visible constituents apart from their state.
			if cell == g.ID || u.view.Project(cell, from) == g.ID {
				list = append(list, effects.Global{ID: cell, Mode: g.Mode})
			}
		}
		if len(list) == before {
			// Nothing is hidden in the state, but the caller cannot know that.
			list = append(list, g)
		}
	}
	u.globalLists[key] = list
	return list
}

// enclosing returns the innermost of an object and the states around it that is
// a key of the map.
func enclosing[V any](u *unit, id string, in map[string]V) (key string, found bool) {
	for ; id != ""; id = u.view.PartOf(id) {
		if _, found := in[id]; found {
			return id, true
		}
	}
	return "", false
}
