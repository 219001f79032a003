package worker

import (
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/guest/call"
)

func TestTakeCrash(t *testing.T) {
	t.Parallel()
	const trace = "\n\ngoroutine 7 [running]:\np.F(...)\n\tp.go:12 +0x1d\n"
	for summary, fault := range map[string]call.Fault{
		"panic: nil pointer\n[signal SIGSEGV: segmentation violation]":               call.Panic,
		"fatal error: concurrent map writes":                                         call.Panic,
		"fatal error: all goroutines are asleep - deadlock!":                         call.Deadlock,
		"runtime: goroutine stack exceeds 1-byte limit\nfatal error: stack overflow": call.Stack,
		"fatal error: runtime: out of memory":                                        call.Memory,
		"SIGSEGV: segmentation violation\nPC=0x431a7d m=0 sigcode=1 addr=0x0":        call.Memory,
	} {
		var p callOutput
		p.add([]byte("mine\n" + summary + trace))
		outcome := p.takeCrash()
		assert.Equal(t, fault, outcome.Fault, summary)
		assert.Equal(t, []call.Frame{{Func: "p.F(...)", File: "p.go", Line: 12}}, outcome.Stack)
		assert.Equal(t, "mine\n", p.addTo(outcome, 1<<20).Printed)
	}
}

// Whatever a worker prints, what is kept of it is small, and is its start.
func FuzzOutput(f *testing.F) {
	f.Add("one\x00ENDtwo\npanic: boom\n\ngoroutine 7 [running]:\np.F(...)\n\tp.go:12 +0x1d\n")
	f.Fuzz(func(t *testing.T, text string) {
		first := readOutput(iotest.HalfReader(strings.NewReader(text)), "\x00END", 1<<20).drain()
		if first.crash != nil {
			first.takeCrash()
		}
		assert.LessOrEqual(t, len(first.head), call.MaxShownOutput)
		assert.True(t, strings.HasPrefix(text, string(first.head)))
	})
}
