package pipeline

import (
	"path"
	"slices"
	"strings"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/report"
)

// file is a source and its syntax.
type file struct {
	*Source
	parts   []*syntax.CompilationUnit
	listing *pb.Listing
	// reported is set if the file's syntax errors are findings of this run.
	reported bool
	// configures is set if its pragmas apply to other files.
	configures bool
}

func (f *file) String() string { return f.Name }

// parse keeps no tokens, which are larger than the source map.
func (f *file) parse() error {
	parsed := f.Parse()
	f.parts, f.listing = parsed.Units, &pb.Listing{Map: parsed.SourceMap(), Content: f.Content}
	return nil
}

// input is the parsed sources of a run.
type input struct {
	files   []*file // those to check first, and configuration files last
	byName  map[string]*file
	target  *bundle.Target
	scope   *bundle.Scope
	units   map[string]*unit
	checked []*unit                   // in order of name
	dialect []*syntax.CompilationUnit // configures every unit
}

func load(s scheduler, sources []*Source, draft bool) (*input, error) {
	in := &input{byName: map[string]*file{}, scope: bundle.NewScope(), units: map[string]*unit{}}
	if draft {
		in.dialect = bundle.DraftDialect()
	}
	for _, library := range []bool{false, true} {
		for _, source := range sources {
			if source.Library == library {
				in.addFile(source, !library)
			}
		}
	}
	code := slices.Clone(in.files)
	for _, f := range code {
		for _, pragmas := range f.Configuration {
			in.addFile(pragmas, f.reported)
			in.byName[pragmas.Name].configures = true
		}
	}
	if err := each(s, "parse", in.files, (*file).parse); err != nil {
		return nil, err
	}
	return in, s.once("interface", "the sources", func() error { return in.group(code) })
}

func (in *input) addFile(s *Source, reported bool) {
	if in.byName[s.Name] == nil {
		in.byName[s.Name] = &file{Source: s, reported: reported}
		in.files = append(in.files, in.byName[s.Name])
	}
}

// unhidden returns the files' units. Libraries are a search path: what an earlier
// file defines hides a later definition, and the body that lies beside that.
func unhidden(code []*file) []bundle.File {
	defined, hidden := map[string]bool{}, map[*syntax.CompilationUnit]bool{}
	hiddenBodies := map[[2]string]bool{} // by folder and unit name
	for _, f := range code {
		for _, part := range f.parts {
			key := part.Tree.Unit
			hidden[part], defined[key] = f.Library && defined[key], true
			if name, isSpec := strings.CutSuffix(key, syntax.SpecSuffix); isSpec && hidden[part] {
				hiddenBodies[[2]string{path.Dir(f.Name), name + syntax.BodySuffix}] = true
			}
		}
	}
	files := make([]bundle.File, len(code))
	for i, f := range code {
		files[i] = bundle.File{Name: f.Name, Units: slices.DeleteFunc(slices.Clone(f.parts), func(part *syntax.CompilationUnit) bool {
			return hidden[part] || f.Library && hiddenBodies[[2]string{path.Dir(f.Name), part.Tree.Unit}]
		})}
	}
	return files
}

// group sorts the files' contents into library units.
func (in *input) group(code []*file) error {
	in.target = bundle.Group(unhidden(code))
	for _, f := range code {
		if !f.configures {
			f.parts = nil // so that a unit can let go of its syntax
		}
	}
	for _, own := range in.target.Units {
		u := &unit{Unit: own, written: own.Parts[0].Name()}
		in.units[own.Name] = u
		if slices.ContainsFunc(own.Parts, func(part *syntax.CompilationUnit) bool { return !in.fileOf(part).Library }) {
			u.checked = true
			in.checked = append(in.checked, u)
		}
		if err := in.scope.AddUnit(own, in.configurationOf(u)); err != nil {
			return err
		}
	}
	return nil
}

func (in *input) fileOf(part *syntax.CompilationUnit) *file {
	return in.byName[in.target.FileOf(part.Tree.Unit)]
}

func (in *input) configurationOf(u *unit) []*syntax.CompilationUnit {
	pragmas := slices.Clone(in.dialect)
	for _, s := range in.byName[u.File].Configuration {
		pragmas = append(pragmas, in.byName[s.Name].parts...)
	}
	return pragmas
}

// closure returns the checked units, then the units of libraries that they need.
func (in *input) closure() []*unit {
	units := slices.Clone(in.checked)
	reached := map[*unit]bool{}
	for i := 0; i < len(units); i++ {
		for _, name := range units[i].Needs() {
			if u := in.units[name]; u != nil && !u.checked && !reached[u] {
				reached[u] = true
				units = append(units, u)
			}
		}
	}
	return units
}

// listings returns what the report stage needs. A syntax error counts in every
// part of a checked unit, and in a library's declaration that is in use.
func (in *input) listings(needed []*unit) *report.Sources {
	for _, u := range needed {
		for _, part := range u.Parts {
			if u.checked || in.scope.Lookup(part.Tree.Unit) != nil {
				in.fileOf(part).reported = true
			}
		}
	}
	var own []*pb.Listing
	var rest []*file
	for _, f := range in.files {
		if f.reported {
			own = append(own, f.listing)
		} else {
			rest = append(rest, f)
		}
	}
	return report.NewSources(own, func() []*pb.Listing {
		if len(rest) == 0 {
			return nil
		}
		next := rest[0]
		rest = rest[1:]
		return []*pb.Listing{next.listing}
	})
}
