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

func (b *bench) bazel(args []string) {
	b.printf("| Units | Cold (wall, CPU) | Nothing to do | One body edited | Largest worker |\n---|---|---|---|---|")
	for _, arg := range args {
		b.folder = filepath.Join(b.scratch, "workspace"+arg)
		b.measureRules(b.number(arg), b.folder+".output")
	}
}

func (b *bench) measureRules(units int, outputBase string) {
	b.write(".bazelrc", "startup --output_base="+outputBase+"\n")
	b.writeGenerated(units)
	b.run(b.checker, "init", "--rules="+b.checkout)
	// Starting the server and building the checker do not depend on the size.
	b.run("bazel", "build", "@sparkcheck//aspects:toolchain")
	build := func() cost {
		before := usageBelow(b.folder)
		c := b.run("bazel", "build", "//...")
		c.cpu += usageBelow(b.folder).cpu - before.cpu
		return c
	}
	cold := build()
	// Every other folder depends on this one.
	const base = "folder_0/unit_0.adb"
	original, err := os.ReadFile(filepath.Join(b.folder, base))
	b.fail(err)
	edits := 0
	edited := median(func() cost {
		edits++
		b.write(base, strings.Replace(string(original), "Next : Slot := 1", fmt.Sprint("Next : Slot := ", 1+edits), 1))
		return build()
	})
	b.printf("| %d | %s | %s | %s | %d MB |", units, cold, median(build), edited, usageBelow(b.folder).peakKB>>10)

	cleaner := &bench{folder: b.folder}
	cleaner.run("bazel", "clean", "--expunge")
	b.fail(cleaner.err)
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
