package ir

import (
	"fmt"
	"strings"

	pb "sparkcheck/proto"
)

// Print returns a unit's IR as text, for people and for golden tests. It leaves out places.
func Print(u *pb.Unit) string {
	p := &printer{}
	p.line("unit %s%s", u.Name, flags(u.Illegal, "illegal", u.Pure, "pure", u.Preelaborate, "preelaborate", u.ElaborateBody, "elaborate_body"))
	for _, w := range u.Withs {
		p.line("with %s%s", w.Unit, flags(w.InBody, "in_body", w.Limited, "limited", w.Elaborate, "elaborate", w.ElaborateAll, "elaborate_all"))
	}
	for _, t := range u.Types {
		if !strings.HasPrefix(t.Id, "%") {
			p.typ(t)
		}
	}
	for _, o := range u.Objects {
		p.object(o)
	}
	for _, pkg := range u.Packages {
		p.pkg(pkg)
	}
	for _, s := range u.Subprograms {
		p.subprogram(s)
	}
	for _, i := range u.Invariables {
		p.line("invariable %s: %s", i.Context, Text(i.Expr))
	}
	return p.text.String()
}

type printer struct {
	text  strings.Builder
	depth int
}

func (p *printer) line(format string, args ...any) {
	p.text.WriteString(strings.Repeat("  ", p.depth) + fmt.Sprintf(format, args...) + "\n")
}

func (p *printer) indented(print func()) {
	p.depth++
	print()
	p.depth--
}

// flags returns the words that follow the true conditions.
func flags(pairs ...any) string {
	text := ""
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i] == true {
			text += fmt.Sprint(" ", pairs[i+1])
		}
	}
	return text
}

func lower(v fmt.Stringer) string { return strings.ToLower(v.String()) }

func join[T any](list []T, text func(T) string) string {
	parts := make([]string, len(list))
	for i, item := range list {
		parts[i] = text(item)
	}
	return strings.Join(parts, ", ")
}

func rangeText(r *pb.Interval) string {
	if r == nil {
		return ""
	}
	return Text(r.Low) + " .. " + Text(r.High)
}

func (p *printer) typ(t *pb.Type) {
	p.line("type %s: %s%s", t.Id, lower(t.Kind), flags(
		t.Construct != "", "("+t.Construct+")", t.Modulus != "", t.Modulus, t.SignificandBits != 0, t.SignificandBits,
		t.Range != nil, rangeText(t.Range), t.Element != "", "("+strings.Join(t.Indexes, ", ")+") of "+t.Element,
		t.Bounds != nil, "["+join(t.Bounds, rangeText)+"]", t.Discriminants != nil, "["+join(t.Discriminants, Text)+"]",
		t.Mutable, "mutable", t.RelaxedInitialization, "relaxed"))
	p.indented(func() {
		for _, f := range t.Fields {
			if t.Id == t.Base {
				p.line("%s: %s%s", f.Id, f.Type, flags(f.Discriminant, "discriminant", f.Present != nil, "when "+Text(f.Present)))
			}
		}
		for _, predicate := range t.Predicates {
			p.line("predicate %s", Text(predicate))
		}
	})
}

func (p *printer) object(o *pb.Object) {
	p.line("%s %s%s", lower(o.Kind), o.Id, flags(
		o.Type != "", ": "+o.Type, o.Ghost, "ghost", o.Imported, "imported", o.Volatility != nil, "volatile",
		o.RelaxedInitialization, "relaxed", o.PartOf != "", "part_of "+o.PartOf,
		o.Refined, "refined ("+strings.Join(o.Constituents, ", ")+")", o.Definition != nil, "= "+Text(o.Definition)))
}

func (p *printer) pkg(pkg *pb.Package) {
	p.line("package %s", pkg.Id)
	p.indented(func() {
		p.depends("initializes", pkg.Initializes)
		if pkg.InitialCondition != nil {
			p.conditions("ensures", pkg.InitialCondition)
		}
		p.code("spec", pkg.Spec)
		p.code("body", pkg.Body)
	})
}

func (p *printer) subprogram(s *pb.Subprogram) {
	p.line("subprogram %s%s", s.Id, flags(s.Ghost, "ghost", s.NoReturn, "no_return", s.SideEffects, "side_effects",
		s.Inline, "inline", s.Unsupported != "", "unsupported ("+s.Unsupported+")"))
	p.indented(func() {
		p.global("global", s.Global)
		p.global("refined_global", s.RefinedGlobal)
		p.global("param", s.Param)
		p.depends("depends", s.Depends)
		p.depends("refined_depends", s.RefinedDepends)
		p.conditions("requires", s.Requires...)
		p.nest("entry", s.Entry)
		p.conditions("ensures", s.Ensures...)
		p.conditions("refined_ensures", s.RefinedEnsures...)
		for _, c := range s.ExceptionalCases {
			p.conditions("raises "+choiceText(c.Exceptions), c.Consequence)
		}
		p.variants(s.Variants)
		if s.AlwaysTerminates != nil {
			p.line("terminates %s", Text(s.AlwaysTerminates))
		}
		if s.Definition != nil {
			p.line("definition %s", Text(s.Definition))
		}
		p.code("body", s.Body)
	})
}

func (p *printer) conditions(word string, conditions ...*pb.Condition) {
	for _, c := range conditions {
		p.line("%s %s: %s", word, c.Rule, Text(c.Expr))
	}
}

func (p *printer) variants(variants []*pb.Variant) {
	for _, v := range variants {
		p.line("variant%s %s", flags(v.Increases, "increases", !v.Increases, "decreases"), Text(v.Expr))
	}
}

func itemsText(items []*pb.Item) string {
	return "(" + join(items, func(i *pb.Item) string {
		return Text(i.Path) + flags(i.Condition != nil, "when "+Text(i.Condition))
	}) + ")"
}

func (p *printer) global(word string, g *pb.GlobalContract) {
	if g != nil {
		p.line("%s input %s in_out %s output %s proof_in %s", word, itemsText(g.Inputs), itemsText(g.InOuts), itemsText(g.Outputs), itemsText(g.ProofIns))
	}
}

func (p *printer) depends(word string, d *pb.DependsContract) {
	if d != nil {
		p.line("%s %s", word, join(d.Clauses, func(c *pb.DependsContract_Clause) string {
			return itemsText(c.Outputs) + flags(c.Self, "=>+", !c.Self, "=>") + " " + itemsText(c.Inputs)
		}))
	}
}

func (p *printer) code(word string, c *pb.Code) {
	if c.GetStatus() == pb.Code_ELSEWHERE {
		return
	}
	list := func(ids []string) string { return " (" + strings.Join(ids, ", ") + ")" }
	p.line("%s %s%s", word, lower(c.Status), flags(
		c.Reads != nil, "reads"+list(c.Reads), c.Writes != nil, "writes"+list(c.Writes), c.Calls != nil, "calls"+list(c.Calls)))
	p.stmts(c.Stmts)
}
