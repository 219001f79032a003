package sandbox

// Halves returns each of s's two mechanisms on its own.
func (s Sandbox) Halves() (landlock, seccomp Sandbox) {
	return Sandbox{landlock: s.landlock}, Sandbox{seccomp: s.seccomp}
}
