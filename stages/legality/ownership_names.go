package legality

import (
	"fmt"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// read passes an expression whose value is only looked at.
func (b *borrowChecker) read(n syntax.Node) {
	if syntax.IsNil(n) || !b.marks.reachable {
		return
	}
	x, isExpr := n.(syntax.Expr)
	if !isExpr {
		syntax.EachChild(n, b.read)
		return
	}
	if call := b.info.Call(x); call != nil && !isTraversal(call.Callee) {
		b.call(x, call)
	} else if p, ok := b.pathOf(x); ok && !b.isAtEnd(x) {
		b.indexes(x)
		b.checkReadable(x, p)
	} else if !ok {
		b.readParts(x)
	}
}

func (b *borrowChecker) readParts(x syntax.Expr) {
	b.impliedCalls(x)
	switch x := x.(type) {
	case *syntax.IfExpr:
		b.read(x.Cond)
		b.either([]syntax.Expr{x.Then, x.Else}, func(branch syntax.Expr) { b.read(branch) })
		return
	case *syntax.CaseExpr:
		b.read(x.Selector)
		b.either(branches(x), func(branch syntax.Expr) { b.read(branch) })
		return
	case *syntax.Attribute:
		b.attribute(x)
		return
	case *syntax.Apply:
		if at, ok := x.Prefix.(*syntax.Attribute); ok && at.Name.Key == "at" && len(x.Args) == 1 {
			if label := b.labels[keyOf(x.Args[0].Value)]; label != nil {
				now := b.marks
				b.marks = label.arriving
				b.read(at.Prefix)
				b.marks = now
			}
			return
		}
	case *syntax.Binary:
		if x.Op == "and then" || x.Op == "or else" {
			b.read(x.X)
			b.either([]syntax.Expr{x.Y, nil}, func(operand syntax.Expr) { b.read(operand) })
			return
		}
		if p, ok := b.pathOf(x.X); ok && is[*syntax.NullLit](x.Y) && x.Op != "&" {
			b.readShallow(x.X, p)
			return
		}
	case *syntax.Aggregate:
		b.read(x.Ancestor)
		b.read(x.Delta)
		for _, item := range x.Items {
			b.readChoices(item)
			b.read(item.Value)
		}
		return
	}
	syntax.EachChild(x, b.read)
}

func (b *borrowChecker) impliedCalls(x syntax.Expr) {
	for _, callee := range b.impliedCallees(x) {
		b.calleeGlobals(x, &entity.Call{Callee: callee})
	}
}

// readChoices reads all of an association but its value.
func (b *borrowChecker) readChoices(item *syntax.Assoc) {
	for _, choice := range item.Choices {
		if !b.isSelectorChoice(choice) {
			b.read(choice)
		}
	}
	b.read(item.Iterator)
	b.read(item.Key)
}

func (b *borrowChecker) attribute(x *syntax.Attribute) {
	p, isName := b.pathOf(x.Prefix)
	switch key := x.Name.Key; {
	case key == "old" || key == "result":
	case key == "loop_entry":
		if entry, ok := b.entries[b.info.Entity(x)]; ok {
			now := b.standing
			b.standing = entry
			b.read(x.Prefix)
			b.standing = now
		}
	case !isName || !layoutAttributes[key]:
		b.read(x.Prefix)
	default:
		b.readShallow(x.Prefix, p)
	}
}

// readShallow reads only the bounds of an object or whether a pointer is null, whatever has become of the components.
func (b *borrowChecker) readShallow(x syntax.Expr, p path) {
	if b.isAtEnd(x) {
		return
	}
	if b.info.Type(x).IsAccess() {
		p = p.extend(step{kind: derefStep})
	}
	b.indexes(x)
	b.checkReadable(x, p.extend(step{kind: componentStep}))
}

// isAtEnd reports whether a name stands for a value at the end of a borrow, when the loan no longer holds.
func (b *borrowChecker) isAtEnd(x syntax.Expr) bool {
	for name := range prefixes(b.info, x) {
		if call := b.info.Call(name); call != nil && b.annotationOf(call.Callee, atEndAnnotation) != nil {
			b.atEnd(call.Actuals[0])
			return true
		}
	}
	return false
}

// atEnd checks that a name whose value at the end of a borrow is asked for takes part in one.
func (b *borrowChecker) atEnd(x syntax.Expr) {
	p, ok := b.pathOf(x)
	if !ok || b.inTraversal() || !p.root.Within(b.owner) {
		return
	}
	switch l := b.loanOn(p, false); {
	case l != nil && b.namesVariableIndex(x):
		b.reject(x, rules.Ownership, "the name of what is borrowed cannot depend on a variable")
	case l != nil:
		// When assertions run, the call yields what the borrower designates now.
		b.checkReadable(x, path{root: l.holder})
	case !isAnonymousAccess(p.root.Type):
		b.reject(x, rules.Ownership, "%s is neither a borrower nor borrowed, so it has no value at the end of a borrow", syntax.Text(x))
	}
}

// namesVariableIndex reports whether an index or a slice within a name reads a variable.
func (c *checker) namesVariableIndex(x syntax.Expr) (found bool) {
	for name := range prefixes(c.info, x) {
		if form := c.info.Form(name); form != entity.Indexing && form != entity.Slice {
			continue
		}
		for _, arg := range name.(*syntax.Apply).Args {
			syntax.Inspect(arg.Value, func(n syntax.Node) bool {
				if e := c.info.Entity(n); c.info.Form(n) == entity.Named {
					found = found || e.Kind == entity.Variable || e.Kind == entity.Parameter && e.Mode != syntax.In
				}
				return !found && !is[*syntax.Attribute](n)
			})
		}
	}
	return found
}

// indexes reads the expressions within a name, apart from its prefixes.
func (b *borrowChecker) indexes(x syntax.Expr) {
	for name := range prefixes(b.info, x) {
		switch b.info.Form(name) {
		case entity.Named:
			return // those of a renaming were evaluated at its declaration
		case entity.Indexing, entity.Slice:
			for _, arg := range name.(*syntax.Apply).Args {
				b.read(arg.Value)
			}
		case entity.Called:
			call := b.info.Call(name)
			for i, actual := range call.Actuals {
				if actual == nil {
					b.readDefault(name, call.Callee.Params[i])
				} else if i > 0 {
					b.read(actual)
				}
			}
			b.calleeGlobals(name, call)
		}
	}
}

// readDefault reads the default of a parameter. Its errors go to the call, as it may be in another unit.
func (b *borrowChecker) readDefault(call syntax.Node, param *entity.Entity) {
	findings, hazards := len(b.section.findings), len(b.hazards)
	b.read(param.Init)
	errors := slices.Clone(b.section.findings[findings:])
	for _, h := range b.hazards[hazards:] {
		errors = append(errors, h.IfRead, h.IfWritten)
	}
	for _, f := range errors {
		if f != nil {
			f.Place = syntax.PlaceOf(call)
		}
	}
}

func (b *borrowChecker) checkReadable(at syntax.Node, p path) { b.report(b.unreadable(at, p)) }

// unreadable returns the error of reading a path, or nil (SPARK RM 3.10(9)).
func (b *borrowChecker) unreadable(at syntax.Node, p path) *pb.Finding {
	if i := slices.IndexFunc(b.marks.moved, p.overlaps); i >= 0 {
		return afterMove(at, b.marks.moved[i], "%q cannot be read here: it, or a part of it, may have been moved")
	}
	if l := b.loanOn(p, false); l != nil {
		return ownershipError(at, l.path.since, "it was borrowed here", "%q cannot be read while %q borrows from it", p.root.Name, l.holder.Name)
	}
	return nil
}

func (b *borrowChecker) loanOn(p path, observes bool) *loan {
	for i, l := range b.loans {
		if l.observes == observes && l.path.overlaps(p) {
			return &b.loans[i]
		}
	}
	return nil
}

func (b *borrowChecker) checkNotObserved(at syntax.Node, p path) { b.report(b.observed(at, p)) }

// observed returns the error of changing a path that is observed, or nil.
func (b *borrowChecker) observed(at syntax.Node, p path) *pb.Finding {
	if l := b.loanOn(p, true); l != nil {
		return ownershipError(at, l.path.since, "it was observed here",
			"%q cannot be modified, moved or borrowed while %q observes it", p.root.Name, l.holder.Name)
	}
	return nil
}

// unwritable returns the error of writing a path, or nil (SPARK RM 3.10(3, 12)).
func (b *borrowChecker) unwritable(at syntax.Node, p path) *pb.Finding {
	if i := slices.IndexFunc(b.marks.moved, p.isLostWith); i >= 0 {
		return afterMove(at, b.marks.moved[i], "%q cannot be modified here: what is named may have been moved")
	}
	if l := b.loanOn(p, false); l != nil {
		return ownershipError(at, l.path.since, "it was borrowed here", "%q cannot be modified while %q borrows from it", p.root.Name, l.holder.Name)
	}
	return b.observed(at, p)
}

// write makes what is overwritten whole again, unless it is just one component of an array.
func (b *borrowChecker) write(at syntax.Node, p path, whole bool) {
	if !b.marks.reachable {
		return
	}
	b.report(b.unwritable(at, p))
	if whole && !hasStep(p.steps, elementStep) {
		b.marks = b.marks.without(func(q path) bool { return p.isPrefixOf(q) && !p.isLostWith(q) })
	}
}

func (b *borrowChecker) writeName(x syntax.Expr) {
	if p, ok := b.pathOf(x); ok {
		b.indexes(x)
		b.checkNotIterated(x, p)
		b.write(x, p, b.info.Form(x) != entity.Slice)
	}
}

func (b *borrowChecker) assign(s *syntax.AssignStmt) {
	t := b.info.Type(s.Target)
	if !isAnonymousAccess(t) {
		b.consume(s.Value)
		b.writeName(s.Target)
		return
	}
	b.read(s.Value)
	p, ok := b.pathOf(s.Target)
	b.checkNotIterated(s.Target, p)
	if ok && isAccessToVariable(t) && !b.inTraversal() {
		b.checkReadable(s.Target, p)
		b.checkNotObserved(s.Target, p)
	}
}

func (b *borrowChecker) call(n syntax.Expr, call *entity.Call) {
	callee := call.Callee.Ultimate()
	if b.annotationOf(callee, atEndAnnotation) != nil {
		b.atEnd(call.Actuals[0])
		return
	}
	if isPredefinedInstance(callee, "unchecked_deallocation") {
		if p, ok := b.pathOf(call.Actuals[0]); ok {
			b.readShallow(call.Actuals[0], p)
			b.checkNotIterated(n, p)
			b.write(n, p, true)
		}
		return
	}
	b.read(call.Target)
	b.read(call.Index)
	for i, actual := range call.Actuals {
		if actual == nil {
			b.readDefault(n, call.Callee.Params[i])
		} else if call.Callee.Params[i].Mode != syntax.Out {
			b.read(actual)
		}
	}
	before := b.marks
	b.calleeGlobals(n, call)
	for i, actual := range call.Actuals {
		switch formal := call.Callee.Params[i]; {
		case actual == nil || !b.mayModify(call.Callee, formal):
		case formal.Mode == syntax.Out:
			b.writeName(actual)
		default:
			if p, ok := b.pathOf(actual); ok {
				b.checkNotObserved(actual, p)
				b.checkNotInFunction(actual, p)
				if formal.Mode == syntax.In {
					p = b.designatedBy(actual, p)
				}
				b.checkNotIterated(actual, p)
			}
		}
	}
	if b.mayPropagate(callee) {
		normal := b.marks
		b.marks = b.marks.join(before) // an exception can come before the outputs are written
		b.loseCopies(n, call)
		b.raiseFrom(n, callee)
		b.marks = normal
	}
	b.programExit(n, callee)
	if b.info.Has(callee, "no_return") {
		b.marks = marks{}
	}
}

// checkNotInFunction enforces that a protected function, which others may run at the same time, only reads its object.
func (b *borrowChecker) checkNotInFunction(at syntax.Node, p path) {
	if b.owner.Kind == entity.Function && b.inProtectedObject(p.root) {
		b.reject(at, rules.Ownership, "a protected function cannot modify what %q designates", p.root.Name)
	}
}

// consume passes an expression whose value is stored, and marks what that moves (SPARK RM 3.10(1)).
func (b *borrowChecker) consume(x syntax.Expr) {
	if x == nil || !b.marks.reachable {
		return
	}
	switch x := syntax.Unparen(x).(type) {
	case *syntax.Qualified:
		b.consume(x.Operand)
	case *syntax.Allocator:
		if initial, ok := x.Subject.(*syntax.Qualified); ok {
			b.consumeUnlessFrozen(x, initial.Operand)
		} else {
			b.read(x.Subject)
		}
	case *syntax.Aggregate:
		b.consumeComponents(x)
	case *syntax.IfExpr:
		b.read(x.Cond)
		b.either([]syntax.Expr{x.Then, x.Else}, b.consume)
	case *syntax.CaseExpr:
		b.read(x.Selector)
		b.either(branches(x), b.consume)
	default:
		if b.info.Form(x) == entity.Conversion {
			b.consumeUnlessFrozen(x, x.(*syntax.Apply).Args[0].Value)
		} else if parts := b.joinedParts(x); parts != nil && b.isOwning(b.info.Type(x)) {
			for _, part := range parts {
				b.consume(part)
			}
		} else {
			b.moveName(x)
		}
	}
}

// consumeComponents reads the components of an aggregate that own nothing, and then moves the rest.
func (b *borrowChecker) consumeComponents(x *syntax.Aggregate) {
	moved := []syntax.Expr{x.Ancestor, x.Delta}
	b.impliedCalls(x)
	for _, item := range x.Items {
		b.readChoices(item)
		if t := b.info.Type(item.Value); b.isOwning(t) || b.hasPart(t, (*entity.Type).IsAccess) {
			moved = append(moved, item.Value)
		} else {
			b.read(item.Value)
		}
	}
	for _, value := range moved {
		b.consume(value)
	}
}

// consumeUnlessFrozen knows that sharing what is already constant under an access-to-constant type is no move.
func (b *borrowChecker) consumeUnlessFrozen(result, operand syntax.Expr) {
	if isAccessToConstant(b.info.Type(result)) && b.staysConstant(operand) && !b.isReturnObject(operand) || isAnonymousAccess(b.info.Type(result)) {
		b.read(operand)
	} else {
		b.consume(operand)
	}
}

// either passes expressions of which just one is evaluated. A nil one is the choice of none.
func (b *borrowChecker) either(alternatives []syntax.Expr, pass func(syntax.Expr)) {
	var after marks
	before := b.marks
	for _, x := range alternatives {
		b.marks = before
		pass(x)
		after = after.join(b.marks)
	}
	b.marks = after
}

func (b *borrowChecker) moveName(x syntax.Expr) {
	b.read(x)
	p, ok := b.pathOf(x)
	t := b.info.Type(x)
	if !ok || !b.isOwning(t) || b.isNull(x) {
		return
	}
	b.checkNotObserved(x, p)
	switch {
	case b.isConstantView(x) && p.root.Kind != entity.Parameter && !b.isReturnObject(x):
		b.reject(x, rules.Ownership, "%q is constant, so it cannot be moved", p.root.Name)
	case b.elaborated != nil && (!p.root.Within(b.elaborated) || p.root.Part == entity.Visible && p.root.Scope.Kind == entity.Package):
		b.reject(x, rules.Ownership, "the elaboration of %q cannot move %q, which others can see", b.elaborated.Name, p.root.Name)
	case is[*syntax.Attribute](x):
		b.marks = b.marks.with(p)
	default:
		b.marks = b.marks.with(b.ownedBy(p, t)...)
	}
}

// ownershipError returns an error at one node that shows its cause at another.
func ownershipError(at, cause syntax.Node, note, format string, args ...any) *pb.Finding {
	f := newFinding(at, rules.Ownership, fmt.Sprintf(format, args...))
	f.Related = []*pb.Related{{Place: syntax.PlaceOf(cause), Message: note}}
	return f
}

// afterMove is ownershipError for a message about the root of a moved path.
func afterMove(at syntax.Node, moved path, format string) *pb.Finding {
	return ownershipError(at, moved.since, "it was moved here", format, moved.root.Name)
}

// isReturnObject reports whether x names a part of the object of an extended return, which is constant only until it returns.
func (c *checker) isReturnObject(x syntax.Expr) bool {
	root := rootObject(c.info, x)
	return root != nil && root.Scope != nil && is[*syntax.ExtendedReturn](root.Scope.Decl) && !c.throughAccessToConstant(x, true)
}

// loseCopies marks the owning actuals that an exception may leave without their copy-back.
// The callee may have freed what they designate.
func (b *borrowChecker) loseCopies(n syntax.Node, call *entity.Call) {
	for i, actual := range call.Actuals {
		formal := call.Callee.Params[i]
		if formal.Mode != syntax.InOut || formal.Aliased || b.isByReference(formal.Type) || !b.isOwning(formal.Type) {
			continue
		}
		if p, ok := b.pathOf(actual); ok {
			p.since = n
			b.marks = b.marks.with(b.ownedBy(p, formal.Type)...)
		}
	}
}
