package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// excludedAttributes are outside SPARK (SPARK RM annex K).
var excludedAttributes = setOf(`body_version code_address count deref elab_body elab_spec elaborated external_tag
	has_same_storage input max_alignment_for_allocation max_size_in_storage_elements output overlaps_storage
	pool_address priority put_image read storage_pool simple_storage_pool storage_size stream_size tag unchecked_access
	unrestricted_access version write`)

func (w *walker) attribute(x *syntax.Attribute) {
	switch key := x.Name.Key; {
	case excludedAttributes[key] && w.info.Value(x) == nil, key == "identity" && w.info.Type(x.Prefix).Class() != entity.Task:
		w.violate(x, rules.OutsideSpark, "attribute %s is not in SPARK", x.Name.Name)
		return
	case key == "result":
		w.resultAttribute(x)
		return
	case key == "address":
		if w.aspect == nil || w.aspect.Name != "address" {
			w.violate(x, rules.OutsideSpark, "attribute Address can be used only in an address clause in SPARK")
		}
		if e := w.info.Entity(x.Prefix); e != nil && e.IsSubprogram() {
			return
		}
	case key == "access":
		w.accessAttribute(x)
		if e := w.info.Entity(x.Prefix); e != nil && e.IsSubprogram() && w.info.Form(x.Prefix) == entity.Named && w.mayEndAbnormally(e.Ultimate()) {
			w.violate(x, rules.AccessRestriction, "%q may raise an exception or end the program, which a call through an access value does not expect", e.Name)
		}
	case key == "loop_index":
		w.loopIndex(x)
	case key == "old":
		w.snapshot(x)
	case key == "loop_entry":
		w.snapshot(x)
		w.loopEntry(x)
	case key == "at":
		w.snapshot(x)
		w.atAttribute(x)
	case key == "callable" || key == "terminated" || key == "caller":
		w.volatileRead(x, "attribute", x.Name.Name)
	case key == "initialized":
		w.initializedAttribute(x)
	case key == "update":
		if t := w.info.Type(x.Prefix); t.Class() == entity.Array && len(t.IndexTypes()) > 1 && t.IndexConstraint() == nil {
			w.violate(x, rules.OutsideSpark, "attribute Update is not in SPARK for an unconstrained multidimensional array")
		}
	}
	w.under(x, x.Prefix)
}

func (w *walker) resultAttribute(x *syntax.Attribute) {
	if w.aspect != nil && w.aspect.Name == "exceptional_cases" {
		w.reject(x, rules.ContractForm, "a function has no result when it raises an exception")
	}
}

// snapshot enforces SPARK RM 3.10(13): a copy of a pointer would be an alias.
func (w *walker) snapshot(x *syntax.Attribute) {
	t := w.info.Type(x.Prefix)
	if !w.isOwning(t) && !isAnonymousAccess(t) || isAnonymousAccess(t) && w.entireEntity(x.Prefix) != nil && w.isAtEndActual() {
		return
	}
	switch call := w.info.Call(syntax.Unparen(x.Prefix)); {
	case call != nil && isTraversal(call.Callee):
		w.violate(x, rules.AccessRestriction, "attribute %s cannot apply to a call to a traversal function", x.Name.Name)
	case call == nil && !is[*syntax.Qualified](x.Prefix) || !w.isFresh(x.Prefix):
		w.violate(x, rules.AccessRestriction,
			"attribute %s would alias its prefix, which holds pointers; apply it to a call that makes a deep copy", x.Name.Name)
	case x.Name.Key == "at" && !w.inAssertion() && !w.becomesConstant(x):
		w.violate(x, rules.AccessRestriction, "a value with pointers taken by attribute At must be in an assertion or stay constant")
	}
}

// becomesConstant reports whether the value of x ends up where it cannot be modified.
func (w *walker) becomesConstant(x syntax.Node) bool {
	for parent := range w.ancestors(x) {
		switch p := parent.(type) {
		case *syntax.ObjectDecl:
			return p.Constant && !isAccessToVariable(w.info.Type(p.Type))
		case syntax.Stmt:
			return false
		case syntax.Expr:
			if isAccessToConstant(w.info.Type(p)) {
				return true
			}
		}
	}
	return false
}

// atAttribute enforces SPARK RM 4.1.4.1: nothing that forgets the past may stand between a label and X'At (Label).
func (w *walker) atAttribute(x *syntax.Attribute) {
	apply, ok := w.parent().(*syntax.Apply)
	if !ok || len(apply.Args) != 1 {
		return
	}
	name := keyOf(apply.Args[0].Value)
	for parent, child := range w.ancestors(x) {
		if is[*syntax.SubprogramBody](parent) || is[*syntax.SubprogramDecl](parent) || is[*syntax.PackageBody](parent) {
			break
		}
		stmts := statementsAround(parent, child)
		from := slices.IndexFunc(stmts, func(s syntax.Stmt) bool { return labelOf(s) == name })
		if from < 0 {
			continue
		}
		to := slices.IndexFunc(stmts, func(s syntax.Stmt) bool { return s == child })
		if to < from {
			w.reject(x, rules.Misplaced, "attribute At must come after the label that it names")
			return
		}
		w.cutsBefore(x, stmts[from:to+1], from == 0)
		w.existsAtLabel(x, stmts, from)
		return
	}
	w.reject(x, rules.Misplaced, "attribute At must name a label of an enclosing sequence of statements")
}

// existsAtLabel checks that the prefix of At can be evaluated, and is, at the label stmts[label].
func (w *walker) existsAtLabel(x *syntax.Attribute, stmts []syntax.Stmt, label int) {
	later := func(n syntax.Node) bool {
		return n != nil && slices.ContainsFunc(stmts[label:], func(s syntax.Stmt) bool { return holds(s, n) }) && !holds(x.Prefix, n)
	}
	syntax.Inspect(x.Prefix, func(n syntax.Node) bool {
		e := w.info.Entity(n)
		inner, isAttribute := n.(*syntax.Attribute)
		switch {
		case e == nil:
		case isAttribute && inner.Name.Key == "at" && e != w.info.Entity(x) && later(e.Decl),
			isAttribute && inner.Name.Key == "loop_entry" && later(e.Decl):
			w.reject(n, rules.Misplaced, "this has no value yet at the label of the attribute At around it")
		case w.info.Form(n) == entity.Named && e.Kind != entity.Label && e.Kind != entity.Loop && e.Kind != entity.Block && later(e.Decl):
			w.reject(n, rules.Misplaced, "%q does not exist at the label that attribute At names", e.Name)
		}
		return true
	})
	for _, s := range stmts[:label] {
		syntax.Inspect(s, func(n syntax.Node) bool {
			if jump, ok := n.(*syntax.GotoStmt); ok && slices.ContainsFunc(stmts[label+1:], func(s syntax.Stmt) bool { return labelOf(s) == keyOf(jump.Label) }) {
				w.reject(x, rules.Misplaced, "a goto can jump past the label that attribute At names")
			}
			return true
		})
	}
}

// loopIndex enforces SPARK RM 5.5.3.2(4) and 6.9.
func (w *walker) loopIndex(x *syntax.Attribute) {
	switch parameter := w.info.Entity(x.Prefix); {
	case parameter != nil && enclosingSubprogram(parameter) != enclosingSubprogram(w.owner):
		w.reject(x, rules.Misplaced, "attribute Loop_Index cannot be in a subprogram that is declared inside its loop")
	case !w.ghostContext().ghost:
		w.reject(x, rules.GhostUse, "attribute Loop_Index can be used only in assertions and ghost code")
	}
}

// cutsBefore knows that Assert_And_Cut keeps what held at the start of its sequence.
func (w *walker) cutsBefore(x *syntax.Attribute, since []syntax.Stmt, fromStart bool) {
	for _, s := range since {
		if p, ok := s.(*syntax.Pragma); ok && !fromStart && p.Name.Key == "assert_and_cut" {
			w.violate(x, rules.Misplaced, "a pragma Assert_And_Cut stands between attribute At and its label")
		}
	}
	for _, item := range flatten(since) {
		if isLoopPragma(item) && item.Header().ID < x.ID {
			w.violate(x, rules.Misplaced, "a loop invariant or variant stands between attribute At and its label")
		}
	}
}

func labelOf(s syntax.Stmt) string {
	var name *syntax.Ident
	switch s := s.(type) {
	case *syntax.Label:
		name = s.Name
	case *syntax.LoopStmt:
		name = s.Name
	case *syntax.BlockStmt:
		name = s.Name
	}
	if name == nil {
		return ""
	}
	return name.Key
}

// statementsAround returns the list of parent's statements that child is in, or nil.
func statementsAround(parent, child syntax.Node) []syntax.Stmt {
	for _, list := range statementLists(parent) {
		if slices.ContainsFunc(list, func(s syntax.Stmt) bool { return s == child }) {
			return list
		}
	}
	return nil
}

func statementLists(n syntax.Node) [][]syntax.Stmt {
	switch n := n.(type) {
	case *syntax.Sequence:
		return [][]syntax.Stmt{n.Stmts, n.Finally}
	case *syntax.Handler:
		return [][]syntax.Stmt{n.Stmts}
	case *syntax.IfStmt:
		return [][]syntax.Stmt{n.Else}
	case *syntax.IfArm:
		return [][]syntax.Stmt{n.Stmts}
	case *syntax.CaseArm:
		return [][]syntax.Stmt{n.Stmts}
	case *syntax.LoopStmt:
		return [][]syntax.Stmt{n.Stmts}
	}
	return nil
}
