package interp

import (
	"cmp"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// prophecy is the value that a borrower will have when its borrow ends. The IR
// declares it as any value and later assumes what it was, which no run could
// guess. So it is a blank, which can be stored, and which that assumption fills.
type prophecy struct {
	value  Value
	target *prophecy // what it will designate, if that has been asked for
}

// dereference returns what an access value designates, or will.
func dereference(v Value) Value {
	p, open := settled(v).(*prophecy)
	if !open {
		return as[Access](v).Target
	}
	p.target = cmp.Or(p.target, &prophecy{})
	return p.target
}

// settled returns what a value has turned out to be.
func settled(v Value) Value {
	for {
		p, ok := v.(*prophecy)
		if !ok || p.value == nil {
			return v
		}
		v = p.value
	}
}

// blank returns the prophecy that e names, if it is still open.
func (m *machine) blank(e *pb.Expr) *prophecy {
	if e.Op != pb.Expr_VAR {
		return nil
	}
	p, _ := settled(m.values[e.Name]).(*prophecy)
	return p
}

// foretells reports whether an assumption is about an open prophecy, and fills the one that it defines.
func (m *machine) foretells(assumption *pb.Expr) (open bool) {
	if assumption.Op == pb.Expr_SAME && m.blank(assumption.Args[0]) != nil {
		if p, v := m.blank(assumption.Args[0]), m.eval(assumption.Args[1], context{}); v != Value(p) {
			if p.value = v; p.target != nil {
				p.target.value = dereference(v)
			}
		}
		return true
	}
	ir.Inspect(assumption, func(e *pb.Expr) bool {
		open = open || m.blank(e) != nil
		return !open
	})
	return open
}
