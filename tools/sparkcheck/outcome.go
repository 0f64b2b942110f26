package main

import (
	"fmt"

	"github.com/spf13/cobra"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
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
