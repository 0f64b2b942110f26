package legality

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// The annotations for GNATprove that other rules consult.
const (
	atEndAnnotation          = "at_end_borrow"
	equalityAnnotation       = "predefined_equality"
	hideAnnotation           = "hide_info"
	inlineAnnotation         = "inline_for_proof"
	iterableAnnotation       = "iterable_for_proof"
	lemmaAnnotation          = "automatic_instantiation"
	logicalEqualAnnotation   = "logical_equal"
	mutableAnnotation        = "mutable_in_parameters"
	noBitwiseAnnotation      = "no_bitwise_operations"
	ownershipAnnotation      = "ownership"
	skipAllAnnotation        = "skip_flow_and_proof"
	specializationAnnotation = "higher_order_specialization"
	unhideAnnotation         = "unhide_info"
)

// arity is how many strings an annotation takes between its name and its entity.
type arity struct{ least, most int }

var annotationArities = map[string]arity{
	atEndAnnotation: {}, lemmaAnnotation: {}, "handler": {}, specializationAnnotation: {}, inlineAnnotation: {},
	logicalEqualAnnotation: {}, mutableAnnotation: {}, noBitwiseAnnotation: {}, "no_wrap_around": {},
	"skip_proof": {}, skipAllAnnotation: {},
	ownershipAnnotation:  {0, 1},
	aggregatesAnnotation: {1, 1}, hideAnnotation: {1, 1}, unhideAnnotation: {1, 1},
	iterableAnnotation: {1, 1}, equalityAnnotation: {1, 1},
}

// inertAnnotations are justifications, which are checked apart, and obsolete annotations, which have no effect.
var inertAnnotations = setOf("false_positive intentional always_return external_axiomatization might_not_return terminating")

// annotation is Annotate (GNATprove, Name, "Kind", Entity), as an aspect or a pragma.
type annotation struct {
	node    syntax.Node
	name    string // in lower case
	written string
	kind    string // in lower case, or ""
	args    []*syntax.Assoc
}

// parseAnnotation returns nil for an annotation that is for another tool or is inert.
func (c *checker) parseAnnotation(node syntax.Node, args []*syntax.Assoc) *annotation {
	if !isForGnatprove(args) || len(args) < 2 || inertAnnotations[keyOf(args[1].Value)] {
		return nil
	}
	a := &annotation{node: node, name: keyOf(args[1].Value), written: syntax.Text(args[1].Value), args: args[2:]}
	if len(a.args) > 0 {
		if kind, ok := a.args[0].Value.(*syntax.StringLit); ok {
			a.kind = strings.ToLower(kind.Value)
		}
	}
	if is[*syntax.Pragma](node) && len(a.args) > 0 && !a.isAboutItsPlace() {
		a.args = a.args[:len(a.args)-1]
	}
	return a
}

// isAboutItsPlace reports whether the pragma form of an annotation names no entity.
func (a *annotation) isAboutItsPlace() bool {
	return a.isHiding() && (a.kind == "private_part" || a.kind == "package_body")
}

func (a *annotation) isHiding() bool { return a.name == hideAnnotation || a.name == unhideAnnotation }

// isAboutItsContext reports whether a pragma says something of the code that holds it, not of the entity that it names.
func (a *annotation) isAboutItsContext() bool {
	return is[*syntax.Pragma](a.node) && (a.isHiding() || a.name == mutableAnnotation)
}

func (c *checker) annotationsOf(e *entity.Entity) []*annotation {
	var all []*annotation
	for _, aspect := range e.Aspects {
		if aspect.Name != "annotate" {
			continue
		}
		if a := c.parseAnnotation(aspect.Node, aspect.Args); a != nil && !a.isAboutItsContext() {
			all = append(all, a)
		}
	}
	return all
}

// annotationOf returns an entity's first annotation of that name, or nil.
func (c *checker) annotationOf(e *entity.Entity, name string) *annotation {
	if e == nil {
		return nil
	}
	for _, a := range c.annotationsOf(e.Ultimate()) {
		if a.name == name {
			return a
		}
	}
	return nil
}

// typeAnnotation is annotationOf for a type, which inherits those of its ancestors.
func (c *checker) typeAnnotation(t *entity.Type, name string) *annotation {
	for d := t.Def; d != nil; d = parentDefinition(d) {
		if d.Entity != nil && d.Entity.Kind == entity.TypeName {
			if a := c.annotationOf(d.Entity, name); a != nil {
				return a
			}
		}
	}
	return nil
}

// misuse reports an annotation that cannot be honoured.
func (w *walker) misuse(at syntax.Node, a *annotation, format string, args ...any) {
	w.violate(at, rules.AnnotationForm, "annotation %s: "+format, append([]any{a.written}, args...)...)
}

// wellFormed checks the name of an annotation and its strings.
func (w *walker) wellFormed(a *annotation) bool {
	switch arity, known := annotationArities[a.name]; {
	case !known:
		w.misuse(a.node, a, "there is no such annotation")
	case len(a.args) < arity.least || len(a.args) > arity.most:
		w.misuse(a.node, a, "wrong number of arguments")
	case len(a.args) > 0 && !is[*syntax.StringLit](a.args[0].Value):
		w.misuse(a.node, a, "its third argument must be a string")
	default:
		return true
	}
	return false
}

// annotatePragma checks the form and the place of a pragma Annotate.
func (w *walker) annotatePragma(p *syntax.Pragma) {
	a := w.parseAnnotation(p, p.Args)
	if a == nil || !w.wellFormed(a) {
		return
	}
	parent := w.parent()
	siblings := syntax.Children(parent)
	previous := precedingItem(parent, siblings[:max(0, slices.Index(siblings, syntax.Node(p)))], p)
	if a.isAboutItsPlace() {
		w.hiddenPart(a, parent, previous)
		return
	}
	switch e := w.info.Entity(p.Args[len(p.Args)-1].Value); {
	case e == nil || len(p.Args) < 3:
		w.misuse(p, a, "its last argument must name an entity")
	case a.isHiding():
		w.hidingPragma(a, e, parent, previous)
	case a.name == mutableAnnotation:
		w.mutableParameters(a, e, previous)
	case !w.follows(e, parent, previous) && !inGnatContainers(p):
		w.misuse(p, a, "it must come right after the declaration of %q", e.Name)
	}
}

// follows reports whether the place after previous, or else the start of parent, is right after a declaration of e.
func (c *checker) follows(e *entity.Entity, parent, previous syntax.Node) bool {
	if previous == nil {
		previous = parent
	}
	d, ok := previous.(syntax.Decl)
	if generic, isGeneric := d.(*syntax.GenericDecl); isGeneric {
		d = generic.Item
	}
	return !ok || is[*syntax.RepresentationClause](d) || is[*syntax.RecordClause](d) ||
		slices.ContainsFunc(syntax.DefiningNames(d), func(name *syntax.Ident) bool { return name.Key == e.Key })
}

// annotated checks the annotations of an entity against its declaration.
func (w *walker) annotated(e *entity.Entity) {
	for _, a := range w.annotationsOf(e) {
		if !w.wellFormed(a) {
			continue
		}
		switch a.name {
		case atEndAnnotation:
			w.atEndFunction(e, a)
		case lemmaAnnotation:
			w.automaticLemma(e, a)
		case specializationAnnotation:
			w.specializable(e, a)
		case inlineAnnotation:
			w.inlinedFunction(e, a)
		case logicalEqualAnnotation:
			w.logicalEquality(e, a)
		case iterableAnnotation:
			w.iterationFunction(e, a)
		case hideAnnotation, unhideAnnotation:
			w.hidingAspect(e, a)
		case "skip_proof":
			w.skippedProof(e, a)
		default:
			w.annotatedType(e, a)
		}
	}
}

func (w *walker) skippedProof(e *entity.Entity, a *annotation) {
	for scope := e.Scope; scope != nil; scope = scope.Scope {
		if w.annotationOf(scope, skipAllAnnotation) != nil {
			w.misuse(a.node, a, "%q, which encloses it, already skips flow analysis and proof", scope.Name)
		}
	}
}
