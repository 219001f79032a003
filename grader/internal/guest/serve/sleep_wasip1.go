package serve

// allowSleep tells the host for how long the next call may sleep. The grader's own clock
// allows for slower code here, which must not let a call sleep for longer.
//
//go:wasmimport grader allow_sleep
func allowSleep(nanoseconds int64)
