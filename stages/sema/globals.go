package sema

import pb "sparkcheck/proto"

// AssumeNullGlobals writes "Global => null" on each subprogram, and
// "Initializes => null" on each package, that has no such contract. Flow
// analysis then holds their bodies to that, in place of generating one.
func (r Result) AssumeNullGlobals() {
	for _, s := range r.IR.GetSubprograms() {
		if s.GetOwn() && s.Global == nil && s.Depends == nil {
			s.Global = &pb.GlobalContract{Place: s.GetPlace()}
		}
	}
	for _, p := range r.IR.GetPackages() {
		if p.GetOwn() && p.Initializes == nil {
			p.Initializes = &pb.DependsContract{Place: p.GetPlace()}
		}
	}
}
