package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// A configuration pragma at the head of a file applies to that file, and to the subunits of its stubs (RM 10.1.5(8)).

// configure takes in the project's configuration pragmas and those of the unit's files, and starts in the first.
func (l *lowerer) configure(config []*syntax.Pragma, files []*syntax.CompilationUnit) {
	for _, p := range config {
		l.project.apply(p)
		l.longestQueue = shorterQueue(l.longestQueue, queueLimit(p))
		if name := ignoredBy(p); name != "" {
			l.ignored = append(l.ignored, name)
		}
	}
	l.filePragmas = map[string][]*syntax.Pragma{}
	for i, file := range files {
		modes := l.project
		for _, p := range contextPragmas(file) {
			modes.apply(p)
			l.longestQueue = shorterQueue(l.longestQueue, queueLimit(p))
			l.filePragmas[file.Tree.Unit] = append(l.filePragmas[file.Tree.Unit], p)
		}
		if i == 0 {
			l.overflow, l.configured = modes, modes
		}
		l.configured = l.configured.common(modes)
	}
}

func contextPragmas(file *syntax.CompilationUnit) (all []*syntax.Pragma) {
	if file == nil {
		return nil
	}
	for _, clause := range file.Context {
		if p, ok := clause.(*syntax.Pragma); ok {
			all = append(all, p)
		}
	}
	return all
}

// enterFile follows the configuration pragmas of a body that has a file of its own.
func (l *lowerer) enterFile(e *entity.Entity, c *entity.Completion) {
	switch {
	case len(l.filePragmas) == 0, e.Instance != nil, !e.LibraryUnit && c.Stub == nil:
		return
	case e.LibraryUnit:
		l.overflow = l.project
	}
	for _, p := range l.filePragmas[c.Node.Header().Tree.Unit] {
		l.overflow.apply(p)
	}
}

// ignoredBy returns the name in a pragma Ignore_Pragma, or "".
func ignoredBy(p *syntax.Pragma) string {
	if p.Name.Key != "ignore_pragma" || len(p.Args) == 0 {
		return ""
	}
	return identKey(p.Args[0].Value)
}

func (l *lowerer) isIgnored(p *syntax.Pragma) bool {
	return slices.Contains(l.ignored, p.Name.Key) ||
		slices.ContainsFunc(l.filePragmas[p.Tree.Unit], func(head *syntax.Pragma) bool { return ignoredBy(head) == p.Name.Key })
}
