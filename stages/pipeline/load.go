package pipeline

import (
	"path"
	"slices"
	"strings"

	"sparkcheck/frontend/predefined"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/report"
)

// input is the sources of a run, sorted into units. Its trees are headings
// (see syntax.Heading), for which whole gives the syntax.
type input struct {
	files   []*file // those to check first, and configuration files last
	byName  map[string]*file
	origins map[*syntax.CompilationUnit]origin // by heading
	target  *bundle.Target
	units   map[string]*unit
	all     []*unit                   // in order of name
	checked []*unit                   // in order of name
	dialect []*syntax.CompilationUnit // configures every unit
}

// origin is the place of a compilation unit among those of its file.
type origin struct {
	*file
	index int
}

func load(s scheduler, m memory, sources []*Source, draft bool) (*input, error) {
	in := &input{byName: map[string]*file{}, origins: map[*syntax.CompilationUnit]origin{}, units: map[string]*unit{}}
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
		}
	}
	if err := each(s, "parse", in.files, func(f *file) error { return f.read(m) }); err != nil {
		return nil, err
	}
	return in, s.once("interface", "the sources", func() error {
		in.group(code)
		return nil
	})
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
		for _, part := range f.headings {
			key := part.Tree.Unit
			hidden[part], defined[key] = f.Library && (defined[key] || isEmbedded(f, key)), true
			if name, isSpec := strings.CutSuffix(key, syntax.SpecSuffix); isSpec && hidden[part] {
				hiddenBodies[[2]string{path.Dir(f.Name), name + syntax.BodySuffix}] = true
			}
		}
	}
	files := make([]bundle.File, len(code))
	for i, f := range code {
		files[i] = bundle.File{Name: f.Name, Units: slices.DeleteFunc(slices.Clone(f.headings), func(part *syntax.CompilationUnit) bool {
			return hidden[part] || f.Library && hiddenBodies[[2]string{path.Dir(f.Name), part.Tree.Unit}]
		})}
	}
	return files
}

// isEmbedded reports whether a file of GNAT's run-time library declares a unit that
// is built in. That one has the contracts, except where the names are the target's own.
func isEmbedded(f *file, key string) bool {
	_, _, builtIn := predefined.Source(key)
	return builtIn && path.Base(path.Dir(f.Name)) == "adainclude" && key != "ada.interrupts.names"+syntax.SpecSuffix
}

// group sorts the files' contents into library units.
func (in *input) group(code []*file) {
	for _, f := range code {
		for i, heading := range f.headings {
			in.origins[heading] = origin{f, i}
		}
	}
	files := unhidden(code)
	if in.target = bundle.Group(files); len(in.target.Duplicates) > 0 {
		for i := range files { // a finding needs a place in the syntax
			files[i].Units = collect(files[i].Units, in.whole)
		}
		in.target.Duplicates = bundle.Group(files).Duplicates
	}
	for _, own := range in.target.Units {
		u := &unit{Unit: own, written: own.Parts[0].Name()}
		for _, part := range own.Parts {
			u.checked = u.checked || !in.origins[part].Library
			u.bytes += len(in.origins[part].Content) / len(in.origins[part].headings)
		}
		in.units[own.Name], in.all = u, append(in.all, u)
		if u.checked {
			in.checked = append(in.checked, u)
		}
	}
}

func (in *input) whole(heading *syntax.CompilationUnit) *syntax.CompilationUnit {
	from := in.origins[heading]
	return from.parts()[from.index]
}

func (in *input) syntaxOf(u *unit) *bundle.Unit {
	return &bundle.Unit{Name: u.Name, File: u.File, Parts: collect(u.Parts, in.whole)}
}

// visible returns the parts of a unit of which others can see something.
func (in *input) visible(u *unit) *bundle.Unit {
	first := u.Spec()
	if first == nil {
		first = u.Parts[0]
	}
	if from := in.origins[first]; from.outline.GetParts()[from.index].GetShowsBody() {
		return u.Unit
	}
	return &bundle.Unit{Name: u.Name, Parts: []*syntax.CompilationUnit{first}}
}

func (in *input) scope() *bundle.Scope {
	scope := bundle.NewScope()
	for _, u := range in.all {
		pragmas := slices.Clone(in.dialect)
		for _, f := range in.configurationOf(u) {
			pragmas = append(pragmas, f.parts()...)
		}
		scope.AddLater(in.visible(u), in.whole, pragmas)
	}
	return scope
}

func (in *input) configurationOf(u *unit) []*file {
	return collect(in.byName[u.File].Configuration, func(s *Source) *file { return in.byName[s.Name] })
}

// named returns those of the units that are among the sources.
func (in *input) named(names []string) []*unit {
	return slices.DeleteFunc(collect(names, func(name string) *unit { return in.units[name] }), func(u *unit) bool { return u == nil })
}

// closure returns the checked units, then the units of libraries that they need.
func (in *input) closure() []*unit {
	units := slices.Clone(in.checked)
	reached := map[*unit]bool{}
	for i := 0; i < len(units); i++ {
		for _, u := range in.named(units[i].Needs()) {
			if !u.checked && !reached[u] {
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
		used := u.Unit
		if !u.checked {
			used = in.visible(u)
		}
		for _, part := range used.Parts {
			in.origins[part].reported = true
		}
	}
	var own []*pb.Listing
	var rest []*file
	for _, f := range in.files {
		if f.reported {
			own = append(own, f.listing())
		} else {
			rest = append(rest, f)
		}
	}
	sources := report.NewSources(own, func() []*pb.Listing {
		if len(rest) == 0 {
			return nil
		}
		next := rest[0]
		rest = rest[1:]
		return []*pb.Listing{next.listing()}
	})
	sources.Spans = func(name string) *pb.SourceMap { return in.byName[name].sourceMap.get() }
	return sources
}
