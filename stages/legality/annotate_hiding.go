package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

const expressionBodyKind = "expression_function_body"

// hiddenPart checks the pragma that hides a private part or discloses a package body.
func (w *walker) hiddenPart(a *annotation, parent, previous syntax.Node) {
	if a.kind == "private_part" {
		if d, ok := parent.(*syntax.PackageDecl); !ok || previous != nil || !slices.Contains(d.Private, a.node.(syntax.Decl)) {
			w.misuse(a.node, a, "it must be at the start of a private part")
		} else if hiding, _ := hidingPackage(w.owner); !inInstance(d) && (hiding != nil || !w.owner.LibraryLevel) {
			w.misuse(a.node, a, "%q is not visible from other library units", w.owner.Name)
		}
		return
	}
	switch {
	case len(a.node.(*syntax.Pragma).Args) != 3:
		w.misuse(a.node, a, "wrong number of arguments")
	case !is[*syntax.PackageBody](parent) || previous != nil:
		w.misuse(a.node, a, "it must be at the start of a package body")
	default:
		w.disclosedBody(w.owner, a)
	}
}

func (w *walker) disclosedBody(pkg *entity.Entity, a *annotation) {
	switch {
	case a.name == hideAnnotation:
		w.misuse(a.node, a, "a package body is hidden already")
	case pkg.LibraryUnit && pkg.Instance == nil:
		w.misuse(a.node, a, "the body of a library unit cannot be disclosed")
	}
}

// annotatedBody checks the annotations among the aspects of a package body.
func (w *walker) annotatedBody(pkg *entity.Entity, completion *entity.Completion) {
	for _, aspect := range completion.Aspects {
		if a := w.parseAnnotation(aspect.Node, aspect.Args); a != nil && aspect.Name == "annotate" &&
			a.isHiding() && a.kind == "package_body" && is[*syntax.Aspect](a.node) {
			w.disclosedBody(pkg, a)
		}
	}
}

// hidesPrivatePart reports whether a package keeps its private part from the proof of its clients.
func (c *checker) hidesPrivatePart(pkg *entity.Entity) bool {
	d, ok := pkg.Decl.(*syntax.PackageDecl)
	return ok && slices.ContainsFunc(d.Private, func(item syntax.Decl) bool {
		p, isPragma := item.(*syntax.Pragma)
		if !isPragma || p.Name.Key != "annotate" {
			return false
		}
		a := c.parseAnnotation(p, p.Args)
		return a != nil && a.name == hideAnnotation && a.kind == "private_part"
	})
}

// hidingAspect checks the aspect that hides the body of an expression function by default.
func (w *walker) hidingAspect(e *entity.Entity, a *annotation) {
	if a.kind != expressionBodyKind {
		w.misuse(a.node, a, "on a declaration, its kind must be \"Expression_Function_Body\"")
		return
	}
	w.hideable(e, a)
}

func (w *walker) hidingPragma(a *annotation, f *entity.Entity, parent, previous syntax.Node) {
	switch {
	case a.kind != expressionBodyKind:
		w.misuse(a.node, a, "its kind must be \"Expression_Function_Body\", \"Package_Body\" or \"Private_Part\"")
	case !startsOrFollowsUnit(parent, previous):
		w.misuse(a.node, a, "it must be at the start of a body, or right after a subprogram, entry or package")
	case a.name == unhideAnnotation && !w.isHiddenByDefault(f):
		w.misuse(a.node, a, "the body of %q is not hidden", f.Name)
	default:
		w.hideable(f.Ultimate(), a)
	}
}

func startsOrFollowsUnit(parent, previous syntax.Node) bool {
	switch previous.(type) {
	case nil:
		return is[*syntax.SubprogramBody](parent) || is[*syntax.PackageBody](parent) || is[*syntax.PackageDecl](parent)
	case *syntax.SubprogramDecl, *syntax.SubprogramBody, *syntax.PackageDecl, *syntax.PackageBody, *syntax.Instantiation:
		return true
	}
	return false
}

func (c *checker) isHiddenByDefault(f *entity.Entity) bool {
	return slices.ContainsFunc(c.info.Aspects(f.Ultimate()), func(aspect *entity.Aspect) bool {
		a := c.parseAnnotation(aspect.Node, aspect.Args)
		return a != nil && a.name == hideAnnotation && (is[*syntax.Aspect](a.node) || !f.Within(enclosingSubprogram(f.Scope)))
	})
}

func (w *walker) hideable(f *entity.Entity, a *annotation) {
	completion := w.info.Completion(f)
	switch {
	case f.Kind != entity.Function || f.Imported || completion != nil && w.expressionOf(f) == nil:
		w.misuse(a.node, a, "%q is not an expression function", f.Name)
	case completion != nil && completion.SparkMode == entity.Off && f.SparkMode != entity.Off:
		w.misuse(a.node, a, "the body of %q is not in SPARK", f.Name)
	case w.info.Aspect(f, "refined_post") != nil:
		w.misuse(a.node, a, "%q has a Refined_Post", f.Name)
	}
	for _, name := range []string{inlineAnnotation, logicalEqualAnnotation, atEndAnnotation, specializationAnnotation} {
		if other := w.annotationOf(f, name); other != nil {
			w.misuse(a.node, a, "%q also has %s, which needs its body", f.Name, other.written)
		}
	}
}

// expressionOf returns the expression of an expression function, or nil.
func (c *checker) expressionOf(f *entity.Entity) syntax.Expr {
	if completion := c.info.Completion(f); completion != nil {
		if d, ok := completion.Node.(*syntax.SubprogramDecl); ok {
			return d.Expression
		}
	}
	return nil
}
