package bundle

import (
	"sparkcheck/frontend/parser"
	"sparkcheck/frontend/syntax"
)

// DraftDialect returns the configuration that puts units in the draft dialect.
func DraftDialect() []*syntax.CompilationUnit {
	return parser.ParseText("(dialect)", "pragma Draft (Dialect);").Units
}
