//go:build !wasip1

package serve

func allowSleep(int64) {}
