package main

import (
	"os"
	"strings"
)

// generatedLines is the size of the program in the whole benchmark.
const generatedLines = "1000000"

func (b *bench) memory(args []string) {
	units := b.number(args[0])/linesPerUnit + 1
	b.fail(os.RemoveAll(b.folder))
	lines := b.writeGenerated(units)
	b.printf("| Flow analysis of %d lines in %d units | Wall | CPU | Peak memory |\n|---|---|---|---|", lines, units)
	row := func(name string, flags ...string) {
		c := b.run(append([]string{b.checker, "check", "--mode=flow"}, flags...)...)
		b.printf("| %s | %.1f s | %.1f s | %d MiB |", name, c.wall.Seconds(), c.cpu.Seconds(), c.peakKB>>10)
	}
	b.emptyCache()
	row("empty cache")
	row("nothing changed")
}

// writeGenerated returns the number of lines.
func (b *bench) writeGenerated(units int) (lines int) {
	files, err := generate(units)
	b.fail(err)
	for name, text := range files {
		b.write(name, text)
		lines += strings.Count(text, "\n")
	}
	return lines
}
