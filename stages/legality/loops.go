package legality

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

func isLoopPragma(n syntax.Node) bool {
	p, ok := n.(*syntax.Pragma)
	return ok && (p.Name.Key == "loop_invariant" || p.Name.Key == "loop_variant")
}

// flatten returns statements in order, with the declarations and statements of blocks in place of the blocks.
func flatten(stmts []syntax.Stmt) []syntax.Node {
	var items []syntax.Node
	for _, s := range stmts {
		block, ok := s.(*syntax.BlockStmt)
		if !ok {
			items = append(items, s)
			continue
		}
		for _, d := range block.Decls {
			items = append(items, d)
		}
		items = append(items, flatten(block.Body.Stmts)...)
	}
	return items
}

// directlyInLoop reports whether only blocks stand between the current pragma and a loop (SPARK RM 5.5.3(6)).
func (w *walker) directlyInLoop() bool {
	for parent := range w.ancestors(nil) {
		if !is[*syntax.Sequence](parent) && !is[*syntax.BlockStmt](parent) {
			return is[*syntax.LoopStmt](parent)
		}
	}
	return false
}

// adjacentLoopPragmas enforces SPARK RM 5.5.3(9).
func (w *walker) adjacentLoopPragmas(loop *syntax.LoopStmt) {
	started, ended := false, false
	for _, item := range flatten(loop.Stmts) {
		switch {
		case isLoopPragma(item) && ended:
			w.reject(item, rules.Misplaced, "the invariants and variants of a loop must stand together")
		case isLoopPragma(item):
			started = true
		case started && (!is[*syntax.Pragma](item) || assertionPragmas[item.(*syntax.Pragma).Name.Key]):
			ended = true
		}
	}
}

// variant enforces SPARK RM 5.5.3(7, 8) and 6.1.8(4, 5). Structural says whether an entity can be a structural variant.
func (w *walker) variant(items []*syntax.Assoc, structural func(*entity.Entity) bool, what string) {
	for _, item := range items {
		t := w.info.Type(item.Value)
		switch direction := choiceKey(item); {
		case w.isLevel(direction):
			w.variant(associationsOf(item.Value), structural, what)
		case direction == "structural":
			if e := w.entireEntity(item.Value); e == nil || !structural(e) {
				w.violate(item.Value, rules.ContractForm, "a structural variant must be %s", what)
			} else if len(items) > 1 {
				w.reject(item, rules.ContractForm, "a structural variant must be the only one")
			}
		case direction != "increases" && direction != "decreases":
			w.reject(item, rules.ContractForm, "a variant must be marked Increases, Decreases or Structural")
		case t == nil || t.IsDiscrete():
		case !isBigInteger(t):
			w.reject(item.Value, rules.ContractForm, "a variant must be of a discrete type or a big integer")
		case direction == "increases":
			w.reject(item, rules.ContractForm, "a variant that is a big integer must decrease")
		}
	}
}

// loopEntry enforces SPARK RM 5.5.3.1(5, 6).
func (w *walker) loopEntry(x *syntax.Attribute) {
	if p := enclosing[*syntax.Pragma](w); p == nil || !assertionPragmas[p.Name.Key] {
		w.reject(x, rules.Misplaced, "attribute Loop_Entry can be used only in an assertion pragma of a loop")
		return
	}
	loop := w.info.Entity(x)
	if loop == nil || loop.Kind != entity.Loop {
		return
	}
	syntax.Inspect(x.Prefix, func(n syntax.Node) bool {
		if e := w.info.Entity(n); e != nil && w.info.Form(n) == entity.Named && e.Decl != nil &&
			e.IsObject() && e.Within(loop) && !holds(x.Prefix, e.Decl) {
			w.reject(n, rules.Misplaced, "%q does not exist on entry to the loop", e.Name)
		}
		if inner, ok := n.(*syntax.Attribute); ok && inner.Name.Key == "loop_entry" && w.info.Entity(inner) == loop {
			w.reject(n, rules.Misplaced, "attribute Loop_Entry cannot be in the prefix of another")
		}
		return true
	})
}
