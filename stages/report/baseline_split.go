package report

import "sparkcheck/stages/rules"

// Split returns the entries whose rules are known and pass a test, and the rest.
func (b *Baseline) Split(test func(*rules.Rule) bool) (passing, rest *Baseline) {
	passing, rest = &Baseline{name: b.name}, &Baseline{name: b.name}
	for _, e := range b.entries {
		part := rest
		if rule := rules.Lookup(e.rule); rule != nil && test(rule) {
			part = passing
		}
		part.entries = append(part.entries, e)
	}
	return passing, rest
}
