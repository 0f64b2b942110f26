// Package effects generates the contracts that the user left out: Global,
// Initializes and termination.
//
// Skeleton follows the control flow of each body once, and leaves open only
// the calls whose globals are themselves generated. Solve closes those over a
// target's call graph. Slice cuts out what one unit needs, and View answers
// the questions of flow analysis and proof from it.
package effects

import (
	"iter"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// Mode is the mode of a global.
type Mode int

// The modes of a Global aspect.
const (
	Input Mode = iota
	Output
	InOut
	ProofIn
)

// String returns the mode as Ada spells it.
func (m Mode) String() string { return [...]string{"Input", "Output", "In_Out", "Proof_In"}[m] }

// Reads reports whether the value on entry matters, if only to assertions.
func (m Mode) Reads() bool { return m != Output }

// Writes reports whether the value may change.
func (m Mode) Writes() bool { return m == Output || m == InOut }

// Global is an object or state with its mode.
type Global struct {
	ID   string
	Mode Mode
}

// use is a set of the flags of pb.GlobalUse. Uses combine by union.
type use uint8

const (
	read use = 1 << iota
	proofRead
	boundsRead
	written
	whole
	proofBoundsRead
)

const overwritten = written | whole

func (u use) has(flags use) bool { return u&flags != 0 }

func (u use) mode() Mode {
	switch {
	case u.has(whole) && !u.has(read|proofRead):
		return Output
	case u.has(written):
		return InOut
	case u.has(read | boundsRead):
		return Input
	}
	return ProofIn
}

// asserted is what u amounts to when it happens in an assertion.
func (u use) asserted() use {
	return u&^(read|boundsRead|whole) | flag(u.has(read), proofRead) | flag(u.has(boundsRead), proofBoundsRead)
}

// hidden is what u amounts to for callers who cannot see the object. They know
// nothing of its shape, so they cannot pass in just that.
func (u use) hidden() use {
	return u | flag(u.has(boundsRead), read) | flag(u.has(proofBoundsRead), proofRead)
}

// through is what a callee's use amounts to for its caller.
func (u use) through(call pb.RoutineSkeleton_Callee_Kind) use {
	switch call {
	case pb.RoutineSkeleton_Callee_CERTAIN:
		return u
	case pb.RoutineSkeleton_Callee_ASSERTED:
		return u.asserted()
	}
	return u &^ whole
}

// uses maps each global to how it is used.
type uses map[string]use

// all goes through the uses in order of identifier.
func (s uses) all() iter.Seq2[string, use] {
	return func(yield func(string, use) bool) {
		for _, id := range ir.SortedKeys(s) {
			if !yield(id, s[id]) {
				return
			}
		}
	}
}

func (s uses) globals() []Global {
	list := make([]Global, 0, len(s))
	for _, id := range ir.SortedKeys(s) {
		list = append(list, Global{id, s[id].mode()})
	}
	return list
}

func (s uses) encode() *pb.GlobalUses {
	if s == nil {
		return nil
	}
	list := &pb.GlobalUses{}
	for _, id := range ir.SortedKeys(s) {
		u := s[id]
		list.Uses = append(list.Uses, &pb.GlobalUse{
			Id: id, Read: u.has(read), Proof: u.has(proofRead), Bounds: u.has(boundsRead),
			Write: u.has(written), Whole: u.has(whole), ProofBounds: u.has(proofBoundsRead),
		})
	}
	return list
}

func decode(list []*pb.GlobalUse) uses {
	s := make(uses, len(list))
	for _, u := range list {
		s[u.Id] = flag(u.Read, read) | flag(u.Proof, proofRead) | flag(u.Bounds, boundsRead) |
			flag(u.Write, written) | flag(u.Whole, whole) | flag(u.ProofBounds, proofBoundsRead)
	}
	return s
}

func flag(set bool, u use) use {
	if set {
		return u
	}
	return 0
}
