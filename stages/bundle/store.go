package bundle

import (
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// Bundle returns the stored form of what other targets can see of t.
func (t *Target) Bundle(configuration []*syntax.CompilationUnit) (*pb.Bundle, error) {
	b := &pb.Bundle{Configuration: encodeAll(configuration)}
	for _, u := range t.Units {
		visible, err := u.Visible()
		if err != nil {
			return nil, err
		}
		b.Units = append(b.Units, encodeAll(visible)...)
	}
	return b, nil
}

// Store returns the stored form of the whole unit.
func (u *Unit) Store() *pb.Bundle { return &pb.Bundle{Units: encodeAll(u.Parts)} }

// Load returns the library units in what Store returned.
func Load(b *pb.Bundle) ([]*Unit, error) {
	parts, err := decodeAll(b.GetUnits())
	return Group([]File{{Units: parts}}).Units, err
}

func encodeAll(parts []*syntax.CompilationUnit) []*pb.SyntaxUnit {
	stored := make([]*pb.SyntaxUnit, len(parts))
	for i, part := range parts {
		stored[i] = syntax.Encode(part)
	}
	return stored
}

func decodeAll(stored []*pb.SyntaxUnit) ([]*syntax.CompilationUnit, error) {
	return syntax.DecodeAll(&pb.Syntax{Version: syntax.FormatVersion, Units: stored})
}
