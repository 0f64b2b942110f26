package legality

import (
	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// SPARK code may use declarations that have no SPARK_Mode. Neither flow analysis nor proof visits those.

func isUnmarked(e *entity.Entity) bool {
	return e.SparkMode == entity.Unset && e.LibraryLevel && e.Decl != nil
}

// trustDeclaration notes the unit of such a declaration, unless nothing in it could need a check.
func (w *walker) trustDeclaration(e *entity.Entity) {
	if w.mode != entity.On || !isUnmarked(e) || !w.mayNeedChecks(e) {
		return
	}
	for !e.LibraryUnit && e.Scope != nil {
		e = e.Scope
	}
	w.unmarked = append(w.unmarked, e)
}

func (c *checker) mayNeedChecks(e *entity.Entity) bool {
	switch {
	case isPredefinedInstance(e, "unchecked_conversion"):
		return true
	case e.Kind != entity.TypeName && e.Kind != entity.Variable && e.Kind != entity.Constant, e.Value != nil, inPredefinedUnit(e):
		return false
	}
	plain := e.Type.IsScalar() && e.Type.Bounds().IsStatic() && len(e.Type.Predicates()) == 0 && e.Type.Def.Partial == nil
	return !plain || e.Kind != entity.TypeName && (e.RenamedExpr != nil || c.info.Aspect(e, "address") != nil || e.Init != nil && !isWithin(c.info.Value(e.Init), e.Type.Bounds()))
}

// isWithin is false for a value that is not static.
func isWithin(v *constant.Value, r *entity.Range) bool {
	return v != nil && constant.Compare(r.LowValue, v) <= 0 && constant.Compare(v, r.HighValue) <= 0
}

// excludeVariableConstraint applies SPARK RM 4.4(2) to such a declaration, as far as its
// text shows. Proof evaluates a constraint or a renamed name again at each use.
func (w *walker) excludeVariableConstraint(e *entity.Entity) {
	if !isUnmarked(e) || e.Kind != entity.TypeName && !e.IsObject() {
		return
	}
	var scan func(n syntax.Node, evaluatedOnce bool)
	scan = func(n syntax.Node, evaluatedOnce bool) {
		switch n := n.(type) {
		case *syntax.Aspect:
			return
		case *syntax.Attribute:
			if layoutAttributes[n.Name.Key] || n.Name.Key == "range" {
				return
			}
		case *syntax.SubtypeIndication, *syntax.ArrayDef:
			evaluatedOnce = true
		case *syntax.Assoc:
			evaluatedOnce = evaluatedOnce || e.RenamedExpr != nil && rootObject(w.info, e.RenamedExpr) != nil
		}
		if read := w.info.Entity(n); evaluatedOnce && w.info.Form(n) == entity.Named && read.Kind == entity.Variable {
			w.exclude("it is constrained or selected by the variable " + read.Name)
		}
		syntax.EachChild(n, func(child syntax.Node) { scan(child, evaluatedOnce) })
	}
	scan(e.Decl, false)
}
