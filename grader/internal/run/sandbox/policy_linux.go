//go:build amd64 || arm64

package sandbox

import (
	"encoding/binary"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"golang.org/x/net/bpf"
	"golang.org/x/sys/unix"
)

const canChangeUser = true

// Detect returns what this system offers.
func Detect() Sandbox {
	var s Sandbox
	if abi, _, errno := unix.Syscall(unix.SYS_LANDLOCK_CREATE_RULESET, 0, 0, unix.LANDLOCK_CREATE_RULESET_VERSION); errno == 0 {
		s.landlock = int(abi)
	}
	// A kernel that takes filters for all threads objects only to the nil program.
	_, _, errno := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER, unix.SECCOMP_FILTER_FLAG_TSYNC, 0)
	s.seccomp = errno == unix.EFAULT
	return s
}

// Policies returns the Landlock ruleset and the seccomp filter for the worker
// with this process id. Either is empty if the system lacks it.
func (s Sandbox) Policies(pid int) (landlock, filter []byte, err error) {
	if s.landlock > 0 {
		if landlock, err = binary.Append(nil, binary.NativeEndian, ruleset(s.landlock)); err != nil {
			return nil, nil, err
		}
	}
	if s.seccomp {
		filter, err = allowList(pid)
	}
	return landlock, filter, err
}

// rulesetAttr is the kernel's landlock_ruleset_attr. Older kernels accept the
// later fields as long as they are zero.
type rulesetAttr struct{ Files, Network, Scopes uint64 }

// ruleset handles every right that the kernel knows and grants none.
func ruleset(abi int) rulesetAttr {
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

// allowList permits what the Go runtime needs to compute. All else fails with EPERM.
func allowList(pid int) ([]byte, error) {
	only := func(name string, argument uint32, operation seccomp.Operation, value uint64) seccomp.NameWithConditions {
		return seccomp.NameWithConditions{Name: name, Conditions: []seccomp.Condition{{Argument: argument, Operation: operation, Value: value}}}
	}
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
			only("mmap", 3, seccomp.BitsNotSet, unix.MAP_SHARED|unix.MAP_GROWSDOWN),
			only("clone", 0, seccomp.BitsSet, unix.CLONE_THREAD),
			only("tgkill", 0, seccomp.Equal, uint64(pid)),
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
