// Package action runs one stage from files to files, as a Bazel action does.
// The flags are private to the rules, which come with the same release.
package action

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/proof/solver"
	"sparkcheck/stages/report"
)

// protocol is the version of the flags, as in aspects/private/actions.bzl. It
// changes with any of them: a flag that is not known would be passed over in silence.
const protocol = "1"

// ErrFindings ends an action that has already printed why it fails.
var ErrFindings = errors.New("there are findings")

// Runner runs actions, one at a time, and keeps what makes the next one faster.
type Runner struct {
	version   string
	analysers []*analyser             // the one used last comes first
	pools     map[string]*solver.Pool // by the solvers' paths and digests
}

// NewRunner returns a runner for this version of the tool.
func NewRunner(version string) *Runner {
	return &Runner{version: version, pools: map[string]*solver.Pool{}}
}

// Close ends the processes that the runner has started.
func (r *Runner) Close() {
	for _, pool := range r.pools {
		pool.Close()
	}
}

// request is one action: the values of each flag, and the digests of its inputs where Bazel gives them.
type request struct {
	*Runner
	ctx     context.Context
	flags   map[string][]string
	digests map[string][]byte
	output  io.Writer
}

var stages = map[string]func(*request) error{
	"parse":     (*request).parse,
	"interface": (*request).cutInterface,
	"listing":   (*request).listing,
	"publish":   (*request).publish,
	"sema":      (*request).sema,
	"effects":   (*request).effects,
	"flow":      (*request).flow,
	"proof":     (*request).proof,
	"policy":    (*request).policy,
	"program":   (*request).program,
	"report":    (*request).report,
	"page":      (*request).page,
	"trust":     (*request).trust,
	"verdict":   (*request).verdict,
}

// Run runs the action given as a stage and its flags, or as "@FILE" with one of those on each line.
func (r *Runner) Run(ctx context.Context, args []string, output io.Writer) error {
	if len(args) == 1 && strings.HasPrefix(args[0], "@") {
		content, err := os.ReadFile(args[0][1:])
		if err != nil {
			return err
		}
		args = strings.Split(strings.TrimSuffix(string(content), "\n"), "\n")
	}
	return r.run(ctx, args, nil, output)
}

func (r *Runner) run(ctx context.Context, args []string, digests map[string][]byte, output io.Writer) error {
	if !slices.Contains(args, "--protocol="+protocol) {
		return fmt.Errorf("this checker, of version %s, does not belong to these rules: give spark_toolchain the one of their release", r.version)
	}
	if stages[args[0]] == nil {
		return fmt.Errorf("an action must start with its stage, but this one is %q", args)
	}
	q := &request{Runner: r, ctx: ctx, flags: map[string][]string{}, digests: digests, output: output}
	for _, arg := range args[1:] {
		flag, value, ok := strings.Cut(arg, "=")
		if !ok || !strings.HasPrefix(flag, "--") {
			return fmt.Errorf("an action takes --FLAG=VALUE, not %q", arg)
		}
		q.flags[flag[2:]] = append(q.flags[flag[2:]], value)
	}
	return pipeline.Guard(args[0], "its inputs", func() error { return stages[args[0]](q) })
}

// one returns the value of a flag that is given once, or "".
func (q *request) one(flag string) string {
	if values := q.flags[flag]; len(values) > 0 {
		return values[0]
	}
	return ""
}

// is returns the value of a Boolean flag.
func (q *request) is(flag string) bool { return strings.EqualFold(q.one(flag), "true") }

// parallel returns an error unless the flags are given equally often.
func (q *request) parallel(first string, others ...string) error {
	if slices.ContainsFunc(others, func(flag string) bool { return len(q.flags[flag]) != len(q.flags[first]) }) {
		return fmt.Errorf("each --%s needs one --%s", first, strings.Join(others, " and one --"))
	}
	return nil
}

// Explain returns the text that tells the user about an error, and the exit status for it.
func Explain(err error) (text string, status int) {
	switch {
	case err == nil:
		return "", 0
	case errors.Is(err, ErrFindings):
		return "", 1
	}
	text = "sparkcheck: " + report.EscapeLines(err.Error()) + "\n"
	if internal, ok := errors.AsType[*pipeline.InternalError](err); ok {
		text += fmt.Sprintf("Nothing was verified. Please report this, with the trace below.\n\n%s", internal.Stack)
	}
	return text, 2
}
