package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"time"

	"github.com/spf13/cobra"

	"sparkcheck/stages/pipeline"
	"sparkcheck/tools/action"
)

// Watching reads the sources again and again. Unlike notices from the system,
// that also follows new folders, edited projects, links and network drives.
const (
	shortestPause = 200 * time.Millisecond
	// A pause is this many times as long as the reading, if that is longer.
	pauseFactor = 20
)

const clearScreen = "\x1b[H\x1b[2J"

// checkOnEachSave ends only when it is interrupted, with the outcome of the last check.
func (c *checkCommand) checkOnEachSave(cmd *cobra.Command, paths []string, sources []*pipeline.Source) error {
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt)
	defer stop()
	cmd.SetContext(ctx)
	read := func() ([]*pipeline.Source, error) { return c.load(cmd, paths) }
	for unreadable := error(nil); ; {
		verdict := unreadable
		if isTerminal(cmd.OutOrStdout()) {
			_, _ = io.WriteString(cmd.OutOrStdout(), clearScreen) // the report meets any error again
		}
		if verdict == nil {
			verdict = c.check(cmd, sources)
		}
		if ctx.Err() != nil {
			return verdict
		}
		complaint, _ := action.Explain(verdict)
		cmd.PrintErrln(complaint + "Watching for changes. Press Ctrl-C to stop.")
		if sources, unreadable = awaitChange(ctx, stateOf(sources, unreadable), read); ctx.Err() != nil {
			return verdict
		}
	}
}

func stateOf(sources []*pipeline.Source, err error) string {
	if err != nil {
		return err.Error()
	}
	return pipeline.Fingerprint(sources)
}

// awaitChange returns what read gives, once that differs from the known state and has settled.
func awaitChange(ctx context.Context, known string, read func() ([]*pipeline.Source, error)) ([]*pipeline.Source, error) {
	for pause, last := shortestPause, known; ; {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
		start := time.Now()
		sources, err := read()
		state := stateOf(sources, err)
		switch state {
		case known:
			pause = max(shortestPause, pauseFactor*time.Since(start))
		case last:
			return sources, err
		default:
			pause = shortestPause / 4 // an editor may be half way through saving
		}
		last = state
	}
}
