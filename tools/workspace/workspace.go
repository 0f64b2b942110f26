// Package workspace makes a folder a Bazel workspace that can use the rules.
package workspace

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"sparkcheck/tools"
	"sparkcheck/tools/buildfiles"
)

// WrapperPath is where Bazel's launchers look for a wrapper.
const WrapperPath = "tools/bazel"

const setUp = `load("@sparkcheck//aspects:repositories.bzl", "sparkcheck_repositories")
sparkcheck_repositories()`

// setUpAlone is for a new workspace, which has no other language whose coverage could matter.
const setUpAlone = `load("@sparkcheck//aspects:repositories.bzl", "sparkcheck_repositories", "sparkcheck_without_coverage")
sparkcheck_repositories()

# With this, "bazel test" downloads nothing. Remove it to use "bazel coverage".
sparkcheck_without_coverage()`

const settings = `# "bazel build --config=spark_check //..." checks every Ada target, with or without tools/bazel.
build:spark_check --aspects=@sparkcheck//aspects:defs.bzl%spark_aspect
build:spark_check --output_groups=spark_check
build:spark_check --keep_going

# Debian's Bazel turns this on, which buries findings and keeps every sandbox.
build --nosandbox_debug
`

// Plan is what it takes to set up a workspace.
type Plan struct {
	Changes []buildfiles.Change
	// Remarks say what was left as the user has it.
	Remarks []string
	root    string
}

// Prepare plans the files of a workspace at root, with the rules from a folder,
// a git URL or an archive. It only adds to files that exist.
func Prepare(ctx context.Context, root, rules string, project *buildfiles.Project) (*Plan, error) {
	from, err := locate(ctx, rules)
	if err != nil {
		return nil, err
	}
	p := &Plan{root: root}
	if p.Changes, err = buildfiles.Plan(root, project); err != nil {
		return nil, err
	}
	present, calls := filesIn(root), setUp
	if len(present) == 0 {
		present, calls = []string{"MODULE.bazel", "WORKSPACE"}, setUpAlone
	}
	for _, name := range present {
		source, rest := from.repository, calls
		if name == "MODULE.bazel" {
			source, rest = "bazel_dep(name = \"sparkcheck\")\n"+from.override, ""
		}
		if err := p.addStarlark(name, source, rest); err != nil {
			return nil, err
		}
	}
	return p, errors.Join(p.add(".bazelrc", []byte(settings), []byte(settings), "build:spark_check"), p.addWrapper())
}

// addStarlark adds the source of the rules and the calls that set them up.
func (p *Plan) addStarlark(name, source, calls string) error {
	essence, err1 := format(name, source)
	addition, err2 := format(name, source+"\n"+calls)
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	return p.add(name, addition, essence, `name = "sparkcheck"`)
}

func format(name, text string) ([]byte, error) {
	parsed, err := build.Parse(name, []byte(text+"\n"))
	if err != nil {
		return nil, err
	}
	for _, rule := range parsed.Rules("") {
		rule.Call.ForceCompact = false
	}
	return build.Format(parsed), nil
}

// add appends to a file, unless that has the essence of the addition, or a sign that it is set up in another way.
func (p *Plan) add(name string, addition, essence []byte, sign string) error {
	content, err := p.read(name)
	switch {
	case err != nil || bytes.Contains(content, essence):
		return err
	case bytes.Contains(content, []byte(sign)):
		p.Remarks = append(p.Remarks, fmt.Sprintf("%s already has %s, and was left as it is", name, sign))
		return nil
	case len(content) > 0:
		content = append(bytes.TrimRight(content, "\n"), "\n\n"...)
	}
	p.Changes = append(p.Changes, buildfiles.Change{Path: name, Content: append(content, addition...)})
	return nil
}

func (p *Plan) addWrapper() error {
	content, err := p.read(WrapperPath)
	if content == nil && err == nil {
		p.Changes = append(p.Changes, buildfiles.Change{Path: WrapperPath, Content: tools.BazelWrapper})
	} else if !bytes.Equal(content, tools.BazelWrapper) {
		p.Remarks = append(p.Remarks, WrapperPath+" was left as it is: use 'bazel build --config=spark_check //...'")
	}
	return err
}

// read returns nil for a file that does not exist.
func (p *Plan) read(name string) ([]byte, error) {
	content, err := os.ReadFile(filepath.Join(p.root, name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return content, err
}

func filesIn(folder string) []string {
	return slices.DeleteFunc(slices.Clone(buildfiles.WorkspaceFiles), func(name string) bool {
		info, err := os.Stat(filepath.Join(folder, name))
		return err != nil || info.IsDir()
	})
}

// Root returns the root of the workspace that holds the current folder.
func Root() (string, error) {
	folder, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for len(filesIn(folder)) == 0 {
		if folder == filepath.Dir(folder) {
			return "", errors.New("this folder is in no Bazel workspace; 'sparkcheck init' makes it one")
		}
		folder = filepath.Dir(folder)
	}
	return folder, nil
}
