// Package sandbox decides how a worker is confined. The worker applies the
// policies to itself before any student code runs, so no launcher is needed and
// even starting a program can be forbidden.
package sandbox

import (
	"fmt"
	"strings"
)

// A Sandbox is the confinement that this system offers. The zero value is none.
type Sandbox struct {
	landlock int // the version of its interface
	seccomp  bool
}

// Strong reports whether a worker is cut off from files, the network and other
// processes. Landlock alone does not do that on every kernel.
func (s Sandbox) Strong() bool { return s.seccomp }

func (s Sandbox) String() string {
	var parts []string
	if s.landlock > 0 {
		parts = append(parts, fmt.Sprintf("landlock v%d", s.landlock))
	}
	if s.seccomp {
		parts = append(parts, "seccomp")
	}
	if parts == nil {
		return "none"
	}
	return strings.Join(parts, " + ")
}
