package worker

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"os/exec"
	"time"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/run/sandbox"
)

// A process is one life of a worker.
type process struct {
	cmd      *exec.Cmd
	requests io.Writer
	replies  chan call.Reply // closed when no more can come
	output   *output
	pipes    []io.Closer // of replies and output
	starting string
	launched bool
}

func (w *Worker) spawn() (*process, error) {
	cmd, err := w.Sandbox.Command(w.Program, w.Limits.Memory)
	if err != nil {
		return nil, err
	}
	sandbox.KillWithParent(cmd)
	requests, inErr := cmd.StdinPipe()
	replies, outErr := cmd.StdoutPipe()
	printed, errErr := cmd.StderrPipe()
	if err := errors.Join(inErr, outErr, errErr); err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	// It runs none of the student's code until it has read the setup.
	if !w.Sandbox.IsWasm() {
		sandbox.LimitMemory(cmd.Process.Pid, w.Limits.Memory)
	}
	token := "\x00" + rand.Text()
	p := &process{cmd: cmd, requests: requests, replies: make(chan call.Reply, 16), output: watchOutput(printed, token, w.Limits.Output)}
	p.pipes = []io.Closer{replies, printed}
	go p.readReplies(bufio.NewReaderSize(replies, 64<<10), token, 2*w.Limits.Answer)

	landlock, filter, err := w.Sandbox.Policies(cmd.Process.Pid)
	if err != nil {
		p.end(0)
		return nil, err
	}
	setup := call.Setup{
		Token: token, Steps: w.Limits.Steps, MemoryBytes: w.Limits.Memory, StackBytes: w.Limits.Stack,
		AnswerBytes: w.Limits.Answer, Landlock: string(landlock), Seccomp: string(filter), User: w.Sandbox.User(), Patience: w.Limits.Time,
	}
	_ = call.Write(requests, "", setup.Value()) // await sees a dead process
	return p, nil
}

func (p *process) readReplies(r io.Reader, token string, limit int) {
	defer close(p.replies)
	for {
		v, err := call.Read(r, token, limit)
		if errors.Is(err, value.ErrMalformed) {
			p.replies <- call.Reply{Last: true, Outcome: call.Outcome{Fault: call.Exit, Detail: "wrote to the grader's own channel"}}
		}
		if err != nil {
			return
		}
		p.replies <- call.ReplyOf(v)
	}
}

// end gives the process so long to finish what it is saying, kills it, and
// returns what it printed last.
func (p *process) end(grace time.Duration) printing {
	kill := func() { _ = p.cmd.Process.Kill() }
	defer time.AfterFunc(grace, kill).Stop()
	// Unconfined, it may have left a child that holds its pipes open.
	defer time.AfterFunc(grace+time.Second, func() {
		for _, pipe := range p.pipes {
			_ = pipe.Close()
		}
	}).Stop()
	last := p.output.drain()
	kill()
	_ = p.cmd.Wait()
	for range p.replies {
		continue // lets the reader finish
	}
	return last
}
