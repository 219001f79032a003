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
	seccompSetModeFilter     = 1
	seccompFilterFlagTsync   = 1
)

// confine applies the policies that the grader sent, to every thread.
func confine() error {
	_ = syscall.Setrlimit(syscall.RLIMIT_CORE, &syscall.Rlimit{})
	if err := become(setup.User); err != nil {
		return err
	}
	if setup.User == 0 && setup.Landlock == "" && setup.Seccomp == "" {
		return nil
	}
	if _, _, errno := syscall.AllThreadsSyscall6(syscall.SYS_PRCTL, prSetNoNewPrivs, 1, 0, 0, 0, 0); errno != 0 {
		return os.NewSyscallError("prctl", errno)
	}
	if err := landlock([]byte(setup.Landlock)); err != nil {
		return err
	}
	return seccomp([]byte(setup.Seccomp))
}

// become is left to the worker, since only root may start it, and limit its memory.
func become(user int) error {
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
	// Changing user has cancelled this.
	_, _, _ = syscall.RawSyscall(syscall.SYS_PRCTL, syscall.PR_SET_PDEATHSIG, uintptr(syscall.SIGKILL), 0)
	return os.NewSyscallError("changing user", err)
}

func landlock(attr []byte) error {
	if len(attr) == 0 {
		return nil
	}
	ruleset, _, errno := syscall.RawSyscall(sysLandlockCreateRuleset, uintptr(unsafe.Pointer(&attr[0])), uintptr(len(attr)), 0)
	if errno == 0 {
		_, _, errno = syscall.AllThreadsSyscall(sysLandlockRestrictSelf, ruleset, 0, 0)
	}
	if errno != 0 {
		return os.NewSyscallError("landlock", errno)
	}
	return syscall.Close(int(ruleset))
}

func seccomp(filter []byte) error {
	if len(filter) == 0 {
		return nil
	}
	number := uintptr(317)
	if runtime.GOARCH == "arm64" {
		number = 277
	}
	program := syscall.SockFprog{Len: uint16(len(filter) / 8), Filter: (*syscall.SockFilter)(unsafe.Pointer(&filter[0]))}
	unsynced, _, errno := syscall.RawSyscall(number, seccompSetModeFilter, seccompFilterFlagTsync, uintptr(unsafe.Pointer(&program)))
	if errno == 0 && unsynced != 0 {
		errno = syscall.ESRCH
	}
	if errno != 0 {
		return os.NewSyscallError("seccomp", errno)
	}
	return nil
}
