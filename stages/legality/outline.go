package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// outline applies the rules that hold in every SPARK_Mode and depend only on
// where an aspect or pragma stands, and gathers the waivers.
func (w *walker) outline() {
	for _, p := range w.unit.Config {
		w.configuredWarnings(p)
	}
	for _, u := range w.compilationUnits() {
		w.outlineTree(u)
	}
}

// outlineTree covers one compilation unit, or one copy of a generic.
func (w *walker) outlineTree(root syntax.Node) {
	var warnings []*syntax.Pragma
	var stack []syntax.Node // the children of the nodes that are being scanned
	push := func(n syntax.Node) { stack = append(stack, n) }
	var scan func(parent syntax.Node)
	scan = func(parent syntax.Node) {
		first := len(stack)
		syntax.EachChild(parent, push)
		children := slices.Clip(stack[first:])
		for i, child := range children {
			switch n := child.(type) {
			case syntax.Expr:
			case *syntax.Aspect:
				w.outlineAspect(parent, n)
			case *syntax.Pragma:
				if n.Name.Key == "warnings" {
					warnings = append(warnings, n)
				}
				w.outlinePragma(parent, children[:i], n)
			case *syntax.Instantiation:
				scan(n)
				w.outlineInstance(w.info.Entity(n))
			default:
				w.sectionModes(n)
				w.profileRestrictions(n)
				scan(n)
			}
		}
		stack = stack[:first]
	}
	w.sectionModes(root)
	scan(root)
	w.warningRegions(root, warnings)
}

func (w *walker) outlineInstance(e *entity.Entity) {
	if e == nil || e.Instance == nil || e.Instance.Copy == nil || e.InGeneric {
		return
	}
	w.hasSpark = w.hasSpark || e.SparkMode == entity.On
	if isPredefined(e.Instance.Generic) {
		return
	}
	w.outlineTree(e.Instance.Copy)
	if c := w.info.Completion(e); c != nil && c.Node != nil && c.Node.Header().Tree != e.Instance.Copy.Tree {
		w.outlineTree(c.Node)
	}
}

func (w *walker) outlineAspect(owner syntax.Node, a *syntax.Aspect) {
	switch a.Name.Key {
	case "spark_mode":
		w.sparkMode(a, a.Value, w.info.Entity(owner), owner)
	case "annotate":
		w.justification(a, associationsOf(a.Value), owner)
	case "warnings":
		if d, ok := owner.(syntax.Decl); ok && keyOf(a.Value) == "off" {
			for _, name := range syntax.DefiningNames(d) {
				w.silenceEntity(a, name.Name, "")
			}
		}
	}
}

func (w *walker) outlinePragma(parent syntax.Node, before []syntax.Node, p *syntax.Pragma) {
	switch p.Name.Key {
	case "spark_mode":
		if is[*syntax.CompilationUnit](parent) {
			return
		}
		var value syntax.Expr
		if len(p.Args) > 0 {
			value = p.Args[0].Value
		}
		subject := parent
		if previous := precedingItem(parent, before, p); is[*syntax.SubprogramDecl](previous) || is[*syntax.Instantiation](previous) {
			subject = previous
		}
		w.sparkMode(p, value, w.info.Entity(subject), subject)
	case "annotate":
		subject := justifiedItem(parent, before, p)
		w.justification(p, p.Args, subject)
	}
}

// precedingItem returns the nearest declaration or statement before p in its list, pragmas aside; or nil.
func precedingItem(parent syntax.Node, before []syntax.Node, p *syntax.Pragma) syntax.Node {
	for i := len(before) - 1; i >= 0 && sameList(parent, before[i], p); i-- {
		if !is[*syntax.Pragma](before[i]) {
			return before[i]
		}
	}
	return nil
}

// sameList reports whether an earlier child of parent is an item of the list that holds p.
func sameList(parent, earlier syntax.Node, p *syntax.Pragma) bool {
	if d, ok := parent.(*syntax.PackageDecl); ok && len(d.Private) > 0 {
		if boundary := d.Private[0].Header().ID; earlier.Header().ID < boundary && p.ID >= boundary {
			return false
		}
	}
	return (is[syntax.Decl](earlier) || is[syntax.Stmt](earlier)) && !is[*syntax.Param](earlier)
}

// sparkMode checks an explicit SPARK_Mode on a declaration or body of e.
func (w *walker) sparkMode(at syntax.Node, value syntax.Expr, e *entity.Entity, subject syntax.Node) {
	switch key := keyOf(value); {
	case inInstance(at) || key == "off":
	case key == "auto":
		w.reject(at, rules.SparkModeUse, "SPARK_Mode can be Auto only in a configuration pragma")
	case value != nil && key != "on":
		w.reject(at, rules.SparkModeUse, "SPARK_Mode is On or Off")
	case e == nil || e.InGeneric:
	case !e.LibraryLevel && (!isProtectedOperation(e) || !e.Scope.LibraryLevel):
		w.reject(at, rules.SparkModeUse, "%q is not at library level, so SPARK_Mode cannot be turned On for it", e.Name)
	case subject != e.Decl && (e.SparkMode == entity.Off || e.Kind == entity.Package && e.PrivateMode == entity.Off):
		w.reject(at, rules.SparkModeUse, "the declaration of %q is under SPARK_Mode Off, so its body cannot be On", e.Name)
	}
}

// sectionModes notes whether a declaration or body is under SPARK_Mode On.
func (c *checker) sectionModes(n syntax.Node) {
	if c.hasSpark || !is[syntax.Decl](n) {
		return
	}
	if e := c.info.Entity(n); e != nil {
		completion := c.info.Completion(e)
		c.hasSpark = e.SparkMode == entity.On || completion != nil && completion.SparkMode == entity.On
	}
}
