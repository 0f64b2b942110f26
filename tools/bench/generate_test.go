package main

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/report"
)

func sources(t testing.TB, units int) []*pipeline.Source {
	files, err := generate(units)
	if err != nil {
		t.Fatal(err)
	}
	configuration := []*pipeline.Source{{Name: pipeline.ConfigurationFile, Content: []byte(files[pipeline.ConfigurationFile])}}
	var all []*pipeline.Source
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if pipeline.IsAda(name) {
			all = append(all, &pipeline.Source{Name: name, Content: []byte(files[name]), Configuration: configuration})
		}
	}
	return all
}

func mustPass(t testing.TB, sources []*pipeline.Source, mode pipeline.Mode) {
	r, err := pipeline.Run(t.Context(), sources, pipeline.Options{Mode: mode})
	if err != nil {
		t.Fatal(err)
	}
	if report.Failing(r) || !r.GetHasSpark() {
		text, _ := report.Render(r, report.Style{Format: report.Oneline})
		t.Fatalf("%s\n%s", report.Summary(r), text)
	}
}

func TestGeneratedCodeIsProved(t *testing.T) {
	mustPass(t, sources(t, unitsPerFolder+2), pipeline.All)
}

func BenchmarkFlowInOneProcess(b *testing.B) {
	for _, units := range []int{500, 5000} {
		b.Run(fmt.Sprint(units), func(b *testing.B) {
			generated := sources(b, units)
			b.ReportAllocs()
			for b.Loop() {
				mustPass(b, generated, pipeline.Flow)
			}
		})
	}
}
