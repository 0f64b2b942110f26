package bundle

import (
	"fmt"
	"slices"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// CheckDependencies returns the errors in how a unit of a target names those of
// other targets. Direct holds its own target first, then those in its deps.
func (s *Scope) CheckDependencies(u *Unit, direct []string) []*pb.Finding {
	var errors []*pb.Finding
	report := func(rule string, at syntax.Node, format string, args ...any) {
		errors = append(errors, &pb.Finding{
			Rule:    rule,
			Stage:   pb.Stage_LEGALITY,
			Verdict: pb.Verdict_ERROR,
			Place:   syntax.PlaceOf(at),
			Message: fmt.Sprintf(format, args...),
		})
	}
	name := syntax.DefiningName(u.Parts[0].Item)
	for _, target := range s.targets[u.Name] {
		if target != direct[0] {
			report(rules.DuplicateUnit, name, "%q is defined in both %s and %s", u.Parts[0].Name(), direct[0], target)
		}
	}
	for _, clash := range s.clashes {
		// Even a unit that is not named here may be reached through a declaration that is.
		if targets := s.targets[clash]; targets[0] != direct[0] {
			report(rules.DuplicateUnit, name, "the unit %q is defined in two dependencies, %s and %s", clash, targets[0], targets[1])
		}
	}
	for _, part := range u.Parts {
		for _, with := range part.Withs() {
			if targets := s.targets[with.Unit]; len(targets) == 1 && !slices.Contains(direct, targets[0]) {
				report(rules.UndeclaredDependency, with.Name, "%q is in %s: add that to the deps of %s, or run 'sparkcheck build-files'",
					syntax.DottedName(with.Name), targets[0], direct[0])
			}
		}
	}
	return errors
}
