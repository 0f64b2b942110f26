package solver

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"
)

// memoryKiB caps the address space of a solver.
const memoryKiB = 3 << 20

// endMark is echoed after each exchange.
const endMark = "end-of-reply"

var (
	arguments      = map[Kind][]string{Z3: {"-in", "-smt2"}, CVC5: {"--lang=smt2"}}
	resourceOption = map[Kind]string{Z3: ":rlimit", CVC5: ":rlimit-per"}
)

// Script returns the request as a file that its solver can run.
func (r Request) Script() string {
	var s strings.Builder
	fmt.Fprintf(&s, "(set-option :produce-models %t)\n", len(r.Values) > 0)
	for _, option := range r.Options {
		fmt.Fprintf(&s, "(set-option %s)\n", option)
	}
	fmt.Fprintf(&s, "(set-option %s %d)\n", resourceOption[r.Solver], r.Resources)
	if r.Logic != "" || r.Solver == CVC5 {
		fmt.Fprintf(&s, "(set-logic %s)\n", cmp.Or(r.Logic, "ALL"))
	}
	s.WriteString(r.Text + "(check-sat)\n")
	return s.String()
}

type process struct {
	kind    Kind
	cmd     *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
	stopped bool
}

func (pool *Pool) start(kind Kind) (*process, error) {
	path, err := pool.locate(kind)
	if err != nil {
		return nil, err
	}
	// Go cannot set a resource limit for a child alone, but the shell can.
	script := fmt.Sprintf(`ulimit -v %d 2>/dev/null; ulimit -c 0; exec "$0" "$@"`, memoryKiB)
	p := &process{kind: kind, cmd: exec.Command("/bin/sh", append([]string{"-c", script, path}, arguments[kind]...)...)}
	if p.in, err = p.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	out, err := p.cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	p.out = bufio.NewReader(out)
	if err := p.cmd.Start(); err != nil {
		return nil, fmt.Errorf("cannot start %s: %w", kind, err)
	}
	return p, nil
}

// stop ends the process, and returns how it ended.
func (p *process) stop() string {
	if !p.stopped {
		p.stopped = true
		_ = p.cmd.Process.Kill() // it may have ended already
		_ = p.cmd.Wait()         // which reports the kill
	}
	return p.cmd.ProcessState.String()
}

// exchange sends commands and returns the reply, or false if the solver died.
func (p *process) exchange(commands string) (string, bool) {
	// The solver may fill its output before it has read all its input.
	written := make(chan error, 1)
	go func() {
		_, err := io.WriteString(p.in, commands+"(echo \""+endMark+"\")\n")
		written <- err
	}()
	var reply strings.Builder
	for {
		line, err := p.out.ReadString('\n')
		if err != nil {
			return reply.String(), false
		}
		if strings.Contains(line, endMark) {
			return strings.TrimSpace(reply.String()), <-written == nil
		}
		reply.WriteString(line)
	}
}

func (p *process) ask(ctx context.Context, r Request) (Answer, error) {
	deadline, cancel := context.WithTimeout(ctx, r.Backstop)
	defer cancel()
	disarm := context.AfterFunc(deadline, func() { _ = p.cmd.Process.Kill() })
	start := time.Now()
	reply, alive := p.exchange(r.Script())
	answer := Answer{Status: status(reply), Took: time.Since(start)}
	if alive && answer.Status != Unsat && len(r.Values) > 0 {
		answer.Model, alive = p.exchange("(get-value (" + strings.Join(r.Values, " ") + "))\n")
	}
	// The solver resets itself while the next query is prepared.
	_, err := io.WriteString(p.in, "(reset)\n")
	if inTime := disarm(); !inTime || !alive || err != nil {
		p.stop()
	}
	switch {
	case ctx.Err() != nil:
		return Answer{}, ctx.Err()
	case answer.Status == "" && strings.Contains(reply, "(error"):
		return Answer{}, fmt.Errorf("%s rejected a query: %.300s", p.kind, reply)
	case alive && answer.Status != "":
		return answer, nil
	case deadline.Err() != nil:
		return Answer{Status: Interrupted, Cause: fmt.Sprintf("%s gave no answer within %v", p.kind, r.Backstop)}, nil
	}
	return Answer{Status: Interrupted, Cause: fmt.Sprintf("%s ended without an answer (%s)", p.kind, p.stop())}, nil
}

// status reads the reply to a query. After an error the solver has ignored some
// command, so whatever else it says is void.
func status(reply string) Status {
	for _, exhausted := range []string{"resource limit", "canceled", "out of memory", "bad_alloc"} {
		if strings.Contains(reply, exhausted) {
			return Unknown
		}
	}
	if s := Status(reply); s == Sat || s == Unsat || s == Unknown {
		return s
	}
	return ""
}
