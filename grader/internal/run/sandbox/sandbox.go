// Package sandbox decides how a worker is confined. The worker applies the
// policies to itself before any student code runs, so no launcher is needed and
// even starting a program can be forbidden.
package sandbox

import (
	"errors"
	"fmt"
	"os"
	"strings"
)

// runtimeMappings is the memory that Go's runtime maps besides the heap, and hardly touches.
const runtimeMappings = 128 << 20

// A Sandbox is the confinement that this system offers. The zero value is none.
type Sandbox struct {
	landlock int // the version of its interface
	seccomp  bool
	wasm     bool
	user     int // whom a worker of root's becomes, or 0
}

// Isolates reports whether a worker is cut off from files, the network and other
// processes. Landlock alone does not do that on every kernel.
func (s Sandbox) Isolates() bool { return s.seccomp || s.wasm }

// WithUnprivilegedUser returns a sandbox in which a worker cannot open what only this user may.
// Without seccomp, a worker of root's becomes a user who owns nothing.
func (s Sandbox) WithUnprivilegedUser() (Sandbox, error) {
	if !s.Isolates() && canChangeUser && os.Geteuid() == 0 {
		s.user = 65534
	}
	if s == (Sandbox{}) {
		return s, errors.New("nothing here can keep a student's code from the hidden cases; use Linux, with seccomp or Landlock or as root")
	}
	return s, nil
}

// User returns the user and group that a worker is to become, or 0.
func (s Sandbox) User() int { return s.user }

func (s Sandbox) String() string {
	if s.wasm {
		return "wasm (wazero)"
	}
	var parts []string
	if s.landlock > 0 {
		parts = append(parts, fmt.Sprintf("landlock v%d", s.landlock))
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
