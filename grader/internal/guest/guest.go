// Package guest carries the source of the packages that are compiled into every
// worker. They import the standard library only, and little of it, because a
// student waits for that link on every run.
package guest

import "embed"

// ImportPath is where the packages in Source live.
const ImportPath = "example.com/huffgrade/grader/internal/guest"

// Source holds the packages value, call, meter, serve and trace.
//
//go:embed value/value.go value/from.go value/into.go value/wire.go
//go:embed call/call.go call/outcome.go call/protocol.go call/series.go call/event.go
//go:embed meter/meter.go meter/print.go meter/chance.go meter/order.go
//go:embed serve/serve.go serve/limits.go serve/confine_linux.go serve/confine_other.go
//go:embed serve/stream_linux.go serve/stream_other.go serve/sleep_wasip1.go serve/sleep_other.go
//go:embed trace/trace.go trace/show.go
var Source embed.FS
