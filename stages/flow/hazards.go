package flow

import (
	"slices"

	"sparkcheck/stages/effects"
)

// checkHazards reports the ownership errors that the generated globals of a callee turn out to cause (SPARK RM 3.10(9, 12)).
func (u *unit) checkHazards() {
	for _, hazard := range u.Hazards {
		shared := append(u.view.Overlapping(hazard.Object), hazard.Object)
		for _, global := range u.view.Globals(hazard.Callee, nil) {
			if !slices.Contains(shared, global.ID) {
				continue
			}
			finding := hazard.IfRead
			if global.Mode == effects.Output || global.Mode == effects.InOut && finding == nil {
				finding = hazard.IfWritten
			}
			if finding != nil && !slices.Contains(u.findings, finding) {
				u.findings = append(u.findings, finding)
			}
		}
	}
}
