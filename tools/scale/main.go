// Scale measures the Bazel rules on generated repositories. From the root of
// the checkout, on Linux:
//
//	go run ./tools/scale 500 5000
package main

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"sparkcheck/stages/artifact"
)

const repeats = 3

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: go run ./tools/scale UNITS...")
	}
	fmt.Println("| Units | Cold | Nothing to do | One body edited | Largest worker |\n|---|---|---|---|---|")
	for _, arg := range os.Args[1:] {
		units, err := strconv.Atoi(arg)
		if err != nil || units < 1 {
			log.Fatalf("%q is not a number of units", arg)
		}
		if err := measure(units); err != nil {
			log.Fatal(err)
		}
	}
}

// repository is a workspace. After an error, its methods do nothing.
type repository struct {
	root string
	err  error
}

func measure(units int) error {
	folder, err1 := os.MkdirTemp("", "scale")
	checkout, err2 := os.Getwd()
	files, err3 := generate(units)
	r := &repository{root: filepath.Join(folder, "workspace"), err: errors.Join(err1, err2, err3)}
	r.write(".bazelrc", "startup --output_base="+filepath.Join(folder, "output")+"\n")
	for name, text := range files {
		r.write(name, text)
	}
	r.run("go", "build", "-C", checkout, "-o", folder, "./tools/sparkcheck")
	r.run(filepath.Join(folder, "sparkcheck"), "init", "--rules="+checkout)
	// Starting the server and building the checker do not depend on the size.
	r.run("bazel", "build", "@sparkcheck//aspects:toolchain")

	cold := r.build()
	var idle, edited []time.Duration
	for i := range repeats {
		idle = append(idle, r.build())
		// Every other folder depends on this one.
		const base = "folder_0/unit_0.adb"
		r.write(base, strings.Replace(files[base], "Next : Slot := 1", fmt.Sprint("Next : Slot := ", i+2), 1))
		edited = append(edited, r.build())
	}
	if r.err == nil {
		fmt.Printf("| %d | %.1f s | %.2f s | %.2f s | %d MB |\n", units, cold.Seconds(), median(idle), median(edited), largestWorker(folder)>>10)
	}
	cleaner := &repository{root: r.root}
	cleaner.run("bazel", "clean", "--expunge")
	return errors.Join(r.err, cleaner.err, os.RemoveAll(folder))
}

func (r *repository) write(name, text string) {
	if r.err == nil {
		r.err = artifact.WriteFile(filepath.Join(r.root, name), []byte(text), 0o644)
	}
}

func (r *repository) run(command ...string) {
	if r.err != nil {
		return
	}
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = r.root
	if output, err := cmd.CombinedOutput(); err != nil {
		r.err = fmt.Errorf("%s: %w\n%s", cmd, err, output)
	}
}

func (r *repository) build() time.Duration {
	start := time.Now()
	r.run("bazel", "build", "//...")
	return time.Since(start)
}

func median(times []time.Duration) float64 {
	slices.Sort(times)
	return times[len(times)/2].Seconds()
}

var peakMemory = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// largestWorker returns the peak memory, in kB, of the workers that run below a folder.
func largestWorker(folder string) int {
	largest := 0
	processes, _ := filepath.Glob("/proc/[0-9]*")
	for _, process := range processes {
		// A process may end meanwhile, and then matches nothing.
		place, _ := os.Readlink(process + "/cwd")
		command, _ := os.ReadFile(process + "/cmdline")
		status, _ := os.ReadFile(process + "/status")
		if m := peakMemory.FindSubmatch(status); m != nil && strings.HasPrefix(place, folder) && bytes.Contains(command, []byte("--persistent_worker")) {
			size, _ := strconv.Atoi(string(m[1]))
			largest = max(largest, size)
		}
	}
	return largest
}
