package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// Code outside SPARK is not lowered. What its text names bounds its effects,
// which is enough to generate the contracts that its callers need.

func (l *lowerer) outsideDeclarations(decls []syntax.Decl) {
	for _, d := range decls {
		l.outsideDeclaration(d)
	}
}

// outsideDeclaration adds what a declaration outside SPARK declares, and notes what its elaboration names.
func (l *lowerer) outsideDeclaration(d syntax.Decl) {
	e := l.declared(d)
	if l.noteGeneric(e); e == nil || e.Kind == entity.Invalid || isGeneric(e) || e.Renamed != nil {
		return
	}
	switch d := d.(type) {
	case *syntax.ObjectDecl:
		l.noteNames(d, l.code)
		for _, name := range d.Names {
			if object := l.info.Entity(name); object != nil && object.IsObject() {
				if id := l.objectID(object); l.objects[id].Initialized {
					l.code.Writes = appendNew(l.code.Writes, id)
				}
			}
		}
	case *syntax.PackageDecl:
		l.packageSpec(e)
		l.elaborate(e, false, d)
	case *syntax.Instantiation:
		if e.Instance != nil && e.Kind == entity.Package {
			l.instantiation(d, e)
		} else if e.Instance != nil {
			if l.checksHere() {
				l.checkActuals(e)
			}
			l.subprogramID(e)
		}
	case *syntax.ConcurrentDecl:
		if !d.IsType {
			l.objectID(l.singleObject(e.Type.Def.Entity))
		}
	case *syntax.PackageBody, *syntax.BodyStub, *syntax.SubprogramDecl, *syntax.SubprogramBody:
		if e.Kind == entity.Package {
			l.body(d, e)
		} else if e.IsSubprogram() {
			l.subprogramID(e)
		}
	}
}

func appendNew(ids []string, id string) []string {
	if slices.Contains(ids, id) {
		return ids
	}
	return append(ids, id)
}
