package report

import (
	"cmp"
	"strings"
	"sync"
	"unicode/utf8"

	"sparkcheck/frontend/predefined"
	"sparkcheck/frontend/source"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// predefinedFolder stands before the file names of the embedded units.
const predefinedFolder = "predefined/"

// Sources turns places into lines and columns.
type Sources struct {
	// Spans, if set, is asked for the source map of a file when a place in it is
	// first sought. The listing's own need then only name its units and errors.
	Spans func(file string) *pb.SourceMap

	own   []*file
	units map[string]*file
	more  func() []*pb.Listing
	mutex sync.Mutex // for Line, which stages call while they run
}

type file struct {
	*pb.Listing
	predefined bool
	// These are filled on demand.
	spans *pb.SourceMap
	lines []string
}

// NewSources indexes the files that a report is about. If more is not nil, it
// is called for further files while a place is in none of those so far, until
// it returns nothing.
func NewSources(own []*pb.Listing, more func() []*pb.Listing) *Sources {
	s := &Sources{units: map[string]*file{}, more: more}
	s.own = s.add(own)
	return s
}

func (s *Sources) add(listings []*pb.Listing) []*file {
	files := make([]*file, len(listings))
	for i, listing := range listings {
		files[i] = &file{Listing: listing}
		for _, unit := range listing.GetMap().GetUnits() {
			if s.units[unit.GetUnit()] == nil {
				s.units[unit.GetUnit()] = files[i]
			}
		}
	}
	return files
}

func (s *Sources) fileOf(unit string) *file {
	for s.units[unit] == nil && s.more != nil {
		if len(s.add(s.more())) == 0 {
			s.more = nil
		}
	}
	if s.units[unit] == nil {
		if name, text, ok := predefined.Source(unit); ok {
			spans := &pb.SourceMap{File: predefinedFolder + name, Units: predefined.SourceMap(unit).GetUnits()}
			s.units[unit] = &file{Listing: &pb.Listing{Map: spans, Content: []byte(text)}, predefined: true, spans: spans}
		}
	}
	return s.units[unit]
}

// site is a span of a file.
type site struct {
	file *file
	syntax.Span
}

func (s *Sources) find(place *pb.Place) (site, bool) {
	if place == nil {
		return site{}, false
	}
	f := s.fileOf(place.GetUnit())
	if f == nil {
		return site{}, false
	}
	span, ok := syntax.Locate(s.spansOf(f), place)
	return site{f, span}, ok
}

func (s *Sources) spansOf(f *file) *pb.SourceMap {
	if f.spans == nil && s.Spans != nil {
		f.spans = s.Spans(f.GetMap().GetFile())
	}
	return cmp.Or(f.spans, f.GetMap())
}

// Prepare does in advance what finding places in the files would do on demand.
func (s *Sources) Prepare() {
	for _, f := range s.own {
		s.spansOf(f)
		f.line(1)
	}
}

// Line returns the file and line of a place, or "" and 0.
func (s *Sources) Line(place *pb.Place) (string, int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	at, ok := s.find(place)
	if !ok {
		return "", 0
	}
	return at.file.GetMap().GetFile(), at.Focus.Line
}

// chain returns the site of a place, then those of the instantiations around
// it. It starts outside the predefined units if it can, and is never empty: a
// finding is worth showing even at the top of its unit's file.
func (s *Sources) chain(place *pb.Place, unit string) []site {
	var sites []site
	for p := place; p != nil; p = p.GetInstance() {
		if at, ok := s.find(p); ok {
			sites = append(sites, at)
		}
	}
	for len(sites) > 1 && sites[0].file.predefined {
		sites = sites[1:]
	}
	if len(sites) > 0 {
		return sites
	}
	return []site{pointIn(s.nearestFile(place.GetUnit(), unit+syntax.BodySuffix, unit+syntax.SpecSuffix), 1, 1)}
}

func (s *Sources) nearestFile(units ...string) *file {
	for _, unit := range units {
		if f := s.units[unit]; f != nil {
			return f
		}
	}
	if len(s.own) > 0 {
		return s.own[0]
	}
	return &file{Listing: &pb.Listing{Map: &pb.SourceMap{File: "unknown"}}}
}

func pointIn(f *file, line, column int) site {
	at := syntax.Position{Line: line, Column: column}
	return site{f, syntax.Span{Start: at, Focus: at, End: syntax.Position{Line: line, Column: column + 1}}}
}

func (f *file) line(number int) string {
	if f.lines == nil {
		f.lines = source.Lines(source.Decode(f.GetContent()))
	}
	if number < 1 || number > len(f.lines) {
		return ""
	}
	return strings.TrimRight(f.lines[number-1], " \t\r\n")
}

// location keeps the part of the span that lies on the line of its focus.
func (at site) location() *pb.Report_Location {
	text := at.file.line(at.Focus.Line)
	start, end := at.Start.Column, at.End.Column
	if at.Start.Line != at.Focus.Line {
		start = min(len(text)-len(strings.TrimLeft(text, " \t"))+1, at.Focus.Column)
	}
	if at.End.Line != at.Focus.Line {
		end = utf8.RuneCountInString(text) + 1
	}
	return &pb.Report_Location{
		File:        at.file.GetMap().GetFile(),
		Line:        uint32(at.Focus.Line),
		Column:      uint32(at.Focus.Column),
		StartColumn: uint32(start),
		EndColumn:   uint32(max(end, at.Focus.Column+1)),
		Text:        text,
	}
}
