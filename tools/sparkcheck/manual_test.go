package main

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"sparkcheck/tools/action"
)

const manual = "../../docs"

func readPage(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestManualHasEveryCommandAndFlag(t *testing.T) {
	page := readPage(t, filepath.Join(manual, "command-line.md"))
	flag := regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[\w-]+)`)
	for _, cmd := range newRoot().Commands() {
		if cmd.Hidden {
			continue
		}
		if !strings.Contains(page, "sparkcheck "+cmd.Name()) {
			t.Errorf("the command %s is missing", cmd.Name())
		}
		for _, names := range flag.FindAllStringSubmatch(cmd.Flags().FlagUsages(), -1) {
			if !strings.Contains(page, names[1]) {
				t.Errorf("%s %s is missing", cmd.Name(), names[1])
			}
		}
	}
}

func TestLinksOfTheManualLeadSomewhere(t *testing.T) {
	pages, err := filepath.Glob(filepath.Join(manual, "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("no page in %s", manual)
	}
	link := regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`)
	for _, page := range append(pages, filepath.Join(manual, "../README.md")) {
		for _, parts := range link.FindAllStringSubmatch(readPage(t, page), -1) {
			target, anchor := page, parts[2]
			if parts[1] != "" {
				target = filepath.Join(filepath.Dir(page), parts[1])
			}
			if _, err := os.Stat(target); err != nil || anchor != "" && !hasHeading(readPage(t, target), anchor) {
				t.Errorf("%s: the link %s leads nowhere", page, parts[0][1:])
			}
		}
	}
}

var punctuation = regexp.MustCompile(`[^\w -]`)

func hasHeading(page, anchor string) bool {
	for line := range strings.Lines(page) {
		title := strings.TrimSpace(punctuation.ReplaceAllString(strings.ToLower(line), ""))
		if strings.HasPrefix(line, "#") && strings.ReplaceAll(title, " ", "-") == anchor {
			return true
		}
	}
	return false
}

func TestGettingStartedShowsTheRealOutput(t *testing.T) {
	blocks := regexp.MustCompile("(?s)```ada\n(.*?)```\\s*```console\n[^\n]*\n(.*?)```")
	session := blocks.FindStringSubmatch(readPage(t, filepath.Join(manual, "getting-started.md")))
	if session == nil {
		t.Fatal("the page has no source that is followed by its output")
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile("counter.ads", []byte(session[1]), 0o644); err != nil {
		t.Fatal(err)
	}
	var printed bytes.Buffer
	root := newRoot()
	root.SetArgs([]string{"check", "--no-cache", "."})
	root.SetOut(&printed)
	root.SetErr(&printed)
	if err := root.ExecuteContext(t.Context()); !errors.Is(err, action.ErrFindings) {
		t.Fatalf("the check gives %v", err)
	}
	if diff := cmp.Diff(session[2], printed.String()); diff != "" {
		t.Error(diff)
	}
}
