package lower

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/legality"
	"sparkcheck/stages/rules"
)

// A task or protected type is a record of its discriminants and components. Its
// body and its operations take the object as their first parameter (SPARK RM 9).

// The priorities of package System on the target.
const (
	defaultPriority   = 48
	lastPriority      = 97
	interruptPriority = 98
)

func isConcurrent(t *entity.Type) bool {
	return t.Class() == entity.Task || t.Class() == entity.Protected
}

// concurrentOwner returns the name of the task or protected type whose body or operation e is, or nil.
func concurrentOwner(e *entity.Entity) *entity.Entity {
	switch {
	case e.Kind == entity.TypeName && e.Type.Class() == entity.Task:
		return e
	case e.IsSubprogram() && e.Scope.Kind == entity.TypeName && e.Scope.Type.Class() == entity.Protected:
		return e.Scope
	}
	return nil
}

// unitID returns the identifier of a subprogram, or of the body of a task type.
func unitID(e *entity.Entity) string {
	if e.Kind == entity.TypeName {
		return e.ID() + "'body"
	}
	return e.ID()
}

// addSelf gives a protected operation or task body its first parameter.
func (l *lowerer) addSelf(e *entity.Entity, s *pb.Subprogram) {
	owner := concurrentOwner(e)
	if owner == nil {
		return
	}
	self := &pb.Object{
		Id: s.Id + "'self", Name: owner.Name, Kind: pb.Object_IN_OUT, Scope: &pb.Scope{Owner: s.Id}, Place: s.Place, Own: s.Own,
		Unreferenced: true, Unmodified: true, Synchronous: true,
	}
	if e.Kind == entity.Function || e == owner {
		self.Kind = pb.Object_IN
	}
	l.objects[self.Id], s.Params = self, []string{self.Id}
	self.Type = l.declaredTypeID(owner, owner.Type)
	s.ConcurrentType, s.IsEntry = self.Type, e.Kind == entity.Entry
	s.MaxQueueLength, s.PrivateOperation = l.longestQueue, e.Part == entity.Body && e != owner
	for _, a := range l.aspectsNamed(e, "max_queue_length", "max_entry_queue_length") {
		if length := l.info.Value(a.Value); length != nil && length.Int().IsInt64() {
			s.MaxQueueLength = shorterQueue(s.MaxQueueLength, int32(max(min(length.Int().Int64(), 1<<30), 0)))
		}
	}
}

// queueLimit returns the length to which a configuration pragma limits entry queues, or 0 (RM D.7, D.13).
func queueLimit(p *syntax.Pragma) int32 {
	if p.Name.Key == "ravenscar" || p.Name.Key == "profile" && len(p.Args) > 0 && identKey(p.Args[0].Value) == "ravenscar" {
		return 1
	}
	var limit int32
	for _, arg := range p.Args {
		if p.Name.Key == "restrictions" && identKey(arg.Value) == "no_entry_queue" {
			return 1
		}
		if p.Name.Key == "restrictions" && len(arg.Choices) > 0 && identKey(arg.Choices[0]) == "max_entry_queue_length" {
			// A limit that is not a plain number is taken at its strictest.
			length, _ := strconv.ParseInt(syntax.Text(arg.Value), 10, 32)
			limit = max(int32(length), 1)
		}
	}
	return limit
}

func shorterQueue(a, b int32) int32 {
	if a == 0 || b == 0 {
		return max(a, b)
	}
	return min(a, b)
}

// self returns the current instance of a task or protected type, if the code is within its body or operations.
func (l *lowerer) self(owner *entity.Entity, n syntax.Node) (value, bool) {
	for e := l.owner; e != nil; e = e.Scope {
		if concurrentOwner(e) == owner && owner != nil {
			id := l.subprogramID(e) + "'self"
			return value{e: at(ir.Named(pb.Expr_VAR, id, l.typeID(owner.Type)), n), t: owner.Type, constrained: ir.Bool(true)}, true
		}
	}
	return value{}, false
}

// selfNamedBy returns the current instance if that is what a type, or a single task or protected object, stands for here.
func (l *lowerer) selfNamedBy(e *entity.Entity, n syntax.Node) (value, bool) {
	if e == nil || e.Type == nil || !isConcurrent(e.Type) || e.Kind != entity.TypeName && !e.Type.Def.Anonymous || e.IsSubprogram() {
		return value{}, false
	}
	return l.self(e.Type.Def.Entity, n)
}

// targetArgument returns the protected object of a call.
func (l *lowerer) targetArgument(call *entity.Call, n syntax.Node) *pb.Call_Argument {
	callee := call.Callee.Ultimate()
	object, internal := l.self(concurrentOwner(callee), n)
	if call.Target != nil {
		object, n = l.prefix(call.Target), call.Target
	} else if !internal {
		l.decline(n, "call to a protected operation without its object")
	}
	arg := &pb.Call_Argument{Value: object.e, Path: viewedPath(object.e), Place: syntax.PlaceOf(n)}
	if callee.Kind != entity.Function {
		arg.CopyBack = ir.Op(pb.Expr_IT, object.e.Type)
	}
	return arg
}

func (l *lowerer) representConcurrent(t *entity.Type, lowered *pb.Type) {
	owner := t.Root().Entity
	lowered.Mutable = false
	if t.Class() == entity.Task {
		lowered.Concurrency, lowered.TaskBody = pb.Type_TASK, unitID(owner)
		l.later(func() { l.subprogramID(owner) })
		return
	}
	lowered.Concurrency = pb.Type_PROTECTED
	for _, handler := range l.handlers(owner) {
		lowered.Handlers = append(lowered.Handlers, handler.ID())
		l.later(func() { l.subprogramID(handler) })
	}
}

func (l *lowerer) handlers(owner *entity.Entity) []*entity.Entity {
	return slices.DeleteFunc(slices.Clone(owner.Decls), func(e *entity.Entity) bool {
		hidden := e.Part == entity.Private && !l.spark.FullViewInSpark(owner)
		return hidden || l.info.Aspect(e, "attach_handler") == nil && !l.info.Has(e, "interrupt_handler")
	})
}

// priority returns that of a task, a protected type or a main subprogram, with its check (RM D.1, D.3).
func (l *lowerer) priority(e *entity.Entity) *pb.Expr {
	protected := e.Kind == entity.TypeName && e.Type.Class() == entity.Protected
	if aspects := l.aspectsNamed(e, "priority", "interrupt_priority"); len(aspects) > 0 {
		a := aspects[0]
		allowed := interval{number(0), number(lastPriority)}
		switch {
		case a.Value == nil:
			return number(interruptPriority)
		case a.Part == entity.Private && !l.spark.FullViewInSpark(e):
			return ir.Named(pb.Expr_UNKNOWN, e.ID()+"'priority", ir.IntType)
		case a.Name == "interrupt_priority" && protected:
			allowed = interval{number(interruptPriority), number(interruptPriority)}
		case a.Name == "interrupt_priority" || protected:
			allowed.high = number(interruptPriority)
		}
		return l.checkWithin(rules.RangeCheck, l.integer(l.expr(a.Value).e), allowed, a.Value)
	}
	switch {
	case protected && len(l.handlers(e)) > 0:
		return number(interruptPriority)
	case protected:
		return number(lastPriority)
	}
	return number(defaultPriority)
}

// concurrentDeclaration checks a task or protected type for any discriminants, and creates a single object (RM 9.1, 9.4).
func (l *lowerer) concurrentDeclaration(d *syntax.ConcurrentDecl, e *entity.Entity) {
	t := e.Type
	owner := t.Def.Entity
	l.need(t, d)
	l.discriminantPart(d.Discriminants)
	l.anyTime(d, func() {
		l.fields = map[*entity.Entity]*pb.Expr{}
		for _, discriminant := range t.Discriminants() {
			l.fields[discriminant] = l.anyValue(discriminant.Type, d)
			if discriminant.Init != nil {
				l.evaluate(l.defaultComponent(discriminant), discriminant.Init)
			}
		}
		l.checkConcurrentAspects(owner, d)
		for _, c := range l.components(t) {
			l.elaborateIndication(c.Decl.(*syntax.ComponentDecl).Type)
			if c.Init != nil {
				l.invariable(l.repeatDefault(c), "default initialization", c.Init)
				l.evaluate(l.coerce(c.Init, c.Type), c.Init)
			} else {
				l.evaluate(l.defaultPart(l.constraintOf(c.Type), c.Ident), c.Ident)
			}
		}
	})
	for _, member := range owner.Decls {
		if member.IsSubprogram() && concurrentOwner(member) != nil {
			l.subprogramID(member)
		}
	}
	if t.Class() == entity.Task {
		l.subprogramID(owner)
	}
	if !d.IsType {
		l.object(l.singleObject(owner), d.Name)
	}
}

// singleObject returns the variable that a single task or protected declaration declares.
func (l *lowerer) singleObject(owner *entity.Entity) *entity.Entity {
	d := owner.Decl.(*syntax.ConcurrentDecl)
	if e := l.info.Entity(d.Name); e.Kind == entity.Variable {
		return e
	}
	return l.info.Entity(d)
}

func (l *lowerer) checkConcurrentAspects(owner *entity.Entity, d *syntax.ConcurrentDecl) {
	priority := l.priority(owner)
	l.evaluate(priority, d)
	l.invariable(priority, "priority", d)
	for _, a := range l.aspectsNamed(owner, "cpu", "storage_size", "secondary_stack_size", "relative_deadline") {
		l.evaluate(l.coerce(a.Value, cmp.Or(l.info.Expected(a.Value), l.info.Type(a.Value))), a.Value)
	}
	handlers := l.handlers(owner)
	if len(handlers) > 0 {
		// RM C.3.1(11)
		l.suppose(d, func() {
			l.require(rules.CeilingInterrupt, equal(ir.Unchecked(priority), number(interruptPriority)), d.Name)
		})
	}
	for _, handler := range handlers {
		for _, a := range l.aspectsNamed(handler, "attach_handler") {
			// RM C.3.1(10): which interrupts are reserved is up to the run-time system.
			interrupt := l.coerce(a.Value, cmp.Or(l.info.Expected(a.Value), l.info.Type(a.Value)))
			l.evaluate(checkThat(rules.InterruptReserved, doubtful(a.Value), interrupt, a.Value), a.Value)
		}
	}
}

// concurrentBody lowers the body of a task, or the bodies in that of a protected type.
func (l *lowerer) concurrentBody(e *entity.Entity) {
	owner := e.Type.Def.Entity
	c := l.info.Completion(owner)
	switch {
	case c == nil || c.Node == nil:
	case owner.Type.Class() == entity.Task:
		l.subprogramBody(owner)
	case c.Broken || !l.spark.BodyInSpark(owner):
		l.outsideDeclarations(c.Node.(*syntax.ConcurrentBody).Decls)
	default:
		defer l.restore(l.context)
		l.enterFile(owner, c)
		l.declarations(c.Node.(*syntax.ConcurrentBody).Decls)
	}
}

// taskBody lowers the statements of a task, which must not end (SPARK RM 9(19)).
func (l *lowerer) taskBody(e *entity.Entity, body *syntax.ConcurrentBody) {
	l.declarations(body.Decls)
	l.sequence(body.Body)
	l.require(rules.TaskTermination, ir.Bool(false), e.Ident)
}

// barrier starts the body of an entry, which runs only when its barrier is open (RM 9.5.3).
func (l *lowerer) barrier(e *entity.Entity, n syntax.Expr) {
	open := l.condition(n)
	l.subprograms[e.ID()].Barrier = ir.Unchecked(open)
	l.assume(open, n)
}

// delay lowers a delay statement, which blocks and reads the clock (SPARK RM 9(17)).
func (l *lowerer) delay(s *syntax.DelayStmt) {
	time := l.expr(s.Time)
	call := &pb.Call{Callee: l.delayID(time.t), Args: []*pb.Call_Argument{{Value: time.e, Place: syntax.PlaceOf(s.Time)}}}
	l.emit(s, &pb.Stmt{Kind: &pb.Stmt_Call{Call: call}})
}

// delayID returns the procedure that stands for a delay by, or until, a value of t.
func (l *lowerer) delayID(t *entity.Type) string {
	id := "%delay " + t.ID()
	if l.subprograms[id] == nil {
		parameter := &pb.Object{Id: id + ".time", Name: "Time", Kind: pb.Object_IN, Type: l.baseID(t), Scope: &pb.Scope{Owner: id}}
		global := &pb.GlobalContract{}
		for _, clock := range t.Root().Entity.Scope.States {
			global.Inputs = append(global.Inputs, &pb.Item{Path: ir.Named(pb.Expr_VAR, l.objectID(clock), "")})
		}
		l.objects[parameter.Id] = parameter
		l.subprograms[id] = &pb.Subprogram{
			Id: id, Name: "delay statement", Scope: &pb.Scope{}, Params: []string{parameter.Id}, Predefined: true, Blocking: true,
			Global: global, AlwaysTerminates: ir.Bool(true), Body: &pb.Code{Status: pb.Code_ABSENT},
		}
	}
	return id
}

// taskingAttribute lowers the attributes of tasks and entries (RM 9.9, C.7.1).
func (l *lowerer) taskingAttribute(a *syntax.Attribute, t *entity.Type) value {
	subject := l.info.Entity(a.Prefix)
	switch a.Name.Key {
	case "count", "caller":
		// Neither changes during a protected action.
		if self, ok := l.self(subject.Scope, a); ok {
			if a.Name.Key == "count" {
				return l.universal(ir.Named(pb.Expr_UNKNOWN, subject.ID()+"'count", l.typeID(l.info.Standard.Natural), self.e))
			}
			return value{e: ir.Named(pb.Expr_UNKNOWN, subject.ID()+"'caller", l.baseID(t), self.e), t: t}
		}
	case "callable", "terminated":
		// Each task is proved never to end (SPARK RM 9(10)).
		return value{e: ir.Op(pb.Expr_NOT, ir.BoolType, ir.Bool(a.Name.Key == "terminated")), t: t}
	case "identity":
		if subject != nil && l.info.Form(a.Prefix) != entity.Selection {
			return value{e: ir.Named(pb.Expr_UNKNOWN, subject.ID()+"'identity", l.baseID(t)), t: t}
		}
	}
	return value{e: flowOnly("attribute "+a.Name.Name, l.baseID(t), a), t: t}
}

// isBlocking reports whether a predefined subprogram is potentially blocking (RM 9.5.1(18)).
func isBlocking(e *entity.Entity) bool {
	unit, _, _ := strings.Cut(e.Decl.Header().Tree.Unit, "%")
	switch {
	case strings.Contains(unit, "_io"):
		// Those that work on strings touch no file.
		return !slices.ContainsFunc(e.Params, func(p *entity.Entity) bool { return p.Key == "from" || p.Key == "to" && p.Type.Class() == entity.Array })
	case strings.HasPrefix(e.Key, "suspend_until_true"), e.Key == "abort_task", e.Key == "yield", e.Key == "wait_for_release":
		return true
	}
	return false
}

func isSuspensionObject(t *entity.Type) bool {
	return t.Root().First.ID() == "ada.synchronous_task_control.suspension_object"
}

// isSynchronized reports whether tasks can share an object or state (SPARK RM 9(1)),
// other than for being constant after elaboration.
func (l *lowerer) isSynchronized(e *entity.Entity) bool {
	switch {
	case l.info.Has(e, "synchronous"):
		return true
	case e.Kind == entity.State || e.Type.Class() == entity.InvalidType:
		return false
	}
	v := legality.VolatilityOf(l.info, e)
	return l.yieldsSynchronized(e.Type) || (l.info.Has(e, "atomic") || l.typeHas(e.Type, "atomic")) && v.AsyncReaders && v.AsyncWriters
}

func (l *lowerer) yieldsSynchronized(t *entity.Type) bool {
	switch {
	case isConcurrent(t) || t.Def.Synchronized || isSuspensionObject(t):
		return true
	case l.kind(t) == pb.Type_ARRAY:
		return l.yieldsSynchronized(t.Component())
	}
	components := l.components(t)
	return len(components) > 0 && !slices.ContainsFunc(components, func(c *entity.Entity) bool { return !l.yieldsSynchronized(c.Type) })
}
