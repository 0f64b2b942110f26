package lower

import (
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// subprogramID returns the identifier of a subprogram, and adds it to the unit.
func (l *lowerer) subprogramID(e *entity.Entity) string {
	id := unitID(e)
	if l.subprograms[id] != nil {
		return id
	}
	s := &pb.Subprogram{
		Id: id, Name: e.Name, Place: placeOfEntity(e), Own: l.own(e), Body: &pb.Code{},
		Ghost: e.Ghost, Enabling: l.spark.Enabling(e), Imported: e.Imported, Predefined: isPredefined(e), InInstance: isInInstance(e),
		NoReturn: l.info.Has(e, "no_return"), SideEffects: l.spark.HasSideEffects(e),
		VolatileFunction: l.info.Has(e, "volatile_function"), Pure: l.isPure(e), SkipProof: l.skips(e, "skip_proof"),
	}
	l.subprograms[id] = s
	s.Scope, s.GenericUnit = l.scopeOf(e), genericUnit(e)
	s.SkipFlow, s.ExtensionsVisible = l.skips(e, "skip_flow_and_proof"), l.hasVisibleExtensions(e)
	s.Blocking = s.Predefined && e.Decl != nil && isBlocking(e)
	l.addSelf(e, s)
	for _, p := range e.Params {
		s.Params = append(s.Params, l.objectID(p))
	}
	if e.Kind == entity.Function {
		s.Result, s.Iteration = id+"'result", l.iterationOf(e)
		l.objects[s.Result] = &pb.Object{
			Id: s.Result, Name: e.Name + "'Result", Kind: pb.Object_RESULT, Type: l.declaredTypeID(e, l.resultType(e)),
			Scope: &pb.Scope{Owner: id}, Place: s.Place, Own: s.Own, Ghost: e.Ghost, RelaxedInitialization: l.isRelaxed(e),
			PotentiallyInvalid: l.isPotentiallyInvalid(e),
		}
	}
	inSpark := !e.Broken && l.spark.InSpark(e)
	s.Checked = s.Own && inSpark && e.SparkMode == entity.On && (!s.Predefined || e.LibraryUnit && isUncheckedConversion(e))
	overflow := l.overflow
	l.later(func() {
		if s.Own {
			l.overflow = l.contractOverflow(e, overflow)
		}
		if inSpark {
			l.contracts(e, s)
		}
		s.Hidden, s.Lemmas = l.isHiddenByDefault(e), l.lemmasOf(e)
		l.completeBody(e, s)
	})
	return id
}

func isInInstance(e *entity.Entity) bool {
	return e.Decl != nil && e.Decl.Header().Tree.Instance != nil
}

// isPure reports whether a subprogram can have no global, by its unit or by GNAT's Pure_Function.
func (l *lowerer) isPure(e *entity.Entity) bool {
	if l.info.Has(e, "pure_function") || isUncheckedConversion(e) {
		return true
	}
	unit := e
	for unit != nil && !unit.LibraryUnit {
		unit = unit.Scope
	}
	return e.LibraryLevel && unit != nil && l.info.Has(unit, "pure")
}

// resultType returns the result subtype of a function, which a limited with may have left incomplete; nil for a procedure.
func (l *lowerer) resultType(e *entity.Entity) *entity.Type {
	if e.Type == nil {
		return nil
	}
	return l.info.Complete(e.Type)
}

func (l *lowerer) resultOf(function *entity.Entity, n syntax.Node) value {
	if alias, ok := l.aliases[function]; ok {
		return l.declaredView(function, alias)
	}
	id := l.subprogramID(function) + "'result"
	return value{e: at(ir.Named(pb.Expr_VAR, id, l.typeID(l.resultType(function))), n), t: l.resultType(function), relaxed: l.isRelaxed(function)}
}

// completeBody says what is known of a body that was not met in SPARK code.
func (l *lowerer) completeBody(e *entity.Entity, s *pb.Subprogram) {
	c := l.info.Completion(e)
	switch {
	case s.Body.Status != pb.Code_ELSEWHERE:
	case !s.Own:
		if s.Predefined || s.Imported || e.Abstract {
			s.Body.Status = pb.Code_ABSENT
		}
	case c == nil || c.Node == nil || s.Imported:
		s.Body.Status = pb.Code_ABSENT
	default:
		l.subprogramBody(e)
	}
	if c != nil && c.Node != nil && !c.Broken && l.spark.InSpark(e) && l.spark.BodyInSpark(e) {
		l.defineExpressionFunction(e, c, s)
	}
}

func (l *lowerer) defineExpressionFunction(e *entity.Entity, c *entity.Completion, s *pb.Subprogram) {
	if !s.Own && c.Part == entity.Body && !isInInstance(e) || c.Part == entity.Private && l.hidesPrivatePart(e.Scope) {
		return
	}
	if renaming, ok := c.Node.(*syntax.SubprogramRenaming); ok && e.Type != nil && !s.SideEffects && !s.VolatileFunction && s.Unsupported == "" {
		l.repeated, l.owner, s.Body.Scope = true, e, l.bodyScope(e, c)
		l.attempt(func() {
			stmts := l.collect(func() { l.forward(e, c.Renamed, renaming) })
			if result := stmts[0].GetReturn().GetValue(); result != nil {
				s.Definition = ir.Unchecked(result)
			}
		})
	}
	decl, ok := c.Node.(*syntax.SubprogramDecl)
	if !ok {
		return
	}
	s.NullProcedure, s.ExpressionFunction = decl.Null, decl.Expression != nil
	s.Body.Scope = l.bodyScope(e, c)
	if decl.Expression != nil && s.Unsupported == "" {
		l.repeated, l.owner = true, e
		s.Definition = ir.Unchecked(l.total(func() *pb.Expr { return l.returnedBy(e, decl.Expression) }))
	}
}

// subprogramBody lowers a body of this unit (RM 6.3).
func (l *lowerer) subprogramBody(e *entity.Entity) {
	defer l.restore(l.context)
	s, c := l.subprograms[l.subprogramID(e)], l.info.Completion(e)
	if c == nil || c.Node == nil || e.Imported {
		return
	}
	if l.enterFile(e, c); l.overflow != l.configured {
		l.bodyOverflow[e] = l.overflow
	}
	code := s.Body
	code.Place, code.Scope = syntax.PlaceOf(bodyName(c.Node)), l.bodyScope(e, c)
	inSpark := !c.Broken && !e.Broken && l.spark.BodyInSpark(e) && !l.skips(e, "skip_flow_and_proof")
	code.Status = status(inSpark, l.spark.BodyAnalysed(e) && !s.Predefined)
	if inSpark {
		l.enter(code, ir.Inside(s.Id))
		l.subprogram, l.owner = e, e
		l.scoped(c.Node, func() { l.step(c.Node, func() { l.completion(e, c) }) })
	}
	if !inSpark || code.Status == pb.Code_UNCHECKED && (hasUnsupported(code.Stmts) || l.isInUnrefinedBody(e)) {
		// Only its effects are needed, and the names in its text bound those.
		code.Status, code.Stmts = pb.Code_OUTSIDE, nil
		l.noteNames(c.Node, code)
	}
	l.callsOf(e).bodySeen = true
	l.skipNames()
}

func bodyName(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.SubprogramBody:
		return n.Spec.Name
	case *syntax.SubprogramDecl:
		return n.Spec.Name
	case *syntax.ConcurrentBody:
		return n.Name
	}
	return n
}

func hasUnsupported(stmts []*pb.Stmt) bool {
	return anyStmt(stmts, func(s *pb.Stmt) bool { return s.GetUnsupported() != nil })
}

func (l *lowerer) completion(e *entity.Entity, c *entity.Completion) {
	if e.LibraryUnit {
		l.elaborateFormals(e)
	}
	l.refinedPre(e)
	l.assertBodyPreconditions(e, c)
	l.assumeOutputsReclaimed(e, c.Node)
	if l.isBorrowingTraversal(e) {
		l.startTraversal(e, c.Node)
	}
	switch n := c.Node.(type) {
	case *syntax.ConcurrentBody:
		l.taskBody(e, n)
	case *syntax.SubprogramBody:
		if n.Barrier != nil {
			l.barrier(e, n.Barrier)
		}
		l.declarations(n.Decls)
		l.sequence(n.Body)
	case *syntax.SubprogramDecl:
		if n.Expression != nil {
			l.lazy = true
			l.returnExpression(n.Expression, n.Expression)
		}
	case *syntax.SubprogramRenaming:
		l.forward(e, c.Renamed, n)
	default:
		l.decline(n, describe(n))
	}
}

// returnedBy converts an expression to the result subtype of a function.
func (l *lowerer) returnedBy(function *entity.Entity, n syntax.Expr) *pb.Expr {
	l.need(l.resultType(function), n)
	return l.checkResult(function, l.coerceTo(n, l.receiving(function, l.resultType(function), n)), n)
}

func (l *lowerer) returnValue(e *pb.Expr, n syntax.Node) {
	l.emit(n, &pb.Stmt{Kind: &pb.Stmt_Return{Return: &pb.Return{Value: e}}})
}

// forward lowers a renaming-as-body, which calls what it renames (RM 8.5.4(7.1)).
func (l *lowerer) forward(e, renamed *entity.Entity, n *syntax.SubprogramRenaming) {
	if result, ok := l.predefinedResult(e, renamed, n); ok {
		l.returnValue(l.checkResult(e, l.convert(result, l.constraintOf(l.resultType(e)), n), n), n)
		return
	}
	if renamed == nil || renamed.Ultimate().Kind != e.Kind || renamed.Ultimate().RenamedExpr != nil || l.traversal != nil || concurrentOwner(renamed.Ultimate()) != nil {
		l.decline(n, "renaming-as-body of a traversal function, a protected operation or a dereference")
	}
	callee := renamed.Ultimate()
	if l.relaxesProfile(e) || l.relaxesProfile(callee) {
		l.declineProof(n, "renaming-as-body with Relaxed_Initialization or Potentially_Invalid")
	}
	call := &pb.Call{Callee: l.subprogramID(callee), Opaque: l.noteCall(callee, false)}
	var values []*pb.Expr
	for i, p := range e.Params {
		formal, v := l.formalType(callee.Params[i]), l.named(p, n)
		arg := &pb.Call_Argument{Value: l.convert(v, l.constraintOf(formal), n), Path: v.underlying().e, Place: syntax.PlaceOf(n)}
		if p.Mode != syntax.In || l.givesWriteAccess(p) {
			arg.CopyBack = l.copyBack(value{e: ir.Op(pb.Expr_IT, l.typeID(formal)), t: formal}, nil, v, n)
			arg.Constrained = l.isConstrained(v)
		}
		if p.Mode == syntax.Out && l.isScalar(formal) {
			arg.Value = ir.Op(pb.Expr_UNDEFINED, l.typeID(formal))
		}
		call.Args, values = append(call.Args, arg), append(values, arg.Value)
	}
	if e.Kind == entity.Procedure {
		l.emit(n, &pb.Stmt{Kind: &pb.Stmt_Call{Call: call}})
		return
	}
	result, ok := l.intrinsicCall(n, callee, values)
	if l.spark.HasSideEffects(callee) {
		result = value{e: l.temporary(pb.Object_TEMPORARY, l.typeID(l.resultType(callee)), n), t: l.resultType(callee)}
		call.Result = result.e.Name
		l.emit(n, &pb.Stmt{Kind: &pb.Stmt_Call{Call: call}})
	} else if !ok {
		result = value{e: l.callExpr(callee, values, n), t: l.resultType(callee)}
	}
	l.returnValue(l.checkResult(e, l.convert(result, l.constraintOf(l.resultType(e)), n), n), n)
}

// predefinedResult applies the operator, attribute or literal that a function renames to its parameters.
func (l *lowerer) predefinedResult(e, renamed *entity.Entity, n *syntax.SubprogramRenaming) (value, bool) {
	name := n.Renamed
	if renamed != nil {
		renamed = renamed.Ultimate()
		name = renamed.RenamedExpr
	}
	var operands []syntax.Expr
	for _, p := range e.Params {
		l.given[p.Ident], operands = l.named(p, n), append(operands, p.Ident)
		defer delete(l.given, p.Ident)
	}
	switch attribute, ok := name.(*syntax.Attribute); {
	case e.Type == nil:
	case ok:
		return l.scalarFunction(n.Spec.Name, attribute, operands, l.base(e.Type)), true
	case renamed != nil && renamed.Kind == entity.Operator:
		return l.operator(n.Spec.Name, syntax.Op(strings.Trim(renamed.Key, `"`)), operands, e.Type), true
	case renamed != nil && renamed.Kind == entity.Literal:
		return l.staticValue(renamed.Value, e.Type), true
	}
	return value{}, false
}

// typeOf returns the subtype of an expression, which may be a name that stands for a given value.
func (l *lowerer) typeOf(n syntax.Expr) *entity.Type {
	if t := l.info.Type(n); t != nil {
		return t
	}
	return l.given[n].t
}
