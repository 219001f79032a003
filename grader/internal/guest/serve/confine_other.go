//go:build !linux || !(amd64 || arm64)

package serve

func confine() error { return nil }
