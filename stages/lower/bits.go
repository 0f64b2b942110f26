package lower

import (
	"math/big"
	"slices"
	"sparkcheck/frontend/syntax"
	"strconv"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/layout"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// The bits of a small value are one unsigned number, little-endian as the target is.

// hasKnownBits reports whether the place of each bit of s is certain.
func (l *lowerer) hasKnownBits(s storage) bool {
	switch {
	case s.size == nil || s.size.Sign() == 0 || s.size.Cmp(big.NewInt(widestScalar)) > 0 || l.noRepresentation(s.t) != "":
		return false
	case s.t.IsScalar():
		return s.t.Class() != entity.Float && l.holdsCodes(s)
	case hasAspect(s.t, "scalar_storage_order") || l.hasDefaultOrder(s.t):
		return false
	case s.t.Class() == entity.Array:
		if count := staticCount(s.t); count == nil || count.Sign() == 0 || len(s.t.IndexTypes()) > 1 {
			return false
		}
	case slices.ContainsFunc(s.t.Components(), func(c *entity.Entity) bool { return layout.OffsetOfComponent(l.info, s.t, c) == nil }):
		return false
	}
	return !slices.ContainsFunc(l.parts(s.t), func(part storage) bool { return !l.hasKnownBits(part) })
}

// hasDefaultOrder reports whether a pragma Default_Scalar_Storage_Order may apply to a type.
func (l *lowerer) hasDefaultOrder(t *entity.Type) bool {
	return l.configured.storageOrder || l.isUnderPragma(t, setsStorageOrder)
}

func setsStorageOrder(p *syntax.Pragma) bool { return p.Name.Key == "default_scalar_storage_order" }

// holdsCodes reports whether the values of a scalar fit its storage as they are. If not, GNAT biases them.
func (l *lowerer) holdsCodes(s storage) bool {
	low, high, static := l.bounds(s.t).static()
	if codes := l.enumCodes(s.t); codes != nil {
		low, high = codes[0], codes[len(codes)-1]
	}
	switch limit := powerOfTwo(s.size); {
	case !static:
		return false
	case low.Sign() >= 0:
		return high.Cmp(limit) < 0
	default:
		limit.Rsh(limit, 1)
		return high.Cmp(limit) < 0 && low.CmpAbs(limit) <= 0
	}
}

// patternType returns the identifier of the modular type with that many bits.
func (l *lowerer) patternType(bits *big.Int) string {
	id := "%bits" + bits.String()
	if l.types[id] == nil {
		last := new(big.Int).Sub(powerOfTwo(bits), big.NewInt(1))
		l.types[id] = &pb.Type{
			Id: id, Base: id, Name: strconv.Quote("mod 2**" + bits.String()), Kind: pb.Type_MODULAR, Modulus: powerOfTwo(bits).String(),
			Range: &pb.Interval{Low: ir.Int(0, id), High: ir.BigInt(last, id)},
		}
	}
	return id
}

// toBits returns the pattern of e, which may be repeated.
func (l *lowerer) toBits(e *pb.Expr, s storage) *pb.Expr {
	id := l.patternType(s.size)
	if s.t.IsScalar() {
		if l.enumCodes(s.t) != nil {
			e = l.enumRep(l.integer(e), s.t)
		}
		return l.recast(l.position(e), id)
	}
	pattern := ir.Int(0, id)
	add := func(component *pb.Expr, part storage, offset *big.Int) {
		placed := ir.Op(pb.Expr_SHIFT_LEFT, id, l.recast(l.toBits(component, part), id), ir.BigInt(offset, ir.IntType))
		pattern = ir.Op(pb.Expr_BIT_OR, id, pattern, placed)
	}
	parts := l.parts(s.t)
	if s.t.Class() == entity.Record {
		for i, c := range s.t.Components() {
			add(l.field(e, c), parts[i], layout.OffsetOfComponent(l.info, s.t, c))
		}
		return pattern
	}
	first := l.bounds(s.t.IndexConstraint()[0]).low
	for i := range staticCount(s.t).Int64() {
		index := ir.BigInt(new(big.Int).Add(ir.IntValue(first), big.NewInt(i)), first.Type)
		add(l.element(value{e: e, t: s.t}, index), parts[0], new(big.Int).Mul(parts[0].size, big.NewInt(i)))
	}
	return pattern
}

// fromBits returns the value with a pattern, which may be repeated. Every pattern must be valid.
func (l *lowerer) fromBits(pattern *pb.Expr, s storage) *pb.Expr {
	if s.t.IsScalar() {
		return l.scalarFromBits(pattern, s)
	}
	extract := func(part storage, offset *big.Int) *pb.Expr {
		shifted := ir.Op(pb.Expr_SHIFT_RIGHT, pattern.Type, pattern, ir.BigInt(offset, ir.IntType))
		return l.fromBits(l.recast(shifted, l.patternType(part.size)), part)
	}
	parts := l.parts(s.t)
	if s.t.Class() == entity.Record {
		record := ir.Op(pb.Expr_RECORD, l.baseID(s.t))
		for i, c := range s.t.Components() {
			record.Args = append(record.Args, extract(parts[i], layout.OffsetOfComponent(l.info, s.t, c)))
		}
		return record
	}
	r := l.bounds(s.t.IndexConstraint()[0])
	return l.comprehension(s.t, []interval{r}, func(index []*pb.Expr) *pb.Expr {
		table := ir.Op(pb.Expr_TABLE, l.baseID(s.t.Component()), minus(l.integer(index[0]), l.integer(r.low)))
		for i := range staticCount(s.t).Int64() {
			table.Args = append(table.Args, extract(parts[0], new(big.Int).Mul(parts[0].size, big.NewInt(i))))
		}
		return table
	})
}

func (l *lowerer) scalarFromBits(pattern *pb.Expr, s storage) *pb.Expr {
	lowest, _, _ := l.bounds(s.t).static()
	signed, codes := lowest.Sign() < 0, l.enumCodes(s.t)
	if codes != nil {
		signed = codes[0].Sign() < 0
	}
	if signed {
		pattern = l.twosComplement(pattern, s.size)
	}
	if codes != nil { // all are used, so they are consecutive
		pattern = minus(l.integer(pattern), ir.BigInt(codes[0], ir.IntType))
	}
	return l.recast(pattern, l.baseID(s.t))
}

// twosComplement reads a pattern, which may be repeated, as a signed number.
func (l *lowerer) twosComplement(pattern *pb.Expr, bits *big.Int) *pb.Expr {
	n := l.integer(pattern)
	return ir.If(less(signedRange(int(bits.Int64())).high, n), minus(n, ir.BigInt(powerOfTwo(bits), ir.IntType)), n)
}

// reinterpret reads the bits of e as another subtype. It returns nil unless the result is certain.
func (l *lowerer) reinterpret(e *pb.Expr, from, to storage) *pb.Expr {
	switch {
	case differentSizes(from, to) != "" || l.unusedBits(from) != "" || l.invalidPatterns(to) != "":
		return nil
	case from.t == to.t:
		return e
	case !l.hasKnownBits(from) || !l.hasKnownBits(to):
		return nil
	}
	shared := l.newBindings()
	return shared.around(l.fromBits(shared.share(l.toBits(shared.share(e), from)), to))
}
