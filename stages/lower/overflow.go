package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// overflow is a mode of GNAT's pragma Overflow_Mode: the type in which
// intermediate signed results are computed.
type overflow uint8

const (
	strict     overflow = iota // the base type
	minimized                  // at least Long_Long_Integer
	eliminated                 // unbounded
)

var overflowNames = map[string]overflow{"strict": strict, "minimized": minimized, "eliminated": eliminated}

// overflowModes is what pragmas say about operators and scalar attributes.
type overflowModes struct {
	general, assertions overflow
	shortCircuit        bool // "and" and "or" on Booleans are short-circuit forms
	discardNames        bool // images of enumerations are not their literals
	storageOrder        bool // composite types may be big-endian
}

// apply follows one of those pragmas.
func (m *overflowModes) apply(p *syntax.Pragma) {
	m.shortCircuit = m.shortCircuit || p.Name.Key == "short_circuit_and_or"
	m.discardNames = m.discardNames || discardsAllNames(p)
	m.storageOrder = m.storageOrder || setsStorageOrder(p)
	if p.Name.Key != "overflow_mode" {
		return
	}
	for i, arg := range p.Args {
		mode := overflowNames[identKey(arg.Value)]
		if i == 0 && (len(arg.Choices) == 0 || identKey(arg.Choices[0]) == "general") {
			m.general = mode
		}
		m.assertions = mode
	}
}

// common returns the modes that are safe wherever either holds.
func (m overflowModes) common(other overflowModes) overflowModes {
	return overflowModes{
		general: min(m.general, other.general), assertions: min(m.assertions, other.assertions),
		shortCircuit: m.shortCircuit && other.shortCircuit,
		discardNames: m.discardNames || other.discardNames, storageOrder: m.storageOrder || other.storageOrder,
	}
}

// strictly runs lower for an assertion that GNAT 12 compiles in the general mode: it must not overflow in either.
func (l *lowerer) strictly(lower func() *pb.Expr) *pb.Expr {
	defer l.restore(l.context)
	l.overflow.assertions = min(l.overflow.assertions, l.overflow.general)
	return lower()
}

// contractOverflow returns the modes for the contract of e, given those at its declaration.
// GNAT compiles the contract into the body, so it must not overflow in the mode of that either.
func (l *lowerer) contractOverflow(e *entity.Entity, declared overflowModes) overflowModes {
	if declared.assertions == strict && !declared.shortCircuit {
		return declared
	}
	if c := l.info.Completion(e); c == nil || c.Node == nil || e.Imported {
		return declared
	}
	body, ok := l.bodyOverflow[e]
	if !ok {
		body = l.configured
	}
	return declared.common(body)
}

func (l *lowerer) overflowMode() overflow {
	if l.asserting {
		return l.overflow.assertions
	}
	return l.overflow.general
}

// unbounded reports whether an intermediate result may lie outside its base type.
func (l *lowerer) unbounded() bool { return l.overflowMode() != strict }

func identKey(n syntax.Expr) string {
	if id, ok := n.(*syntax.Ident); ok {
		return id.Key
	}
	return ""
}
