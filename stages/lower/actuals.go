package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// The actuals of an instance are evaluated when it is elaborated (RM 12.4(11)). Most are checked
// with its formals. These are for an instance that is predefined or outside SPARK, or has no code around it.

// checkActuals makes the checks of the actuals for formal objects, and creates nothing.
func (l *lowerer) checkActuals(e *entity.Entity) {
	for _, formal := range e.Instance.Formals {
		if !formal.IsObject() || formal.Broken || formal.SparkMode != entity.On || !l.spark.InSpark(formal) {
			continue
		}
		n := e.Instance.Node
		l.step(n, func() {
			if formal.RenamedExpr != nil {
				l.evaluate(l.denoted(formal.RenamedExpr, target{relaxed: true}).underlying().e, n)
			} else if formal.Init != nil {
				l.need(formal.Type, n)
				l.hold(l.coerceTo(formal.Init, l.receiving(formal, formal.Type, formal.Init)), n)
			}
		})
	}
}

// checksOwnActuals reports whether the elaboration of a package instance is proved, with that of its formals.
func (l *lowerer) checksOwnActuals(e *entity.Entity) bool {
	return !e.Broken && e.SparkMode == entity.On && !isPredefined(e) && l.spark.InSpark(e)
}

// elaborateLibraryActuals gives a library unit a package that checks its actuals, if it has no elaboration that does.
func (l *lowerer) elaborateLibraryActuals(e *entity.Entity) {
	if e.Instance == nil || e.Kind == entity.Package && l.checksOwnActuals(e) || e.Broken || !slices.ContainsFunc(e.Instance.Formals, (*entity.Entity).IsObject) {
		return
	}
	defer l.restore(l.context)
	isMarked := func(formal *entity.Entity) bool { return formal.SparkMode == entity.On }
	place := syntax.PlaceOf(e.Instance.Node.Name)
	p := &pb.Package{
		Id: ir.ActualsOf(e.ID()), Name: e.Name, Place: place, Own: true, Ghost: e.Ghost, Scope: l.scopeOf(e),
		Body: &pb.Code{Status: pb.Code_ABSENT},
	}
	p.Spec = &pb.Code{Status: status(true, slices.ContainsFunc(e.Instance.Formals, isMarked)), Place: place, Scope: p.Scope}
	l.packages[p.Id] = p
	l.enter(p.Spec, &pb.Scope{Owner: p.Id})
	l.checkActuals(e)
}
