package lower

import (
	"math/big"
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// image returns a string that starts at 1 (RM 4.10). Its length is known for an
// integer, and its text for an enumeration of moderate size.
func (l *lowerer) image(v value, prefix, text *entity.Type) value {
	shared := l.newBindings()
	v = shared.shareValue(v)
	plain := l.isScalar(v.t) && !hasAspect(v.t, "put_image")
	if plain && hasPlainLiterals(v.t) && !l.discardsNames(v.t) {
		return value{e: shared.around(l.literalImage(v, text)), t: text}
	}
	name := v.t.ID() + "'image"
	if prefix.IsReal() {
		name = l.typeID(prefix) + "'image" // it has the digits, or the Aft, of the subtype
	}
	length := ir.Named(pb.Expr_UNKNOWN, name+"'length", l.typeID(l.info.Standard.Positive), v.e)
	if plain && v.t.IsInteger() && v.t.Bounds().IsStatic() {
		length = l.digitCount(shared.share(ir.Op(pb.Expr_ABS, ir.IntType, l.integer(v.e))), v.t.Bounds())
	} else if plain && v.t.Class() != entity.UniversalInteger {
		length = ir.Op(pb.Expr_MIN, ir.IntType, length, number(int64(imageWidth(v.t))))
	}
	return value{t: text, e: shared.around(l.comprehension(text, []interval{{number(1), length}}, func(i []*pb.Expr) *pb.Expr {
		return ir.Named(pb.Expr_UNKNOWN, name+" as "+text.ID(), l.typeID(text.Component()), v.e, i[0])
	}))}
}

// digitCount returns the length of a sign or space, and of the digits of a magnitude.
func (l *lowerer) digitCount(magnitude *pb.Expr, r *entity.Range) *pb.Expr {
	most := max(len(r.HighValue.Int().String()), len(new(big.Int).Abs(r.LowValue.Int()).String()))
	count, limit := ir.Op(pb.Expr_IF, ir.IntType), big.NewInt(1)
	for digits := 1; digits < most; digits++ {
		count.Args = append(count.Args, less(magnitude, ir.BigInt(limit.Mul(limit, big.NewInt(10)), ir.IntType)), number(int64(1+digits)))
	}
	count.Args = append(count.Args, number(int64(1+most)))
	return count
}

func hasPlainLiterals(t *entity.Type) bool {
	const manyLiterals = 32
	odd := func(literal *entity.Entity) bool {
		return strings.ContainsFunc(literal.Name, func(r rune) bool { return r == '\'' || r > '~' })
	}
	literals := t.Literals()
	return len(literals) > 0 && len(literals) <= manyLiterals && !slices.ContainsFunc(literals, odd)
}

func discardsAllNames(p *syntax.Pragma) bool {
	return p.Name.Key == "discard_names" && len(p.Args) == 0
}

// discardsNames reports whether Discard_Names may apply to a type (RM C.5).
func (l *lowerer) discardsNames(t *entity.Type) bool {
	return l.configured.discardNames || hasAspect(t, "discard_names") || l.isUnderPragma(t, discardsAllNames)
}

func (l *lowerer) literalImage(v value, text *entity.Type) *pb.Expr {
	table := ir.Op(pb.Expr_TABLE, l.baseID(text), l.integer(v.e))
	for _, literal := range v.t.Literals() {
		table.Args = append(table.Args, ir.Named(pb.Expr_STRING, strings.ToUpper(literal.Name), table.Type, number(1)))
	}
	return table
}

// imageWidth returns a bound on the length of the image of a scalar.
func imageWidth(t *entity.Type) int {
	const longestRealOrCharacter = 255
	width := longestRealOrCharacter
	for _, literal := range t.Literals() {
		width = max(width, len(literal.Name))
	}
	return width
}

// isImageOf says that 'Value accepts a text.
func isImageOf(t *entity.Type, text *pb.Expr) *pb.Expr {
	return ir.Named(pb.Expr_UNKNOWN, "is image of "+t.ID(), ir.BoolType, text)
}

// widthAttribute returns a 'Width or 'Fore that is not static: some length that depends on the bounds.
func (l *lowerer) widthAttribute(a *syntax.Attribute) *pb.Expr {
	t := l.info.Type(a.Prefix)
	r := l.bounds(t)
	some := ir.Named(pb.Expr_UNKNOWN, t.ID()+"'"+a.Name.Key, l.typeID(l.info.Standard.Natural), r.low, r.high)
	return ir.Op(pb.Expr_MIN, ir.IntType, some, number(int64(imageWidth(t))))
}
