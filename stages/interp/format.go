package interp

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// shownElements is how many elements of an array are spelled out.
const shownElements = 16

// Format returns a value of a type in Ada syntax, with "<>" for what is undefined.
func Format(unit *ir.Unit, typ string, v Value) string {
	t := unit.Type(typ)
	switch v := settled(v).(type) {
	case bool:
		if v {
			return "True"
		}
		return "False"
	case *big.Int:
		return formatInteger(cmp.Or(unit.Type(t.GetBase()), t), v)
	case *big.Rat:
		return formatReal(v, t)
	case *Array:
		return formatArray(unit, t, v)
	case Record:
		return formatRecord(unit, t, v)
	case Access:
		if v.Null {
			return "null"
		}
		return fmt.Sprintf("new %s'(%s)", unit.Type(t.GetElement()).GetName(), Format(unit, t.GetElement(), v.Target))
	}
	return "<>"
}

func formatInteger(base *pb.Type, n *big.Int) string {
	small, isFixed := new(big.Rat).SetString(base.GetSmall())
	switch {
	case isFixed:
		return formatReal(small.Mul(small, new(big.Rat).SetInt(n)), base)
	case n.Sign() >= 0 && n.Cmp(big.NewInt(int64(len(base.GetLiterals())))) < 0:
		return base.Literals[n.Int64()]
	case base.GetCharacter() && isPrintable(n):
		return fmt.Sprintf("'%c'", n.Int64())
	case base.GetCharacter():
		return fmt.Sprintf("%s'Val (%s)", base.Name, n)
	}
	return n.String()
}

func isPrintable(v Value) bool {
	n, ok := v.(*big.Int)
	return ok && n.IsInt64() && ' ' <= n.Int64() && n.Int64() <= '~'
}

func formatReal(x *big.Rat, t *pb.Type) string {
	if t.GetKind() == pb.Type_FLOAT {
		text := new(big.Float).SetPrec(uint(t.SignificandBits)).SetRat(x).Text('G', -1)
		mantissa, exponent, scientific := strings.Cut(text, "E")
		if !strings.Contains(mantissa, ".") {
			mantissa += ".0"
		}
		if scientific {
			return mantissa + "E" + exponent
		}
		return mantissa
	}
	if digits, exact := x.FloatPrec(); exact {
		return x.FloatString(max(digits, 1))
	}
	return fmt.Sprintf("%s.0 / %s.0", x.Num(), x.Denom())
}

func formatRecord(unit *ir.Unit, t *pb.Type, r Record) string {
	var parts []string
	for _, f := range t.GetFields() {
		if v, present := r[f.Id]; present {
			parts = append(parts, f.Name+" => "+Format(unit, f.Type, v))
		}
	}
	if len(parts) == 0 {
		return "(null record)"
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// formatArray names every index range, so that the bounds can be read off.
func formatArray(unit *ir.Unit, t *pb.Type, a *Array) string {
	r, index := a.Bounds[0], t.Indexes[len(t.Indexes)-len(a.Bounds)]
	choice := func(from, to *big.Int) string {
		low, high := new(big.Int).Add(r.Low, from), new(big.Int).Add(r.Low, to)
		if from.Cmp(to) == 0 {
			return Format(unit, index, low)
		}
		return Format(unit, index, low) + " .. " + Format(unit, index, high)
	}
	last := new(big.Int).Sub(r.High, r.Low)
	if a.size().Sign() == 0 {
		return "(" + choice(new(big.Int), last) + " => <>)"
	}
	if text, ok := formatString(unit, t, a); ok {
		return text
	}
	var parts []string
	runs := runsOf(unit, t, a)
	for i, run := range runs {
		end := last
		if i == shownElements {
			parts = append(parts, choice(run.start, last)+" => ...")
			break
		} else if i+1 < len(runs) {
			end = new(big.Int).Sub(runs[i+1].start, one)
		}
		parts = append(parts, choice(run.start, end)+" => "+run.text)
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// run is a stretch of equal rows or elements, from an offset in the first dimension.
type run struct {
	start *big.Int
	text  string
}

func runsOf(unit *ir.Unit, t *pb.Type, a *Array) []run {
	width := NewArray(a.Bounds[1:], nil).size()
	rows := map[int64]*Array{}
	starts := []int64{0}
	for offset, v := range a.elements {
		row, column := new(big.Int).QuoRem(big.NewInt(offset), width, new(big.Int))
		if rows[row.Int64()] == nil {
			rows[row.Int64()] = NewArray(a.Bounds[1:], a.fill)
			starts = append(starts, row.Int64(), row.Int64()+1)
		}
		rows[row.Int64()].elements[column.Int64()] = v
	}
	slices.Sort(starts)
	var runs []run
	for _, start := range slices.Compact(starts) {
		row := cmp.Or(rows[start], NewArray(a.Bounds[1:], a.fill))
		text := Format(unit, t.Element, row.at(0))
		if len(row.Bounds) > 0 {
			text = formatArray(unit, t, row)
		}
		inBounds := start >= 0 && big.NewInt(start).Cmp(a.Bounds[0].length()) < 0
		if inBounds && (len(runs) == 0 || runs[len(runs)-1].text != text) {
			runs = append(runs, run{big.NewInt(start), text})
		}
	}
	return runs
}

// formatString gives a literal for a short, printable string that starts at 1.
func formatString(unit *ir.Unit, t *pb.Type, a *Array) (string, bool) {
	element := unit.Type(t.Element)
	base := cmp.Or(unit.Type(element.GetBase()), element)
	if !base.GetCharacter() || len(base.Literals) > 0 || len(a.Bounds) > 1 || a.Bounds[0].Low.Cmp(one) != 0 ||
		a.size().Cmp(big.NewInt(4*shownElements)) > 0 {
		return "", false
	}
	var text []byte
	for offset := range a.size().Int64() {
		if !isPrintable(a.at(offset)) {
			return "", false
		}
		text = append(text, byte(as[*big.Int](a.at(offset)).Int64()))
	}
	return `"` + strings.ReplaceAll(string(text), `"`, `""`) + `"`, true
}
