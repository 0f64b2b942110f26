package tests

import (
	"os/exec"
	"path/filepath"
	"testing"

	"sparkcheck/tools/bazeltest"
)

// release returns the path of a release archive.
func release(t *testing.T) string {
	t.Helper()
	archive := filepath.Join(t.TempDir(), "sparkcheck.tar.gz")
	if output, err := exec.Command("make", "-C", checkout, "dist", "DIST="+archive).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return archive
}

func start(t *testing.T, starter func(checkout, folder string) (*bazeltest.Server, error)) *bazeltest.Server {
	t.Helper()
	server, err := starter(checkout, t.TempDir())
	must(t, err)
	t.Cleanup(server.Stop)
	return server
}

// Each checkout has the same defect, and its own folder and output base.
func TestRemote(t *testing.T) {
	archive := release(t)
	const finding = "sensors/altimeter.adb:15:24"
	withDefect := func(t *testing.T) *workspace {
		w := newWorkspace(t, archive)
		w.edit(t, "sensors/altimeter.adb", "Newest mod Window + 1", "Newest + 1")
		return w
	}
	cache := start(t, bazeltest.StartCache)
	first := withDefect(t)
	first.fails(t, everything, cache.Flag).prints(t, finding)
	local := first.artifacts(t)

	t.Run("a second checkout hits the cache", func(t *testing.T) {
		w := withDefect(t)
		b := w.fails(t, everything, cache.Flag)
		b.prints(t, finding)
		b.allRanBy(t, "remote cache hit")
		sameArtifacts(t, w.artifacts(t), local)

		cache.Stop()
		w.edit(t, "sensors/altimeter.adb", "Newest + 1", "Newest mod Window + 1")
		w.passes(t, everything, cache.Flag, "--remote_retries=0")
	})
	t.Run("remote execution gives the same artifacts", func(t *testing.T) {
		executor := start(t, bazeltest.StartExecutor)
		w := withDefect(t)
		w.prefix = executor.Prefix
		b := w.fails(t, everything, executor.Flag)
		b.prints(t, finding)
		b.allRanBy(t, "remote")
		sameArtifacts(t, w.artifacts(t), local)

		// Only the proofs need go to the executor.
		w.edit(t, "sensors/altimeter.adb", "Newest + 1", "Newest mod Window + 1")
		b = w.passes(t, everything, executor.Flag, "--spawn_strategy=worker", "--strategy=SparkProof=remote")
		b.ran(t, "SparkProof", "altimeter")
		for _, s := range b.spawns {
			if (s.Runner == "remote") != (s.Mnemonic == "SparkProof") {
				t.Errorf("%s was run by %q", s.Mnemonic, s.Runner)
			}
		}
	})
}

// The repository holds the working tree as it is, committed or not.
func TestRulesFromGit(t *testing.T) {
	repository := &workspace{root: t.TempDir()}
	repository.mustRun(t, "git", "init", "--quiet", "--bare")
	git := []string{"git", "--git-dir=.", "--work-tree=" + checkout, "-c", "user.name=Test", "-c", "user.email=test@example.invalid"}
	repository.mustRun(t, append(git, "add", "--all")...)
	repository.mustRun(t, append(git, "commit", "--quiet", "--message=Snapshot")...)
	newWorkspace(t, "file://"+repository.root).passes(t, "//math:spark_check")
}
