package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/cache"
)

// history is what the cache holds of the last check of the same files in the same
// mode: its outcome, and a pack of the results of its stages.
type history struct {
	folder *cache.Folder
	name   string
}

func newHistory(folder *cache.Folder, subject ...any) *history {
	here, _ := os.Getwd() // the name only keeps checks from displacing each other
	return &history{folder, fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, here, subject)))}
}

func (h *history) stages() *cache.Pack { return h.folder.Pack(h.name + "-stages") }

// separator is in no part of an outcome but the last.
var separator = []byte{0}

// recall returns the last outcome and the key that it was kept under, which is "" if there is none.
func (h *history) recall() (outcome, string) {
	data, _ := h.folder.Get(h.name)
	parts := bytes.SplitN(data, separator, 4)
	if len(parts) < 4 {
		return outcome{}, ""
	}
	return outcome{passed: string(parts[1]) == fmt.Sprint(true), closing: parts[2], report: parts[3]}, string(parts[0])
}

func (h *history) keep(key string, o outcome) {
	h.folder.Put(h.name, bytes.Join([][]byte{[]byte(key), fmt.Append(nil, o.passed), o.closing, o.report}, separator))
}

// isTransient reports whether another run might settle an open check. A report
// drops the proofs of an illegal unit, but never an open check.
func isTransient(r *pb.Report) bool {
	return slices.ContainsFunc(r.GetResults(), (*pb.Report_Result).GetTransient)
}
