package syntax

import (
	"reflect"
	"slices"
)

// kinds lists every node type. A type's index, plus one, is its number in the
// syntax artifact, so the list only grows at its end.
var kinds = []Node{
	&CompilationUnit{}, &WithClause{}, &UseClause{}, &Pragma{}, &Aspect{}, &ObjectDecl{},
	&ComponentDecl{}, &Param{}, &ExceptionDecl{}, &TypeDecl{}, &SubtypeDecl{}, &Profile{},
	&SubprogramSpec{}, &SubprogramDecl{}, &SubprogramBody{}, &PackageDecl{}, &PackageBody{}, &ConcurrentDecl{},
	&ConcurrentBody{}, &BodyStub{}, &GenericDecl{}, &Instantiation{}, &ObjectRenaming{}, &SubprogramRenaming{},
	&UnitRenaming{}, &RepresentationClause{}, &RecordClause{}, &ComponentClause{},
	&Ident{}, &Selected{}, &Deref{}, &Attribute{}, &Apply{}, &Qualified{},
	&NumberLit{}, &StringLit{}, &CharLit{}, &NullLit{}, &TargetName{}, &Box{},
	&Others{}, &BadExpr{}, &Unary{}, &Binary{}, &Membership{}, &Paren{},
	&Assoc{}, &Aggregate{}, &Iterator{}, &IfExpr{}, &CaseExpr{}, &Quantified{},
	&DeclareExpr{}, &RaiseExpr{}, &Allocator{}, &Range{}, &SubtypeIndication{},
	&Sequence{}, &Handler{}, &Label{}, &NullStmt{}, &AssignStmt{}, &CallStmt{},
	&IfStmt{}, &IfArm{}, &CaseStmt{}, &CaseArm{}, &LoopStmt{}, &BlockStmt{},
	&ExitStmt{}, &GotoStmt{}, &ReturnStmt{}, &ExtendedReturn{}, &RaiseStmt{}, &DelayStmt{},
	&AcceptStmt{}, &RequeueStmt{}, &AbortStmt{}, &SelectStmt{}, &SelectArm{}, &DeclStmt{},
	&EnumDef{}, &IntegerDef{}, &ModularDef{}, &RealDef{}, &DiscreteDef{}, &ArrayDef{},
	&RecordDef{}, &ComponentList{}, &VariantPart{}, &Variant{}, &AccessDef{}, &DerivedDef{},
	&PrivateDef{}, &InterfaceDef{}, &IncompleteDef{},
}

// optional lists the children that may be nil.
var optional = map[string][]string{
	"AcceptStmt":        {"Index", "Body"},
	"AccessDef":         {"Designated", "Profile"},
	"Aggregate":         {"Ancestor", "Delta"},
	"Allocator":         {"Subpool"},
	"Aspect":            {"Value"},
	"Assoc":             {"Iterator", "Key", "Guard"},
	"BlockStmt":         {"Name"},
	"BodyStub":          {"Name", "Spec"},
	"CompilationUnit":   {"Separate", "Item"},
	"ComponentDecl":     {"Default"},
	"ComponentList":     {"Variant"},
	"ConcurrentBody":    {"Body"},
	"DerivedDef":        {"Extension"},
	"ExitStmt":          {"Loop", "When"},
	"ExtendedReturn":    {"Body"},
	"Handler":           {"Parameter"},
	"IfExpr":            {"Else"},
	"Instantiation":     {"Parent"},
	"IntegerDef":        {"Range"},
	"Iterator":          {"Subtype", "Filter"},
	"LoopStmt":          {"Name", "While", "Iterator"},
	"ObjectDecl":        {"Type", "Init"},
	"ObjectRenaming":    {"Type"},
	"PackageBody":       {"Parent", "Body"},
	"PackageDecl":       {"Parent"},
	"Param":             {"Default"},
	"Profile":           {"Result"},
	"RaiseExpr":         {"Message"},
	"RaiseStmt":         {"Exception", "Message"},
	"RealDef":           {"Digits", "Delta", "Range"},
	"RecordClause":      {"Alignment"},
	"ReturnStmt":        {"Value"},
	"SelectArm":         {"Guard"},
	"SubprogramBody":    {"Barrier"},
	"SubprogramDecl":    {"Expression", "Default"},
	"SubprogramSpec":    {"Parent", "Family", "FamilyIndex"},
	"SubtypeIndication": {"Range", "Digits", "Delta"},
	"TypeDecl":          {"Default"},
	"UnitRenaming":      {"Parent"},
}

// A layout describes one node type to the code that copies, encodes and walks
// all of them alike.
type layout struct {
	kind     uint32
	typ      reflect.Type // the struct
	fields   []field      // all but Base
	children []field      // the fields that hold nodes
}

type field struct {
	index    int
	kind     reflect.Kind
	optional bool
}

var layouts, layoutByType = buildLayouts()

func buildLayouts() ([]*layout, map[reflect.Type]*layout) {
	var list []*layout
	byType := map[reflect.Type]*layout{}
	for i, n := range kinds {
		l := &layout{kind: uint32(i + 1), typ: reflect.TypeOf(n).Elem()}
		for j := 1; j < l.typ.NumField(); j++ {
			declared := l.typ.Field(j)
			f := field{j, declared.Type.Kind(), slices.Contains(optional[l.typ.Name()], declared.Name)}
			l.fields = append(l.fields, f)
			if f.kind == reflect.Slice || f.kind == reflect.Pointer || f.kind == reflect.Interface {
				l.children = append(l.children, f)
			}
		}
		list = append(list, l)
		byType[reflect.TypeOf(n)] = l
	}
	return list, byType
}

// open returns a node's struct and its layout.
func open(n Node) (reflect.Value, *layout) {
	v := reflect.ValueOf(n)
	return v.Elem(), layoutByType[v.Type()]
}

// KindName returns the name of a node's type, such as "IfStmt".
func KindName(n Node) string { return reflect.TypeOf(n).Elem().Name() }

// store puts n in a field or list element, if it is of the right type. A type
// assertion is much faster than assigning to an interface by reflection.
func store(slot reflect.Value, n Node) (ok bool) {
	switch target := slot.Addr().Interface().(type) {
	case *Expr:
		*target, ok = n.(Expr)
	case *Stmt:
		*target, ok = n.(Stmt)
	case *Decl:
		*target, ok = n.(Decl)
	case *TypeDef:
		*target, ok = n.(TypeDef)
	default:
		if ok = slot.Type() == reflect.TypeOf(n); ok {
			slot.Set(reflect.ValueOf(n))
		}
	}
	return ok
}
