package effects

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// path is a scope with those around it, outermost first. Unlike a scope, it
// has a meaning outside its unit.
type path []*pb.Scope

func pathOf(u *ir.Unit, s *pb.Scope) path {
	var few [8]*pb.Scope
	p := few[:0]
	for ; s.GetOwner() != ""; s = u.Enclosing(s) {
		p = append(p, s)
	}
	slices.Reverse(p)
	if len(p) == 0 {
		return nil
	}
	own := make(path, len(p))
	copy(own, p)
	return own
}

func (p path) index(owner string) int {
	return slices.IndexFunc(p, func(s *pb.Scope) bool { return s.Owner == owner })
}

func (p path) within(owner string) bool { return p.index(owner) >= 0 }

func (p path) inBodyOf(owner string) bool {
	i := p.index(owner)
	return i >= 0 && p[i].Part == pb.Scope_BODY
}

// sees reports whether a declaration that stands at target is visible from p.
// A private part is visible from the private parts and bodies of descendants
// (Ada RM 8.2).
func (p path) sees(target path) bool {
	hidden := func(s *pb.Scope) bool { return s.Part != pb.Scope_VISIBLE }
	for _, s := range target {
		switch i := p.index(s.Owner); {
		case !hidden(s):
		case i < 0, s.Part == pb.Scope_BODY && p[i].Part != pb.Scope_BODY, !slices.ContainsFunc(p[i:], hidden):
			return false
		}
	}
	return true
}

// seesBody reports whether the body whose code stands at body is visible from p.
// That of a library unit is so only from within.
func (p path) seesBody(body path) bool {
	if len(body) == 0 {
		return false
	}
	around := body[:len(body)-1]
	if p.inBodyOf(body[len(around)].Owner) {
		return true
	}
	return !(path{}).sees(around) && p.sees(around)
}
