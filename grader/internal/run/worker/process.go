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

// A process is one run of a worker's program, with the pipes to it.
type process struct {
	cmd       *exec.Cmd
	requests  io.Writer
	replies   chan call.Reply // closed when no more replies can come
	output    *outputReader
	readPipes []io.Closer // the pipes behind replies and output

	launched     bool   // the process has said that it is confined
	initializing string // the last package that began to initialize
}

// spawn starts the worker's program and sends it its setup. It does not wait for a reply.
func (w *Worker) spawn() (*process, error) {
	cmd, err := w.Sandbox.Command(w.Program, w.Limits.Memory)
	if err != nil {
		return nil, err
	}
	sandbox.KillWithParent(cmd)
	stdin, stdinErr := cmd.StdinPipe()
	stdout, stdoutErr := cmd.StdoutPipe()
	stderr, stderrErr := cmd.StderrPipe()
	if err := errors.Join(stdinErr, stdoutErr, stderrErr); err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	// The limit is in time, because no student code runs until the setup has been read.
	if !w.Sandbox.IsWasm() {
		sandbox.LimitMemory(cmd.Process.Pid, w.Limits.Memory)
	}
	token := "\x00" + rand.Text()
	p := &process{
		cmd:       cmd,
		requests:  stdin,
		replies:   make(chan call.Reply, 16),
		output:    readOutput(stderr, token, w.Limits.Output),
		readPipes: []io.Closer{stdout, stderr},
	}
	go p.readReplies(bufio.NewReaderSize(stdout, 64<<10), token, 2*w.Limits.Answer)

	landlock, filter, err := w.Sandbox.Policies(cmd.Process.Pid)
	if err != nil {
		p.kill(0)
		return nil, err
	}
	setup := call.Setup{
		Token:       token,
		InitSteps:   w.Limits.Steps,
		InitTime:    w.Limits.Time,
		MemoryBytes: w.Limits.Memory,
		StackBytes:  w.Limits.Stack,
		AnswerBytes: w.Limits.Answer,
		Landlock:    string(landlock),
		Seccomp:     string(filter),
		User:        w.Sandbox.User(),
	}
	_ = call.Write(stdin, "", call.Encode(&setup)) // await notices a dead process.
	return p, nil
}

// readReplies decodes messages of up to limit bytes into p.replies until r ends. Anything
// that does not start with the token becomes a last reply, which blames the student's code.
func (p *process) readReplies(r io.Reader, token string, limit int) {
	defer close(p.replies)
	for {
		v, err := call.Read(r, token, limit)
		if errors.Is(err, value.ErrMalformed) {
			outcome := call.Outcome{Fault: call.Exit, Detail: "wrote to the grader's own channel"}
			p.replies <- call.Reply{Kind: call.DoneAndExiting, Outcome: outcome}
		}
		if err != nil {
			return
		}
		var reply call.Reply
		call.Decode(v, &reply)
		p.replies <- reply
	}
}

// kill gives the process a grace period to finish printing, kills it and waits for it.
// It returns the output of the call that was in progress.
func (p *process) kill(grace time.Duration) callOutput {
	killNow := func() { _ = p.cmd.Process.Kill() }
	defer time.AfterFunc(grace, killNow).Stop()
	// A process that was not confined may have left a child that holds the pipes open.
	defer time.AfterFunc(grace+time.Second, func() {
		for _, pipe := range p.readPipes {
			_ = pipe.Close()
		}
	}).Stop()
	output := p.output.drain()
	killNow()
	_ = p.cmd.Wait()
	for range p.replies {
		continue // Emptying the channel lets readReplies finish.
	}
	return output
}
