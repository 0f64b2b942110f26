package resolve

import "sparkcheck/frontend/syntax"

// Library analyses units on demand and remembers them. It is safe for concurrent use.
type Library struct {
	lookup Lookup
	config []*syntax.Pragma
}

// NewLibrary returns a library of the units that lookup finds and of the
// predefined ones. The configuration pragmas apply to the former.
func NewLibrary(lookup Lookup, config []*syntax.Pragma) *Library {
	return &Library{lookup: lookup, config: config}
}

// Check analyses the library unit with a lower-case name such as "p.q": its
// declaration, body and subunits, and the bodies of its instances.
func (l *Library) Check(name string) *Unit {
	u := &Unit{Name: name, Spec: l.lookup(name + "%s"), Body: l.lookup(name + "%b")}
	for _, unit := range []*syntax.CompilationUnit{u.Spec, u.Body} {
		if unit != nil {
			u.Diagnostics = append(u.Diagnostics, Diagnostic{unit, Unsupported, "name resolution is not available"})
		}
	}
	return u
}
