package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/cache"
	"sparkcheck/stages/report"
	"sparkcheck/tools/action"
)

// outcome is all that a check shows.
type outcome struct {
	report  []byte
	closing []byte // for standard error
	passed  bool
}

func newOutcome(r *pb.Report, style report.Style) (o outcome, err error) {
	if style.Format == report.Text {
		o.closing = []byte(report.Checks(r))
	}
	o.closing = fmt.Appendln(o.closing, report.Summary(r))
	failing := report.Failing(r)
	if o.passed = !failing && r.GetHasSpark(); !failing && !o.passed {
		o.closing = fmt.Appendln(o.closing, report.NoSpark)
	}
	o.report, err = report.Render(r, style)
	return o, err
}

// show writes the report to a file or else to standard output, and the statistics
// before the totals. It returns action.ErrFindings unless the check passed.
func (o outcome) show(cmd *cobra.Command, file, statistics string) (err error) {
	if file != "" {
		err = artifact.WriteFile(file, o.report, 0o644)
	} else {
		_, err = cmd.OutOrStdout().Write(o.report)
	}
	if err != nil {
		return err
	}
	cmd.PrintErr(statistics + string(o.closing))
	if !o.passed {
		return action.ErrFindings
	}
	return nil
}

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

// recall returns the last outcome if it was kept under the key.
func (h *history) recall(key string) (outcome, bool) {
	data, _ := h.folder.Get(h.name)
	parts := bytes.SplitN(data, separator, 4)
	if len(parts) < 4 || string(parts[0]) != key {
		return outcome{}, false
	}
	return outcome{passed: string(parts[1]) == fmt.Sprint(true), closing: parts[2], report: parts[3]}, true
}

func (h *history) keep(key string, o outcome) {
	h.folder.Put(h.name, bytes.Join([][]byte{[]byte(key), fmt.Append(nil, o.passed), o.closing, o.report}, separator))
}

// isTransient reports whether another run might settle an open check. A report
// drops the proofs of an illegal unit, but never an open check.
func isTransient(r *pb.Report) bool {
	return slices.ContainsFunc(r.GetResults(), (*pb.Report_Result).GetTransient)
}
