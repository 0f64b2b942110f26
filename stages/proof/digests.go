package proof

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/ir"
)

// A proof knows other subprograms by their contracts, and nothing outside a body can name
// what it declares. So a unit is cut into the interiors of its bodies and a common rest,
// and a proof that succeeds depends on the rest and on one interior at most.

// section is a part of a unit's IR, with the effects of what it declares.
type section struct {
	unit  *pb.Unit
	slice *pb.EffectsSlice
}

// sections is a unit, cut up.
type sections struct {
	common    section
	interiors map[string]section // by the subprogram whose body it is
	holders   map[string]string  // that subprogram, by the identifier of itself and of what it holds
}

// sealedAround returns the subprogram around a scope whose body no other proof reads, or nil.
func sealedAround(unit *ir.Unit, scope *pb.Scope) (outermost *pb.Subprogram) {
	inBody := false // and not among its parameters or generic formals
	for ; scope.GetOwner() != ""; scope = unit.Enclosing(scope) {
		if sub := unit.Subprogram(scope.Owner); sub != nil {
			outermost, inBody = sub, scope.Part == pb.Scope_BODY
		}
	}
	if !inBody || !outermost.Own || outermost.Inline || len(outermost.Body.GetStmts()) == 0 {
		return nil
	}
	return outermost
}

func cut(unit *ir.Unit, slice *pb.EffectsSlice) (*sections, error) {
	s := &sections{
		common: section{
			without(unit.Unit, "types", "objects", "subprograms", "packages", "invariables", "type_checks", "hazards"),
			without(slice, "objects", "routines"),
		},
		interiors: map[string]section{}, holders: map[string]string{},
	}
	var sealed []*pb.Subprogram
	for _, sub := range unit.Subprograms {
		holder := sealedAround(unit, ir.Inside(sub.Id))
		in := s.hold(sub.Id, holder).unit
		if in.Subprograms = append(in.Subprograms, sub); holder == sub {
			contract := without(sub)
			contract.Body = without(sub.Body, "stmts")
			sealed, s.common.unit.Subprograms = append(sealed, sub), append(s.common.unit.Subprograms, contract)
		}
	}
	for _, p := range unit.Packages {
		in := s.hold(p.Id, sealedAround(unit, p.Scope)).unit
		in.Packages = append(in.Packages, p)
	}
	for _, o := range unit.Objects {
		holder := sealedAround(unit, o.Scope)
		if holder != nil && (o.Id == holder.Result || o.GenericFormal || slices.Contains(holder.Params, o.Id)) {
			holder = nil
		}
		in := s.hold(o.Id, holder).unit
		in.Objects = append(in.Objects, o)
	}
	for _, g := range slice.GetObjects() {
		in := s.of(s.holders[g.Object.Id]).slice
		in.Objects = append(in.Objects, g)
	}
	for _, r := range slice.GetRoutines() {
		in := s.common.slice
		if holder := s.holders[r.Id]; holder != r.Id {
			in = s.of(holder).slice
		}
		in.Routines = append(in.Routines, r)
	}
	return s, s.placeTypes(unit.Types, sealed)
}

func (s *sections) hold(id string, holder *pb.Subprogram) section {
	s.holders[id] = holder.GetId()
	return s.of(holder.GetId())
}

func (s *sections) of(holder string) section {
	if holder == "" {
		return s.common
	}
	if s.interiors[holder].unit == nil {
		s.interiors[holder] = section{&pb.Unit{}, &pb.EffectsSlice{}}
	}
	return s.interiors[holder]
}

// placeTypes gives a body the anonymous subtypes that are written in it, since they are named
// after their places, which an edit moves. If a contract has one of them, they are common.
func (s *sections) placeTypes(types []*pb.Type, sealed []*pb.Subprogram) error {
	written := map[*pb.Subprogram][]*pb.Type{}
	for _, t := range types {
		local := false
		for _, sub := range sealed {
			if key := sub.Body.GetPlace().GetDeclaration(); key != "" && strings.Contains(t.Id, key) {
				written[sub], local = append(written[sub], t), true
			}
		}
		if !local {
			s.common.unit.Types = append(s.common.unit.Types, t)
		}
	}
	common, err := artifact.Marshal(s.common.unit)
	for _, sub := range sealed {
		in := s.interiors[sub.Id].unit
		if slices.ContainsFunc(written[sub], func(t *pb.Type) bool { return bytes.Contains(common, []byte(t.Id)) }) {
			in = s.common.unit
		}
		in.Types = append(in.Types, written[sub]...)
	}
	return err
}

// without returns a message that shares all the fields of another but some.
func without[M proto.Message](m M, fields ...protoreflect.Name) M {
	rest := m.ProtoReflect().New()
	m.ProtoReflect().Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		if !slices.Contains(fields, field.Name()) {
			rest.Set(field, value)
		}
		return true
	})
	return rest.Interface().(M)
}

func (s section) digest(context string) (string, error) {
	sum := sha256.New()
	for _, m := range []proto.Message{s.unit, s.slice} {
		data, err := artifact.Marshal(m)
		if err != nil {
			return "", err
		}
		_, _ = sum.Write(fmt.Appendf(nil, "%q %d ", context, len(data))) // a hash cannot fail
		_, _ = sum.Write(data)
	}
	return string(sum.Sum(nil)), nil
}

// digests returns, by subprogram and package, a digest of all that its proof reads.
func (s *sections) digests(settings string) (func(id string) string, error) {
	common, err := s.common.digest(settings)
	byHolder := map[string]string{"": common}
	for holder, interior := range s.interiors {
		if err == nil {
			byHolder[holder], err = interior.digest(common)
		}
	}
	return func(id string) string { return byHolder[s.holders[id]] }, err
}
