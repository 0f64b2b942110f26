package proof

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/txtar"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/vcgen"
)

// UnitsOf lowers an archive. The pipeline imports this package, so the external test sets it.
var UnitsOf func(*testing.T, *txtar.Archive) []*pb.Unit

// A proof is reused while its sections are unchanged, so it must do without all the others.
func TestProofReadsOnlyItsSections(t *testing.T) {
	own, _ := filepath.Glob("testdata/*.txtar")
	lowering, _ := filepath.Glob("../lower/testdata/checks/*.txtar")
	compared := 0
	for _, path := range append(own, lowering...) {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		units := UnitsOf(t, archive)
		var skeletons []*pb.Skeleton
		for _, unit := range units {
			skeletons = append(skeletons, effects.Skeleton(unit))
		}
		solved := effects.Solve(skeletons, nil)
		for i, unit := range units {
			if !unit.Illegal && !hasLemmas(unit) {
				compared += compareWithSections(t, unit, effects.Slice(solved, skeletons[i]))
			}
		}
	}
	if compared < 150 {
		t.Errorf("only %d proofs had other bodies to do without", compared)
	}
}

func compareWithSections(t *testing.T, unit *pb.Unit, slice *pb.EffectsSlice) (compared int) {
	whole := &prover{unit: ir.Index(unit)}
	sections, err := cut(whole.unit, slice)
	if err != nil {
		t.Fatal(err)
	}
	if len(sections.interiors) < 2 {
		return 0
	}
	for _, s := range whole.subjects() {
		part := sections.common
		if interior, ok := sections.interiors[sections.holders[s.id()]]; ok {
			part = joined(part, interior)
		}
		if hasRelaxedObject(unit) {
			part = joined(part, section{unit: &pb.Unit{Objects: []*pb.Object{{Id: "~", RelaxedInitialization: true}}}})
		}
		if diff := cmp.Diff(obligations(section{unit, slice}, s), obligations(part, s)); diff != "" {
			t.Errorf("the proof of %s reads another body:\n%s", s.id(), diff)
		}
		compared++
	}
	return compared
}

func joined(a, b section) section {
	s := section{without(a.unit), without(a.slice)}
	s.unit.Types, s.unit.Objects = slices.Concat(a.unit.Types, b.unit.Types), slices.Concat(a.unit.Objects, b.unit.Objects)
	s.unit.Subprograms, s.unit.Packages = slices.Concat(a.unit.Subprograms, b.unit.Subprograms), slices.Concat(a.unit.Packages, b.unit.Packages)
	s.slice.Objects, s.slice.Routines = slices.Concat(a.slice.Objects, b.slice.GetObjects()), slices.Concat(a.slice.Routines, b.slice.GetRoutines())
	slices.SortFunc(s.unit.Objects, func(x, y *pb.Object) int { return strings.Compare(x.Id, y.Id) })
	return s
}

func obligations(in section, s *subject) (lines []string) {
	unit := ir.Index(in.unit)
	g := &vcgen.Generator{Unit: unit, View: effects.NewView(unit, in.slice)}
	var result *vcgen.Result
	if s.sub != nil {
		result = g.Subprogram(unit.Subprogram(s.id()))
	} else {
		result = g.Package(unit.Package(s.id()))
	}
	for _, o := range result.Obligations {
		lines = append(lines, fmt.Sprintf("%s %q %t", o.Rule, placeKey(o.Place), o.Settled))
	}
	return append(lines, fmt.Sprint(result.Refusal != nil, len(result.Assumptions), result.Covered, result.Opaque, result.Builder.Size()))
}
