package main

import (
	"bufio"
	"context"
	"io"
	"os"
	"strings"
	"testing"

	"sparkcheck/stages/artifact"
)

func TestWatchChecksAgainAfterEachChange(t *testing.T) {
	t.Chdir(t.TempDir())
	save := func(name, text string) {
		if err := artifact.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	save("p.ads", "package P with SPARK_Mode is X : Integer := Y; end P;")
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	printed, output := io.Pipe()
	root := newRoot()
	root.SetArgs([]string{"check", "--watch", "--mode=check", "--no-cache"})
	root.SetOut(output)
	root.SetErr(output)
	ended := make(chan error, 1)
	go func() {
		ended <- root.ExecuteContext(ctx)
		_ = output.Close() // that of a pipe cannot fail
	}()
	lines := bufio.NewScanner(printed)
	nextReportHas := func(want string) {
		t.Helper()
		var report string
		for lines.Scan() && !strings.HasPrefix(lines.Text(), "Watching") {
			report += lines.Text() + "\n"
		}
		if !strings.Contains(report, want) {
			t.Fatalf("no %q in:\n%s", want, report)
		}
	}
	nextReportHas("UNKNOWN_NAME")
	if err := os.Remove("p.ads"); err != nil {
		t.Fatal(err)
	}
	nextReportHas("no Ada source")
	save("new/p.ads", "package P with SPARK_Mode is X : Integer := 0; end P;")
	nextReportHas("1 unit: no findings")
	interrupt()
	if err := <-ended; err != nil {
		t.Errorf("the last check passed, but got %v", err)
	}
}
