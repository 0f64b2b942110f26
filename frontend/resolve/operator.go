package resolve

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// Predefined operators (RM 4.5) are not declared. They are found from the types that the operands can have.

// operatorName returns the key of a name that is an operator symbol, and the scope that it is selected from, if any.
func (c *checker) operatorName(name syntax.Expr) (key string, scope *entity.Entity) {
	key = simpleKey(name)
	if !strings.HasPrefix(key, `"`) {
		return "", nil
	}
	if selected, ok := name.(*syntax.Selected); ok {
		all := c.denotations(selected.Prefix)
		if all[0].entity == nil || all[0].entity.Kind != entity.Package {
			return "", nil
		}
		scope = all[0].entity
		c.denote(selected.Prefix, scope)
	}
	return key, scope
}

func (c *checker) operatorsNamed(key string, scope *entity.Entity) []found {
	if scope != nil {
		return c.selectable(scope, key)
	}
	return c.lookup(key)
}

// readOperation returns the meanings of an operator applied to operands, of which left is nil if there is one.
// The views are the user-defined operators, and at is the node that names the operator.
func (c *checker) readOperation(at syntax.Expr, key string, scope *entity.Entity, left, right syntax.Expr, args []*syntax.Assoc) []meaning {
	if slices.ContainsFunc(args, func(a *syntax.Assoc) bool { return c.values(a.Value)[0].isInvalid() }) {
		return c.invalid()
	}
	var all, predefined []meaning
	if right != nil {
		predefined = c.predefinedOperations(key[1:len(key)-1], left, right)
	}
	guide := c.guide(at)
	wasPredefined := guide != nil && guide.Type != nil && guide.Entity == nil || guide != nil && guide.Entity != nil && guide.Entity.Kind == entity.Operator
	if wasPredefined && len(predefined) > 0 {
		return c.withPrimitiveEquality(predefined, key, args, at)
	}
	views := c.meaningsOf(c.guidedAt(at, c.operatorsNamed(key, scope)))
	_, applied := at.(*syntax.Ident)
	for i := range views {
		if !views[i].isCallable() {
			continue
		}
		if actuals, ok := c.match(&views[i], args); ok {
			all = append(all, called(&views[i], actuals, applied || scope != nil))
		}
	}
	if len(all) == 0 {
		all = predefined
	} else if guide == nil || guide.Entity == nil {
		all = append(all, predefined...)
	}
	if len(all) == 0 && c.integerAddresses && left != nil {
		all = c.addressOperation(key[1:len(key)-1], left, right)
	}
	if len(all) == 0 {
		c.noOperator(at, key, args)
		return c.invalid()
	}
	return all
}

// addressOperation returns the meaning that Allow_Integer_Address gives an operator between an address and an integer.
func (c *checker) addressOperation(op string, left, right syntax.Expr) []meaning {
	for _, t := range c.candidateTypes(left, right) {
		converts := func(e syntax.Expr) bool { return c.accepts(t, e) || c.asAddress(t, c.values(e)) != nil }
		if !isAddress(t) || op == "**" || !c.defines(op, c.std.Integer) || !converts(left) || !converts(right) {
			continue
		}
		m := meaning{typ: t.Base(), left: t.Base(), right: t.Base(), rank: useRank}
		if isRelational(op) {
			m.typ = c.std.Boolean
		}
		return []meaning{m}
	}
	return nil
}

// withPrimitiveEquality replaces the predefined equality of a formal type by the actual's own, if that is a record (RM 4.5.2(14)).
func (c *checker) withPrimitiveEquality(all []meaning, key string, args []*syntax.Assoc, at syntax.Expr) []meaning {
	_, infix := at.(*syntax.Binary)
	for i, m := range all {
		if m.left == nil || key != `"="` && key != `"/="` {
			continue
		}
		if e := c.primitiveEquality(m.left, key); e != nil && len(args) == 2 && args[0].Choices == nil {
			all[i] = called(&meaning{form: entity.Named, entity: e}, []syntax.Expr{args[0].Value, args[1].Value}, !infix)
		}
	}
	return all
}

func (c *checker) noOperator(at syntax.Expr, key string, args []*syntax.Assoc) {
	for u := range c.uses {
		if u.pkg != nil && u.pkg.Kind == entity.Invalid {
			c.useInvalid(at, u.pkg)
			return
		}
	}
	var operands []string
	for _, a := range args {
		operands = append(operands, describe(c.values(a.Value)))
	}
	c.report(at, WrongType, "no visible operator %s takes %s", key, strings.Join(operands, " and "))
}

// symbols gives the key of the function that an operator calls (RM 6.6).
var symbols = func() map[syntax.Op]string {
	keys := map[syntax.Op]string{}
	for op := range strings.FieldsSeq("and or xor = /= < <= > >= + - & * / mod rem ** abs not") {
		keys[syntax.Op(op)] = `"` + op + `"`
	}
	return keys
}()

// positional returns operands as the arguments of a call.
func (c *checker) positional(operands ...syntax.Expr) []*syntax.Assoc {
	args := c.scratch.argumentLists.Make(len(operands))
	for i, operand := range operands {
		args[i] = c.scratch.arguments.New()
		args[i].Value = operand
	}
	return args
}

func (c *checker) readUnary(e *syntax.Unary) []meaning {
	return c.readOperation(e, symbols[e.Op], nil, nil, e.X, c.positional(e.X))
}

func (c *checker) readBinary(e *syntax.Binary) []meaning {
	if e.Op != "and then" && e.Op != "or else" {
		return c.readOperation(e, symbols[e.Op], nil, e.X, e.Y, c.positional(e.X, e.Y))
	}
	t := c.std.Boolean
	if types := c.commonTypes([]syntax.Expr{e.X, e.Y}, c.isBoolean); len(types) == 1 {
		t = types[0]
	}
	return c.only(meaning{typ: t.Base(), left: t.Base(), right: t.Base()})
}

// operands returns the left and right arguments of a predefined operator that is called by name.
func operands(args []*syntax.Assoc) (left, right syntax.Expr) {
	formals := []*entity.Entity{{Key: "left"}, {Key: "right"}}
	if len(args) == 1 {
		formals = formals[1:]
	}
	switch actuals, _, _ := associate(formals, args); len(actuals) {
	case 1:
		return nil, actuals[0]
	case 2:
		return actuals[0], actuals[1]
	}
	return nil, nil
}

func (c *checker) readOperatorCall(e *syntax.Apply, key string, scope *entity.Entity) []meaning {
	left, right := operands(e.Args)
	return c.readOperation(e.Prefix, key, scope, left, right, e.Args)
}

// defines reports whether t has a predefined operator whose operands are all of that type.
func (c *checker) defines(op string, t *entity.Type) bool {
	switch op {
	case "=", "/=":
		return c.site != nil || !c.isLimited(t)
	case "<", "<=", ">", ">=":
		return c.isScalar(t) || c.isVector(t) && c.isDiscrete(t.Component())
	case "and", "or", "xor", "not":
		return c.isBoolean(t) || c.class(t) == entity.Modular || t == c.std.UniversalInteger || c.isVector(t) && c.isBoolean(t.Component())
	case "+", "-", "abs":
		return c.isNumeric(t)
	case "*", "/", "**":
		return c.isNumeric(t) && t.Class() != entity.Fixed && t != c.std.UniversalFixed
	case "mod", "rem":
		return c.isInteger(t)
	case "&":
		return c.isVector(t)
	}
	return false
}

func isRelational(op string) bool { return strings.ContainsAny(op, "<=>") }

func (c *checker) predefinedOperations(op string, left, right syntax.Expr) []meaning {
	exprs := c.scratch.operands.Of(right, left)[:1]
	switch {
	case op == "&":
		return c.concatenations(left, right)
	case op == "**":
		if left == nil || !c.accepts(c.std.Integer, right) {
			return nil
		}
		exprs[0] = left
	case left != nil:
		exprs = exprs[:2]
	}
	all := c.noMeanings()
	for _, t := range c.commonTypes(exprs, func(t *entity.Type) bool { return c.defines(op, t) }) {
		m := meaning{typ: t.Base(), right: t.Base(), rank: useRank}
		if left != nil {
			m.left = m.right
		}
		if isRelational(op) {
			m.typ = c.std.Boolean
		} else if op == "**" {
			m.right = c.std.Integer
		}
		all = append(all, m)
	}
	if op == "*" || op == "/" {
		all = c.mixedProducts(all, op, left, right)
	}
	if len(all) == 0 && c.defines(op, c.std.Boolean) && !isRelational(op) && len(c.candidateTypes(exprs...)) == 0 {
		all = append(all, meaning{what: "a logical operation", fits: func(t *entity.Type) bool {
			return c.defines(op, t) && !slices.ContainsFunc(exprs, func(e syntax.Expr) bool { return !c.accepts(t, e) })
		}})
	}
	return all
}

// mixedProducts appends the multiplying operators whose operand types differ (RM 4.5.5(13-20)).
func (c *checker) mixedProducts(all []meaning, op string, left, right syntax.Expr) []meaning {
	if left == nil {
		return all
	}
	for _, x := range c.candidateTypes(left) {
		for _, y := range c.candidateTypes(right) {
			if result := c.mixedProduct(op, x, y); result != nil {
				m := meaning{typ: result, left: x.Base(), right: y.Base(), rank: useRank}
				if result.Class() == entity.Fixed && x.IsInteger() {
					m.left = c.std.Integer
				} else if result.Class() == entity.Fixed {
					m.right = c.std.Integer
				}
				all = append(all, m)
			}
		}
	}
	return append(all, c.scaledLiterals(op, left, right)...)
}

func (c *checker) mixedProduct(op string, x, y *entity.Type) *entity.Type {
	fixed := func(t *entity.Type) bool { return c.class(t) == entity.Fixed || t == c.std.UniversalFixed }
	real := c.std.UniversalReal
	switch {
	case fixed(x) && (fixed(y) || y == real), x == real && fixed(y):
		return c.std.UniversalFixed
	case fixed(x) && c.covers(c.std.Integer, y):
		return x.Base()
	case op == "*" && fixed(y) && c.covers(c.std.Integer, x):
		return y.Base()
	case x == real && y == c.std.UniversalInteger, op == "*" && y == real && x == c.std.UniversalInteger:
		return real
	}
	return nil
}

// scaledLiterals returns the meaning of "0.5 * N", whose fixed point type comes from the context.
func (c *checker) scaledLiterals(op string, left, right syntax.Expr) []meaning {
	scales := func(value, factor syntax.Expr) bool {
		return slices.Contains(c.candidateTypes(value), c.std.UniversalReal) && c.accepts(c.std.Integer, factor) && !c.accepts(c.std.UniversalInteger, factor)
	}
	m := meaning{what: "a fixed point value", fits: func(t *entity.Type) bool { return c.class(t) == entity.Fixed }}
	switch {
	case scales(left, right):
		m.left, m.right = c.std.UniversalFixed, c.std.Integer
	case op == "*" && scales(right, left):
		m.left, m.right = c.std.Integer, c.std.UniversalFixed
	default:
		return nil
	}
	return []meaning{m}
}

// concatenations returns the meanings of a predefined "&" (RM 4.5.3).
func (c *checker) concatenations(left, right syntax.Expr) []meaning {
	if left == nil {
		return nil
	}
	known := map[*entity.Definition]bool{} // so that a long chain takes linear time
	fits := func(t *entity.Type) bool {
		ok, seen := known[t.Def]
		if !seen {
			part := func(e syntax.Expr) bool { return c.accepts(t, e) || c.accepts(t.Component(), e) }
			ok = c.isVector(t) && part(left) && part(right)
			known[t.Def] = ok
		}
		return ok
	}
	var all []meaning
	for _, t := range c.candidateTypes(left, right) {
		if fits(t) {
			all = append(all, meaning{typ: t.Base(), left: t.Base(), right: t.Base(), rank: useRank})
		}
	}
	open := meaning{what: "a concatenation", fits: fits}
	if len(all) == 0 && fits(c.std.String) {
		open.typ = c.std.String
	}
	return append(all, open)
}

func (m *meaning) isPredefined() bool {
	return m.right != nil || m.entity != nil && m.entity.Kind == entity.Operator
}

// operandType returns the type whose declaration a predefined operator comes with.
func (m *meaning) operandType() *entity.Type {
	switch {
	case m.right == nil:
		return m.entity.Params[0].Type
	case m.typ != nil && !m.typ.IsBoolean():
		return m.typ
	}
	return m.right
}

// matchesOperator reports whether a user-defined operator is a homograph of a predefined one.
func (c *checker) matchesOperator(user, predefined *meaning) bool {
	e := user.entity
	if e == nil || predefined.right == nil {
		return e != nil && c.typeConformant(e, predefined.entity)
	}
	last := len(e.Params) - 1
	return last >= 0 && predefined.typ != nil && c.sameInProfile(e.Type, predefined.typ) && c.sameInProfile(e.Params[last].Type, specific(predefined.right)) &&
		(predefined.left == nil || c.sameInProfile(e.Params[0].Type, specific(predefined.left))) ||
		last == 1 && predefined.right.IsClassWide() && c.same(e.Params[0].Type, predefined.right) && c.same(e.Params[1].Type, predefined.right)
}

// outranksPredefined reports whether a user-defined operator hides its predefined homograph. One that
// is only use-visible does not, if it is declared apart from a type whose operators are directly visible (RM 8.4(10)).
func (c *checker) outranksPredefined(user, predefined *meaning) bool {
	owner := predefined.operandType().Def.Entity
	return user.rank < useRank || owner == nil || user.entity.Scope == owner.Scope || c.frameOf(owner.Scope) == nil
}

// commitOperation resolves the operands of a predefined operator, and returns the types of those and of the result.
func (c *checker) commitOperation(at syntax.Expr, op string, m meaning, want *entity.Type, x, y syntax.Expr) (left, right, result *entity.Type) {
	left, right, result = m.left, m.right, m.typ
	if m.fits != nil || isUniversal(result) {
		result = want.Base()
		exact := m.fits == nil && (left != right && left != nil && op != "**" || m.typ == c.std.UniversalFixed || want.Class() == entity.Fixed && (op == "*" || op == "/" || op == "**"))
		convert := func(t *entity.Type) *entity.Type {
			if !exact && (t == nil || isUniversal(t)) {
				return result
			}
			return t
		}
		left, right = convert(left), convert(right)
	}
	if op == "&" {
		left, right = c.concatenated(result, x), c.concatenated(result, y)
	}
	if _, named := at.(*syntax.Apply); !named && op != "and then" && op != "or else" && m.right != nil && !isUniversal(m.operandType()) && !c.operatorVisible(m.operandType()) &&
		(!c.integerAddresses || !isAddress(m.operandType())) {
		t := m.operandType()
		c.report(at, UnknownName, `the operators of %s are not directly visible; add "use type %s;"`, typeName(t), t.Def.Entity.FullName())
	}
	if x != nil {
		c.resolve(x, left)
	}
	c.resolve(y, right)
	return left, right, result
}

// concatenated returns the subtype of an operand of "&": the array type, or else its component.
func (c *checker) concatenated(array *entity.Type, operand syntax.Expr) *entity.Type {
	if c.accepts(array, operand) && (c.values(operand)[0].typ != nil || !c.accepts(array.Component(), operand) || !isParenthesizedAggregate(operand)) {
		return array.Base()
	}
	return array.Component()
}

// isParenthesizedAggregate reports whether e is an aggregate that names a record component.
func isParenthesizedAggregate(e syntax.Expr) bool {
	a, ok := syntax.Unparen(e).(*syntax.Aggregate)
	return ok && !a.Bracket && (a.NullRecord || a.Ancestor != nil)
}

func (c *checker) commitOperatorCall(e *syntax.Apply, m meaning, want *entity.Type) *entity.Type {
	key := simpleKey(e.Prefix)
	x, y := operands(e.Args)
	left, right, result := c.commitOperation(e, key[1:len(key)-1], m, want, x, y)
	types, actuals := []*entity.Type{left, right}, []syntax.Expr{x, y}
	if x == nil {
		types, actuals = types[1:], actuals[1:]
	}
	op := c.newOperator(key, types, result)
	c.denote(e.Prefix, op)
	n := c.note(e)
	n.Form, n.Entity, n.Detail = entity.Called, op, newCall(op, actuals)
	return result
}

func (c *checker) newOperator(key string, operands []*entity.Type, result *entity.Type) *entity.Entity {
	op := predefinedEntity(c.std.Package, entity.Operator, key)
	op.Type = result
	for i, name := range []string{"Left", "Right"}[2-len(operands):] {
		p := predefinedEntity(op, entity.Parameter, name)
		p.Type = operands[i]
		op.Params = append(op.Params, p)
	}
	op.Suffix = entity.ProfileID(op)
	return op
}

// predefinedOperator returns the predefined operator with that symbol and the profile of want, or nil.
func (c *checker) predefinedOperator(key string, want *entity.Entity) *entity.Entity {
	if !strings.HasPrefix(key, `"`) || want.Type == nil || len(want.Params) == 0 || len(want.Params) > 2 {
		return nil
	}
	op, result := key[1:len(key)-1], c.full(want.Type)
	x, y := c.full(want.Params[0].Type), c.full(want.Params[len(want.Params)-1].Type)
	part := func(t *entity.Type) bool { return c.same(t, result) || c.same(t, result.Component()) }
	var ok bool
	switch {
	case len(want.Params) == 1:
		ok = slices.Contains([]string{"+", "-", "abs", "not"}, op) && c.defines(op, x) && c.same(x, result)
	case op == "&":
		ok = c.isVector(result) && part(x) && part(y)
	case isRelational(op):
		ok = c.defines(op, x) && c.same(x, y) && c.same(result, c.std.Boolean)
	case op == "**":
		ok = c.defines(op, x) && c.same(x, result) && c.same(y, c.std.Integer)
	case (op == "*" || op == "/") && c.mixedProduct(op, x, y) != nil:
		ok = c.covers(result, c.mixedProduct(op, x, y))
	default:
		ok = op != "abs" && op != "not" && c.defines(op, x) && c.same(x, y) && c.same(x, result)
	}
	if !ok {
		return nil
	}
	if own := c.primitiveEquality(x, key); own != nil {
		return own
	}
	return c.newOperator(key, []*entity.Type{x.Base(), y.Base()}[:len(want.Params)], result.Base())
}
