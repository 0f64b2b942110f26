// Package parser reads Ada 2022, with the GNAT extensions that SPARK accepts,
// into syntax trees.
package parser

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"google.golang.org/protobuf/proto"

	"sparkcheck/frontend/scanner"
	"sparkcheck/frontend/source"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// File is a parsed file.
type File struct {
	Name   string
	Units  []*syntax.CompilationUnit // numbered; each is Damaged if the file has errors
	Errors []*pb.SyntaxError         // in order of position

	*scratch
	extents map[*syntax.Tree][]extent // by node ID
}

// scratch is what a file needs only until Release. It is larger than the syntax, so the next file uses it again.
type scratch struct {
	scanned               scanner.Result
	provisional, numbered []extent
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// Release gives up the tokens. Span, Essence and SourceMap may not be used afterwards.
func (f *File) Release() {
	if f.scratch != nil {
		scratches.Put(f.scratch)
	}
	f.scratch, f.extents = nil, nil
}

// extent is a span in token indexes.
type extent struct {
	first, last, focus int32
}

// Parse reads a file in any of the encodings that source.Decode knows.
func Parse(name string, content []byte) *File {
	if len(content) > source.MaxSize {
		message := fmt.Sprintf("this file is larger than the limit of %d MiB", source.MaxSize>>20)
		return &File{Name: name, Errors: []*pb.SyntaxError{{Line: 1, Column: 1, Message: message}}}
	}
	return ParseText(name, source.Decode(content))
}

// ParseText reads decoded text.
func ParseText(name, text string) *File {
	f := &File{Name: name, scratch: scratches.Get().(*scratch), extents: map[*syntax.Tree][]extent{}}
	f.scanned.Scan(text)
	p := newParser(&f.scanned, f.provisional)
	f.numbered = f.numbered[:0]
	for !p.at(scanner.EOF) {
		if u := p.compilationUnit(); u != nil {
			f.add(u, p)
		}
	}
	f.Errors, f.provisional = p.errors, p.extents
	slices.SortStableFunc(f.Errors, func(a, b *pb.SyntaxError) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	for _, u := range f.Units {
		u.Damaged = len(f.Errors) > 0
	}
	return f
}

func (f *File) add(u *syntax.CompilationUnit, p *parser) {
	key := cmp.Or(u.Key(), strings.ToLower(filepath.Base(f.Name))+syntax.PragmasSuffix)
	whole := p.extents[u.ID]
	first, extents := len(f.numbered), slices.Grow(f.numbered, len(p.extents))
	err := syntax.Number(u, key, len(p.extents), func(n syntax.Node) { extents = append(extents, p.extents[n.Header().ID]) })
	p.extents = p.extents[:0]
	if err != nil {
		p.report(int(whole.focus), err.Error())
		return
	}
	f.Units = append(f.Units, u)
	f.extents[u.Tree], f.numbered = extents[first:], extents
}

// Span returns the text that a node of one of the file's units came from.
func (f *File) Span(n syntax.Node) syntax.Span {
	return f.span(f.extents[n.Header().Tree][n.Header().ID])
}

func (f *File) span(e extent) syntax.Span {
	tokens := f.scanned.Tokens
	first, last, focus := &tokens[e.first], &tokens[e.last], &tokens[e.focus]
	return syntax.Span{
		Start: syntax.Position{Line: int(first.Line), Column: int(first.Column)},
		End:   syntax.Position{Line: int(last.Line), Column: int(last.EndColumn)},
		Focus: syntax.Position{Line: int(focus.Line), Column: int(focus.Column)},
	}
}

// Essence returns bytes that differ for two files whose syntax differs. A comment
// or a change of layout leaves them alone, and they cost much less than Syntax.
func (f *File) Essence() []byte {
	if len(f.Errors) > 0 { // recovery looks at the layout
		stored, _ := proto.MarshalOptions{Deterministic: true}.Marshal(f.Syntax()) // its strings are valid
		return append([]byte{1}, stored...)
	}
	return f.scanned.AppendTokens([]byte{0})
}

// Syntax returns the file's syntax artifact.
func (f *File) Syntax() *pb.Syntax {
	out := &pb.Syntax{Version: syntax.FormatVersion, HasErrors: len(f.Errors) > 0}
	for _, u := range f.Units {
		out.Units = append(out.Units, syntax.Encode(u))
	}
	return out
}

// SourceMap returns the file's source map artifact.
func (f *File) SourceMap() *pb.SourceMap {
	out := &pb.SourceMap{Version: syntax.FormatVersion, File: f.Name, Errors: f.Errors}
	for _, u := range f.Units {
		extents := f.extents[u.Tree]
		out.Units = append(out.Units, syntax.MapSpans(u.Tree, func(id int) syntax.Span { return f.span(extents[id]) }))
	}
	return out
}
