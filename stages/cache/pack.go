package cache

import (
	"maps"
	"slices"
	"sync"

	"google.golang.org/protobuf/encoding/protowire"
)

// A pack is two entries. After an edit only the small one, of recent values, is
// written, until that outgrows its share of the bulk.
const (
	recentSuffix = "-recent"
	recentShare  = 4
)

// Pack holds many values in few entries of a folder, since a file for each would
// cost a rerun more than all else. A key must always stand for the same value.
// It is safe for concurrent use.
type Pack struct {
	folder *Folder
	name   string

	mutex              sync.Mutex
	bulk, recent, used values
	grown              bool
}

type values map[string][]byte

// Pack reads the pack of that name, which is empty if there is none.
func (f *Folder) Pack(name string) *Pack {
	return &Pack{folder: f, name: name, bulk: f.getValues(name), recent: f.getValues(name + recentSuffix), used: values{}}
}

// Get returns the value under a key. The caller must not change it.
func (p *Pack) Get(key string) ([]byte, bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	value, ok := p.recent[key]
	if !ok {
		value, ok = p.bulk[key]
	}
	if ok {
		p.used[key] = value
	}
	return value, ok
}

// Put keeps a value until Save.
func (p *Pack) Put(key string, value []byte) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.recent[key], p.used[key], p.grown = value, value, true
}

// Save stores the values that were got or put, if any is new. Others may be lost.
func (p *Pack) Save() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.grown {
		return
	}
	maps.DeleteFunc(p.recent, func(key string, _ []byte) bool { _, used := p.used[key]; return !used })
	if recentShare*p.recent.size() > p.used.size() {
		p.folder.putValues(p.name, p.used)
		p.folder.remove(p.name + recentSuffix)
	} else {
		p.folder.putValues(p.name+recentSuffix, p.recent)
	}
}

func (v values) size() (bytes int) {
	for _, value := range v {
		bytes += len(value)
	}
	return bytes
}

func (f *Folder) getValues(name string) values {
	v := values{}
	data, _ := f.Get(name)
	next := func() (field []byte) {
		field, size := protowire.ConsumeBytes(data)
		data = data[max(size, 0):]
		return field
	}
	for key := next(); key != nil; key = next() {
		v[string(key)] = next()
	}
	return v
}

func (f *Folder) putValues(name string, v values) {
	var pieces [][]byte
	for _, key := range slices.Sorted(maps.Keys(v)) {
		pieces = append(pieces, protowire.AppendVarint(protowire.AppendString(nil, key), uint64(len(v[key]))), v[key])
	}
	f.putAll(name, pieces...)
}
