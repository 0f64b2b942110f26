package differential

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/report"
)

// Analysis is what the stages before proof make of some sources.
type Analysis struct {
	*pb.Report
	Units  map[string]*pb.Unit
	Slices map[string]*pb.EffectsSlice
	*report.Sources
}

// Analyse runs those stages. It needs an empty folder.
func Analyse(ctx context.Context, sources []*pipeline.Source, folder string) (*Analysis, error) {
	a := &Analysis{Units: map[string]*pb.Unit{}, Slices: map[string]*pb.EffectsSlice{}}
	var err error
	if a.Report, err = pipeline.Run(ctx, sources, pipeline.Options{Mode: pipeline.Flow, Jobs: 1, ArtifactFolder: folder}); err != nil {
		return nil, err
	}
	var listings []*pb.Listing
	for _, s := range sources {
		listings = append(listings, &pb.Listing{Map: s.Parse().SourceMap(), Content: s.Content})
	}
	a.Sources = report.NewSources(listings, nil)
	paths, _ := filepath.Glob(filepath.Join(folder, "*.ir"))
	for _, path := range paths {
		unit, err := artifact.ReadOne[*pb.Unit](path)
		if err != nil {
			return nil, err
		}
		a.Units[unit.Name] = unit
		if a.Slices[unit.Name], err = artifact.ReadOne[*pb.EffectsSlice](strings.TrimSuffix(path, "ir") + "slice"); err != nil {
			return nil, err
		}
	}
	return a, os.RemoveAll(folder)
}
