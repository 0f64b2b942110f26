package cache

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/sourcegraph/conc"
)

const shards = 16

func TestEntryOfAnotherBuildIsAbsent(t *testing.T) {
	folder := t.TempDir()
	open(folder, "old", Limit, shards).Put("key", []byte("proved"))
	if got, ok := open(folder, "new", Limit, shards).Get("key"); ok {
		t.Errorf("got %q", got)
	}
}

func TestDamagedOrMisplacedEntryIsAbsent(t *testing.T) {
	c := open(t.TempDir(), "", Limit, shards)
	c.Put("aa", []byte("unsat"))
	c.Put("bb", []byte("sat"))
	if got, ok := c.Get("aa"); !ok || string(got) != "unsat" {
		t.Fatalf("got %q, %v", got, ok)
	}
	proved, err := os.ReadFile(c.file("aa"))
	if err != nil {
		t.Fatal(err)
	}
	for key, data := range map[string][]byte{"bb": proved, "aa": proved[:len(proved)-1]} {
		if err := os.WriteFile(c.file(key), data, 0o644); err != nil {
			t.Fatal(err)
		}
		if got, ok := c.Get(key); ok {
			t.Errorf("%s gives %q", key, got)
		}
	}
}

func TestTrimKeepsTheLimitAndWhatWasUsedLast(t *testing.T) {
	folder := t.TempDir()
	c := open(folder, "", spared*shards*blockSize, shards)
	c.Put("used", nil)
	past := time.Now().Add(-48 * time.Hour)
	for i := range 100 {
		key := fmt.Sprint(i)
		c.Put(key, nil)
		if err := os.Chtimes(c.file(key), past, past); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Chtimes(c.file("used"), past, past.Add(-time.Hour)); err != nil {
		t.Fatal(err)
	}
	c.Get("used")
	c.Trim()
	if files, _ := filepath.Glob(filepath.Join(folder, "*", "*")); len(files) > spared*shards {
		t.Errorf("%d entries are left", len(files))
	}
	if _, ok := c.Get("used"); !ok {
		t.Error("the entry that was used last is gone")
	}
}

func TestSharedFolderGivesWholeValues(t *testing.T) {
	folder := t.TempDir()
	var users conc.WaitGroup
	for range 4 {
		users.Go(func() {
			c := open(folder, "", Limit, shards)
			for range 100 {
				c.Put("key", []byte("value"))
				c.Trim()
				if got, _ := c.Get("key"); string(got) != "value" {
					t.Errorf("got %q", got)
				}
			}
		})
	}
	users.Wait()
}

func TestPackKeepsWhatTheLastRunUsed(t *testing.T) {
	c := open(t.TempDir(), "", Limit, shards)
	first := c.Pack("pack")
	for key, value := range map[string]string{"kept": "1", "empty": "", "dropped": "2"} {
		first.Put(key, []byte(value))
	}
	first.Save()
	second := c.Pack("pack")
	second.Get("kept")
	second.Get("empty")
	second.Put("new", []byte("3")) // half of what is used
	second.Save()
	for key, want := range map[string]string{"kept": "1 true", "empty": " true", "dropped": " false", "new": "3 true"} {
		if value, ok := c.Pack("pack").Get(key); fmt.Sprintf("%s %t", value, ok) != want {
			t.Errorf("%s gives %q, %t", key, value, ok)
		}
	}
}

func TestSmallChangeLeavesTheBulkOfAPack(t *testing.T) {
	c := open(t.TempDir(), "", Limit, shards)
	for _, edit := range []string{"first", "second", "third"} {
		before, _ := c.Get("pack")
		p := c.Pack("pack")
		if _, ok := p.Get("large"); !ok {
			p.Put("large", make([]byte, 100))
		}
		p.Put(edit, []byte(edit))
		p.Save()
		if after, _ := c.Get("pack"); before != nil && string(after) != string(before) {
			t.Errorf("the %s edit wrote the bulk", edit)
		}
	}
	for key, want := range map[string]bool{"large": true, "second": false, "third": true} {
		if _, ok := c.Pack("pack").Get(key); ok != want {
			t.Errorf("%s is present: %t", key, ok)
		}
	}
}
