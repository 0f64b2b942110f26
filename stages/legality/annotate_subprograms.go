package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// isFunctionOf checks that an annotated entity is a function with so many parameters.
func (w *walker) isFunctionOf(e *entity.Entity, a *annotation, parameters int) bool {
	switch {
	case e.Kind != entity.Function:
		w.misuse(a.node, a, "%q is not a function", e.Name)
	case len(e.Params) != parameters:
		w.misuse(placeOf(e), a, "%q must have %d parameter(s)", e.Name, parameters)
	default:
		return true
	}
	return false
}

// readsNoGlobals checks what the text says; flow analysis knows the rest.
func (w *walker) readsNoGlobals(f *entity.Entity, a *annotation) {
	global := f.Aspect("global")
	switch {
	case w.isVolatileFunction(f):
		w.misuse(placeOf(f), a, "%q cannot be a volatile function", f.Name)
	case global != nil && len(w.globalItems(global)) > 0:
		w.misuse(placeOf(f), a, "%q cannot have globals", f.Name)
	}
}

func hasAnyAspect(e *entity.Entity, names ...string) bool {
	return slices.ContainsFunc(e.Aspects, func(a *entity.Aspect) bool { return slices.Contains(names, a.Name) })
}

func (w *walker) atEndFunction(f *entity.Entity, a *annotation) {
	if !w.isFunctionOf(f, a, 1) {
		return
	}
	switch body := w.expressionOf(f); {
	case !f.Ghost:
		w.misuse(placeOf(f), a, "%q must be ghost", f.Name)
	case hasAnyAspect(f, "pre", "post", "contract_cases"):
		w.misuse(placeOf(f), a, "%q cannot have a contract", f.Name)
	case body == nil && w.info.Completion(f) != nil && w.info.Completion(f).SparkMode != entity.Off ||
		body != nil && w.entireEntity(syntax.Unparen(body)) != f.Params[0]:
		w.misuse(placeOf(f), a, "%q must be an expression function that returns its parameter", f.Name)
	}
}

func (w *walker) logicalEquality(f *entity.Entity, a *annotation) {
	if !w.isFunctionOf(f, a, 2) {
		return
	}
	switch {
	case namedSubtype(f.Params[0].Type) != namedSubtype(f.Params[1].Type):
		w.misuse(placeOf(f), a, "the parameters of %q must have the same subtype", f.Name)
	case !f.Type.SameType(w.info.Standard.Boolean):
		w.misuse(placeOf(f), a, "%q must return Boolean", f.Name)
	case hasAnyAspect(f, "post", "contract_cases"):
		w.misuse(placeOf(f), a, "%q cannot have a postcondition or contract cases", f.Name)
	default:
		w.readsNoGlobals(f, a)
	}
}

func (w *walker) inlinedFunction(f *entity.Entity, a *annotation) {
	if f.Kind != entity.Function {
		w.misuse(a.node, a, "%q is not a function", f.Name)
		return
	}
	posts := slices.DeleteFunc(slices.Clone(f.Aspects), func(a *entity.Aspect) bool { return a.Name != "post" })
	unseen := w.info.Completion(f) == nil && !f.Imported && f.Renamed == nil
	if w.expressionOf(f) == nil && !unseen && (len(posts) != 1 || !w.definesResult(posts[0].Value)) {
		w.misuse(placeOf(f), a, "%q must be an expression function, or have the one postcondition %s'Result = Expression", f.Name, f.Name)
	}
}

func (c *checker) definesResult(post syntax.Expr) bool {
	if levels := associationsOf(post); len(levels) == 1 {
		post = levels[0].Value
	}
	var left syntax.Expr
	post = syntax.Unparen(post)
	if call := c.info.Call(post); call != nil && len(call.Actuals) == 2 {
		left = call.Actuals[0]
	} else if equal, ok := post.(*syntax.Binary); ok && equal.Op == "=" {
		left = equal.X
	}
	result, ok := left.(*syntax.Attribute)
	return ok && result.Name.Key == "result"
}

// lemmaProblem says why calling a procedure could have an effect, or returns "".
func (c *checker) lemmaProblem(p *entity.Entity) string {
	cases, terminates, global := p.Aspect("exceptional_cases"), p.Aspect("always_terminates"), p.Aspect("global")
	switch {
	case !p.Ghost:
		return "is not ghost"
	case slices.ContainsFunc(p.Params, func(f *entity.Entity) bool { return f.Mode != syntax.In || c.isWritableHandle(f) }):
		return "can modify a parameter"
	case global != nil && slices.ContainsFunc(c.globalItems(global), func(item globalItem) bool { return item.mode.writes() }):
		return "has global outputs"
	case c.info.Has(p, "no_return") || terminates != nil && !c.isStaticallyTrue(terminates.Value):
		return "might not return"
	case cases != nil && slices.ContainsFunc(values(associationsOf(cases.Value)), func(x syntax.Expr) bool { return !c.isStaticallyFalse(x) }):
		return "might raise an exception"
	case c.mayEndAbnormally(p):
		return "might not return normally"
	}
	return ""
}

// isStaticallyTrue takes the absent value of a Boolean aspect for True.
func (c *checker) isStaticallyTrue(x syntax.Expr) bool {
	return x == nil || c.info.Value(x) != nil && c.info.Value(x).IsTrue()
}

func (w *walker) automaticLemma(p *entity.Entity, a *annotation) {
	if p.Kind != entity.Procedure {
		w.misuse(a.node, a, "%q is not a procedure", p.Name)
		return
	}
	switch problem, f := w.lemmaProblem(p), w.functionBefore(p); {
	case problem != "":
		w.misuse(placeOf(p), a, "%q %s", p.Name, problem)
	case f == nil:
		w.misuse(placeOf(p), a, "%q must be declared right after a function, or after its other lemmas", p.Name)
	case w.isVolatileFunction(f) || w.hasSideEffects(f):
		w.misuse(placeOf(p), a, "%q cannot be about %q, which is volatile or has side effects", p.Name, f.Name)
	}
}

// siblingsOf returns what the scope of e declares, in order.
func (c *checker) siblingsOf(e *entity.Entity) []*entity.Entity {
	if completion := c.info.Completion(e.Scope); completion != nil && e.Part == entity.Body {
		return completion.Decls
	}
	return e.Scope.Decls
}

// functionBefore returns the function that a lemma is about, or nil.
func (c *checker) functionBefore(lemma *entity.Entity) *entity.Entity {
	siblings := c.siblingsOf(lemma)
	for i := slices.Index(siblings, lemma) - 1; i >= 0; i-- {
		if e := siblings[i]; e.Kind == entity.Function {
			return e
		} else if c.annotationOf(e, lemmaAnnotation) == nil {
			break
		}
	}
	return nil
}

func isSpecializable(p *entity.Entity) bool {
	return p.Type.Class() == entity.AccessSubprogram && p.Type.Def.Anonymous && p.Type.Profile().Kind == entity.Function
}

func (w *walker) specializable(e *entity.Entity, a *annotation) {
	switch {
	case e.Kind != entity.Function && e.Kind != entity.Procedure:
		w.misuse(a.node, a, "%q is not a subprogram", e.Name)
	case e.Kind == entity.Procedure && w.lemmaProblem(e) != "":
		w.misuse(placeOf(e), a, "%q %s", e.Name, w.lemmaProblem(e))
	case w.isVolatileFunction(e) || w.hasSideEffects(e) || isVisiblyDispatching(e) || isTraversal(e) && isAccessToVariable(e.Type):
		w.misuse(a.node, a, "%q cannot be volatile, dispatching or borrowing, or have side effects", e.Name)
	case w.annotationOf(e, inlineAnnotation) != nil && e.Aspect("post") == nil:
		w.misuse(placeOf(e), a, "%q is inlined for proof, so it needs a postcondition", e.Name)
	case !slices.ContainsFunc(e.Params, isSpecializable):
		w.misuse(a.node, a, "%q has no parameter of an anonymous access-to-function type", e.Name)
	default:
		for _, contract := range e.Aspects {
			if aspectRules[contract.Name].assertion {
				w.specializedUses(e, a, contract.Value)
			}
		}
	}
}

// specializedUses checks that a contract only calls the function parameters of e, or passes them on for specialization.
func (w *walker) specializedUses(e *entity.Entity, a *annotation, contract syntax.Expr) {
	allowed, iterated := map[syntax.Node]bool{}, map[syntax.Node]bool{}
	syntax.Inspect(contract, func(n syntax.Node) bool {
		if call := w.info.Call(n); call != nil {
			allowed[call.Target] = true
			for _, actual := range call.Actuals {
				allowed[actual] = w.annotationOf(call.Callee, specializationAnnotation) != nil
			}
		}
		if deref, ok := n.(*syntax.Deref); ok {
			allowed[deref.Prefix] = true
		}
		if item, ok := n.(*syntax.Assoc); ok && item.Iterator != nil {
			syntax.Inspect(item, func(inner syntax.Node) bool { iterated[inner] = true; return true })
		}
		switch p := w.info.Entity(n); {
		case w.info.Form(n) != entity.Named || !slices.Contains(e.Params, p) || !isSpecializable(p):
		case iterated[n]:
			w.misuse(n, a, "a contract cannot name %q in an iterated component association", p.Name)
		case !allowed[n]:
			w.misuse(n, a, "a contract can only call %q, or pass it to another subprogram with this annotation", p.Name)
		}
		return true
	})
}

// mutableParameters checks the pragma that lets the subprogram before it modify its "in" parameters of a private type.
func (w *walker) mutableParameters(a *annotation, t *entity.Entity, previous syntax.Node) {
	var e *entity.Entity
	if previous != nil {
		e = w.info.Entity(previous)
	}
	switch {
	case e == nil || !e.IsSubprogram():
		w.misuse(a.node, a, "it must come right after a subprogram or entry")
	case t.Kind != entity.TypeName || t.Type.Def.Partial == nil:
		w.misuse(a.node, a, "%q is not a private type", t.Name)
	case t.Type.Def.Partial.Tagged || t.Type.Def.Partial.HasDiscriminants:
		w.misuse(a.node, a, "%q cannot be tagged or have discriminants", t.Name)
	case w.hiddenView(t.Type) == nil && !isAccessToVariable(t.Type):
		w.misuse(a.node, a, "the full view of %q must be an access-to-variable type, or outside SPARK", t.Name)
	case !w.mayHaveOutputs(e) || isVisiblyDispatching(e) || e.Aspect("depends") != nil:
		w.misuse(a.node, a, "%q must have side effects, and neither dispatch nor have a Depends", e.Name)
	case !slices.ContainsFunc(e.Params, func(p *entity.Entity) bool { return p.Mode == syntax.In && p.Type.SameType(t.Type) }):
		w.misuse(a.node, a, "%q has no \"in\" parameter of type %q", e.Name, t.Name)
	}
}

// isMutableParameter reports whether the pragmas after a subprogram's declaration make its "in" parameter p mutable.
func (c *checker) isMutableParameter(p *entity.Entity) bool {
	if p.Scope == nil || p.Type.Def.Partial == nil || p.Scope.Ultimate().Decl == nil {
		return false
	}
	subprogram := p.Scope.Ultimate()
	for _, pragma := range c.pragmasAfter(subprogram) {
		a := c.parseAnnotation(pragma, pragma.Args)
		if a != nil && a.name == mutableAnnotation && syntax.Fold(lastName(pragma.Args[len(pragma.Args)-1].Value)) == p.Type.Def.Entity.Key {
			return true
		}
	}
	return false
}

// pragmasAfter returns the pragmas that directly follow the declaration of e.
func (c *checker) pragmasAfter(e *entity.Entity) []*syntax.Pragma {
	holder := e.Scope.Decl
	if completion := c.info.Completion(e.Scope); completion != nil && e.Part == entity.Body {
		holder = completion.Node
	}
	if holder == nil {
		return nil
	}
	var pragmas []*syntax.Pragma
	siblings := syntax.Children(holder)
	for i := slices.Index(siblings, e.Decl) + 1; i > 0 && i < len(siblings) && is[*syntax.Pragma](siblings[i]); i++ {
		pragmas = append(pragmas, siblings[i].(*syntax.Pragma))
	}
	return pragmas
}

// bitwiseOperation rejects a logical operator on a modular type that has given them up.
func (w *walker) bitwiseOperation(x syntax.Expr, op syntax.Op) {
	t := w.info.Type(x)
	if t.Class() == entity.Modular && (op == "and" || op == "or" || op == "xor" || op == "not") &&
		w.typeAnnotation(t, noBitwiseAnnotation) != nil {
		w.violate(x, rules.AnnotationForm, "%q has No_Bitwise_Operations, so %q cannot apply to it", t, op)
	}
}
