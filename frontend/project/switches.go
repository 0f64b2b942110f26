package project

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"sparkcheck/frontend/preprocess"
)

// Prove holds the switches of package Prove that change what is checked.
type Prove struct {
	Mode     string // "check", "flow", "prove", "all", or "" if not given
	Level    int
	HasLevel bool

	NoInlining, NoLoopUnrolling, NoGlobalGeneration bool
}

const maxLevel = 4

// modes maps GNATprove's modes to ours.
var modes = map[string]string{
	"check": "check", "check_all": "check", "stone": "check",
	"flow": "flow", "bronze": "flow",
	"prove": "prove",
	"all":   "all", "silver": "all", "gold": "all",
}

// projectSwitches returns base with the Prove switches for all of f's sources.
func (c *collector) projectSwitches(f *file, base Prove) (Prove, error) {
	base, err := c.applyProve(f.get("prove", "switches", ""), base)
	if err != nil {
		return base, err
	}
	return c.applyProve(f.get("prove", "proof_switches", "ada"), base)
}

// fileSwitches returns base with the Prove switches for one source.
func (c *collector) fileSwitches(f *file, path string, base Prove) (Prove, error) {
	return c.applyProve(f.get("prove", "proof_switches", filepath.Base(path)), base)
}

func (c *collector) applyProve(switches value, p Prove) (Prove, error) {
	var ignored []string
	for _, item := range switches.items {
		switch name, argument, _ := strings.Cut(item, "="); name {
		case "--no-inlining":
			p.NoInlining = true
		case "--no-loop-unrolling":
			p.NoLoopUnrolling = true
		case "--no-global-generation":
			p.NoGlobalGeneration = true
		case "--mode":
			if p.Mode = modes[argument]; p.Mode == "" {
				return p, switches.errorf("%s: the mode must be check, flow, prove or all", item)
			}
		case "--level":
			level, err := strconv.Atoi(argument)
			if err != nil || level < 0 || level > maxLevel {
				return p, switches.errorf("%s: the level must be from 0 to %d", item, maxLevel)
			}
			p.Level, p.HasLevel = level, true
		default:
			ignored = append(ignored, item)
		}
	}
	if len(ignored) > 0 {
		c.note("%s: ignoring the proof switches %s", filepath.Base(switches.file.path), strings.Join(ignored, " "))
	}
	return p, nil
}

// compilerSwitches returns the most specific of the attributes that can apply to a source.
func (f *file) compilerSwitches(path string) value {
	name := filepath.Base(path)
	candidates := []value{f.get("compiler", "switches", name)}
	for _, v := range f.indexed("compiler", "switches") {
		if matcher(name)(v.index) {
			candidates = append(candidates, v)
		}
	}
	return firstSet(append(candidates,
		f.get("compiler", "switches", "ada"),
		f.get("compiler", "switches", othersIndex),
		f.get("compiler", "default_switches", "ada"))...)
}

// configure gives a source of f its configuration pragmas and preprocessor symbols.
func (c *collector) configure(s *Source, f *file) error {
	for _, v := range []value{
		firstSet(c.root.get("builder", "global_configuration_pragmas", ""), c.root.get("builder", "global_config_file", "ada")),
		firstSet(f.get("compiler", "local_configuration_pragmas", ""), f.get("compiler", "local_config_file", "ada")),
	} {
		if v.text() != "" {
			s.Configuration = append(s.Configuration, v.file.resolve(v.text()))
		}
	}
	global := c.root.get("builder", "global_compilation_switches", "ada")
	for _, switches := range []value{global, f.compilerSwitches(s.Path)} {
		for _, item := range switches.items {
			if err := c.applyCompiler(s, item, switches); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *collector) applyCompiler(s *Source, item string, from value) error {
	switch rest := item[min(len(item), len("-gnate?")):]; {
	case strings.HasPrefix(item, "-gnateD"):
		name, text, hasValue := strings.Cut(rest, "=")
		if s.Symbols == nil {
			s.Symbols = preprocess.Symbols{}
		}
		if !hasValue {
			text = "True"
		}
		s.Symbols[strings.ToLower(name)] = text
	case strings.HasPrefix(item, "-gnatec"):
		s.Configuration = append(s.Configuration, from.file.resolve(strings.TrimPrefix(rest, "=")))
	case strings.HasPrefix(item, "-gnatep"):
		return from.errorf("%s: preprocessor data files are not supported; define the symbols with -gnateD", item)
	case strings.HasPrefix(item, "-gnateT"):
		c.note("ignoring %s: predefined types have their sizes on x86-64", item)
	case item == "-gnatX" || item == "-gnatX0":
		s.Pragmas += "pragma Extensions_Allowed (All_Extensions);\n"
	default:
		if pragma := overflowPragma(item); pragma != "" {
			s.Pragmas = overflowLine().ReplaceAllString(s.Pragmas, "") + pragma
		}
	}
	return nil
}

var (
	// GNAT lets one-letter switches share a "-gnat", as in -gnatao13.
	overflowSwitch = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^-gnat[afnpqvEQU]*o([123])([123])?`) })
	overflowLine   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`pragma Overflow_Mode.*\n`) })
	overflowModes  = map[string]string{"1": "Strict", "2": "Minimized", "3": "Eliminated"}
)

// overflowPragma returns the pragma that a -gnato switch with digits stands for, or "".
func overflowPragma(item string) string {
	m := overflowSwitch().FindStringSubmatch(item)
	if m == nil {
		return ""
	}
	return fmt.Sprintf("pragma Overflow_Mode (General => %s, Assertions => %s);\n",
		overflowModes[m[1]], overflowModes[cmp.Or(m[2], m[1])])
}
