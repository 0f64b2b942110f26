package main

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/mattn/go-isatty"
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

// A shorter run shows no progress bar.
const progressDelay = time.Second

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && isatty.IsTerminal(file.Fd()) && os.Getenv("TERM") != "dumb"
}

func wantsColour(w io.Writer) bool { return isTerminal(w) && os.Getenv("NO_COLOR") == "" }

// progress is a bar for the stage that is running. It appears only on a terminal.
type progress struct {
	mutex       sync.Mutex
	timer       *time.Timer
	display     *mpb.Progress
	bar         *mpb.Bar
	removed     bool
	stage       string
	done, total int
}

func newProgress(w io.Writer) *progress {
	p := &progress{}
	if isTerminal(w) {
		p.timer = time.AfterFunc(progressDelay, func() { p.appear(w) })
	}
	return p
}

func (p *progress) appear(w io.Writer) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.removed {
		p.display = mpb.New(mpb.WithOutput(w), mpb.WithWidth(40))
		p.startBar()
	}
}

func (p *progress) startBar() {
	// A total that is given later does not complete the bar when it is reached.
	p.bar = p.display.AddBar(0,
		mpb.PrependDecorators(decor.Name(p.stage, decor.WC{W: 10, C: decor.DindentRight})),
		mpb.AppendDecorators(decor.CountersNoUnit("%d/%d  "), decor.Elapsed(decor.ET_STYLE_GO)))
	p.bar.SetTotal(int64(p.total), false)
	p.bar.SetCurrent(int64(p.done))
}

func (p *progress) update(stage string, done, total int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.stage, p.done, p.total = stage, done, total
	switch {
	case p.bar == nil:
	case done == 0:
		p.bar.Abort(true)
		p.startBar()
	default:
		p.bar.SetCurrent(int64(done))
	}
}

// remove takes the bar off the screen.
func (p *progress) remove() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.removed = true; p.timer != nil {
		p.timer.Stop()
	}
	if p.bar != nil {
		p.bar.Abort(true)
		p.display.Wait()
	}
}
