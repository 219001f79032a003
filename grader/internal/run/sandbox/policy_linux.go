//go:build amd64 || arm64

package sandbox

import (
	"encoding/binary"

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
// No right up to version 11 covers Multipath TCP, so only seccomp keeps a worker off the network.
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
	if abi >= 9 {
		attr.Files |= unix.LANDLOCK_ACCESS_FS_RESOLVE_UNIX
	}
	if abi >= 10 {
		attr.Network |= unix.LANDLOCK_ACCESS_NET_BIND_UDP | unix.LANDLOCK_ACCESS_NET_CONNECT_SEND_UDP
	}
	return attr
}
