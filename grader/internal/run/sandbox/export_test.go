package sandbox

// OnlyLandlock returns a sandbox that has the Landlock of s, if any, and nothing else.
func (s Sandbox) OnlyLandlock() Sandbox { return Sandbox{landlockABI: s.landlockABI} }

// OnlySeccomp returns a sandbox that has the seccomp of s, if any, and nothing else.
func (s Sandbox) OnlySeccomp() Sandbox { return Sandbox{seccomp: s.seccomp} }
