package legality

import (
	"fmt"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// trust notes a subprogram or package that code under this mode relies on.
func (c *checker) trust(e *entity.Entity, mode entity.SparkMode) {
	if mode == entity.On {
		c.trusted = append(c.trusted, e)
	}
}

// trustCallee notes a call. A declaration under SPARK_Mode On is answered for by its own unit.
func (w *walker) trustCallee(e *entity.Entity) {
	if e.SparkMode == entity.Unset && e.Decl != nil && e.IsSubprogram() && e.Kind != entity.Operator && !inPredefinedUnit(e) {
		w.trust(e, w.mode)
	}
}

// trustPrivatePart notes a unit whose visible part is under SPARK_Mode On, and whose private part hides something.
func (c *checker) trustPrivatePart(e *entity.Entity, private []syntax.Decl) {
	if e.SparkMode == entity.On && e.PrivateMode == entity.Off && !inPredefinedUnit(e) &&
		slices.ContainsFunc(private, func(d syntax.Decl) bool { return !is[*syntax.Pragma](d) }) {
		c.hiding = append(c.hiding, e)
	}
}

// inPredefinedUnit reports whether e is declared by a predefined unit or by an instance of one.
func inPredefinedUnit(e *entity.Entity) bool {
	for ; e != nil; e = e.Scope {
		if e.Instance != nil {
			return isPredefined(e.Instance.Generic)
		}
		if e.LibraryUnit {
			return isPredefined(e)
		}
	}
	return true
}

// assumptions lists the bodies that SPARK code relies on and that are not verified.
func (c *checker) assumptions() []*pb.Assumption {
	var all []*pb.Assumption
	seen := map[*entity.Entity]bool{}
	for i := 0; i < len(c.trusted); i++ { // checking a body can add to the list
		e := c.trusted[i]
		if seen[e] {
			continue
		}
		seen[e] = true
		if message := c.assumedOf(e); message != "" {
			all = append(all, &pb.Assumption{Place: syntax.PlaceOf(placeOf(e)), Message: message})
		}
	}
	for _, e := range c.hiding {
		all = append(all, &pb.Assumption{Place: syntax.PlaceOf(placeOf(e)), Message: fmt.Sprintf(
			"the private part of %q is outside SPARK: it is assumed to raise no error, to hide no task and to keep what the visible part promises", e.FullName())})
	}
	clear(seen)
	for _, e := range c.unmarked {
		if !seen[e] {
			seen[e] = true
			all = append(all, &pb.Assumption{Place: syntax.PlaceOf(placeOf(e)), Message: fmt.Sprintf(
				"the declarations of %q are not under SPARK_Mode On: they are assumed to keep SPARK's rules and to raise no error", e.FullName())})
		}
	}
	return all
}

func (c *checker) assumedOf(e *entity.Entity) string {
	completion, name := c.info.Completion(e), e.FullName()
	switch {
	case e.Renamed != nil || e.RenamedExpr != nil || e.Abstract || inPredefinedUnit(e):
	case e.Imported && c.intrinsicConvention(e) == nil:
		return fmt.Sprintf("%q is imported: it is assumed to keep its contract and to have no other effects", name)
	case completion == nil:
		if e.SparkMode == entity.Unset && !e.Imported {
			return fmt.Sprintf("%q is declared without SPARK_Mode: unless its body has it, that is assumed to keep its contract", name)
		}
	case completion.SparkMode == entity.On && e.Kind == entity.Package && completion.StatementsMode == entity.Off:
		return fmt.Sprintf("the statements of %q are outside SPARK: they are assumed to keep the package's contract", name)
	case completion.SparkMode != entity.On:
		return fmt.Sprintf("the body of %q is not under SPARK_Mode On: it is assumed to be free of errors and to keep its contracts", name)
	}
	return ""
}
