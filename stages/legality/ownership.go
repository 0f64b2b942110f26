package legality

// The part of ownership (SPARK RM 3.10) that depends on the order of events.
//
// One forward pass over a body keeps the set of paths that may have been moved,
// and the stack of loans that the borrowers and observers in scope hold. Branches
// join by union. A loop needs no fixpoint, because an iteration may not end with
// more moved than it began with. Jumps only go forward, so each carries its
// marks to a target that the pass has yet to reach.

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

type loan struct {
	path     path
	holder   *entity.Entity
	observes bool
}

// target is somewhere that control can jump to.
type target struct {
	arriving marks
	depth    int // how many objects are in scope there
	finals   int // and within how many sequences with a final part it is
}

// handlerTarget is an exception handler in force.
type handlerTarget struct {
	*target
	choices []syntax.Expr
}

// standing is what is moved and lent at a point.
type standing struct {
	marks marks
	loans []loan
}

// finalPart is the statements after a "finally", with the extent of what is in scope there.
type finalPart struct {
	stmts           []syntax.Stmt
	depth, handlers int
}

type borrowChecker struct {
	*walker
	standing
	entries    map[*entity.Entity]standing // at the start of each loop
	finals     []finalPart                 // those of the enclosing sequences, outermost first
	iterated   []path                      // the arrays that the enclosing loops go through
	scope      []*entity.Entity            // the objects declared so far, outermost first
	exits      map[*entity.Entity]*target
	continues  map[*entity.Entity]*target
	labels     map[string]*target
	handlers   []handlerTarget // innermost last; within one statement, in reverse order
	returns    target
	elaborated *entity.Entity // the package whose declarations are being passed, or nil
}

// checkOwnership runs the pass over the body of a subprogram or task, or over a library package.
func (w *walker) checkOwnership(e *entity.Entity) {
	b := &borrowChecker{
		walker: w, standing: standing{marks: marks{reachable: true}}, entries: map[*entity.Entity]standing{},
		exits: map[*entity.Entity]*target{}, continues: map[*entity.Entity]*target{}, labels: map[string]*target{},
	}
	if e.Kind == entity.Package {
		b.actualObjects(e)
		b.packageSpec(e)
		b.packageBody(e)
		b.checkElaborated(e)
		return
	}
	switch n := w.info.Completion(e).Node.(type) {
	case *syntax.SubprogramBody:
		b.block(n, n.Decls, n.Body)
	case *syntax.ConcurrentBody:
		b.block(n, n.Decls, n.Body)
	case *syntax.SubprogramDecl:
		b.result(n.Expression)
	}
	for _, p := range b.marks.join(b.returns.arriving).moved {
		w.report(ownershipError(placeOf(e), p.since, "it was moved here", "%q can return while %q, or a part of it, is moved", e.Name, p.root.Name))
	}
}

// checkElaborated enforces SPARK RM 3.10(10) on a library package: its subprograms take its state to be whole.
func (b *borrowChecker) checkElaborated(pkg *entity.Entity) {
	completion := b.info.Completion(pkg)
	if len(b.marks.moved) == 0 || completion == nil {
		return
	}
	r := &reach{seen: map[*entity.Entity]bool{}}
	syntax.Inspect(completion.Node, func(n syntax.Node) bool {
		if e := b.info.Entity(n); is[syntax.Decl](n) && e != nil && e.IsSubprogram() {
			b.addGlobals(r, e)
		}
		return !is[syntax.Expr](n)
	})
	for _, p := range b.marks.moved {
		if slices.ContainsFunc(r.uses, func(use globalUse) bool { return use.object == p.root && use.reads }) {
			b.report(afterMove(placeOf(pkg), p, "elaboration ends with %q moved, but a subprogram reads it"))
		}
	}
}

func (b *borrowChecker) block(n syntax.Node, decls []syntax.Decl, body *syntax.Sequence) {
	depth := len(b.scope)
	b.declarations(decls)
	b.sequence(body)
	b.leave(n, depth)
}

// leave ends the scope of the objects declared since depth.
func (b *borrowChecker) leave(at syntax.Node, depth int) {
	b.marks = b.marksOutside(at, depth)
	b.loans = slices.DeleteFunc(b.loans, func(l loan) bool { return slices.Contains(b.scope[depth:], l.holder) })
	b.scope = b.scope[:depth]
}

// marksOutside returns the marks that outlive the objects declared since depth (SPARK RM 3.10(10)).
func (b *borrowChecker) marksOutside(at syntax.Node, depth int) marks {
	return b.marks.without(func(p path) bool {
		ends := slices.Contains(b.scope[depth:], p.root)
		if ends && isAnonymousAccess(p.root.Type) {
			b.report(afterMove(at, p, "borrower %q goes out of scope while a part of it is moved"))
		}
		return ends
	})
}

func (b *borrowChecker) jump(at syntax.Node, to *target) {
	if to != nil {
		to.arriving = to.arriving.join(b.marksAt(at, to))
	}
}

func (b *borrowChecker) newTarget() *target {
	return &target{depth: len(b.scope), finals: len(b.finals)}
}

// marksAt returns the marks that a jump brings to its target, through the final parts on the way.
func (b *borrowChecker) marksAt(at syntax.Node, to *target) marks {
	if len(b.finals) <= to.finals {
		return b.marksOutside(at, min(to.depth, len(b.scope)))
	}
	last := len(b.finals) - 1
	final, away := b.finals[last], *b
	away.loans, away.scope = slices.Clone(b.loans), slices.Clone(b.scope)
	away.finals, away.handlers = slices.Clip(b.finals[:last]), slices.Clip(b.handlers[:final.handlers])
	away.leave(at, min(final.depth, len(b.scope)))
	away.statements(final.stmts)
	return away.marksAt(at, to)
}

func (b *borrowChecker) declarations(decls []syntax.Decl) {
	for _, d := range decls {
		switch d := d.(type) {
		case *syntax.ObjectDecl:
			b.object(d)
		case *syntax.ObjectRenaming:
			if rootObject(b.info, d.Renamed) != nil {
				b.indexes(d.Renamed)
			} else {
				b.read(d.Renamed)
			}
		case *syntax.SubtypeDecl:
			b.read(d.Subtype)
		case *syntax.Pragma:
			b.assertion(d)
		case *syntax.PackageDecl:
			b.packageSpec(b.info.Entity(d))
		case *syntax.PackageBody, *syntax.BodyStub:
			b.packageBody(b.info.Entity(d))
		case *syntax.Instantiation:
			b.actualObjects(b.info.Entity(d))
			b.packageSpec(b.info.Entity(d))
			b.packageBody(b.info.Entity(d))
		}
	}
}

// actualObjects passes the values that an instance is given, which it takes over.
func (b *borrowChecker) actualObjects(e *entity.Entity) {
	if e == nil || e.Instance == nil || e.InGeneric || e.SparkMode != entity.On {
		return
	}
	for _, formal := range e.Instance.Formals {
		if formal.Kind == entity.Constant && formal.RenamedExpr == nil {
			b.consume(formal.Init)
		}
	}
}

// packageSpec also enters a package with no SPARK_Mode, for those within it that have one.
func (b *borrowChecker) packageSpec(pkg *entity.Entity) {
	if pkg == nil || pkg.InGeneric || pkg.SparkMode == entity.Off {
		return
	}
	if d, ok := pkg.Decl.(*syntax.PackageDecl); ok {
		outer := b.elaborated
		b.elaborated = pkg
		b.declarations(d.Visible)
		if pkg.PrivateMode != entity.Off {
			b.declarations(d.Private)
		}
		b.elaborated = outer
	}
}

func (b *borrowChecker) packageBody(pkg *entity.Entity) {
	if pkg == nil || pkg.InGeneric || pkg.Kind != entity.Package {
		return
	}
	completion := b.info.Completion(pkg)
	if completion == nil || completion.Broken || completion.SparkMode == entity.Off {
		return
	}
	if body, ok := completion.Node.(*syntax.PackageBody); ok {
		outer := b.elaborated
		b.elaborated = pkg
		b.declarations(body.Decls)
		if completion.StatementsMode == entity.On && b.packageStatements(pkg, nil).inSpark() {
			b.sequence(body.Body)
		}
		b.elaborated = outer
	}
}

func (b *borrowChecker) object(d *syntax.ObjectDecl) {
	for _, name := range d.Names {
		e := b.info.Entity(name)
		if e == nil || e.SparkMode != entity.On {
			continue
		}
		b.read(d.Type)
		if d.Init != nil && isAnonymousAccess(e.Type) {
			b.lend(e, d.Init)
		} else {
			b.consume(d.Init)
		}
		b.scope = append(b.scope, e)
	}
}

func (b *borrowChecker) lend(holder *entity.Entity, value syntax.Expr) {
	observes := isAccessToConstant(holder.Type) || b.inTraversal()
	b.read(value)
	if b.isSavedProphecy(holder) {
		return
	}
	for _, source := range sources(value) {
		if p, ok := b.pathOf(source); ok && !b.throughAccessToConstant(source, false) {
			if !observes {
				b.checkNotObserved(source, p)
				b.checkNotIterated(source, b.designatedBy(source, p))
			}
			b.loans = append(b.loans, loan{p, holder, observes})
		}
	}
}

func (b *borrowChecker) assertion(p *syntax.Pragma) {
	if assertionPragmas[p.Name.Key] {
		for _, arg := range p.Args {
			b.read(arg.Value)
		}
	}
}

func (b *borrowChecker) sequence(s *syntax.Sequence) {
	if s == nil {
		return
	}
	outer, finals := len(b.handlers), len(b.finals)
	if len(s.Finally) > 0 {
		b.finals = append(b.finals, finalPart{s.Finally, len(b.scope), outer})
	}
	raised := make([]*target, len(s.Handlers))
	for i, h := range slices.Backward(s.Handlers) {
		raised[i] = b.newTarget()
		b.handlers = append(b.handlers, handlerTarget{raised[i], h.Choices})
	}
	b.statements(s.Stmts)
	b.handlers = b.handlers[:outer]
	after := b.marks
	for i, h := range s.Handlers {
		b.marks = raised[i].arriving
		b.statements(h.Stmts)
		after = after.join(b.marks)
	}
	b.marks, b.finals = after, b.finals[:finals]
	b.statements(s.Finally)
}

// raise passes the marks to the handlers of an exception or, if the contract lets it out, to the caller. Nil is any exception.
func (b *borrowChecker) raise(at syntax.Node, exception *entity.Entity) {
	for _, h := range slices.Backward(b.handlers) {
		handles := b.coversException(h.choices, exception)
		if handles || exception == nil {
			b.jump(at, h.target)
		}
		if handles {
			return
		}
	}
	if b.mayPropagate(b.owner) && (exception == nil || b.mayRaise(b.owner, exception)) {
		byCopy := func(p path) bool {
			return p.root.Kind == entity.Parameter && p.root.Mode != syntax.In && !p.root.Aliased && !b.isByReference(p.root.Type)
		}
		b.returns.arriving = b.returns.arriving.join(b.marksAt(at, &b.returns).without(byCopy))
	}
}

// raiseFrom is raise for each exception that a callee may propagate.
func (b *borrowChecker) raiseFrom(call syntax.Node, callee *entity.Entity) {
	cases := callee.Aspect("exceptional_cases")
	if cases == nil {
		b.raise(call, nil)
		return
	}
	for _, item := range associationsOf(cases.Value) {
		for _, choice := range item.Choices {
			if !b.isStaticallyFalse(item.Value) {
				b.raise(call, b.info.Entity(choice))
			}
		}
	}
}

func (c *checker) mayPropagate(e *entity.Entity) bool {
	cases := e.Aspect("exceptional_cases")
	return e.Aspect("exit_cases") != nil ||
		cases != nil && slices.ContainsFunc(values(associationsOf(cases.Value)), func(x syntax.Expr) bool { return !c.isStaticallyFalse(x) })
}

func (b *borrowChecker) statements(stmts []syntax.Stmt) {
	depth := len(b.scope)
	for _, s := range stmts {
		if label, ok := s.(*syntax.Label); ok {
			b.labels[label.Name.Key] = b.newTarget()
		}
	}
	for _, s := range stmts {
		b.statement(s)
	}
	if len(stmts) > 0 {
		b.leave(stmts[len(stmts)-1], depth)
	}
}

func (b *borrowChecker) statement(s syntax.Stmt) {
	switch s := s.(type) {
	case *syntax.AssignStmt:
		b.assign(s)
	case *syntax.CallStmt:
		b.read(s.Call)
	case *syntax.Pragma:
		b.assertion(s)
	case *syntax.DeclStmt:
		b.declarations([]syntax.Decl{s.Decl})
	case *syntax.BlockStmt:
		b.block(s, s.Decls, s.Body)
	case *syntax.IfStmt:
		b.ifStatement(s)
	case *syntax.CaseStmt:
		b.caseStatement(s)
	case *syntax.LoopStmt:
		b.loop(s)
	case *syntax.DelayStmt:
		b.read(s.Time)
	case *syntax.Label:
		label := b.labels[s.Name.Key]
		b.marks = b.marks.join(label.arriving)
		label.arriving = b.marks // for attribute At
	default:
		b.transfer(s)
	}
}

// transfer passes the statements that send control elsewhere.
func (b *borrowChecker) transfer(s syntax.Stmt) {
	switch s := s.(type) {
	case *syntax.ExitStmt:
		b.read(s.When)
		if s.Continue {
			b.jump(s, b.continues[b.info.Entity(s)])
		} else {
			b.jump(s, b.exits[b.info.Entity(s)])
		}
		if s.When != nil {
			return
		}
	case *syntax.GotoStmt:
		b.jump(s, b.labels[syntax.Fold(lastName(s.Label))])
	case *syntax.ReturnStmt:
		b.result(s.Value)
		b.jump(s, &b.returns)
	case *syntax.ExtendedReturn:
		b.extendedReturn(s)
	case *syntax.RaiseStmt:
		b.read(s.Message)
		if s.Exception == nil {
			b.raise(s, nil)
		} else {
			b.raise(s, b.info.Entity(s.Exception))
		}
	default:
		return
	}
	b.marks = marks{}
}

func (b *borrowChecker) result(value syntax.Expr) {
	if b.inTraversal() {
		b.read(value)
	} else {
		b.consume(value)
	}
}

func (b *borrowChecker) extendedReturn(s *syntax.ExtendedReturn) {
	depth := len(b.scope)
	b.object(s.Object)
	result := b.scope[depth:]
	b.scope = b.scope[:depth:depth] // the result outlives the call, so it must be whole at the return
	b.sequence(s.Body)
	b.jump(s, &b.returns)
	b.loans = slices.DeleteFunc(b.loans, func(l loan) bool { return slices.Contains(result, l.holder) })
}

func (b *borrowChecker) ifStatement(s *syntax.IfStmt) {
	var after marks
	for _, arm := range s.Arms {
		b.read(arm.Cond)
		otherwise := b.marks
		b.statements(arm.Stmts)
		after, b.marks = after.join(b.marks), otherwise
	}
	b.statements(s.Else)
	b.marks = after.join(b.marks)
}

func (b *borrowChecker) caseStatement(s *syntax.CaseStmt) {
	b.read(s.Selector)
	var after marks
	before := b.marks
	for _, arm := range s.Arms {
		b.marks = before
		b.statements(arm.Stmts)
		after = after.join(b.marks)
	}
	b.marks = after
}

func (b *borrowChecker) loop(s *syntax.LoopStmt) {
	exit, next := b.newTarget(), b.newTarget()
	b.exits[b.info.Entity(s)], b.continues[b.info.Entity(s)] = exit, next
	b.read(s.While)
	if s.Iterator != nil {
		for _, domain := range s.Iterator.Domain {
			b.read(domain)
		}
	}
	if array, ok := b.iteratedPath(s.Iterator); ok {
		defer func(outer []path) { b.iterated = outer }(b.iterated)
		b.iterated = append(b.iterated, array)
	}
	entry := b.marks
	b.entries[b.info.Entity(s)] = standing{entry, slices.Clip(b.loans)}
	if s.Iterator != nil {
		b.read(s.Iterator.Filter)
	}
	b.statements(s.Stmts)
	for _, p := range b.marks.join(next.arriving).moved {
		if !entry.has(p) {
			b.report(afterMove(s, p, "an iteration of this loop can end with %q, or a part of it, newly moved"))
		}
	}
	b.marks = exit.arriving
	if s.While != nil || s.Iterator != nil {
		b.marks = b.marks.join(entry)
	}
}
