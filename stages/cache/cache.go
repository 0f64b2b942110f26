// Package cache keeps the answers of solvers and the results of stages in folders.
// Any number of commands may share one, and a damaged entry counts as absent.
package cache

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/crc32"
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
	// Limit is the size in bytes to which each of the two caches is trimmed.
	Limit = 256 << 20
	// Answers are many and small. Results are few and large.
	answerShards, resultShards = 256, 8
	// blockSize is what even the smallest file takes on disk.
	blockSize = 4096
	// An entry's time of last use is kept to this precision, which spares most reads a write.
	useResolution = time.Hour
	// spared is how many entries of a shard stay whatever their size: those that a run has just written.
	spared = 3
	suffix = ".entry"
)

// Folder is a cache on disk. It is safe for concurrent use. It fails in
// silence, because a run is right without it.
type Folder struct {
	path  string
	limit int64
	owner string // an entry of another owner counts as absent
	grown []atomic.Bool
}

// Default returns the user's caches, or false if there is no place for them.
// Answers outlive the build of the checker that asked, and results do not.
func Default(version string) (answers, results *Folder, ok bool) {
	path := os.Getenv(FolderVariable)
	if path == "" {
		all, err := os.UserCacheDir()
		if err != nil {
			return nil, nil, false
		}
		path = filepath.Join(all, "sparkcheck")
	}
	build, err := thisBuild()
	if err != nil {
		return nil, nil, false
	}
	return open(filepath.Join(path, "answers"), "", Limit, answerShards),
		open(filepath.Join(path, "results"), version+" "+build, Limit, resultShards), true
}

// thisBuild tells builds apart without reading the executable, which would cost more than a run with nothing to do.
func thisBuild() (string, error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano()), nil
}

func open(path, owner string, limit int64, shards int) *Folder {
	return &Folder{path: path, owner: owner, limit: limit, grown: make([]atomic.Bool, shards)}
}

func (f *Folder) shardOf(key string) int { return int(sha256.Sum256([]byte(key))[0]) % len(f.grown) }

func (f *Folder) shard(n int) string { return filepath.Join(f.path, strconv.Itoa(n)) }

func (f *Folder) file(key string) string { return filepath.Join(f.shard(f.shardOf(key)), key+suffix) }

// seal binds a value to its key, its owner and the format, so that neither a changed
// byte nor a file under the wrong name can pass for a proof. It guards against accidents,
// for which two CRCs do, and they take a tenth of the time of a digest.
func (f *Folder) seal(key string, pieces ...[]byte) []byte {
	var seal []byte
	heading := append([]byte{artifact.Version}, f.owner+"\x00"+key+"\x00"...)
	for _, table := range []*crc32.Table{crc32.IEEETable, crc32.MakeTable(crc32.Castagnoli)} {
		sum := crc32.Checksum(heading, table)
		for _, piece := range pieces {
			sum = crc32.Update(sum, table, piece)
		}
		seal = binary.LittleEndian.AppendUint32(seal, sum)
	}
	return seal
}

const sealSize = 2 * crc32.Size

// Get returns the value stored under a key, which must be fit for a file name.
func (f *Folder) Get(key string) ([]byte, bool) {
	path := f.file(key)
	data, err := os.ReadFile(path)
	if err != nil || len(data) < sealSize || !bytes.HasPrefix(data, f.seal(key, data[sealSize:])) {
		return nil, false
	}
	if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > useResolution {
		_ = os.Chtimes(path, time.Time{}, time.Now())
	}
	return data[sealSize:], true
}

// Put stores a value.
func (f *Folder) Put(key string, value []byte) { f.putAll(key, value) }

func (f *Folder) putAll(key string, pieces ...[]byte) {
	_ = artifact.Replace(f.file(key), 0o644, slices.Insert(pieces, 0, f.seal(key, pieces...))...)
	f.grown[f.shardOf(key)].Store(true)
}

func (f *Folder) remove(key string) { _ = os.Remove(f.file(key)) }

// Trim removes the entries that were used longest ago. Each shard has an equal
// part of the limit, so only the shards that Put has added to need a look.
func (f *Folder) Trim() {
	for n := range f.grown {
		if f.grown[n].Swap(false) {
			trim(f.shard(n), f.limit/int64(len(f.grown)))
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
	for i, file := range files {
		// The pack of a large program may be more than its shard's part.
		if limit -= max(file.Size(), blockSize); limit < 0 && i >= spared {
			_ = os.Remove(filepath.Join(folder, file.Name()))
		}
	}
}
