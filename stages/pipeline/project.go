package pipeline

import (
	"fmt"
	"slices"
	"strings"

	"sparkcheck/frontend/project"
)

// switchesFile names the configuration pragmas that stand for compiler switches.
const switchesFile = "(compiler switches %d)"

// Assignments parses values that are each given as NAME=VALUE.
func Assignments(list []string) (map[string]string, error) {
	values := map[string]string{}
	for _, assignment := range list {
		name, value, ok := strings.Cut(assignment, "=")
		if !ok || name == "" {
			return nil, fmt.Errorf("-X takes NAME=VALUE, not %q", assignment)
		}
		values[name] = value
	}
	return values, nil
}

// FromProject reads the sources of a GNAT project. Each has the proof switches
// that the project gives it, after adjust has had its say.
func FromProject(p *project.Project, adjust func(*Switches)) ([]*Source, error) {
	r := projectReader{reader: newReader(), files: map[string]*Source{}, switches: map[string]*Source{}}
	var sources []*Source
	for _, described := range p.Sources {
		s, err := r.read(described.Path)
		if err != nil {
			return nil, err
		}
		if s.Configuration, err = r.configuration(described); err != nil {
			return nil, err
		}
		s.Library, s.Symbols, s.Main = described.Library, described.Symbols, slices.Contains(p.Mains, described.Path)
		s.Switches = &Switches{
			Level:              described.Prove.Level,
			NoInlining:         described.Prove.NoInlining,
			NoUnrolling:        described.Prove.NoLoopUnrolling,
			NoGlobalGeneration: described.Prove.NoGlobalGeneration,
		}
		adjust(s.Switches)
		sources = append(sources, s)
	}
	return sources, nil
}

// projectReader reads each file of pragmas once, however many sources share it.
type projectReader struct {
	reader
	files    map[string]*Source // by path
	switches map[string]*Source // by text
}

func (r projectReader) configuration(s project.Source) ([]*Source, error) {
	var all []*Source
	if s.Pragmas != "" {
		if r.switches[s.Pragmas] == nil {
			r.switches[s.Pragmas] = &Source{Name: fmt.Sprintf(switchesFile, len(r.switches)+1), Content: []byte(s.Pragmas)}
		}
		all = append(all, r.switches[s.Pragmas])
	}
	for _, path := range s.Configuration {
		if r.files[path] == nil {
			var err error
			if r.files[path], err = r.read(path); err != nil {
				return nil, err
			}
		}
		all = append(all, r.files[path])
	}
	return all, nil
}
