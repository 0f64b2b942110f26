package cache

import (
	"maps"
	"slices"
	"sync"

	"google.golang.org/protobuf/encoding/protowire"
)

// Pack holds many values in one entry of a folder, since a file for each would
// cost a rerun more than all else. It is safe for concurrent use.
type Pack struct {
	folder *Folder
	name   string

	mutex        sync.Mutex
	stored, used map[string][]byte
	grown        bool
}

// Pack reads the pack of that name, which is empty if there is none.
func (f *Folder) Pack(name string) *Pack {
	p := &Pack{folder: f, name: name, stored: map[string][]byte{}, used: map[string][]byte{}}
	data, _ := f.Get(name)
	next := func() (field []byte) {
		field, size := protowire.ConsumeBytes(data)
		data = data[max(size, 0):]
		return field
	}
	for key := next(); key != nil; key = next() {
		p.stored[string(key)] = next()
	}
	return p
}

// Get returns the value under a key. The caller must not change it.
func (p *Pack) Get(key string) ([]byte, bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	value, ok := p.stored[key]
	if ok {
		p.used[key] = value
	}
	return value, ok
}

// Put keeps a value until Save.
func (p *Pack) Put(key string, value []byte) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.stored[key], p.used[key], p.grown = value, value, true
}

// Save replaces the pack in its folder by the values that were got or put, if any is new.
func (p *Pack) Save() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.grown {
		return
	}
	var pieces [][]byte
	for _, key := range slices.Sorted(maps.Keys(p.used)) {
		value := p.used[key]
		pieces = append(pieces, protowire.AppendVarint(protowire.AppendString(nil, key), uint64(len(value))), value)
	}
	p.folder.putAll(p.name, pieces...)
}
