// Package predefined holds the specifications of the language-defined library
// units, with SPARK contracts. Standard is not among them: resolution builds it.
//
// The contracts are taken on trust, so they state only what the Ada RM
// guarantees, and every subprogram that can raise an exception for some
// arguments has a precondition that rules them out. Sizes and ranges are those
// of GNAT on x86-64.
package predefined

import (
	"embed"
	"strings"
	"sync"

	"sparkcheck/frontend/parser"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// Each file is named after its unit, with hyphens for dots.
//
//go:embed specs/*.ads
var specs embed.FS

var parsed sync.Map // unit key → func() *parser.File

// Lookup returns the unit with a key such as "ada.text_io%s", or nil if there
// is none. A unit is parsed once, and every caller gets the same tree.
func Lookup(key string) *syntax.CompilationUnit {
	if f := file(key); f != nil {
		return f.Units[0]
	}
	return nil
}

// SourceMap returns the source map of a unit, or nil if there is no such unit.
func SourceMap(key string) *pb.SourceMap {
	if f := file(key); f != nil {
		return f.SourceMap()
	}
	return nil
}

// Source returns the file name and text of a unit.
func Source(key string) (name, text string, ok bool) {
	unit, isSpec := strings.CutSuffix(key, syntax.SpecSuffix)
	if !isSpec {
		return "", "", false
	}
	if text, ok = embedded(unit); !ok {
		text, ok = wideSource(unit)
	}
	return fileName(unit), text, ok
}

func fileName(unit string) string { return strings.ReplaceAll(unit, ".", "-") + ".ads" }

func embedded(unit string) (text string, ok bool) {
	content, err := specs.ReadFile("specs/" + fileName(unit))
	return string(content), err == nil
}

// Keys returns the keys of all the units, in a fixed order.
func Keys() []string {
	entries, _ := specs.ReadDir("specs") // embedded, so it is there
	var keys []string
	for _, e := range entries {
		unit := strings.ReplaceAll(strings.TrimSuffix(e.Name(), ".ads"), "-", ".")
		for _, name := range append([]string{unit}, wideNames(unit)...) {
			keys = append(keys, name+syntax.SpecSuffix)
		}
	}
	return keys
}

func file(key string) *parser.File {
	parse, known := parsed.Load(key)
	if !known {
		parse, _ = parsed.LoadOrStore(key, sync.OnceValue(func() *parser.File {
			if name, text, ok := Source(key); ok {
				return parser.ParseText(name, text)
			}
			return nil
		}))
	}
	return parse.(func() *parser.File)()
}
