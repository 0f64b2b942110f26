package main

import (
	"os"
	"regexp"
	"slices"
	"strings"

	"sparkcheck/tools/bazeltest"
)

// outcome is what a cold build of a checkout with one defect did.
type outcome struct {
	cost
	spawns    []bazeltest.Spawn
	artifacts map[string]string
	findings  []string
}

var findingLine = regexp.MustCompile(`(?m)^(\w+\[\w+\]: | +--> ).*$`)

func (b *bench) remote(args []string) {
	units := b.number(args[0])
	cache, executor := b.start(bazeltest.StartCache), b.start(bazeltest.StartExecutor)
	defer cache.Stop()
	defer executor.Stop()
	first := b.buildCheckout("first", units, cache)
	b.printf("| Checkout | Wall | Analysis actions | Artifacts as in the first | Findings |\n|---|---|---|---|---|")
	b.compare("The first, which fills the cache", first, first, "worker")
	b.compare("A second", b.buildCheckout("second", units, cache), first, "remote cache hit")
	b.compare("A third, on the executor", b.buildCheckout("third", units, executor), first, "remote")
}

func (b *bench) start(starter func(checkout, folder string) (*bazeltest.Server, error)) *bazeltest.Server {
	folder, err := os.MkdirTemp(b.scratch, "server")
	b.fail(err)
	if b.err == nil {
		server, err := starter(b.checkout, folder)
		if b.fail(err); err == nil {
			return server
		}
	}
	return &bazeltest.Server{Stop: func() {}}
}

func (b *bench) buildCheckout(name string, units int, server *bazeltest.Server) (o outcome) {
	bazel := slices.Concat(server.Prefix, []string{"bazel"})
	defer b.newWorkspace(name, units, bazel)()
	b.replace(baseBody, "Next mod Slot'Last + 1", "Next + 1")
	log := b.folder + ".log"
	o.cost = b.runUpTo(1, append(bazel, "build", "--keep_going", "--execution_log_json_file="+log, server.Flag, "//...")...)
	o.findings = findingLine.FindAllString(o.output, -1)
	var err error
	o.spawns, err = bazeltest.ReadLog(log)
	b.fail(err)
	o.artifacts, err = bazeltest.Artifacts(b.folder)
	b.fail(err)
	return o
}

func (b *bench) compare(name string, o, first outcome, runner string) {
	// A verdict that fails is never cached, and so prints its findings again.
	analyses := slices.DeleteFunc(slices.Clone(o.spawns), func(s bazeltest.Spawn) bool { return s.Mnemonic == "SparkVerdict" })
	ran, same := 0, 0
	for _, s := range analyses {
		if s.Runner == runner {
			ran++
		}
	}
	for path, content := range first.artifacts {
		if other, ok := o.artifacts[path]; ok && other == content {
			same++
		}
	}
	findings := "the same"
	if len(o.findings) == 0 || !slices.Equal(o.findings, first.findings) {
		findings = "WRONG: " + strings.Join(o.findings, " ")
	}
	b.printf("| %s | %.0f s | %d of %d by %q | %d of %d | %s |",
		name, o.wall.Seconds(), ran, len(analyses), runner, same, max(len(o.artifacts), len(first.artifacts)), findings)
}
