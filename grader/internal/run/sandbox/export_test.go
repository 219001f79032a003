package sandbox

// OnlyLandlock returns a sandbox that has the Landlock of s, if any, and nothing else.
func (s Sandbox) OnlyLandlock() Sandbox { return Sandbox{landlockABI: s.landlockABI} }

// LandlockABI returns the version of the Landlock of s, or 0 if s has none.
func (s Sandbox) LandlockABI() int { return s.landlockABI }

// OnlySeccomp returns a sandbox that has the seccomp of s, if any, and nothing else.
func (s Sandbox) OnlySeccomp() Sandbox { return Sandbox{seccomp: s.seccomp} }
