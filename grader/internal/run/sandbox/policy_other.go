//go:build !linux || !(amd64 || arm64)

package sandbox

const canChangeUser = false

// Detect returns what this system offers.
func Detect() Sandbox { return Sandbox{} }

// Policies returns the Landlock ruleset and the seccomp filter for a worker.
func (Sandbox) Policies(int) (landlock, filter []byte, err error) { return nil, nil, nil }
