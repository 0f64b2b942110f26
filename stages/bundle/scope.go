package bundle

import (
	"slices"
	"strings"
	"sync"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// Scope is everything that a unit can name in a with clause. Once filled, it is
// safe for concurrent use. Of two units with one key, the first added counts.
type Scope struct {
	parts   map[string]func() *syntax.CompilationUnit
	pragmas map[string][]*syntax.Pragma
	targets map[string][]string // by unit name
	clashes []string            // the units that several targets define
}

// NewScope returns an empty scope.
func NewScope() *Scope {
	return &Scope{
		parts:   map[string]func() *syntax.CompilationUnit{},
		pragmas: map[string][]*syntax.Pragma{},
		targets: map[string][]string{},
	}
}

// Lookup returns the visible compilation unit with a key such as "p%s", or nil.
func (s *Scope) Lookup(key string) *syntax.CompilationUnit {
	if part := s.parts[key]; part != nil {
		return part()
	}
	return nil
}

// Configuration returns the configuration pragmas of the compilation unit with this key.
func (s *Scope) Configuration(key string) []*syntax.Pragma {
	if pragmas, visible := s.pragmas[key]; visible {
		return pragmas
	}
	// A body or subunit that others cannot see has those of its library unit.
	name, _, _ := strings.Cut(key, "%")
	for ; name != ""; name = parentOf(name) {
		for _, suffix := range []string{syntax.SpecSuffix, syntax.BodySuffix} {
			if pragmas, visible := s.pragmas[name+suffix]; visible {
				return pragmas
			}
		}
	}
	return nil
}

// AddUnit makes a unit visible, under the pragmas in the given files.
func (s *Scope) AddUnit(u *Unit, configuration []*syntax.CompilationUnit) error {
	visible, err := u.Visible()
	if err != nil {
		return err
	}
	pragmas := pragmasOf(configuration)
	for _, part := range visible {
		s.add(part.Tree.Unit, func() *syntax.CompilationUnit { return part }, pragmas)
	}
	return nil
}

// AddBundle makes the units of a stored bundle visible. Each is decoded when it
// is first needed.
func (s *Scope) AddBundle(b *pb.Bundle) error {
	configuration, err := decodeAll(b.GetConfiguration())
	if err != nil {
		return err
	}
	pragmas := pragmasOf(configuration)
	for _, stored := range b.GetUnits() {
		s.noteTarget(stored.GetUnit(), b.GetTarget())
		s.add(stored.GetUnit(), sync.OnceValue(func() *syntax.CompilationUnit {
			part, err := syntax.Decode(stored)
			if err != nil {
				panic(err) // the checksum held, so the encoder is at fault
			}
			return part
		}), pragmas)
	}
	return nil
}

func (s *Scope) noteTarget(key, target string) {
	name, _, _ := strings.Cut(key, "%")
	if slices.Contains(s.targets[name], target) {
		return
	}
	if s.targets[name] = append(s.targets[name], target); len(s.targets[name]) == 2 {
		s.clashes = append(s.clashes, name)
	}
}

func (s *Scope) add(key string, part func() *syntax.CompilationUnit, pragmas []*syntax.Pragma) {
	if s.parts[key] == nil {
		s.parts[key], s.pragmas[key] = part, pragmas
	}
}

func pragmasOf(files []*syntax.CompilationUnit) []*syntax.Pragma {
	var pragmas []*syntax.Pragma
	for _, file := range files {
		for _, d := range file.Context {
			if pragma, ok := d.(*syntax.Pragma); ok {
				pragmas = append(pragmas, pragma)
			}
		}
	}
	return pragmas
}
