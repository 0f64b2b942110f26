// Package cache keeps the answers of solvers in a folder. Any number of
// commands may share one, and an entry that is damaged counts as absent.
package cache

import (
	"cmp"
	"crypto/sha256"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"sparkcheck/stages/artifact"
)

// FolderVariable is the environment variable that moves the cache.
const FolderVariable = "SPARKCHECK_CACHE"

const (
	// DefaultLimit is the size in bytes to which a cache is trimmed.
	DefaultLimit = 256 << 20
	// blockSize is what even the smallest file takes on disk.
	blockSize = 4096
	// An entry's time of last use is kept to this precision, which spares most reads a write.
	useResolution = time.Hour
	suffix        = ".answer"
	shards        = 256
)

// Folder is a cache on disk. It is safe for concurrent use. It fails in
// silence, because a run is right without it.
type Folder struct {
	path  string
	limit int64
	grown [shards]atomic.Bool
}

// Default returns the user's cache, or false if the user has no folder for it.
func Default() (*Folder, bool) {
	if path := os.Getenv(FolderVariable); path != "" {
		return Open(path, DefaultLimit), true
	}
	path, err := os.UserCacheDir()
	return Open(filepath.Join(path, "sparkcheck"), DefaultLimit), err == nil
}

// Open returns the cache in a folder, which Trim keeps within limit bytes.
func Open(path string, limit int64) *Folder { return &Folder{path: path, limit: limit} }

func shardOf(key string) int { return int(sha256.Sum256([]byte(key))[0]) }

func (f *Folder) shard(n int) string { return filepath.Join(f.path, strconv.Itoa(n)) }

func (f *Folder) file(key string) string { return filepath.Join(f.shard(shardOf(key)), key+suffix) }

// seal binds a value to its key and to the format, so that neither a changed
// byte nor a file under the wrong name can pass for a proof.
func seal(key string, value []byte) [sha256.Size]byte {
	return sha256.Sum256(slices.Concat([]byte{artifact.Version}, []byte(key), []byte{0}, value))
}

// Get returns the value stored under a key, which must be fit for a file name.
func (f *Folder) Get(key string) ([]byte, bool) {
	path := f.file(key)
	data, err := os.ReadFile(path)
	if err != nil || len(data) < sha256.Size || [sha256.Size]byte(data) != seal(key, data[sha256.Size:]) {
		return nil, false
	}
	if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > useResolution {
		_ = os.Chtimes(path, time.Time{}, time.Now())
	}
	return data[sha256.Size:], true
}

// Put stores a value.
func (f *Folder) Put(key string, value []byte) {
	sum := seal(key, value)
	_ = artifact.WriteFile(f.file(key), append(sum[:], value...), 0o644)
	f.grown[shardOf(key)].Store(true)
}

// Trim removes the entries that were used longest ago. Each shard has an equal
// part of the limit, so only the shards that Put has added to need a look.
func (f *Folder) Trim() {
	for n := range shards {
		if f.grown[n].Swap(false) {
			trim(f.shard(n), f.limit/shards)
		}
	}
}

func trim(folder string, limit int64) {
	entries, _ := os.ReadDir(folder)
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && filepath.Ext(entry.Name()) == suffix {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int {
		return cmp.Or(b.ModTime().Compare(a.ModTime()), cmp.Compare(a.Name(), b.Name()))
	})
	for _, file := range files {
		if limit -= max(file.Size(), blockSize); limit < 0 {
			_ = os.Remove(filepath.Join(folder, file.Name()))
		}
	}
}
