package lower

import (
	"cmp"
	"fmt"
	"math/big"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/layout"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// overlaid returns Y if e has the address Y'Address and Y is part of an object (SPARK RM 13.7); otherwise nil.
func (l *lowerer) overlaid(e *entity.Entity) syntax.Expr {
	a := l.info.Aspect(e, "address")
	if a == nil || a.Value == nil || !e.IsObject() {
		return nil
	}
	return l.addressed(a.Value)
}

func (l *lowerer) addressed(address syntax.Expr) syntax.Expr {
	address = syntax.Unparen(address)
	if attribute, ok := address.(*syntax.Attribute); ok && attribute.Name.Key == "address" && l.rootObject(attribute.Prefix) != nil {
		return attribute.Prefix
	}
	if e := l.info.Entity(address); e != nil && e.Kind == entity.Constant && e.Init != nil && l.info.Form(address) == entity.Named {
		return l.addressed(e.Init)
	}
	return nil
}

// addressOf lowers X'Address, of which only the alignment is known.
func (l *lowerer) addressOf(a *syntax.Attribute, t *entity.Type) *pb.Expr {
	id := l.baseID(t)
	address := ir.Named(pb.Expr_UNKNOWN, "address"+placeKey(syntax.PlaceOf(a)), id)
	if l.rootObject(a.Prefix) == nil {
		return address
	}
	if alignment, _ := l.alignmentOfPart(a.Prefix); alignment != nil {
		address = ir.Op(pb.Expr_MUL, id, address, ir.BigInt(alignment, id))
	}
	if l.info.Form(a.Prefix) == entity.Named {
		return address
	}
	return l.withIndexes(l.prefix(a.Prefix).e, address)
}

// withIndexes makes an address depend on the indexes of a path, with their checks, but not on what it holds.
func (l *lowerer) withIndexes(path, address *pb.Expr) *pb.Expr {
	for ; len(path.Args) > 0; path = path.Args[0] {
		if path.Op == pb.Expr_INDEX || path.Op == pb.Expr_SLICE {
			address = ir.Named(pb.Expr_UNKNOWN, "address of a part", address.Type, append([]*pb.Expr{address}, path.Args[1:]...)...)
		}
	}
	return address
}

// alignmentOfPart returns a number that divides the address of a part of an object, or says why there is none.
func (l *lowerer) alignmentOfPart(n syntax.Expr) (alignment *big.Int, flaw string) {
	t := l.info.Type(n)
	switch e := l.info.Entity(n); l.info.Form(n) {
	case entity.Named:
		switch {
		case e.RenamedExpr != nil:
			return l.alignmentOfPart(e.RenamedExpr)
		case e.Kind != entity.Variable && e.Kind != entity.Constant && !e.Aliased:
			return nil, fmt.Sprintf("%q is not aliased, so its alignment is not known", e.Name)
		}
		return cmp.Or(layout.AlignmentOfObject(l.info, e), big.NewInt(1)), ""
	case entity.Selection:
		if !e.Aliased {
			return nil, fmt.Sprintf("the component %q is not aliased, so its alignment is not known", e.Name)
		}
	case entity.Indexing, entity.Slice:
		array := l.info.Type(n.(*syntax.Apply).Prefix)
		if array.IsAccess() {
			array = array.Designated()
		}
		if t = array.Component(); !array.Root().AliasedComponents {
			return nil, fmt.Sprintf("the components of %q are not aliased, so their alignment is not known", array)
		}
	}
	if _, designated := n.(*syntax.Deref); designated && !hasAspect(t, "alignment") {
		return nil, fmt.Sprintf("%q has no aspect Alignment, so that of what a pointer designates is not known", t)
	}
	return cmp.Or(layout.Alignment(l.info, t), big.NewInt(1)), ""
}

// strictestAlignment is the most that GNAT chooses by itself.
const strictestAlignment = 16

// requiredAlignment returns a multiple of an object's alignment.
func (l *lowerer) requiredAlignment(e *entity.Entity) *big.Int {
	if alignment := layout.AlignmentOfObject(l.info, e); alignment != nil {
		return maxInt(alignment, big.NewInt(1))
	}
	bound := big.NewInt(strictestAlignment)
	if size := layout.ObjectSize(l.info, e.Type); size != nil && size.Sign() > 0 {
		bound.GCD(nil, nil, bound, new(big.Int).Rsh(size, 3))
	}
	return bound
}

// addressClause makes the checks of an address clause, just before its entity is created.
func (l *lowerer) addressClause(e *entity.Entity, a *entity.Aspect) {
	if part := l.overlaid(e); part != nil {
		l.checkOverlay(e, part, a.Value)
		return
	}
	address := l.expr(a.Value).e
	l.emit(a.Value, &pb.Stmt{Implicit: true, Audience: pb.Stmt_FLOW, Kind: &pb.Stmt_Evaluate{Evaluate: &pb.Evaluate{Expr: address}}})
	if !e.IsObject() {
		l.suppose(a.Value, func() { l.evaluate(address, a.Value) })
		return
	}
	alignment := l.requiredAlignment(e)
	aligned := equal(ir.Op(pb.Expr_MOD, ir.IntType, l.integer(address), ir.BigInt(alignment, ir.IntType)), number(0))
	l.report(rules.OverlayAlignment, aligned, fmt.Sprintf("the address of %q must be a multiple of %d", e.Name, alignment), e.Ident)
	l.trust(a.Value, "the memory at the address of %q is assumed to hold a valid value, and to belong to no other object", e.Name)
}

// importedValue returns what a local imported object holds: anything, but it
// depends on the address. It returns nil if there is no more to say than "anything".
func (l *lowerer) importedValue(e *entity.Entity, n syntax.Node) *pb.Expr {
	a := l.info.Aspect(e, "address")
	if a == nil || e.LibraryLevel || l.overlaid(e) != nil || !e.Type.IsDefinite() {
		return nil
	}
	defer l.restore(l.context)
	l.repeated = true
	t := l.objectType(e)
	return ir.Named(pb.Expr_UNKNOWN, "memory", l.typeID(t), ir.Unchecked(l.expr(a.Value).e), l.anyValue(t, n))
}

// storageOfPart returns the subtype and size of a part of an object.
func (l *lowerer) storageOfPart(n syntax.Expr) storage {
	t := l.info.Type(n)
	switch e := l.info.Entity(n); l.info.Form(n) {
	case entity.Named:
		if e.RenamedExpr != nil {
			return l.storageOfPart(e.RenamedExpr)
		}
		return l.storageOfObject(e)
	case entity.Selection:
		if record := l.info.Type(n.(*syntax.Selected).Prefix); record.Class() == entity.Record {
			return storage{t, layout.SizeOfComponent(l.info, record, e)}
		}
	case entity.Indexing:
		return storage{t, layout.ComponentSize(l.info, l.info.Type(n.(*syntax.Apply).Prefix))}
	}
	return storage{t, layout.ObjectSize(l.info, t)}
}

func (l *lowerer) storageOfObject(e *entity.Entity) storage {
	return storage{e.Type, layout.SizeOfObject(l.info, e)}
}

// sizeInBits returns the size of a stored value, which for an array may depend on its bounds; or nil.
func (l *lowerer) sizeInBits(s storage, bounds []interval) *pb.Expr {
	if s.size != nil {
		return ir.BigInt(s.size, ir.IntType)
	}
	step := layout.ComponentSize(l.info, s.t)
	if bounds == nil || step == nil || step.TrailingZeroBits() < 3 {
		return nil
	}
	size := ir.BigInt(step, ir.IntType)
	for _, r := range bounds {
		size = times(l.length(r), size)
	}
	return size
}

// checkOverlay makes the checks of SPARK RM 13.7(6-8).
func (l *lowerer) checkOverlay(e *entity.Entity, name syntax.Expr, n syntax.Node) {
	part := l.prefix(name)
	strict := !part.relaxed || l.mayBeInvalid(part.e)
	if strict == l.isMarked(e, "relaxed_initialization") || l.hasRelaxedPart(part.t) || l.hasRelaxedPart(e.Type) {
		l.declineProof(n, "overlay of data with relaxed initialization")
	}
	if e.Kind == entity.Variable && (len(l.predicatedPrefixes(part.e)) > 0 || l.mayVanish(name)) {
		l.declineProof(n, "overlay on a part that a predicate or a mutable discriminant governs")
	}
	if ir.Unchecked(part.e) != part.e {
		l.emit(name, &pb.Stmt{Implicit: true, Audience: pb.Stmt_PROOF, Kind: &pb.Stmt_Evaluate{Evaluate: &pb.Evaluate{Expr: part.e}}})
	}
	mine, theirs := l.storageOfObject(e), l.storageOfPart(name)
	var theirBounds []interval
	if l.kind(part.t) == pb.Type_ARRAY {
		theirBounds = l.allBounds(part)
	}
	flaw := differentSizes(mine, theirs)
	if a, b := l.sizeInBits(mine, l.constraintOf(e.Type).bounds), l.sizeInBits(theirs, theirBounds); a != nil && b != nil {
		l.report(rules.SameSize, equal(a, b), flaw, n)
	} else {
		l.verdict(rules.SameSize, flaw, n)
	}
	unused, invalid := l.unusedBits(theirs), l.invalidPatterns(mine)
	if l.isPotentiallyInvalid(e) {
		invalid = l.untestablePatterns(mine.t)
	}
	if e.Kind == entity.Variable {
		unused, invalid = cmp.Or(unused, l.unusedBits(mine)), cmp.Or(invalid, l.invalidPatterns(theirs))
	}
	l.verdict(rules.SuitableSource, unused, n)
	l.verdict(rules.SuitableTarget, invalid, n)

	alignment, flaw := l.alignmentOfPart(name)
	alike := e.Type.SameType(part.t) && layout.AlignmentOfObject(l.info, e) == nil
	if required := l.requiredAlignment(e); alignment != nil && alignment.Cmp(required) < 0 && !alike {
		flaw = fmt.Sprintf("%q may need an alignment of %d, and only %d is certain", e.Name, required, alignment)
	}
	l.verdict(rules.OverlayAlignment, flaw, e.Ident)
	if _, fixed := l.overlaidPath(e); !fixed && !l.pin(e, part.e, n) {
		l.decline(n, "overlay on a part that a variable selects")
	}
	if mine, theirs := l.objects[l.objectID(e)].Volatility, l.objects[ir.Root(part.e)].GetVolatility(); mine.GetAsyncWriters() && !theirs.GetAsyncWriters() {
		l.declineProof(n, "volatile overlay on an object that is not volatile")
	}
}

// mayVanish reports whether an assignment to an object around the part that a name denotes can change its shape.
func (l *lowerer) mayVanish(name syntax.Expr) bool {
	for ; l.prefixOf(name) != nil; name = l.prefixOf(name) {
		if c := l.info.Entity(name); l.info.Form(name) == entity.Selection && l.isMutable(l.info.Type(l.prefixOf(name))) &&
			(len(c.Variants) > 0 || l.dependsOnDiscriminant(c.Type)) {
			return true
		}
	}
	return false
}
