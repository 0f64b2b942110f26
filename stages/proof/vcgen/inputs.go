package vcgen

import (
	"maps"
	"slices"

	"sparkcheck/stages/proof/term"
)

// Limits on what a counterexample is asked to give.
const (
	firstElements = 8
	maxElements   = 32
	maxInputTerms = 600
	maxTreeDepth  = 3
)

// Input is the value of an object on entry.
type Input struct {
	Object string
	Shape
}

// Shape has the terms of a scalar, a record, an array or an access value.
type Shape struct {
	Scalar   *term.Term
	Fields   []Field
	Bounds   [][2]*term.Term
	Elements []Element // some of them
	Null     *term.Term
	Target   *Shape // unset if the tree is cut off here
}

// Field is a component of a record.
type Field struct {
	ID string
	Shape
}

// Element is a component of an array.
type Element struct {
	Index []*term.Term
	Shape
}

func (x *executor) listInputs() {
	if !slices.ContainsFunc(x.Obligations, func(o *Obligation) bool { return !o.Settled }) {
		return
	}
	for _, id := range slices.Sorted(maps.Keys(x.entry)) {
		if o := x.Unit.Object(id); o.GetType() != "" && !x.hasFixedValue(o) && !x.local[x.slot(id)] {
			budget := maxInputTerms
			x.Inputs = append(x.Inputs, Input{id, x.shapeOf(x.entry[id], &budget, 0)})
		}
	}
}

func (x *executor) shapeOf(v value, budget *int, depth int) (shape Shape) {
	switch v := v.(type) {
	case *scalar:
		shape.Scalar = v.t
		*budget--
	case *access:
		shape.Null = v.null
		if *budget--; *budget > 0 && depth < maxTreeDepth && x.typ(v.typ.Element).unmodelled == "" {
			target := x.shapeOf(v.target(), budget, depth+1)
			shape.Target = &target
		}
	case *record:
		for i, f := range v.typ.Fields {
			shape.Fields = append(shape.Fields, Field{f.Id, x.shapeOf(v.fields[i], budget, depth)})
		}
	case *array:
		var first []*term.Term
		for _, b := range v.bounds {
			shape.Bounds, first = append(shape.Bounds, [2]*term.Term{b.low, b.high}), append(first, b.low)
		}
		indexes := slices.Clone((*v.asked)[:min(maxElements, len(*v.asked))])
		for n := range firstElements {
			index, last := slices.Clone(first), len(first)-1
			index[last] = x.b.Add(index[last], x.b.Int(n))
			if !x.b.Le(index[last], v.bounds[last].high).IsFalse() {
				indexes = append(indexes, index)
			}
		}
		for _, index := range indexes {
			if *budget > 0 {
				shape.Elements = append(shape.Elements, Element{index, x.shapeOf(v.at(index), budget, depth)})
			}
		}
	}
	return shape
}
