package lower

import (
	"math/big"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/layout"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// representationAttribute is a size or offset that the compiler chooses.
func (l *lowerer) representationAttribute(n syntax.Expr, a *syntax.Attribute) value {
	v := l.representation(n, a)
	if form := l.info.Form(a.Prefix); form != entity.Named && form != entity.Subtype && l.kind(l.info.Type(a.Prefix)) != pb.Type_UNSUPPORTED {
		v.e = afterChecksOf(l.prefix(a.Prefix).e, ir.Unchecked(v.e)) // RM 4.1.4(11)
	}
	return v
}

func (l *lowerer) representation(n syntax.Expr, a *syntax.Attribute) value {
	if known := l.knownRepresentation(a); known != nil {
		return l.universal(known)
	}
	name := strings.ToLower(syntax.Text(a)) + " in " + l.scope.GetOwner()
	if subject := l.info.Entity(a.Prefix); subject != nil && l.info.Form(a.Prefix) != entity.Selection {
		name = subject.ID() + "'" + a.Name.Key
	} else {
		name += placeKey(syntax.PlaceOf(n))
	}
	var args []*pb.Expr
	if e := l.info.Entity(a.Prefix); a.Name.Key == "size" && l.info.Form(a.Prefix) == entity.Named && l.hasDefaultSize(e) {
		name = e.Type.Entity.ID() + "'object_size"
	} else if t := l.info.Type(a.Prefix); l.info.Form(a.Prefix) == entity.Subtype {
		want := l.constraintOf(t)
		args = want.discriminants
		for _, r := range want.bounds {
			args = append(args, l.length(r))
		}
	} else if t != nil && l.kind(t) != pb.Type_UNSUPPORTED {
		// The size of an object may depend on its bounds and discriminants.
		switch object := l.prefix(a.Prefix); {
		case l.kind(t) == pb.Type_ARRAY:
			for _, r := range l.allBounds(object) {
				args = append(args, l.length(r))
			}
		case l.kind(t) == pb.Type_RECORD:
			for _, d := range t.Discriminants() {
				args = append(args, l.field(object.e, d))
			}
		}
	}
	return l.universal(ir.Named(pb.Expr_UNKNOWN, name, l.sizeType(), args...))
}

// hasDefaultSize reports whether e is a variable whose size is the Object_Size of a named subtype.
func (l *lowerer) hasDefaultSize(e *entity.Entity) bool {
	return e.Kind == entity.Variable && e.RenamedExpr == nil && e.Type.Entity != nil && e.Type.IsDefinite() &&
		l.info.Aspect(e, "size") == nil && l.info.Aspect(e, "alignment") == nil
}

// sizeType returns the identifier of a subtype that holds every size and offset.
func (l *lowerer) sizeType() string {
	const id = "%size"
	if l.types[id] == nil {
		l.types[id] = &pb.Type{Id: id, Base: ir.IntType, Name: "size", Kind: pb.Type_INT, Range: interval{number(0), signedRange(64).high}.proto()}
	}
	return id
}

// knownRepresentation returns an attribute of an object or array subtype that its layout settles, or nil.
func (l *lowerer) knownRepresentation(a *syntax.Attribute) *pb.Expr {
	t, e, form := l.info.Type(a.Prefix), l.info.Entity(a.Prefix), l.info.Form(a.Prefix)
	if t == nil || l.shape(t).hidden || l.kind(t) == pb.Type_UNSUPPORTED {
		return nil
	}
	standalone := form == entity.Named && e.RenamedExpr == nil && (e.Kind == entity.Variable || e.Kind == entity.Constant)
	var known *big.Int
	switch key := a.Name.Key; {
	case key == "component_size":
		known = layout.ComponentSize(l.info, t)
	case key == "alignment" && standalone && l.info.Aspect(e, key) != nil:
		known = layout.AlignmentOfObject(l.info, e)
	case (key == "size" || key == "object_size") && form == entity.Subtype && l.kind(t) == pb.Type_ARRAY && !hasAspect(t, "alignment"):
		return l.sizeInBits(storage{t: t}, l.constraintOf(t).bounds)
	case key == "size" && l.rootObject(a.Prefix) != nil && !hasAspect(t, "alignment") && (!standalone || l.info.Aspect(e, "alignment") == nil):
		return l.sizeOfPart(a.Prefix)
	case form == entity.Selection:
		known = l.componentPosition(key, l.info.Type(a.Prefix.(*syntax.Selected).Prefix), e)
	}
	if known == nil {
		return nil
	}
	return ir.BigInt(known, ir.IntType)
}

func (l *lowerer) sizeOfPart(n syntax.Expr) *pb.Expr {
	part := l.prefix(n)
	var bounds []interval
	if l.kind(part.t) == pb.Type_ARRAY {
		bounds = l.allBounds(part)
	}
	if size := l.sizeInBits(l.storageOfPart(n), bounds); size != nil && (ir.IntValue(size) == nil || ir.IntValue(size).Sign() > 0) { // GNAT may give an empty object a byte
		return afterChecksOf(part.e, size)
	}
	return nil
}

// componentPosition returns what a component clause says of a component (RM 13.5.2), or nil.
func (l *lowerer) componentPosition(attribute string, record *entity.Type, c *entity.Entity) *big.Int {
	offset, size := layout.OffsetOfComponent(l.info, record, c), layout.SizeOfComponent(l.info, record, c)
	if offset == nil || len(c.Variants) > 0 {
		return nil
	}
	position, first := new(big.Int).QuoRem(offset, big.NewInt(8), new(big.Int))
	return map[string]*big.Int{
		"bit_position": offset, "position": position, "first_bit": first, "last_bit": size.Add(size, first).Sub(size, big.NewInt(1)),
	}[attribute]
}
