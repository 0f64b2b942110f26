package resolve

import (
	"math/big"
	"strings"
	"sync"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
)

// standard is package Standard as GNAT has it on x86-64 (RM A.1).
type standard struct {
	entity.Standard
	invalid       *entity.Type
	invalidEntity *entity.Entity
	abortSignal   *entity.Entity // GNAT's Standard'Abort_Signal
}

var standardPackage = sync.OnceValue(func() *standard {
	s := &standard{}
	s.Package = &entity.Entity{Kind: entity.Package, Name: "Standard", Key: "standard", LibraryUnit: true, LibraryLevel: true}
	s.Package.Region = &region{owner: s.Package}
	regionOf(s.Package).add(s.Package)
	s.invalid = newType(nil, entity.InvalidType, nil)
	s.invalidEntity = &entity.Entity{Name: "?", Key: "?", Scope: s.Package, Type: s.invalid}
	s.addEnumerations()
	s.addNumbers()
	s.String = s.addString("String", s.Character)
	s.WideString = s.addString("Wide_String", s.WideCharacter)
	s.WideWideString = s.addString("Wide_Wide_String", s.WideWideCharacter)
	for _, name := range []string{"Constraint_Error", "Program_Error", "Storage_Error", "Tasking_Error"} {
		addPredefined(s.Package, entity.Exception, name)
	}
	addPredefined(s.Package, entity.Exception, "Numeric_Error").Renamed = regionOf(s.Package).names["constraint_error"][0].entity
	s.abortSignal = predefinedEntity(s.Package, entity.Exception, "_Abort_Signal")
	s.addASCII()
	s.Package.Decls = regionOf(s.Package).list[1:]
	return s
})

func predefinedEntity(scope *entity.Entity, kind entity.Kind, name string) *entity.Entity {
	return &entity.Entity{
		Kind: kind, Name: name, Key: strings.ToLower(name), Scope: scope,
		LibraryLevel: true, SparkMode: entity.On, PrivateMode: entity.On,
	}
}

func addPredefined(scope *entity.Entity, kind entity.Kind, name string) *entity.Entity {
	e := predefinedEntity(scope, kind, name)
	regionOf(scope).add(e)
	return e
}

func (s *standard) addType(name string, class entity.Class) *entity.Type {
	e := addPredefined(s.Package, entity.TypeName, name)
	e.Type = newType(e, class, nil)
	return e.Type
}

func (s *standard) addEnumerations() {
	s.Boolean = s.addType("Boolean", entity.Enumeration)
	s.Boolean.Def.Boolean = true
	for position, name := range []string{"False", "True"} {
		e := addPredefined(s.Package, entity.Literal, name)
		e.Type, e.Value = s.Boolean, constant.MakeInt64(int64(position))
		s.Boolean.Def.Literals = append(s.Boolean.Def.Literals, e)
	}
	setBaseRange(s.Boolean, constant.MakeInt64(0), constant.MakeInt64(1))
	character := func(name string, bits uint) *entity.Type {
		t := s.addType(name, entity.Enumeration)
		t.Def.Character = true
		setBaseRange(t, constant.MakeInt64(0), constant.MakeInt64(1<<bits-1))
		return t
	}
	s.Character = character("Character", 8)
	s.WideCharacter = character("Wide_Character", 16)
	s.WideWideCharacter = character("Wide_Wide_Character", 31)
}

func (s *standard) addNumbers() {
	signed := func(name string, bits int) *entity.Type {
		t := s.addType(name, entity.Signed)
		setSignedBase(t, bits)
		return t
	}
	signed("Short_Short_Integer", 8)
	signed("Short_Integer", 16)
	s.Integer = signed("Integer", 32)
	signed("Long_Integer", 64)
	signed("Long_Long_Integer", 64)
	signed("Long_Long_Long_Integer", 128)
	from := func(name string, low int64) *entity.Type {
		e := addPredefined(s.Package, entity.TypeName, name)
		e.Type = &entity.Type{Def: s.Integer.Def, Entity: e, Parent: s.Integer}
		e.Type.Range = &entity.Range{LowValue: constant.MakeInt64(low), HighValue: s.Integer.Bounds().HighValue, Owner: e.Type}
		return e.Type
	}
	s.Natural, s.Positive = from("Natural", 0), from("Positive", 1)

	float := func(name string, format floatFormat) *entity.Type {
		t := s.addType(name, entity.Float)
		t.Digits = format.digits
		setFloatBase(t, format)
		return t
	}
	float("Short_Float", floatFormats[0])
	s.Float = float("Float", floatFormats[0])
	float("Long_Float", floatFormats[1])
	float("Long_Long_Float", floatFormats[2])

	s.Duration = s.addType("Duration", entity.Fixed)
	s.Duration.Delta = big.NewRat(1, 1_000_000_000)
	s.Duration.Def.Small = s.Duration.Delta
	setFixedBase(s.Duration, 64)

	universal := func(name string, class entity.Class) *entity.Type {
		e := predefinedEntity(s.Package, entity.TypeName, name)
		e.Type = newType(e, class, nil)
		e.Type.Def.Base = e.Type
		return e.Type
	}
	s.UniversalInteger = universal("universal_integer", entity.UniversalInteger)
	s.UniversalReal = universal("universal_real", entity.UniversalReal)
	s.UniversalFixed = universal("universal_fixed", entity.UniversalFixed)
}

func (s *standard) addString(name string, character *entity.Type) *entity.Type {
	t := s.addType(name, entity.Array)
	t.Def.IndexTypes, t.Def.Component = []*entity.Type{s.Positive}, character
	return t
}

// addASCII declares the obsolescent package ASCII (RM J.5).
func (s *standard) addASCII() {
	pkg := addPredefined(s.Package, entity.Package, "ASCII")
	pkg.Region = &region{owner: pkg}
	add := func(name string, code rune) {
		e := addPredefined(pkg, entity.Constant, name)
		e.Type, e.Value = s.Character, constant.MakeInt64(int64(code))
	}
	const controls = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US"
	for code, name := range strings.Fields(controls) {
		add(name, rune(code))
	}
	add("DEL", 127)
	const signs = `!Exclam "Quotation #Sharp $Dollar %Percent &Ampersand :Colon ;Semicolon ?Query @At_Sign ` +
		"[L_Bracket \\Back_Slash ]R_Bracket ^Circumflex _Underline `Grave {L_Brace |Bar }R_Brace ~Tilde"
	for _, sign := range strings.Fields(signs) {
		add(sign[1:], rune(sign[0]))
	}
	for letter := 'A'; letter <= 'Z'; letter++ {
		add("LC_"+string(letter), letter-'A'+'a')
	}
	pkg.Decls = regionOf(pkg).list
}
