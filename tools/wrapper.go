// Package tools holds the wrapper that "sparkcheck init" copies into a
// workspace. Bazel looks for it at tools/bazel, here as in any workspace.
package tools

import _ "embed"

// BazelWrapper is the text of tools/bazel.
//
//go:embed bazel
var BazelWrapper []byte
