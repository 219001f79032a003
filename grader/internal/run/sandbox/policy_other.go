//go:build !linux || !(amd64 || arm64)

package sandbox

// canChangeUser is whether a worker on this system can switch to another user.
const canChangeUser = false

// Detect returns the zero Sandbox, because this system's kernel offers no mechanism that the grader can use.
func Detect() Sandbox { return Sandbox{} }

// Policies returns no Landlock ruleset and no seccomp filter, because this system has neither.
func (Sandbox) Policies(int) (landlock, filter []byte, err error) { return nil, nil, nil }
