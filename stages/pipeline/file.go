package pipeline

import (
	"sync"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/bundle"
)

// file is a source with its outline. Where that is remembered, the file is
// parsed only if a stage asks for its syntax.
type file struct {
	*Source
	outline   *pb.Outline
	headings  []*syntax.CompilationUnit
	parts     func() []*syntax.CompilationUnit
	sourceMap held[*pb.SourceMap]
	// reported is set if the file's syntax errors are findings of this run.
	reported bool
}

func (f *file) String() string { return f.Name }
func (f *file) size() int      { return len(f.Content) }

// forgetSyntax leaves the file to be parsed when it is next needed.
func (f *file) forgetSyntax() {
	f.parts = sync.OnceValue(func() []*syntax.CompilationUnit {
		parsed := f.Parse()
		defer parsed.Release()
		return parsed.Units
	})
}

func (f *file) read(m memory) (err error) {
	f.forgetSyntax()
	f.outline, err = remembered(m, "parse", []any{f.Name, f.Symbols, m.digest(f.Content)}, func() (*pb.Outline, error) {
		return f.makeOutline(m)
	})
	if err != nil {
		return err
	}
	f.sourceMap.data = f.outline.GetSourceMap()
	for _, part := range f.outline.GetParts() {
		heading, err := syntax.Decode(part.GetHeading())
		if err != nil {
			return err
		}
		f.headings = append(f.headings, heading)
	}
	return nil
}

// makeOutline keeps no tokens, which are larger than the source map.
func (f *file) makeOutline(m memory) (_ *pb.Outline, err error) {
	parsed := f.Parse()
	defer parsed.Release()
	if units := parsed.Units; !m.sparing {
		f.parts = func() []*syntax.CompilationUnit { return units }
	}
	f.sourceMap, err = hold(m, parsed.SourceMap())
	outline := &pb.Outline{Errors: parsed.Errors, SourceMap: f.sourceMap.data}
	if m.store != nil {
		outline.SyntaxDigest = digestOf(parsed.Essence())
	}
	for _, part := range parsed.Units {
		outline.Parts = append(outline.Parts, &pb.Outline_Part{Heading: syntax.Heading(part), ShowsBody: bundle.ShowsBody(part)})
	}
	return outline, err
}

// listing returns what the report stage needs of a file before it looks for a place in it.
func (f *file) listing() *pb.Listing {
	brief := &pb.SourceMap{File: f.Name, Errors: f.outline.GetErrors()}
	for _, heading := range f.headings {
		brief.Units = append(brief.Units, &pb.UnitSpans{Unit: heading.Tree.Unit})
	}
	return &pb.Listing{Map: brief, Content: f.Content}
}
