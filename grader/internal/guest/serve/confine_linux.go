//go:build amd64 || arm64

package serve

import (
	"os"
	"runtime"
	"syscall"
	"unsafe"
)

const (
	prSetNoNewPrivs          = 38
	sysLandlockCreateRuleset = 444
	sysLandlockRestrictSelf  = 446
	sysSeccompAMD64          = 317
	sysSeccompARM64          = 277
	seccompSetModeFilter     = 1
	seccompFilterFlagTsync   = 1
)

// confine switches user and applies the policies of the setup to every thread of the process.
func confine() error {
	_ = syscall.Setrlimit(syscall.RLIMIT_CORE, &syscall.Rlimit{})
	if err := switchUser(setup.User); err != nil {
		return err
	}
	if setup.User == 0 && setup.Landlock == "" && setup.Seccomp == "" {
		return nil
	}
	if _, _, errno := syscall.AllThreadsSyscall6(syscall.SYS_PRCTL, prSetNoNewPrivs, 1, 0, 0, 0, 0); errno != 0 {
		return os.NewSyscallError("prctl", errno)
	}
	if err := applyLandlock([]byte(setup.Landlock)); err != nil {
		return err
	}
	return applySeccomp([]byte(setup.Seccomp))
}

// switchUser makes the process run as the given user and group, unless that is 0. The worker does
// this itself, because the grader can only start it and limit its memory while it is still root's.
func switchUser(user int) error {
	if user == 0 {
		return nil
	}
	err := syscall.Setgroups(nil)
	if err == nil {
		err = syscall.Setgid(user)
	}
	if err == nil {
		err = syscall.Setuid(user)
	}
	// Changing user has cancelled the request to be killed when the grader ends.
	_, _, _ = syscall.RawSyscall(syscall.SYS_PRCTL, syscall.PR_SET_PDEATHSIG, uintptr(syscall.SIGKILL), 0)
	return os.NewSyscallError("changing user", err)
}

// applyLandlock restricts every thread with a ruleset that grants no rights. An empty attr does nothing.
func applyLandlock(attr []byte) error {
	if len(attr) == 0 {
		return nil
	}
	ruleset, _, errno := syscall.RawSyscall(
		sysLandlockCreateRuleset, uintptr(unsafe.Pointer(&attr[0])), uintptr(len(attr)), 0)
	if errno == 0 {
		_, _, errno = syscall.AllThreadsSyscall(sysLandlockRestrictSelf, ruleset, 0, 0)
	}
	if errno != 0 {
		return os.NewSyscallError("landlock", errno)
	}
	return syscall.Close(int(ruleset))
}

// applySeccomp installs a BPF filter on every thread. An empty filter does nothing.
func applySeccomp(filter []byte) error {
	if len(filter) == 0 {
		return nil
	}
	number := uintptr(sysSeccompAMD64)
	if runtime.GOARCH == "arm64" {
		number = sysSeccompARM64
	}
	program := syscall.SockFprog{
		Len:    uint16(len(filter) / syscall.SizeofSockFilter),
		Filter: (*syscall.SockFilter)(unsafe.Pointer(&filter[0])),
	}
	unsynced, _, errno := syscall.RawSyscall(
		number, seccompSetModeFilter, seccompFilterFlagTsync, uintptr(unsafe.Pointer(&program)))
	if errno == 0 && unsynced != 0 {
		errno = syscall.ESRCH
	}
	if errno != 0 {
		return os.NewSyscallError("seccomp", errno)
	}
	return nil
}
