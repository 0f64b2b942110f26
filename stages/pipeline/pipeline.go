// Package pipeline runs every stage in one process, in parallel over units.
package pipeline

import (
	"context"
	"runtime"
	"slices"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/report"
	"sparkcheck/stages/rules"
	"sparkcheck/stages/sema"
)

// unit is a library unit, and what the stages have made of it so far.
type unit struct {
	*bundle.Unit
	checked  bool
	findings []*pb.Findings
}

func (u *unit) String() string { return "unit " + u.Parts[0].Name() }

// Run checks the sources. An error means that there is no verdict.
func Run(ctx context.Context, sources []*Source, options Options) (*pb.Report, error) {
	if options.Jobs == 0 {
		options.Jobs = runtime.GOMAXPROCS(0)
	}
	in, err := load(ctx, sources, options.Jobs)
	if err != nil {
		return nil, err
	}
	var config []*syntax.Pragma
	for _, u := range in.checked {
		config = in.scope.Configuration(u.Name + "%s")
		if config == nil {
			config = in.scope.Configuration(u.Name + "%b")
		}
		if config != nil {
			break
		}
	}
	analyser := sema.New(func(key string) *syntax.CompilationUnit {
		for _, u := range in.units {
			if p := u.Part(key); p != nil {
				return p
			}
		}
		return nil
	}, config)
	err = each(ctx, options.Jobs, "sema", in.checked, func(u *unit) error {
		u.findings = append(u.findings, analyser.Check(u.Unit))
		return nil
	})
	if err != nil {
		return nil, err
	}
	findings := slices.Clone(in.duplicates)
	for _, u := range in.checked {
		findings = append(findings, u.findings...)
	}
	if options.Mode != Check {
		findings = append(findings, unsupported("flow analysis and proof are not available"))
	}
	if options.Draft {
		findings = append(findings, unsupported("the draft dialect is not supported"))
	}
	return report.Build(in.sources(), findings, nil), nil
}

// unsupported returns a refusal of the whole run.
func unsupported(message string) *pb.Findings {
	return &pb.Findings{Findings: []*pb.Finding{{
		Rule: rules.Unsupported, Stage: pb.Stage_LEGALITY, Verdict: pb.Verdict_UNSUPPORTED, Message: message,
	}}}
}
