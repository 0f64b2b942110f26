// Bench measures the figures of docs/performance.md. From the root of the checkout, on Linux:
//
//	go run ./tools/bench all PROJECT.gpr...  the next three for each project, then memory 1000000
//	go run ./tools/bench flow PROJECT.gpr    flow analysis against gcc -gnatc
//	go run ./tools/bench rerun PROJECT.gpr   proof on one core and on two, unchanged and after edits
//	go run ./tools/bench proof PROJECT.gpr   proof against a solver for each check
//	go run ./tools/bench memory LINES        flow analysis of generated code
//	go run ./tools/bench bazel UNITS...      the Bazel rules on generated repositories
//	go run ./tools/bench remote UNITS        the same with a remote cache and a remote executor
//
// Flags of "sparkcheck check" may follow a single project.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"time"

	"sparkcheck/stages/artifact"
	"sparkcheck/stages/cache"
)

var benchmarks = map[string]func(*bench, []string){
	"all":    (*bench).all,
	"flow":   onProject((*subject).flow),
	"rerun":  onProject(func(s *subject) { s.reruns(s.cores()) }),
	"proof":  onProject((*subject).naive),
	"memory": (*bench).memory,
	"bazel":  (*bench).bazel,
	"remote": (*bench).remote,
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 3 || benchmarks[os.Args[1]] == nil {
		log.Fatal("usage: go run ./tools/bench all PROJECT.gpr... | flow|rerun|proof PROJECT.gpr [FLAG...] | memory LINES | bazel UNITS... | remote UNITS")
	}
	checkout, err1 := os.Getwd()
	scratch, err2 := os.MkdirTemp("", "bench")
	if err := errors.Join(err1, err2); err != nil {
		log.Fatal(err)
	}
	b := &bench{checkout: checkout, scratch: scratch, folder: checkout, checker: filepath.Join(scratch, "sparkcheck")}
	b.run("go", "build", "-o", b.checker, "./tools/sparkcheck")
	b.folder = filepath.Join(scratch, "work")
	benchmarks[os.Args[1]](b, os.Args[2:])
	if err := errors.Join(b.err, os.RemoveAll(scratch)); err != nil {
		log.Fatal(err)
	}
}

// bench runs commands in a folder. After an error, its methods do nothing.
type bench struct {
	checkout, scratch, folder, checker string
	err                                error
}

// cost is what a command and its children took.
type cost struct {
	wall, cpu time.Duration
	peakKB    int64
	status    int
	output    string
}

func (c cost) String() string {
	return fmt.Sprintf("%.2f s, %.2f s", c.wall.Seconds(), c.cpu.Seconds())
}

func (b *bench) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *bench) write(name, text string) {
	if b.err == nil {
		b.err = artifact.WriteFile(filepath.Join(b.folder, name), []byte(text), 0o644)
	}
}

func (b *bench) number(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		b.fail(fmt.Errorf("%q is not a positive number", text))
		return 1
	}
	return n
}

// run insists on success.
func (b *bench) run(command ...string) cost { return b.runUpTo(0, command...) }

// runUpTo accepts an exit status up to worst.
func (b *bench) runUpTo(worst int, command ...string) cost {
	if b.err != nil {
		return cost{}
	}
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Env = b.folder, append(os.Environ(), cache.FolderVariable+"="+filepath.Join(b.scratch, "cache"))
	start := time.Now()
	output, err := cmd.CombinedOutput()
	state := cmd.ProcessState
	if state == nil || !state.Exited() || state.ExitCode() > worst {
		b.fail(fmt.Errorf("%s: %w\n%s", cmd, err, output))
		return cost{}
	}
	return cost{time.Since(start), state.UserTime() + state.SystemTime(), state.SysUsage().(*syscall.Rusage).Maxrss, state.ExitCode(), string(output)}
}

func (b *bench) printf(format string, args ...any) {
	if b.err == nil {
		fmt.Printf(format+"\n", args...)
	}
}
