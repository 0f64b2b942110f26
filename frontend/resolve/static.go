package resolve

import (
	"errors"
	"math/big"
	"slices"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// Static expressions (RM 4.9) are folded as they are resolved, from the values
// of their parts. One that would raise an exception gets no value, so that the
// later stages see its checks. The same code evaluates static predicates and
// static functions, with values bound to the current instance or the parameters.

const maxFoldDepth = 64

// bindings gives values to entities while a predicate or static function is evaluated.
type bindings struct {
	values map[*entity.Entity]*constant.Value
	depth  int
}

func (b *bindings) nested(values map[*entity.Entity]*constant.Value) *bindings {
	if b == nil {
		return &bindings{values: values}
	}
	return &bindings{values, b.depth + 1}
}

// valueOf returns the value of a resolved expression under the bindings, or nil.
func (c *checker) valueOf(e syntax.Expr, b *bindings) *constant.Value {
	n := c.note(e)
	switch {
	case n.Form == entity.UserLiteral:
		return nil
	case n.Value != nil || b == nil || n.Type == nil || b.depth > maxFoldDepth:
		return n.Value
	}
	return c.fold(e, b)
}

// fold computes the value of e from those of its parts.
func (c *checker) fold(e syntax.Expr, b *bindings) *constant.Value {
	n := c.note(e)
	v := c.foldExactly(e, n, b)
	if v == nil || n.Type == nil {
		return v
	}
	if guide := c.guide(e); guide != nil && guide.Value == nil && v.Kind() != constant.String && n.Type.IsScalar() {
		if base := n.Type.Base().Bounds(); base.IsStatic() && !inRange(v, base) || c.hasExcessiveOperand(e) {
			return nil // it is not static in the generic unit, so it overflows at run time
		}
	}
	if n.Type.Class() == entity.Fixed {
		return machineValue(n.Type, v)
	}
	return v
}

func (c *checker) foldExactly(e syntax.Expr, n *entity.Note, b *bindings) *constant.Value {
	switch n.Form {
	case entity.Named, entity.CurrentInstance:
		if b != nil && b.values[n.Entity] != nil {
			return b.values[n.Entity]
		}
		return c.staticConstant(n.Entity)
	case entity.Called:
		return c.foldCall(e, n.Detail.(*entity.Call), b)
	case entity.Conversion:
		return c.foldConversion(c.valueOf(e.(*syntax.Apply).Args[0].Value, b), n.Type, b)
	case entity.AttributeCall:
		return c.foldAttribute(e.(*syntax.Apply).Prefix.(*syntax.Attribute), e.(*syntax.Apply).Args, b)
	}
	switch e := e.(type) {
	case *syntax.NumberLit:
		v, err := constant.ParseNumber(e.Text)
		return c.folded(e, v, err)
	case *syntax.CharLit:
		return characterValue(n.Type, e.Value)
	case *syntax.StringLit:
		return constant.MakeString([]rune(e.Value))
	case *syntax.Paren:
		return c.valueOf(e.X, b)
	case *syntax.DeclareExpr:
		if !slices.ContainsFunc(e.Decls, func(d syntax.Decl) bool { return c.note(d).Entity == nil || c.note(d).Entity.Value == nil }) {
			return c.valueOf(e.Body, b)
		}
	case *syntax.Qualified:
		return c.within(c.valueOf(e.Operand, b), n.Type, b)
	case *syntax.Attribute:
		return c.foldAttribute(e, nil, b)
	case *syntax.Unary:
		return c.foldOperator(e, string(e.Op), nil, e.X, b)
	case *syntax.Binary:
		return c.foldOperator(e, string(e.Op), e.X, e.Y, b)
	case *syntax.Membership:
		return c.foldMembership(e, b)
	case *syntax.IfExpr:
		return c.foldIf(e, b)
	case *syntax.CaseExpr:
		return c.foldCase(e, b)
	}
	return nil
}

// folded reports the errors of static arithmetic that make a program illegal.
func (c *checker) folded(at syntax.Expr, v *constant.Value, err error) *constant.Value {
	switch {
	case errors.Is(err, constant.ErrTooLarge):
		c.report(at, Limit, "this static value is too large: %v", err)
	case errors.Is(err, constant.ErrMalformed):
		c.errorf(at, "%v", err)
	}
	return v
}

func (c *checker) foldCall(e syntax.Expr, call *entity.Call, b *bindings) *constant.Value {
	callee := call.Callee.Ultimate()
	switch {
	case callee.Kind == entity.Literal:
		return callee.Value
	case slices.Contains(call.Actuals, nil):
	case callee.Kind == entity.Operator && call.Callee.Part != entity.Formal && len(call.Actuals) == 1:
		return c.foldOperator(e, callee.Key[1:len(callee.Key)-1], nil, call.Actuals[0], b)
	case callee.Kind == entity.Operator && call.Callee.Part != entity.Formal:
		return c.foldOperator(e, callee.Key[1:len(callee.Key)-1], call.Actuals[0], call.Actuals[1], b)
	case callee.Aspect("static") != nil && !call.Negated:
		return c.foldStaticFunction(callee, call.Actuals, b)
	}
	return nil
}

// foldStaticFunction evaluates a call of a static expression function (RM 6.8(5.1)).
func (c *checker) foldStaticFunction(f *entity.Entity, actuals []syntax.Expr, b *bindings) *constant.Value {
	values := map[*entity.Entity]*constant.Value{}
	for i, p := range f.Params {
		if values[p] = c.within(c.valueOf(actuals[i], b), p.Type, b); values[p] == nil {
			return nil
		}
	}
	decl, ok := f.Decl.(*syntax.SubprogramDecl)
	if !ok || decl.Expression == nil {
		return foldShift(f, values)
	}
	inner := b.nested(values)
	for _, a := range f.Aspects {
		if a.Name == "pre" {
			if c.run(c.waiting[a]); !c.valueOf(a.Value, inner).IsTrue() {
				return nil
			}
		}
	}
	return c.within(c.valueOf(decl.Expression, inner), f.Type, b)
}

// foldShift evaluates the intrinsic shifts of a modular type, which GNAT makes static.
func foldShift(f *entity.Entity, values map[*entity.Entity]*constant.Value) *constant.Value {
	if len(f.Params) != 2 || f.Type == nil || f.Type.Modulus() == nil {
		return nil
	}
	x, count := values[f.Params[0]].Int(), values[f.Params[1]].Int()
	if x == nil || count == nil || count.Sign() < 0 {
		return nil
	}
	amount := uint(minInt(count, big.NewInt(int64(f.Type.Root().Bits))).Uint64())
	switch f.Key {
	case "shift_left":
		return wrap(f.Type, constant.MakeInt(new(big.Int).Lsh(x, amount)))
	case "shift_right":
		return constant.MakeInt(new(big.Int).Rsh(x, amount))
	}
	return nil
}

func wrap(t *entity.Type, v *constant.Value) *constant.Value {
	if modulus := t.Modulus(); modulus != nil && v.Int() != nil {
		return constant.MakeInt(new(big.Int).Mod(v.Int(), modulus))
	}
	return v
}

func (c *checker) foldOperator(at syntax.Expr, op string, left, right syntax.Expr, b *bindings) *constant.Value {
	t, y := c.typeOf(at), c.valueOf(right, b)
	if left == nil {
		return foldUnary(op, t, y)
	}
	x := c.valueOf(left, b)
	if x != nil && (y != nil || b != nil) && (op == "and then" && !x.IsTrue() || op == "or else" && x.IsTrue()) {
		return x
	}
	switch {
	case x == nil || y == nil:
		return nil
	case op == "and then" || op == "or else":
		return y
	case op == "&":
		return c.foldConcatenation(t, x, y)
	case isRelational(op):
		if x.Kind() == constant.String && c.typeOf(left).Component().Literals() != nil {
			return nil
		}
		return constant.MakeBool(holds(op, constant.Compare(x, y)))
	case x.Kind() == constant.String || t.Class() == entity.Modular && t.Modulus() == nil:
		return nil
	case op == "**" && t.Modulus() != nil && y.Int().Sign() >= 0:
		return constant.MakeInt(new(big.Int).Exp(x.Int(), y.Int(), t.Modulus()))
	}
	v, err := constant.Arithmetic(op, x, y)
	return wrap(t, c.folded(at, v, err))
}

func holds(op string, order int) bool {
	switch op {
	case "=":
		return order == 0
	case "/=":
		return order != 0
	case "<":
		return order < 0
	case "<=":
		return order <= 0
	case ">":
		return order > 0
	}
	return order >= 0
}

func foldUnary(op string, t *entity.Type, v *constant.Value) *constant.Value {
	switch {
	case v == nil || v.Kind() == constant.String || t.Class() == entity.Modular && t.Modulus() == nil:
		return nil
	case op == "not" && t.IsBoolean():
		return constant.MakeBool(!v.IsTrue())
	case op == "not" && t.Modulus() != nil:
		return constant.MakeInt(new(big.Int).Sub(pred(t.Modulus()), v.Int()))
	case op == "not":
		return nil
	case op == "-" || op == "abs" && v.Rat().Sign() < 0:
		return wrap(t, constant.Negate(v))
	}
	return v
}

func (c *checker) foldConcatenation(t *entity.Type, x, y *constant.Value) *constant.Value {
	if !t.Component().IsCharacter() || t.Component().Literals() != nil || !c.isStaticSubtype(t.IndexTypes()[0]) {
		return nil
	}
	runes := func(v *constant.Value) []rune {
		if v.Kind() == constant.String {
			return v.Runes()
		}
		return []rune{rune(v.Int().Int64())}
	}
	if len(runes(x))+len(runes(y)) > constant.MaxBits {
		return nil
	}
	return constant.MakeString(slices.Concat(runes(x), runes(y)))
}

func (c *checker) foldConversion(v *constant.Value, t *entity.Type, b *bindings) *constant.Value {
	switch {
	case v == nil || v.Kind() == constant.String || !t.IsScalar():
		return nil
	case t.IsReal():
		v = constant.MakeReal(v.Rat())
	case v.Kind() == constant.Real:
		v = constant.MakeInt(constant.Round(v.Rat()))
	}
	return c.within(v, t, b)
}

// within returns v if it is statically known to belong to t, and otherwise nil.
func (c *checker) within(v *constant.Value, t *entity.Type, b *bindings) *constant.Value {
	if v != nil && c.belongs(machineValue(t, v), t, b).IsTrue() {
		return v
	}
	return nil
}

// hasExcessiveOperand reports whether a static operand of an operator lies outside the base range of its type.
func (c *checker) hasExcessiveOperand(e syntax.Expr) bool {
	operation, ok := e.(*syntax.Binary)
	return ok && slices.ContainsFunc([]syntax.Expr{operation.X, operation.Y}, func(operand syntax.Expr) bool {
		n := c.note(operand)
		if n.Value == nil || n.Type == nil || !n.Type.IsScalar() {
			return false
		}
		base := n.Type.Base().Bounds()
		return base.IsStatic() && !inRange(n.Value, base)
	})
}

// belongs returns whether v belongs to t, or nil if that is not static.
func (c *checker) belongs(v *constant.Value, t *entity.Type, b *bindings) *constant.Value {
	if v.Kind() == constant.String {
		return c.stringBelongs(v, t)
	}
	if !c.isStaticSubtype(t) {
		return nil
	}
	if !inRange(v, t.Bounds()) {
		return constant.MakeBool(false)
	}
	for _, p := range t.Predicates() {
		if !c.mayBeStatic(p.Aspect) {
			return nil
		}
		if holds := c.valueOf(p.Aspect.Value, b.nested(map[*entity.Entity]*constant.Value{p.Owner: v})); !holds.IsTrue() {
			return holds
		}
	}
	return constant.MakeBool(true)
}

func (c *checker) stringBelongs(v *constant.Value, t *entity.Type) *constant.Value {
	if t.Class() != entity.Array || len(t.Predicates()) > 0 || !c.isStaticSubtype(t.IndexTypes()[0]) {
		return nil
	}
	length := big.NewInt(int64(len(v.Runes())))
	constraint := t.IndexConstraint()
	switch {
	case constraint == nil:
		return constant.MakeBool(length.Cmp(rangeLength(t.IndexTypes()[0].Bounds())) <= 0)
	case c.isStaticSubtype(constraint[0]):
		return constant.MakeBool(length.Cmp(rangeLength(constraint[0].Bounds())) == 0)
	}
	return nil
}

func rangeLength(r *entity.Range) *big.Int {
	return maxInt(succ(new(big.Int).Sub(r.HighValue.Int(), r.LowValue.Int())), new(big.Int))
}

func inRange(v *constant.Value, r *entity.Range) bool {
	return constant.Compare(r.LowValue, v) <= 0 && constant.Compare(v, r.HighValue) <= 0
}

// mayBeStatic reports whether a predicate could be static, and if so resolves it now.
func (c *checker) mayBeStatic(a *entity.Aspect) bool {
	calls := a.Name == "dynamic_predicate" || a.Name == "ghost_predicate" || a.Value == nil
	if a.Name == "predicate" {
		syntax.Inspect(a.Value, func(n syntax.Node) bool {
			if apply, ok := n.(*syntax.Apply); ok {
				_, attribute := apply.Prefix.(*syntax.Attribute)
				calls = calls || !attribute
			}
			return !calls
		})
	}
	if !calls {
		c.run(c.waiting[a])
	}
	return !calls
}

// covered returns whether one of the choices covers v, or nil if that is not static.
func (c *checker) covered(v *constant.Value, choices []syntax.Expr, b *bindings) *constant.Value {
	result := false
	for _, choice := range choices {
		var member *constant.Value
		if r, ok := choice.(*syntax.Range); ok {
			if bounds := (&entity.Range{LowValue: c.valueOf(r.Low, b), HighValue: c.valueOf(r.High, b)}); bounds.IsStatic() {
				member = constant.MakeBool(inRange(v, bounds))
			}
		} else if n := c.note(choice); n.Form == entity.Subtype {
			member = c.belongs(v, n.Type, b)
		} else if w := c.valueOf(choice, b); w != nil {
			member = constant.MakeBool(constant.Compare(v, w) == 0)
		}
		if member == nil {
			return nil
		}
		result = result || member.IsTrue()
	}
	return constant.MakeBool(result)
}

func (c *checker) foldMembership(e *syntax.Membership, b *bindings) *constant.Value {
	v := c.valueOf(e.X, b)
	if v == nil || v.Kind() == constant.String && slices.ContainsFunc(e.Choices, func(x syntax.Expr) bool { return c.note(x).Form == entity.Subtype }) {
		return nil
	}
	member := c.covered(v, e.Choices, b)
	if member == nil {
		return nil
	}
	return constant.MakeBool(member.IsTrue() != e.Not)
}

func (c *checker) foldIf(e *syntax.IfExpr, b *bindings) *constant.Value {
	switch cond := c.valueOf(e.Cond, b); {
	case cond == nil:
		return nil
	case cond.IsTrue():
		return c.valueOf(e.Then, b)
	case e.Else == nil:
		return constant.MakeBool(true)
	}
	return c.valueOf(e.Else, b)
}

func (c *checker) foldCase(e *syntax.CaseExpr, b *bindings) *constant.Value {
	v := c.valueOf(e.Selector, b)
	if v == nil {
		return nil
	}
	for _, a := range e.Alternatives {
		if isOthers(a.Choices) {
			return c.valueOf(a.Value, b)
		}
		if member := c.covered(v, a.Choices, b); member == nil {
			return nil
		} else if member.IsTrue() {
			return c.valueOf(a.Value, b)
		}
	}
	return nil
}

// staticValue returns the value of a resolved expression that must be static, or nil after an error.
func (c *checker) staticValue(e syntax.Expr, role string) *constant.Value {
	v := c.valueOf(e, nil)
	if v == nil && !isInvalid(c.typeOf(e)) {
		c.errorf(e, "%s must be static", role)
	}
	return v
}

// constantValue returns the value of a constant of subtype t with that initial value, if it is static.
func (c *checker) constantValue(init syntax.Expr, t *entity.Type) *constant.Value {
	return machineValue(t, c.within(c.valueOf(init, nil), t, nil))
}

func (c *checker) differentValues(a, b syntax.Expr) bool {
	x, y := c.valueOf(a, nil), c.valueOf(b, nil)
	return x != nil && y != nil && constant.Compare(x, y) != 0
}

// staticConstant returns the value of a named entity. A deferred constant has one where its full declaration is visible (RM 4.9(24)).
func (c *checker) staticConstant(e *entity.Entity) *constant.Value {
	if e.Kind == entity.Constant && e.Completion != nil && c.seesPrivatePart(e.Scope) {
		return e.Completion.Value
	}
	return e.Value
}
