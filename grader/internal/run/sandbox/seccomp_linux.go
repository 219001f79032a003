//go:build amd64 || arm64

package sandbox

import (
	"encoding/binary"
	"runtime"

	"golang.org/x/net/bpf"
	"golang.org/x/sys/unix"
)

// allowedCalls are the system calls that a worker may make with any arguments.
// The filter compares them in this order, so the most frequent come first.
var allowedCalls = []uint32{
	unix.SYS_WRITE, unix.SYS_READ, unix.SYS_FUTEX, unix.SYS_NANOSLEEP, unix.SYS_CLOSE,
	unix.SYS_EXIT, unix.SYS_EXIT_GROUP, unix.SYS_RESTART_SYSCALL,
	unix.SYS_MUNMAP, unix.SYS_MADVISE, unix.SYS_SCHED_YIELD, unix.SYS_GETPID, unix.SYS_GETTID,
	unix.SYS_GETRANDOM, unix.SYS_CLOCK_GETTIME, unix.SYS_GETTIMEOFDAY,
	unix.SYS_RT_SIGACTION, unix.SYS_RT_SIGPROCMASK, unix.SYS_RT_SIGRETURN, unix.SYS_SIGALTSTACK,
	unix.SYS_EPOLL_CREATE1, unix.SYS_EPOLL_CTL, unix.SYS_EPOLL_PWAIT, unix.SYS_EVENTFD2,
}

// These are offsets in the kernel's seccomp_data, which is the input of a filter.
const (
	numberOffset    = 0
	archOffset      = 4
	argumentsOffset = 16 // each argument takes 8 bytes, and its low half comes first
)

// These instructions end a filter with its decision.
var (
	allow = bpf.RetConstant{Val: unix.SECCOMP_RET_ALLOW}
	deny  = bpf.RetConstant{Val: unix.SECCOMP_RET_ERRNO | uint32(unix.EPERM)}
)

// seccompFilter returns a BPF program that allows the process pid only the system calls that
// Go's runtime needs in order to compute. Every other system call fails with EPERM.
func seccompFilter(pid int) ([]byte, error) {
	arch := uint32(unix.AUDIT_ARCH_X86_64)
	if runtime.GOARCH == "arm64" {
		arch = unix.AUDIT_ARCH_AARCH64
	}
	program := []bpf.Instruction{
		// The same number means a different call on another architecture.
		bpf.LoadAbsolute{Off: archOffset, Size: 4},
		bpf.JumpIf{Cond: bpf.JumpEqual, Val: arch, SkipTrue: 1},
		deny,
		bpf.LoadAbsolute{Off: numberOffset, Size: 4},
	}
	for _, number := range allowedCalls {
		program = append(program, bpf.JumpIf{Cond: bpf.JumpEqual, Val: number, SkipFalse: 1}, allow)
	}
	// Shared and stack-like mappings would escape the limit on memory.
	program = append(program, allowIf(unix.SYS_MMAP, 3, bpf.JumpBitsNotSet, unix.MAP_SHARED|unix.MAP_GROWSDOWN)...)
	// The worker may start threads, but not processes, and may signal only itself.
	program = append(program, allowIf(unix.SYS_CLONE, 0, bpf.JumpBitsSet, unix.CLONE_THREAD)...)
	program = append(program, allowIf(unix.SYS_TGKILL, 0, bpf.JumpEqual, uint32(pid))...)
	program = append(program, deny)

	raw, err := bpf.Assemble(program)
	if err != nil {
		return nil, err
	}
	return binary.Append(nil, binary.NativeEndian, raw)
}

// allowIf returns instructions that decide the system call with the given number, and that every
// other call skips. They allow the call if one argument, counted from 0, passes a test against value.
// Only the low 32 bits of the argument are tested, so the argument must be a flag there or a C int.
//
// Loading the argument overwrites the call's number. Both outcomes of the test therefore end
// the filter, so that no later instruction can take the argument for a call's number.
func allowIf(number, argument uint32, test bpf.JumpTest, value uint32) []bpf.Instruction {
	return []bpf.Instruction{
		bpf.JumpIf{Cond: bpf.JumpEqual, Val: number, SkipFalse: 4},
		bpf.LoadAbsolute{Off: argumentsOffset + 8*argument, Size: 4},
		bpf.JumpIf{Cond: test, Val: value, SkipFalse: 1},
		allow,
		deny,
	}
}
