package semantics

import (
	"fmt"
	"math/big"
	"strings"
	"unicode"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// rangeOf returns the range of a discrete subtype, if it is static.
func rangeOf(t *entity.Type) (set, bool) {
	if !t.IsDiscrete() || !t.Bounds().IsStatic() {
		return nil, false
	}
	return between(t.Bounds().LowValue.Int(), t.Bounds().HighValue.Int()), true
}

// valuesOf returns the values of a discrete subtype, if it is static (RM 4.9(26)).
func (c *checker) valuesOf(t *entity.Type) (set, bool) {
	values, ok := rangeOf(t)
	if !ok {
		return nil, false
	}
	for _, p := range t.Predicates() {
		if p.Aspect.Name == "dynamic_predicate" || p.Aspect.Value == nil {
			return nil, false
		}
		if values, ok = c.satisfying(p.Aspect.Value, values); !ok {
			return nil, false
		}
	}
	return values, true
}

// choiceValues returns the values that a choice covers, if it is static.
func (c *checker) choiceValues(choice syntax.Expr) (set, bool) {
	if v := c.Value(choice).Int(); v != nil {
		return between(v, v), true
	}
	if r, ok := choice.(*syntax.Range); ok {
		low, high := c.Value(r.Low).Int(), c.Value(r.High).Int()
		if low == nil || high == nil {
			return nil, false
		}
		return between(low, high), true
	}
	if c.Form(choice) != entity.Subtype || c.expanding[c.Type(choice)] {
		return nil, false
	}
	t := c.Type(choice)
	c.expanding[t] = true
	defer delete(c.expanding, t)
	return c.valuesOf(t)
}

// among returns the members of all that some choice covers.
func (c *checker) among(choices []syntax.Expr, all set) (set, bool) {
	var parts []set
	for _, choice := range choices {
		if isOthers(choice) {
			return all, true
		}
		values, ok := c.choiceValues(choice)
		if !ok {
			return nil, false
		}
		parts = append(parts, values)
	}
	return all.intersect(union(parts...)), true
}

func isOthers(choice syntax.Expr) bool {
	_, others := choice.(*syntax.Others)
	return others
}

func (c *checker) isInstance(e syntax.Expr) bool {
	return c.Form(syntax.Unparen(e)) == entity.CurrentInstance
}

// satisfying returns the members of all for which a predicate holds, if it is predicate-static (RM 3.2.4(15)).
func (c *checker) satisfying(predicate syntax.Expr, all set) (set, bool) {
	if v := c.Value(predicate); v != nil {
		return keep(v.IsTrue(), all), true
	}
	switch e := syntax.Unparen(predicate).(type) {
	case *syntax.Ident:
		return all.intersect(between(big.NewInt(1), big.NewInt(1))), c.isInstance(e)
	case *syntax.Unary:
		inner, ok := c.satisfying(e.X, all)
		return all.minus(inner), ok && e.Op == "not"
	case *syntax.Membership:
		inner, ok := c.among(e.Choices, all)
		if e.Not {
			inner = all.minus(inner)
		}
		return inner, ok && c.isInstance(e.X)
	case *syntax.Binary:
		return c.satisfyingOperation(e, all)
	case *syntax.CaseExpr:
		var parts []set
		for _, alternative := range e.Alternatives {
			covered, ok := c.among(alternative.Choices, all)
			if !ok || c.Value(alternative.Value) == nil {
				return nil, false
			}
			parts, all = append(parts, keep(c.Value(alternative.Value).IsTrue(), covered)), all.minus(covered)
		}
		return union(parts...), c.isInstance(e.Selector)
	}
	return nil, false
}

func keep(condition bool, s set) set {
	if condition {
		return s
	}
	return nil
}

func (c *checker) satisfyingOperation(e *syntax.Binary, all set) (set, bool) {
	if c.Form(e) == entity.Called {
		return nil, false
	}
	switch e.Op {
	case "and", "and then", "or", "or else", "xor":
		left, leftOK := c.satisfying(e.X, all)
		right, rightOK := c.satisfying(e.Y, all)
		both := left.intersect(right)
		if e.Op == "and" || e.Op == "and then" {
			return both, leftOK && rightOK
		}
		return union(left, right).minus(keep(e.Op == "xor", both)), leftOK && rightOK
	}
	instance, limit, less, greater := e.X, c.Value(e.Y).Int(), "<", ">"
	if limit == nil {
		instance, limit, less, greater = e.Y, c.Value(e.X).Int(), ">", "<"
	}
	if limit == nil || !c.isInstance(instance) || len(all) == 0 {
		return nil, len(all) == 0
	}
	op := string(e.Op)
	return all.intersect(union(
		keep(strings.HasPrefix(op, less) || op == "/=", between(all[0].low, predecessor(limit))),
		keep(strings.HasSuffix(op, "=") && op != "/=", between(limit, limit)),
		keep(strings.HasPrefix(op, greater) || op == "/=", between(successor(limit), all[len(all)-1].high)),
	)), true
}

// image writes the first few intervals of a set as choices of type t.
func image(t *entity.Type, s set) string {
	const most = 5
	var choices []string
	for _, i := range s[:min(len(s), most)] {
		choice := valueImage(t, i.low)
		if i.low.Cmp(i.high) != 0 {
			choice += " .. " + valueImage(t, i.high)
		}
		choices = append(choices, choice)
	}
	if len(s) > most {
		choices = append(choices, "...")
	}
	return strings.Join(choices, " | ")
}

func valueImage(t *entity.Type, v *big.Int) string {
	switch position := v.Int64(); {
	case t.Class() != entity.Enumeration || !v.IsInt64() || position < 0:
		return v.String()
	case position < int64(len(t.Literals())):
		return t.Literals()[position].Name
	case position <= unicode.MaxASCII && unicode.IsPrint(rune(position)) && t.IsCharacter():
		return fmt.Sprintf("'%c'", rune(position))
	}
	return fmt.Sprintf("%s'Val (%s)", t.Base(), v)
}
