//go:build amd64 || arm64

package sandbox

import (
	"encoding/binary"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"golang.org/x/net/bpf"
	"golang.org/x/sys/unix"
)

// canChangeUser is whether a worker on this system can switch to another user.
const canChangeUser = true

// Detect returns a sandbox with every mechanism that this system's kernel offers.
func Detect() Sandbox {
	var s Sandbox
	abi, _, errno := unix.Syscall(unix.SYS_LANDLOCK_CREATE_RULESET, 0, 0, unix.LANDLOCK_CREATE_RULESET_VERSION)
	if errno == 0 {
		s.landlockABI = int(abi)
	}
	// Try to install a nil filter. A kernel that can filter all threads objects only to the bad address.
	_, _, errno = unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER, unix.SECCOMP_FILTER_FLAG_TSYNC, 0)
	s.seccomp = errno == unix.EFAULT
	return s
}

// Policies returns the Landlock ruleset and the seccomp filter for the worker with this process
// id, as the bytes that the kernel takes. Each is empty if s does not have that mechanism.
func (s Sandbox) Policies(pid int) (landlock, filter []byte, err error) {
	if s.landlockABI > 0 {
		landlock, err = binary.Append(nil, binary.NativeEndian, denyAllRuleset(s.landlockABI))
		if err != nil {
			return nil, nil, err
		}
	}
	if s.seccomp {
		filter, err = seccompFilter(pid)
	}
	return landlock, filter, err
}

// A rulesetAttr is the kernel's landlock_ruleset_attr. Each field is a bit set of the rights that
// are denied unless a rule grants them. Older kernels accept the later fields as long as they are zero.
type rulesetAttr struct{ Files, Network, Scopes uint64 }

// denyAllRuleset returns a ruleset that denies every right in the given version of Landlock's interface.
func denyAllRuleset(abi int) rulesetAttr {
	// The rights of version 1 are all the bits up to MAKE_SYM.
	attr := rulesetAttr{Files: unix.LANDLOCK_ACCESS_FS_MAKE_SYM<<1 - 1}
	if abi >= 2 {
		attr.Files |= unix.LANDLOCK_ACCESS_FS_REFER
	}
	if abi >= 3 {
		attr.Files |= unix.LANDLOCK_ACCESS_FS_TRUNCATE
	}
	if abi >= 4 {
		attr.Network = unix.LANDLOCK_ACCESS_NET_BIND_TCP | unix.LANDLOCK_ACCESS_NET_CONNECT_TCP
	}
	if abi >= 5 {
		attr.Files |= unix.LANDLOCK_ACCESS_FS_IOCTL_DEV
	}
	if abi >= 6 {
		attr.Scopes = unix.LANDLOCK_SCOPE_ABSTRACT_UNIX_SOCKET | unix.LANDLOCK_SCOPE_SIGNAL
	}
	return attr
}

// seccompFilter returns a BPF program that allows the process pid only the system calls that
// Go's runtime needs in order to compute. Every other system call fails with EPERM.
func seccompFilter(pid int) ([]byte, error) {
	policy := seccomp.Policy{DefaultAction: seccomp.ActionErrno, Syscalls: []seccomp.SyscallGroup{{
		Action: seccomp.ActionAllow,
		Names: []string{
			"write", "read", "futex", "nanosleep", "close", "exit", "exit_group", "restart_syscall",
			"munmap", "madvise", "sched_yield", "getpid", "gettid", "getrandom", "clock_gettime", "gettimeofday",
			"rt_sigaction", "rt_sigprocmask", "rt_sigreturn", "sigaltstack",
			"epoll_create1", "epoll_ctl", "epoll_pwait", "eventfd2",
		},
		NamesWithCondtions: []seccomp.NameWithConditions{
			// Shared and stack-like mappings would escape the limit on memory.
			onlyIf("mmap", 3, seccomp.BitsNotSet, unix.MAP_SHARED|unix.MAP_GROWSDOWN),
			// The worker may start threads, but not processes, and may signal only itself.
			onlyIf("clone", 0, seccomp.BitsSet, unix.CLONE_THREAD),
			onlyIf("tgkill", 0, seccomp.Equal, uint64(pid)),
		},
	}}}
	instructions, err := policy.Assemble()
	if err != nil {
		return nil, err
	}
	raw, err := bpf.Assemble(instructions)
	if err != nil {
		return nil, err
	}
	return binary.Append(nil, binary.NativeEndian, raw)
}

// onlyIf describes the calls of the named system call in which one argument, counted from 0,
// passes a comparison with value.
func onlyIf(name string, argument uint32, comparison seccomp.Operation, value uint64) seccomp.NameWithConditions {
	condition := seccomp.Condition{Argument: argument, Operation: comparison, Value: value}
	return seccomp.NameWithConditions{Name: name, Conditions: []seccomp.Condition{condition}}
}
