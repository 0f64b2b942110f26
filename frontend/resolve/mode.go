package resolve

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// pragmasOf returns the pragmas that a list starts with.
func pragmasOf[N syntax.Node](list []N) []*syntax.Pragma {
	var pragmas []*syntax.Pragma
	for _, n := range list {
		p, ok := syntax.Node(n).(*syntax.Pragma)
		if !ok {
			break
		}
		pragmas = append(pragmas, p)
	}
	return pragmas
}

// modeOf returns the SPARK_Mode of a declaration or body at this place: its own, or else the one in effect.
func (c *checker) modeOf(d syntax.Decl) entity.SparkMode {
	var aspects []*syntax.Aspect
	var inside []syntax.Decl
	switch d := d.(type) {
	case *syntax.PackageDecl:
		aspects, inside = d.Aspects, d.Visible
	case *syntax.PackageBody:
		aspects, inside = d.Aspects, d.Decls
	case *syntax.SubprogramBody:
		aspects, inside = d.Aspects, d.Decls
	case *syntax.ConcurrentDecl:
		aspects, inside = d.Aspects, d.Visible
	case *syntax.ConcurrentBody:
		aspects, inside = d.Aspects, d.Decls
	case *syntax.SubprogramDecl:
		aspects = d.Aspects
	case *syntax.SubprogramRenaming:
		aspects = d.Aspects
	case *syntax.BodyStub:
		aspects = d.Aspects
	case *syntax.Instantiation:
		aspects = d.Aspects
	case *syntax.GenericDecl:
		return c.modeOf(d.Item)
	}
	for _, a := range aspects {
		if a.Name.Key == "spark_mode" {
			return c.explicitMode(a.Value)
		}
	}
	if c.unit != nil && c.unit.Item == d && inside == nil {
		return c.leadingMode(c.unit.Pragmas)
	}
	return c.leadingMode(pragmasOf(inside))
}

// leadingMode returns the SPARK_Mode that one of the pragmas sets, or else the one in effect.
func (c *checker) leadingMode(pragmas []*syntax.Pragma) entity.SparkMode {
	for _, p := range pragmas {
		if p.Name.Key == "spark_mode" {
			return c.explicitMode(argument(p, 0, "mode"))
		}
	}
	return c.mode
}

// explicitMode returns the mode that a SPARK_Mode with this value sets. A
// generic that is instantiated outside SPARK stays outside, whatever it says.
func (c *checker) explicitMode(value syntax.Expr) entity.SparkMode {
	switch key := syntax.DottedKey(value); {
	case key == "off" || c.site != nil && c.site.outer.mode == entity.Off:
		return entity.Off
	case key == "auto":
		return entity.Unset
	}
	return entity.On
}
