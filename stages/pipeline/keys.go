package pipeline

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/sourcegraph/conc/iter"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/graph"
	"sparkcheck/stages/report"
)

// Key returns a digest of all that decides the result of Run in a style. It is
// "" for a run that must be made, because it does more than give a result.
func Key(sources []*Source, o Options, style report.Style) (key string, err error) {
	if !o.isRepeatable() {
		return "", nil
	}
	var solvers string
	if o.Mode.Runs(pb.Stage_PROOF) {
		solvers, err = identifySolvers()
	}
	baseline := fmt.Sprintf("%#v", o.Baseline) // within a list, it would print as an address
	return keyOf(o.Mode, o.Mains, o.Mains == nil, o.GNATElaboration, o.Graph, o.Draft, o.Switches, baseline, style, solvers, Fingerprint(sources)), err
}

// Fingerprint returns a text that changes with anything about the sources.
func Fingerprint(sources []*Source) string {
	return digestOf(slices.Concat(iter.Map(sources, func(s **Source) []byte { return (*s).describe(nil) })...))
}

func (s *Source) describe(text []byte) []byte {
	text = fmt.Appendf(text, "%q %t %t %#v %v %x %d\n", s.Name, s.Library, s.Main, s.Symbols, s.Switches, sha256.Sum256(s.Content), len(s.Configuration))
	for _, pragmas := range s.Configuration {
		text = pragmas.describe(text)
	}
	return text
}

// digestUnits gives each needed unit a digest of all that sema can read for it.
func (r *run) digestUnits() {
	if r.memory.store == nil {
		return
	}
	defer r.monitor.timeStage("interface")()
	seen := r.digestVisible()
	// A message may name a unit that is not withed, and the language uses some that are not.
	shared := []string{fmt.Sprint(r.Draft)}
	for _, u := range r.all {
		shared = append(shared, u.written)
		if root, _, _ := strings.Cut(u.Name, "."); slices.Contains([]string{"ada", "system", "interfaces"}, root) {
			shared = append(shared, seen[u])
		}
	}
	sharedKey := keyOf(shared)
	for _, u := range r.needed {
		withed := collect(r.named(u.Needs()), func(other *unit) string { return seen[other] })
		u.semaKey = keyOf(sharedKey, r.digestParts(u, u.Parts), withed)
	}
}

// digestVisible returns, for each unit, a digest of what others can see of it and through it.
func (r *run) digestVisible() map[*unit]string {
	needs, seen := map[*unit][]*unit{}, map[*unit]string{}
	for _, u := range r.all {
		needs[u] = r.named(r.visible(u).Needs())
	}
	for _, cycle := range graph.Components(r.all, func(u *unit) []*unit { return needs[u] }) {
		var digests []string
		for _, u := range cycle {
			digests = append(digests, r.digestParts(u, r.visible(u).Parts))
			for _, other := range needs[u] {
				digests = append(digests, seen[other]) // "" within the cycle
			}
		}
		key := keyOf(digests)
		for _, u := range cycle {
			seen[u] = key
		}
	}
	return seen
}

// digestParts covers the syntax of some parts of a unit, and its configuration.
func (r *run) digestParts(u *unit, parts []*syntax.CompilationUnit) string {
	var digests []string
	for _, part := range parts {
		from := r.origins[part]
		digests = append(digests, part.Tree.Unit, from.outline.GetSyntaxDigest())
	}
	for _, f := range r.configurationOf(u) {
		digests = append(digests, f.Name, f.outline.GetSyntaxDigest())
	}
	return strings.Join(digests, "\x00")
}
