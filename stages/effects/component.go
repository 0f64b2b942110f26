package effects

import (
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// component is a part of a global. Its key is the object's identifier followed
// by "/F" for a field, "[*]" for every index and "[I]" for the current value of
// a loop variable that goes through every index.
type component struct {
	root, key, typ string
	partial        bool // only some unknown part of what the key names
}

const everyIndex = "[*]"

// maxLeaves bounds the splitting of a type, which can grow exponentially with
// the nesting of records.
const maxLeaves = 4096

func (w *walker) entire(id string) component {
	return component{root: id, key: id, typ: w.Object(id).GetType()}
}

// leavesOf returns the key suffixes of the smallest parts of a type.
func (u *unitFacts) leavesOf(typ string) []string {
	if known, ok := u.leaves[typ]; ok {
		return known
	}
	var leaves []string
	add := func(prefix, typ string) {
		for _, leaf := range u.leavesOf(typ) {
			leaves = append(leaves, prefix+leaf)
		}
	}
	t := u.Type(typ)
	if t.GetKind() == pb.Type_ARRAY {
		add(strings.Repeat(everyIndex, len(t.Indexes)), t.Element)
	}
	for _, f := range t.GetFields() {
		if !f.Discriminant || isMutable(t) {
			add("/"+f.Id, f.Type)
		}
	}
	if len(leaves) == 0 || len(leaves) > maxLeaves {
		leaves = []string{""}
	}
	u.leaves[typ] = leaves
	return leaves
}

func isMutable(t *pb.Type) bool { return t.GetMutable() && len(t.Discriminants) == 0 }

func (u *unitFacts) field(typ, id string) *pb.Field {
	fields := u.Type(typ).GetFields()
	if i := slices.IndexFunc(fields, func(f *pb.Field) bool { return f.Id == id }); i >= 0 {
		return fields[i]
	}
	return nil
}

func (w *walker) isWritten(c component) bool {
	return !slices.ContainsFunc(w.leavesOf(c.typ), func(leaf string) bool { return !w.facts.holds[c.key+leaf] })
}

func (w *walker) write(c component) {
	w.meet(c.root)
	w.uses[c.root] |= written
	if !c.partial {
		for _, leaf := range w.leavesOf(c.typ) {
			w.facts.add(c.key + leaf)
		}
	}
}

// initialize writes the parts of a new object that its initial value defines.
func (w *walker) initialize(c component, value *pb.Expr) {
	for value.GetOp() == pb.Expr_CHECK {
		value = value.Args[0]
	}
	switch {
	case !holdsUndefined(value), w.isVacant(c.typ):
		w.write(c)
	case value.Op == pb.Expr_RECORD:
		for i, f := range w.Type(value.Type).GetFields() {
			w.initialize(component{root: c.root, key: c.key + "/" + f.Id, typ: f.Type}, value.Args[i])
		}
	}
}

// isVacant reports whether a type holds no data, and so needs no initialization.
func (u *unitFacts) isVacant(typ string) bool {
	switch t := u.Type(typ); t.GetKind() {
	case pb.Type_ARRAY:
		return u.isVacant(t.Element)
	case pb.Type_RECORD:
		return !slices.ContainsFunc(t.Fields, func(f *pb.Field) bool { return !f.Discriminant && !u.isVacant(f.Type) })
	}
	return false
}

func holdsUndefined(e *pb.Expr) (found bool) {
	ir.Inspect(e, func(e *pb.Expr) bool {
		found = found || e.Op == pb.Expr_UNDEFINED && !e.Absent
		return !found
	})
	return found
}

// locate returns the component that a path names, and reads its indexes. With
// byLoop, an index that is a loop variable is kept in the key.
func (w *walker) locate(e *pb.Expr, byLoop bool) component {
	if e.Op == pb.Expr_VAR {
		return w.entire(e.Name)
	}
	c := w.locate(e.Args[0], byLoop)
	if e.Op == pb.Expr_CHECK {
		w.mention(e.Args[1])
		return c
	}
	for _, index := range e.Args[1:] {
		w.expr(index)
	}
	switch t := w.Type(c.typ); {
	case e.Op == pb.Expr_FIELD && w.field(c.typ, e.Name) != nil:
		c.key, c.typ = c.key+"/"+e.Name, w.field(c.typ, e.Name).Type
	case e.Op == pb.Expr_INDEX && t.GetKind() == pb.Type_ARRAY:
		for dimension, index := range e.Args[1:] {
			step := "[" + ir.Unchecked(index).GetName() + "]"
			if !byLoop || strings.Contains(c.key, step) || !w.sweeps(index, e.Args[0], dimension) {
				step, c.partial = everyIndex, true
			}
			c.key += step
		}
		c.typ = t.Element
	case e.Op == pb.Expr_SLICE:
		c.partial = c.partial || !w.spans(&pb.Interval{Low: e.Args[1], High: e.Args[2]}, e.Args[0], 0)
	default:
		c.partial = true
	}
	return c
}

// sweeps reports whether index is the variable of a loop over a whole dimension.
func (w *walker) sweeps(index, array *pb.Expr, dimension int) bool {
	index = ir.Unchecked(index)
	return index.Op == pb.Expr_VAR && w.loops[index.Name] != nil && w.spans(w.loops[index.Name].Range, array, dimension)
}

func (w *walker) spans(r *pb.Interval, array *pb.Expr, dimension int) bool {
	for array.Op == pb.Expr_CHECK {
		array = array.Args[0]
	}
	bound := func(op pb.Expr_Op) *pb.Expr {
		return w.static(&pb.Expr{Op: op, Args: []*pb.Expr{array}, Dimension: int32(dimension)})
	}
	return sameValue(w.static(r.Low), bound(pb.Expr_FIRST)) && sameValue(w.static(r.High), bound(pb.Expr_LAST))
}

// static reduces a bound to a form in which equal bounds are likely to be alike.
func (u *unitFacts) static(e *pb.Expr) *pb.Expr {
	e = ir.Unchecked(e)
	switch e.Op {
	case pb.Expr_FIRST, pb.Expr_LAST:
		if bounds := u.Type(e.Args[0].Type).GetBounds(); int(e.Dimension) < len(bounds) && e.Args[0].Op != pb.Expr_SLICE {
			bound := bounds[e.Dimension].Low
			if e.Op == pb.Expr_LAST {
				bound = bounds[e.Dimension].High
			}
			if bound.Op != pb.Expr_DISCRIMINANT {
				return u.static(bound)
			}
		}
	case pb.Expr_VAR:
		// Only a literal is sure to have kept its value since the declaration.
		if definition := u.Object(e.Name).GetDefinition(); definition.GetOp() == pb.Expr_LITERAL {
			return definition
		}
	}
	return e
}

func sameValue(a, b *pb.Expr) bool {
	return a.Op == b.Op && a.Name == b.Name && a.Dimension == b.Dimension && slices.EqualFunc(a.Args, b.Args, sameValue)
}

// filledBy returns what a loop has written once it has ended, given what each
// iteration writes.
func (w *walker) filledBy(variable string, each []string) []string {
	var filled []string
	for _, fact := range each {
		if all := strings.Replace(fact, "["+variable+"]", everyIndex, 1); all != fact {
			filled = append(filled, all)
		}
	}
	return filled
}
