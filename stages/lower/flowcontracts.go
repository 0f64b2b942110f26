package lower

import (
	"cmp"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/legality"
)

// associations returns the items of an aspect's value: none for null, and one for a lone expression.
func associations(n syntax.Expr) []*syntax.Assoc {
	switch n := n.(type) {
	case nil, *syntax.NullLit:
		return nil
	case *syntax.Paren:
		return associations(n.X)
	case *syntax.Aggregate:
		return n.Items
	}
	return []*syntax.Assoc{{Value: n}}
}

// listed returns the values of associations(n).
func listed(n syntax.Expr) []syntax.Expr {
	var values []syntax.Expr
	for _, item := range associations(n) {
		values = append(values, item.Value)
	}
	return values
}

func isNull(n syntax.Expr) bool {
	_, ok := n.(*syntax.NullLit)
	return ok
}

// itemEntity returns the state or entire object that a name in a flow contract denotes, or nil.
func (l *lowerer) itemEntity(n syntax.Expr) *entity.Entity {
	if l.info.Form(n) == entity.Selection {
		return nil
	}
	return l.stateOrObject(l.info.Entity(n))
}

// stateOrObject follows renamings to an entire object. It is nil for anything but an object or state.
func (l *lowerer) stateOrObject(e *entity.Entity) *entity.Entity {
	if e == nil || e.Kind != entity.State && !e.IsObject() {
		return nil
	}
	for e.RenamedExpr != nil && l.renamesVariable(e) {
		e = l.rootObject(e.RenamedExpr)
	}
	return e
}

func (l *lowerer) items(list syntax.Expr) []*pb.Item {
	var items []*pb.Item
	for _, item := range l.spark.Items(list) {
		items = append(items, &pb.Item{Path: l.itemPath(item), Condition: l.itemGuard(item.Guard), Place: syntax.PlaceOf(item.Node)})
	}
	return items
}

func (l *lowerer) itemPath(item legality.Item) *pb.Expr {
	n := item.Node
	if attribute, ok := n.(*syntax.Attribute); ok && attribute.Name.Key == "result" {
		return l.resultOf(l.info.Entity(n), n).underlying().e
	}
	if item.IsPart() {
		return l.partPath(n)
	}
	if self, ok := l.selfNamedBy(l.info.Entity(n), n); ok {
		return self.e
	}
	if alias, ok := l.aliases[l.info.Entity(n)]; ok && alias.e.Op == pb.Expr_VAR {
		return alias.e
	}
	e := cmp.Or(l.itemEntity(n), l.stateOrObject(item.Root))
	if e == nil {
		l.decline(n, "contract item "+syntax.Text(n))
	}
	id := l.objectID(e)
	return at(ir.Named(pb.Expr_VAR, id, l.objects[id].Type), n)
}

// global lowers Global or Refined_Global (SPARK RM 6.1.4), or Param.
func (l *lowerer) global(a *entity.Aspect) *pb.GlobalContract {
	g := &pb.GlobalContract{Place: syntax.PlaceOf(a.Node)}
	modes := map[string]*[]*pb.Item{"input": &g.Inputs, "in_out": &g.InOuts, "output": &g.Outputs, "proof_in": &g.ProofIns}
	for _, clause := range associations(a.Value) {
		list := &g.Inputs
		if len(clause.Choices) > 0 {
			if list = modes[identKey(clause.Choices[0])]; list == nil {
				l.decline(clause, "this form of Global")
			}
		}
		*list = append(*list, l.items(clause.Value)...)
	}
	return g
}

// depends lowers Depends or Refined_Depends (SPARK RM 6.1.5).
func (l *lowerer) depends(a *entity.Aspect) *pb.DependsContract {
	d := &pb.DependsContract{Place: syntax.PlaceOf(a.Node)}
	for _, clause := range associations(a.Value) {
		if len(clause.Choices) == 0 {
			l.decline(clause.Value, "this form of Depends")
		}
		d.Clauses = append(d.Clauses, l.dependency(clause))
	}
	return d
}

func (l *lowerer) dependency(clause *syntax.Assoc) *pb.DependsContract_Clause {
	lowered := &pb.DependsContract_Clause{Place: syntax.PlaceOf(clause)}
	for _, outputs := range clause.Choices {
		lowered.Outputs = append(lowered.Outputs, l.items(outputs)...)
	}
	inputs := clause.Value
	if plus, ok := inputs.(*syntax.Unary); ok {
		lowered.Self, inputs = true, plus.X
	}
	lowered.Inputs = l.items(inputs)
	for _, list := range append(slices.Clip(clause.Choices), inputs) {
		lowered.Inputs = append(lowered.Inputs, l.impliedInputs(list)...)
	}
	return lowered
}

// initializes lowers Initializes (SPARK RM 7.1.5) or Initialized.
func (l *lowerer) initializes(a *entity.Aspect) *pb.DependsContract {
	d := &pb.DependsContract{Place: syntax.PlaceOf(a.Node)}
	for _, clause := range associations(a.Value) {
		if len(clause.Choices) > 0 {
			d.Clauses = append(d.Clauses, l.dependency(clause))
		} else {
			d.Clauses = append(d.Clauses, &pb.DependsContract_Clause{Outputs: l.items(clause.Value), Place: syntax.PlaceOf(clause.Value)})
		}
	}
	return d
}
