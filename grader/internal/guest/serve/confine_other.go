//go:build !linux || !(amd64 || arm64)

package serve

// confine does nothing, because this system has no policies that a worker can apply to itself.
func confine() error { return nil }
