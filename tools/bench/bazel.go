package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// baseBody is in the folder that every other depends on.
const baseBody = "folder_0/unit_0.adb"

// The server compiles its own code during the first rounds.
const warmUpRounds, editRounds = 5, 11

func (b *bench) bazel(args []string) {
	b.printf("| Units | Cold (wall, CPU) | Nothing to do | A body at the top | A body at the base | Largest worker |\n|---|---|---|---|---|---|")
	for _, arg := range args {
		b.measureRules(b.number(arg))
	}
}

// newWorkspace moves to a generated repository, and returns the function that stops its server.
func (b *bench) newWorkspace(name string, units int, bazel []string) (clean func()) {
	b.folder = filepath.Join(b.scratch, name)
	b.write(".bazelrc", "startup --output_base="+b.folder+".output\n")
	b.writeGenerated(units)
	b.run(b.checker, "init", "--rules="+b.checkout)
	// Starting the server and building the checker do not depend on the size.
	b.run(append(bazel, "build", "@sparkcheck//aspects:toolchain")...)
	cleaner := &bench{folder: b.folder}
	return func() {
		cleaner.run(append(bazel, "clean", "--expunge")...)
		b.fail(cleaner.err)
	}
}

func (b *bench) replace(name, old, replacement string) {
	content, err := os.ReadFile(filepath.Join(b.folder, name))
	if b.fail(err); !bytes.Contains(content, []byte(old)) {
		b.fail(fmt.Errorf("%s does not hold %q", name, old))
	}
	b.write(name, strings.Replace(string(content), old, replacement, 1))
}

func (b *bench) measureRules(units int) {
	defer b.newWorkspace(fmt.Sprint("workspace", units), units, []string{"bazel"})()
	build := func() cost {
		before := usageBelow(b.folder)
		c := b.run("bazel", "build", "//...")
		c.cpu += usageBelow(b.folder).cpu - before.cpu
		return c
	}
	cold := build()
	topBody := (&unit{Number: units - 1}).stem() + ".adb"
	var idle, top, base []cost
	for round := range warmUpRounds + editRounds {
		edit := func(name string) cost {
			b.replace(name, fmt.Sprintf("(others => %d)", round), fmt.Sprintf("(others => %d)", round+1))
			return build()
		}
		idle, top, base = append(idle, build()), append(top, edit(topBody)), append(base, edit(baseBody))
	}
	b.printf("| %d | %s | %s | %s | %s | %d MiB |", units, cold,
		medianOf(idle[warmUpRounds:]), medianOf(top[warmUpRounds:]), medianOf(base[warmUpRounds:]), usageBelow(b.folder).peakKB>>10)
}

var peakMemory = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// usageBelow returns the CPU time of the server, workers and solvers whose
// working folder starts with a path, and the peak memory of the largest worker.
func usageBelow(path string) (c cost) {
	processes, _ := filepath.Glob("/proc/[0-9]*")
	for _, process := range processes {
		// A process may end meanwhile, and then matches nothing.
		if place, _ := os.Readlink(process + "/cwd"); !strings.HasPrefix(place, path) {
			continue
		}
		times, _ := os.ReadFile(process + "/stat")
		c.cpu += cpuIn(times)
		command, _ := os.ReadFile(process + "/cmdline")
		status, _ := os.ReadFile(process + "/status")
		if m := peakMemory.FindSubmatch(status); m != nil && bytes.Contains(command, []byte("--persistent_worker")) {
			size, _ := strconv.ParseInt(string(m[1]), 10, 64)
			c.peakKB = max(c.peakKB, size)
		}
	}
	return c
}

// cpuIn adds up utime, stime, cutime and cstime, fields 14 to 17 of /proc/PID/stat. The second field is a name in brackets.
func cpuIn(stat []byte) (sum time.Duration) {
	const tick = 10 * time.Millisecond
	if fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:]); len(fields) >= 15 {
		for _, field := range fields[11:15] {
			ticks, _ := strconv.Atoi(string(field))
			sum += time.Duration(ticks) * tick
		}
	}
	return sum
}
