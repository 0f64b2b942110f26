// Package ir gives access to the IR that proto/ir.proto defines: lookup by
// identifier, traversal, construction and printing.
package ir

import (
	"slices"

	pb "sparkcheck/proto"
)

// Identifiers of the types that every unit has.
const (
	BoolType = "%bool"
	IntType  = "%int"
	RealType = "%real"
)

// OutsideType is the type of what only code outside SPARK can name.
const OutsideType = "%outside"

// Assumed is the rule of a CHECK that is taken on trust.
const Assumed = "%assumed"

// Unit is a unit's IR, indexed by identifier. Lookups give nil for what the
// unit does not carry.
type Unit struct {
	*pb.Unit
	types       map[string]*pb.Type
	objects     map[string]*pb.Object
	subprograms map[string]*pb.Subprogram
	packages    map[string]*pb.Package
}

// Index prepares a unit for lookups. The result is safe for concurrent reading.
func Index(u *pb.Unit) *Unit {
	return &Unit{
		Unit:        u,
		types:       byID(u.Types),
		objects:     byID(u.Objects),
		subprograms: byID(u.Subprograms),
		packages:    byID(u.Packages),
	}
}

func byID[T interface{ GetId() string }](list []T) map[string]T {
	index := make(map[string]T, len(list))
	for _, item := range list {
		index[item.GetId()] = item
	}
	return index
}

// Type returns the type with this identifier.
func (u *Unit) Type(id string) *pb.Type { return u.types[id] }

// Object returns the object or state with this identifier.
func (u *Unit) Object(id string) *pb.Object { return u.objects[id] }

// Subprogram returns the subprogram with this identifier.
func (u *Unit) Subprogram(id string) *pb.Subprogram { return u.subprograms[id] }

// Package returns the package with this identifier.
func (u *Unit) Package(id string) *pb.Package { return u.packages[id] }

// Enclosing returns the scope in which the code at s is nested: where the body
// of its owner stands if s is in that body, else where the declaration stands.
// It is nil at the outermost scope.
func (u *Unit) Enclosing(s *pb.Scope) *pb.Scope {
	var declared *pb.Scope
	var body *pb.Code
	if p := u.packages[s.GetOwner()]; p != nil {
		declared, body = p.Scope, p.Body
	} else if sub := u.subprograms[s.GetOwner()]; sub != nil {
		declared, body = sub.Scope, sub.Body
	}
	if s.GetPart() == pb.Scope_BODY && body.GetScope() != nil {
		return body.Scope
	}
	return declared
}

// Within reports whether s is in the package or subprogram owner, at any depth.
func (u *Unit) Within(s *pb.Scope, owner string) bool {
	for ; s.GetOwner() != ""; s = u.Enclosing(s) {
		if s.Owner == owner {
			return true
		}
	}
	return false
}

// InBodyOf reports whether s is in the body of owner, at any depth, which is
// where the refinements of its states and contracts are visible.
func (u *Unit) InBodyOf(s *pb.Scope, owner string) bool {
	for ; s.GetOwner() != ""; s = u.Enclosing(s) {
		if s.Owner == owner {
			return s.Part == pb.Scope_BODY
		}
	}
	return false
}

// Inside returns the scope of the code in the body of owner.
func Inside(owner string) *pb.Scope {
	return &pb.Scope{Owner: owner, Part: pb.Scope_BODY}
}

// SortedKeys returns the identifiers in a map, in the order that artifacts have them.
func SortedKeys[V any](byID map[string]V) []string {
	if len(byID) == 0 {
		return nil
	}
	ids := make([]string, 0, len(byID))
	for id := range byID {
		ids = append(ids, id)
	}
	slices.Sort(ids)
	return ids
}

// ActualsOf names the package that evaluates the actuals of an instance which is a library unit.
func ActualsOf(instance string) string { return instance + "'actuals" }
