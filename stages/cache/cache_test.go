package cache

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/sourcegraph/conc"
)

func TestDamagedOrMisplacedEntryIsAbsent(t *testing.T) {
	c := Open(t.TempDir(), DefaultLimit)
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
	c := Open(folder, shards*blockSize)
	c.Put("used", nil)
	past := time.Now().Add(-48 * time.Hour)
	for i := range 1000 {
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
	if files, _ := filepath.Glob(filepath.Join(folder, "*", "*")); len(files) > shards {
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
			c := Open(folder, DefaultLimit)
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
