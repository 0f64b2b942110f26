package syntax

import (
	"errors"
	"fmt"
	"reflect"

	pb "sparkcheck/proto"
)

// FormatVersion is the version of the syntax and source map artifacts. It
// changes with the fields of any node.
const FormatVersion = 3

// Encode returns the stored form of a numbered unit.
func Encode(u *CompilationUnit) *pb.SyntaxUnit {
	e := encoder{out: &pb.SyntaxUnit{Unit: u.Tree.Unit}, index: map[string]uint32{}}
	e.out.Nodes = make([]uint32, 0, 3*len(u.Tree.Places))
	e.node(u)
	return e.out
}

type encoder struct {
	out   *pb.SyntaxUnit
	index map[string]uint32
}

func (e *encoder) put(n uint32) { e.out.Nodes = append(e.out.Nodes, n) }

func (e *encoder) text(s string) {
	i, ok := e.index[s]
	if !ok {
		i = uint32(len(e.out.Strings))
		e.index[s] = i
		e.out.Strings = append(e.out.Strings, s)
	}
	e.put(i)
}

func (e *encoder) node(n Node) {
	v, l := open(n)
	e.put(l.kind)
	if id, ok := n.(*Ident); ok {
		e.text(id.Name)
		return
	}
	for _, f := range l.fields {
		e.value(v.Field(f.index))
	}
}

func (e *encoder) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.String:
		e.text(v.String())
	case v.IsZero():
		e.put(0)
	case kind == reflect.Bool:
		e.put(1)
	case kind == reflect.Uint8:
		e.put(uint32(v.Uint()))
	case kind == reflect.Int32:
		e.put(uint32(v.Int()))
	case kind == reflect.Slice:
		e.put(uint32(v.Len()))
		for i := range v.Len() {
			e.value(v.Index(i))
		}
	default:
		e.node(v.Interface().(Node))
	}
}

// Decode rebuilds and numbers a unit. It refuses one that is damaged.
func Decode(stored *pb.SyntaxUnit) (*CompilationUnit, error) {
	d := decoder{codes: stored.GetNodes(), strings: stored.GetStrings()}
	d.keys = make([]string, len(d.strings))
	var u *CompilationUnit
	d.value(reflect.ValueOf(&u).Elem(), false)
	if len(d.codes) > 0 {
		d.fail(errors.New("data follows the unit"))
	}
	if d.err == nil {
		d.err = Number(u, stored.GetUnit(), d.nodes, nil)
	}
	if d.err != nil {
		return nil, fmt.Errorf("damaged syntax of unit %q: %w", stored.GetUnit(), d.err)
	}
	return u, nil
}

// DecodeAll decodes every unit of a file.
func DecodeAll(stored *pb.Syntax) ([]*CompilationUnit, error) {
	if v := stored.GetVersion(); v != FormatVersion {
		return nil, fmt.Errorf("syntax has format version %d, but this sparkcheck reads version %d", v, FormatVersion)
	}
	units := make([]*CompilationUnit, len(stored.Units))
	for i, s := range stored.Units {
		var err error
		if units[i], err = Decode(s); err != nil {
			return nil, err
		}
	}
	return units, nil
}

type decoder struct {
	codes   []uint32
	strings []string
	keys    []string // the folded strings, filled on demand
	nodes   int
	depth   int
	err     error
}

// fail records the first error and drops the rest of the input.
func (d *decoder) fail(err error) {
	if d.err == nil {
		d.err = err
	}
	d.codes = nil
}

// take returns the next number, which must be below limit; else it fails and returns 0.
func (d *decoder) take(limit int) int {
	if len(d.codes) == 0 {
		d.fail(errors.New("it ends early"))
		return 0
	}
	n := int(d.codes[0])
	if d.codes = d.codes[1:]; n >= limit {
		d.fail(fmt.Errorf("value %d is out of range", n))
		return 0
	}
	return n
}

func (d *decoder) value(v reflect.Value, optional bool) {
	switch v.Kind() {
	case reflect.String:
		if i := d.take(len(d.strings)); d.err == nil {
			v.SetString(d.strings[i])
		}
	case reflect.Bool:
		v.SetBool(d.take(2) == 1)
	case reflect.Uint8:
		v.SetUint(uint64(d.take(enumSize(v.Type()))))
	case reflect.Int32:
		v.SetInt(int64(d.take(1 << 31)))
	case reflect.Slice:
		d.list(v)
	default:
		d.child(v, optional)
	}
}

func enumSize(t reflect.Type) int {
	if t == reflect.TypeFor[Mode]() {
		return int(Out) + 1
	}
	return int(Protected) + 1
}

// list grows v as it reads, so that a false length cannot claim much memory.
func (d *decoder) list(v reflect.Value) {
	length := d.take(len(d.codes))
	if length == 0 {
		return
	}
	v.Grow(min(length, 64))
	for i := 0; i < length && d.err == nil; i++ {
		v.Grow(1)
		v.SetLen(i + 1)
		d.child(v.Index(i), false)
	}
}

func (d *decoder) child(slot reflect.Value, optional bool) {
	kind := d.take(len(layouts) + 1)
	if kind == 0 {
		if !optional {
			d.fail(fmt.Errorf("a %s is missing", slot.Type()))
		}
		return
	}
	d.nodes++
	l := layouts[kind-1]
	fresh := reflect.New(l.typ)
	n := fresh.Interface().(Node)
	if !store(slot, n) {
		d.fail(fmt.Errorf("a %s stands in place of a %s", l.typ, slot.Type()))
		return
	}
	if id, ok := n.(*Ident); ok {
		d.ident(id)
		return
	}
	if d.depth++; d.depth > MaxDepth {
		d.fail(ErrTooDeep)
	}
	for _, f := range l.fields {
		d.value(fresh.Elem().Field(f.index), f.optional)
	}
	d.depth--
	if d.err == nil && !wellFormed(n) {
		d.fail(fmt.Errorf("a %s is malformed", l.typ))
	}
}

func (d *decoder) ident(id *Ident) {
	i := d.take(len(d.strings))
	if d.err != nil {
		return
	}
	if d.keys[i] == "" {
		d.keys[i] = Fold(d.strings[i])
	}
	if id.Name, id.Key = d.strings[i], d.keys[i]; id.Name == "" {
		d.fail(errors.New("a name is empty"))
	}
}

// wellFormed checks the invariants of a node that its Go type cannot express.
func wellFormed(n Node) bool {
	switch n := n.(type) {
	case *ObjectDecl, *ComponentDecl, *Param, *ExceptionDecl:
		return len(DefiningNames(n.(Decl))) > 0
	case *WithClause:
		return len(n.Names) > 0
	case *UseClause:
		return len(n.Names) > 0
	case *BodyStub:
		return (n.Name == nil) != (n.Spec == nil)
	case *AccessDef:
		return (n.Designated == nil) != (n.Profile == nil)
	case *Iterator:
		return len(n.Domain) > 0
	case *ArrayDef:
		return len(n.Indexes) > 0
	case *IfStmt:
		return len(n.Arms) > 0
	case *GenericDecl:
		_, isPackage := n.Item.(*PackageDecl)
		_, isSubprogram := n.Item.(*SubprogramDecl)
		return isPackage || isSubprogram
	}
	return true
}
