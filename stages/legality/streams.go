package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// The drafts' volatile states (PKG-6 to PKG-12, PKG-31) and implicit states
// (PKG-13). A volatile state, or a constituent of one, is called a stream here,
// to tell it from an External state.

// direction is "input", "output" or "in_out"; it is empty for what is no stream.
type direction string

var directions = []direction{"input", "output", "in_out"}

// properties returns the external properties that a direction stands for (R2).
func (d direction) properties() Volatility {
	return Volatility{AsyncWriters: d != "output", AsyncReaders: d != "input", EffectiveWrites: d != "input"}
}

func stateDirection(state *entity.Entity) direction {
	a := state.Aspect("volatile")
	if a == nil {
		return ""
	}
	given := func(d direction) bool { return keyOf(a.Value) == string(d) || state.Aspect(string(d)) != nil }
	if i := slices.IndexFunc(directions, given); i >= 0 {
		return directions[i]
	}
	return "in_out"
}

// designationOf returns the direction in "(Volatile => Direction)", or "" for anything else.
func designationOf(x syntax.Expr) direction {
	if items := associationsOf(x); len(items) == 1 && choiceKey(items[0]) == "volatile" && slices.Contains(directions, direction(keyOf(items[0].Value))) {
		return direction(keyOf(items[0].Value))
	}
	return ""
}

// Constituent is one name in the refinement of a state.
type Constituent struct {
	Name        syntax.Expr
	designation syntax.Expr // or nil
}

// ConstituentsOf returns those that one clause of a Refined_State lists.
func ConstituentsOf(list syntax.Expr) []Constituent {
	var all []Constituent
	for i, x := range listOf(list) {
		if items := associationsOf(list); items != nil && len(items[i].Choices) == 1 {
			all = append(all, Constituent{items[i].Choices[0], x})
		} else {
			all = append(all, Constituent{Name: x})
		}
	}
	return all
}

// streamDirections returns the direction that a refinement designates a variable with, and that of its state.
func streamDirections(info *entity.Info, e *entity.Entity) (designated, ofState direction) {
	for pkg := e.Scope; pkg != nil && pkg.Kind == entity.Package; pkg = pkg.Scope {
		a := info.Aspect(pkg, "refined_state")
		if a == nil {
			continue
		}
		for _, clause := range associationsOf(a.Value) {
			for _, c := range ConstituentsOf(clause.Value) {
				if len(clause.Choices) > 0 && info.Entity(clause.Choices[0]) != nil && info.Entity(c.Name) == e {
					return designationOf(c.designation), stateDirection(info.Entity(clause.Choices[0]))
				}
			}
		}
	}
	if a := e.Aspect("part_of"); a != nil && a.Value != nil {
		if state := info.Entity(a.Value); state != nil && state.Kind == entity.State {
			return "", stateDirection(state)
		}
	}
	return "", ""
}

// IsStream reports whether e is a volatile state of the drafts, or a constituent of one.
func IsStream(info *entity.Info, e *entity.Entity) bool {
	switch {
	case e.Kind == entity.State:
		return stateDirection(e) != ""
	case e.Kind != entity.Variable || !VolatilityOf(info, e).Effective():
		return false
	}
	_, ofState := streamDirections(info, e)
	return ofState != ""
}

// streamOptions enforces R1.
func (w *walker) streamOptions(state *entity.Entity) {
	given := slices.DeleteFunc(slices.Clone(directions), func(d direction) bool { return state.Aspect(string(d)) == nil })
	switch volatile := state.Aspect("volatile"); {
	case volatile == nil && len(given) > 0:
		w.reject(placeOf(state), rules.StateForm, "%q has a direction, so it must be Volatile", state.Name)
	case volatile == nil:
	case volatile.Value != nil && (len(given) > 0 || !slices.Contains(directions, direction(keyOf(volatile.Value)))), len(given) > 1:
		w.reject(placeOf(state), rules.StateForm, "a volatile state has one direction: Input, Output or In_Out")
	case state.Aspect("external") != nil || state.Ghost:
		w.reject(placeOf(state), rules.StateForm, "%q is Volatile, so it can be neither External nor Ghost", state.Name)
	}
}

// streamConstituent enforces PKG-31 and R3.
func (w *walker) streamConstituent(state, e *entity.Entity, c Constituent) {
	designated, outer := designationOf(c.designation), stateDirection(state)
	own, specified := specifiedProperties(w.info, e)
	if e.Kind == entity.State {
		own, specified = VolatilityOf(w.info, e), true
	}
	switch {
	case c.designation == nil && outer == "":
	case c.designation != nil && designated == "":
		w.reject(c.designation, rules.StateForm, "a constituent is a name, or Name => (Volatile => Direction)")
	case !VolatilityOf(w.info, state).Effective():
		w.reject(c.Name, rules.VolatileUse, "%q is not volatile, so its constituent %q cannot be", state.Name, e.Name)
	case !VolatilityOf(w.info, e).Effective() || e.Kind == entity.State && stateDirection(e) == "":
		w.reject(c.Name, rules.VolatileUse, "%q must be declared Volatile to be a volatile constituent of %q", e.Name, state.Name)
	case designated != "" && specified && !designated.properties().covers(own):
		w.reject(c.Name, rules.VolatileUse, "the direction given for %q contradicts its declaration", e.Name)
	}
}

// streamUse enforces PKG-7 to PKG-9 on an item that is read, written or both, and reports whether it keeps them.
func (w *walker) streamUse(item Item, read, written bool) bool {
	e, problem := item.Root, ""
	isStream, v := IsStream(w.info, e), VolatilityOf(w.info, e)
	twoWay := e.Kind == entity.State && stateDirection(e) == "in_out"
	switch {
	case item.stream != "" && !twoWay:
		problem = "only a volatile In_Out state has the attributes Input and Output, and %q is none"
	case item.end != "" && (!isStream || e.Kind != entity.State):
		problem = "only a volatile state has the attributes Head and Tail, and %q is none"
	case !isStream:
	case twoWay && item.stream == "" && !IsImplicitState(e):
		problem = "%q is a volatile In_Out state, so name it with the attribute Input or Output"
	case read && (!v.AsyncWriters || item.stream == "output"):
		problem = "the volatile output of %q cannot be an input"
	case written && (!v.AsyncReaders || item.stream == "input"):
		problem = "the volatile input of %q cannot be an output"
	}
	if problem != "" {
		w.reject(item.Node, rules.VolatileUse, problem, e.Name)
	}
	return problem == ""
}

// implicitStates gives the name and direction of each, by attribute (R5).
var implicitStates = map[string]struct {
	name      string
	direction direction
}{
	"uninitialized_state":   {"'Uninitialized_State", ""},
	"initialized_state":     {"'Initialized_State", ""},
	"volatile_input_state":  {"'Volatile_Input_State", "input"},
	"volatile_output_state": {"'Volatile_Output_State", "output"},
	"volatile_in_out_state": {"'Volatile_In_Out_State", "in_out"},
}

// IsImplicitState reports whether e stands for one kind of the hidden state of its package.
func IsImplicitState(e *entity.Entity) bool { return e.Kind == entity.State && e.Ident == nil }

// implicitState returns the state that an attribute of a package denotes, or nil.
func (c *checker) implicitState(x *syntax.Attribute) *entity.Entity {
	kind, known := implicitStates[x.Name.Key]
	pkg := c.info.Entity(x.Prefix)
	if !known || pkg == nil || pkg.Ultimate().Kind != entity.Package {
		return nil
	}
	pkg = pkg.Ultimate()
	if i := slices.IndexFunc(c.implicit, func(e *entity.Entity) bool { return e.Scope == pkg && e.Name == kind.name }); i >= 0 {
		return c.implicit[i]
	}
	state := &entity.Entity{
		Kind: entity.State, Name: kind.name, Key: syntax.Fold(kind.name), Scope: pkg, Unit: pkg.Unit, Decl: placeOf(pkg),
		LibraryLevel: pkg.LibraryLevel, Ghost: pkg.Ghost, SparkMode: pkg.SparkMode,
	}
	if kind.direction != "" {
		state.Aspects = []*entity.Aspect{{Name: "volatile", Node: x}, {Name: string(kind.direction), Node: x}}
	}
	c.implicit = append(c.implicit, state)
	return state
}
