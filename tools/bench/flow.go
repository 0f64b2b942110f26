package main

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"sparkcheck/frontend/project"
	"sparkcheck/stages/pipeline"
)

func (s *subject) flow() {
	commands := s.compilations()
	compiler, flow := inTurns(shortRepeats,
		func() cost { return s.compile(commands) },
		func() cost { return s.check("--mode=flow", "-j1", "--no-cache") })
	s.row("gcc -c -gnatc", compiler, "", cost{})
	s.row("flow, -j1", flow, "gcc", compiler)
}

// compilations run GNAT's front end once on each library unit, as GNATprove does before all else.
func (s *subject) compilations() (commands [][]string) {
	common, units := []string{"gcc", "-c", "-gnatc", "-gnat2022", "-gnatws"}, map[string]project.Source{}
	for _, source := range s.sources {
		if include := "-I" + filepath.Dir(source.Path); !slices.Contains(common, include) {
			common = append(common, include)
		}
		text, err := pipeline.ReadSource(source.Path)
		if s.fail(err); err != nil || source.Library {
			continue
		}
		text.Symbols = source.Symbols
		for _, unit := range text.Parse().Units {
			if name := strings.ToLower(unit.Name()); unit.Separate == nil && (units[name].Path == "" || filepath.Ext(source.Path) == ".adb") {
				units[name] = source
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(units)) {
		command := append(slices.Clip(common), units[name].Path)
		for _, path := range units[name].Configuration {
			command = append(command, "-gnatec="+path)
		}
		for symbol, value := range units[name].Symbols {
			command = append(command, "-gnateD"+symbol+"="+value)
		}
		commands = append(commands, command)
	}
	return commands
}

func (s *subject) compile(commands [][]string) (total cost) {
	rejected := 0
	for _, command := range commands {
		c := s.runUpTo(1, command...)
		total.wall, total.cpu, rejected = total.wall+c.wall, total.cpu+c.cpu, rejected+c.status
	}
	total.output = fmt.Sprintf("%d units, %d rejected", len(commands), rejected)
	return total
}
