package syntax

import "reflect"

// Inspect calls visit on n and, whenever it returns true, on the node's
// children in turn. A nil n, typed or not, is skipped.
func Inspect(n Node, visit func(Node) bool) {
	if IsNil(n) {
		return
	}
	var walk func(Node)
	walk = func(n Node) {
		if visit(n) {
			EachChild(n, walk)
		}
	}
	walk(n)
}

// IsNil reports whether n is nil or holds a nil pointer.
func IsNil(n Node) bool { return n == nil || reflect.ValueOf(n).IsNil() }

// Children returns the nodes directly below n, in source order.
func Children(n Node) []Node {
	var children []Node
	EachChild(n, func(c Node) { children = append(children, c) })
	return children
}

// EachChild calls visit on the nodes directly below n, in source order.
func EachChild(n Node, visit func(Node)) {
	// The cases are only a shortcut past reflection, for the commonest nodes.
	switch n := n.(type) {
	case *Ident, *NumberLit:
	case *Selected:
		visit(n.Prefix)
		visit(n.Selector)
	case *Attribute:
		visit(n.Prefix)
		visit(n.Name)
	case *Binary:
		visit(n.X)
		visit(n.Y)
	case *Apply:
		visit(n.Prefix)
		visitAll(n.Args, visit)
	case *Assoc:
		visitAll(n.Choices, visit)
		if n.Iterator != nil {
			visit(n.Iterator)
		}
		visitPresent(visit, n.Key, n.Value, n.Guard)
	case *Aggregate:
		visitPresent(visit, n.Ancestor, n.Delta)
		visitAll(n.Items, visit)
	case *Paren:
		visit(n.X)
	case *Unary:
		visit(n.X)
	case *Qualified:
		visitPresent(visit, n.Mark, n.Operand)
	case *Membership:
		visit(n.X)
		visitAll(n.Choices, visit)
	case *Quantified:
		visit(n.Iterator)
		visit(n.Predicate)
	case *Iterator:
		visit(n.Name)
		visitPresent(visit, n.Subtype)
		visitAll(n.Domain, visit)
		visitPresent(visit, n.Filter)
	case *SubtypeIndication:
		visitPresent(visit, n.Mark, n.Range, n.Digits, n.Delta)
		visitAll(n.Composite, visit)
	case *ObjectDecl:
		visitAll(n.Names, visit)
		visitPresent(visit, n.Type, n.Init)
		visitAll(n.Aspects, visit)
	case *Profile:
		visitAll(n.Params, visit)
		visitPresent(visit, n.Result)
	case *Sequence:
		visitAll(n.Stmts, visit)
		visitAll(n.Handlers, visit)
		visitAll(n.Finally, visit)
	case *IfStmt:
		visitAll(n.Arms, visit)
		visitAll(n.Else, visit)
	case *IfArm:
		visit(n.Cond)
		visitAll(n.Stmts, visit)
	case *Range:
		visitPresent(visit, n.Low, n.High)
	case *AssignStmt:
		visitPresent(visit, n.Target, n.Value)
	case *CallStmt:
		visit(n.Call)
	case *Aspect:
		visit(n.Name)
		visitPresent(visit, n.Value)
	case *Pragma:
		visit(n.Name)
		visitAll(n.Args, visit)
	case *Param:
		visitAll(n.Names, visit)
		visitPresent(visit, n.Type, n.Default)
		visitAll(n.Aspects, visit)
	default:
		eachSlot(n, func(slot reflect.Value) { visit(slot.Interface().(Node)) })
	}
}

func visitAll[N Node](nodes []N, visit func(Node)) {
	for _, n := range nodes {
		visit(n)
	}
}

func visitPresent(visit func(Node), exprs ...Expr) {
	for _, e := range exprs {
		if e != nil {
			visit(e)
		}
	}
}

// eachSlot calls visit on every field or list element of n that holds a node.
func eachSlot(n Node, visit func(reflect.Value)) {
	v, l := open(n)
	for _, f := range l.children {
		slot := v.Field(f.index)
		if f.kind == reflect.Slice {
			for i := range slot.Len() {
				visit(slot.Index(i))
			}
		} else if !slot.IsNil() {
			visit(slot)
		}
	}
}

// Instantiate returns a deep copy of part of a generic, under a new Tree that
// belongs to the given instantiation. The copy has IDs of its own, in
// preorder, and the places of the original.
func Instantiate[N Node](generic N, instance Node) N {
	tree := &Tree{Unit: generic.Header().Tree.Unit, Instance: instance}
	return tree.adopt(generic).(N)
}

func (t *Tree) adopt(n Node) Node {
	original, l := open(n)
	fresh := reflect.New(l.typ)
	fresh.Elem().Set(original)
	for _, f := range l.children {
		if list := fresh.Elem().Field(f.index); f.kind == reflect.Slice && list.Len() > 0 {
			own := reflect.MakeSlice(list.Type(), list.Len(), list.Len())
			reflect.Copy(own, list)
			list.Set(own)
		}
	}
	clone := fresh.Interface().(Node)
	*clone.Header() = Base{Tree: t, ID: int32(len(t.Places))}
	t.Places = append(t.Places, n.Header().Tree.Places[n.Header().ID])
	eachSlot(clone, func(slot reflect.Value) {
		store(slot, t.adopt(slot.Interface().(Node)))
	})
	return clone
}
