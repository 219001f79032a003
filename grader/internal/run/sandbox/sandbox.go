// Package sandbox decides how a worker, the process that runs a student's code, is confined.
//
// On Linux the kernel can do it, with Landlock, which denies access to files, and with seccomp,
// which denies system calls. This package makes those policies, and the worker applies them to
// itself before any student code runs. So no launcher is needed, and even starting a program
// can be forbidden. On any system, a worker can instead be built for WebAssembly and run in [WasmHost].
package sandbox

import (
	"errors"
	"fmt"
	"os"
	"strings"
)

// runtimeOverheadBytes is added to each hard limit on memory. It is for the memory that Go's
// runtime maps besides the heap, and hardly touches.
const runtimeOverheadBytes = 128 << 20

// nobody is the id of the user, and of the group, that by convention owns no files.
const nobody = 65534

// A Sandbox is a set of mechanisms that confine a worker. The zero Sandbox confines nothing.
type Sandbox struct {
	landlockABI int // the version of the kernel's Landlock interface, or 0 for no Landlock
	seccomp     bool
	wasm        bool
	user        int // the id of the user and group that a worker switches to, or 0 for no switch
}

// Isolates reports whether a worker is cut off from files, the network and other
// processes. Landlock alone does not do that, because it leaves some kinds of socket open.
func (s Sandbox) Isolates() bool { return s.seccomp || s.wasm }

// WithUnprivilegedUser returns a sandbox in which a worker cannot open the current user's private files. If s
// does not isolate a worker and the current user is root on a supported Linux, the result makes the worker
// switch to a user who owns nothing. Otherwise the result is s, with an error if s confines nothing.
func (s Sandbox) WithUnprivilegedUser() (Sandbox, error) {
	if !s.Isolates() && canChangeUser && os.Geteuid() == 0 {
		s.user = nobody
	}
	if s == (Sandbox{}) {
		return s, errors.New("nothing here can keep a student's code from the hidden cases; " +
			"use Linux, with seccomp or Landlock or as root")
	}
	return s, nil
}

// User returns the id of the user and group that a worker must switch to, or 0 if it need not switch.
func (s Sandbox) User() int { return s.user }

// String lists the mechanisms as a report shows them, such as "landlock v4 + seccomp" or "none".
func (s Sandbox) String() string {
	if s.wasm {
		return "wasm (wazero)"
	}
	var parts []string
	if s.landlockABI > 0 {
		parts = append(parts, fmt.Sprintf("landlock v%d", s.landlockABI))
	}
	if s.seccomp {
		parts = append(parts, "seccomp")
	}
	if s.user != 0 {
		parts = append(parts, fmt.Sprintf("separate user %d", s.user))
	}
	if parts == nil {
		return "none"
	}
	return strings.Join(parts, " + ")
}
