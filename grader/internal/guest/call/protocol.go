package call

import (
	"time"

	"example.com/huffgrade/grader/internal/guest/value"
)

// The grader writes one Setup and then any number of Requests to a worker's standard
// input, and reads Replies from its standard output. Standard error carries whatever
// the student's code prints. The worker writes the token there after each call, to
// mark where that call's output ends.

// MaxShownOutput is how many bytes of what one call prints are kept for the report.
const MaxShownOutput = 2 << 10

// A Setup configures a worker. The worker reads it before any student code runs.
type Setup struct {
	// Token is a secret that starts every reply, so that a stray write is never taken for a reply.
	Token string
	// InitSteps and InitTime limit the initialization of the student's packages.
	InitSteps int
	InitTime  time.Duration
	// MemoryBytes, StackBytes and AnswerBytes limit the live heap, a goroutine's
	// stack and the encoded results of one call.
	MemoryBytes, StackBytes, AnswerBytes int
	// Landlock is a landlock_ruleset_attr, and Seccomp is a BPF program. The worker
	// applies each of them to itself, unless it is empty.
	Landlock, Seccomp string
	// User is the user and group id that the worker switches to. Zero means no switch.
	User int
}

// A Request asks a worker for one call. It never holds the expected answer.
type Request struct {
	Func string // Func is the name under which the function is in the worker's [Table].
	Args []value.Value
	// EncodedArgs, if set, is sent in place of Args. It is what [EncodeValues] returned for them.
	EncodedArgs string
	// Seed decides map order and random numbers. Seed 2n+1 gives the opposite order to 2n.
	Seed int

	Position   Position
	Arguments  ArgumentOptions
	Results    ResultOptions
	Accounting Accounting
	// Exempt lists the exercises whose own functions are not counted by [CountGrowth].
	Exempt  []string
	Limits  Limits
	Effects Effects
	// Trace is the import path of the exercise that is to send an [Event] for each
	// line that it runs. It is empty if the call is not traced.
	Trace string
	// BufferReply means that another request follows at once, so the worker may send
	// the two replies together.
	BufferReply bool
}

// A Position is the place of a call in a series: the calls of one case, which can use
// each other's results.
type Position int

// The positions. A call that is a whole series by itself is Alone.
const (
	Alone Position = iota
	First
	Middle
	Last
)

// PositionOf returns the position of the call with index i in a series of n calls.
func PositionOf(i, n int) Position {
	switch {
	case n == 1:
		return Alone
	case i == 0:
		return First
	case i == n-1:
		return Last
	}
	return Middle
}

// HasPrevious reports whether the call continues the series of the call before it.
func (p Position) HasPrevious() bool { return p == Middle || p == Last }

// HasNext reports whether another call of the same series follows.
func (p Position) HasNext() bool { return p == First || p == Middle }

// ArgumentOptions say how a call's arguments are passed and examined.
type ArgumentOptions struct {
	// Reuse passes the very same value again if an earlier call of the series had a like argument.
	Reuse bool
	// DetectMutation looks for a [Change] to the arguments, and to the series' earlier results.
	DetectMutation bool
	// ReadBack returns the arguments as they are after the call, in [Outcome.After].
	ReadBack bool
	// Opaque holds the arguments of which ReadBack only reports whether they are nil.
	Opaque IndexSet
}

// ResultOptions say what becomes of a call's results.
type ResultOptions struct {
	// Names are the names by which later calls of the series refer to the results.
	Names []string
	// Opaque holds the results of which the reply only reports whether they are nil.
	Opaque IndexSet
}

// An IndexSet is a set of positions in a list of arguments or results.
type IndexSet int

// With returns the set with i added.
func (s IndexSet) With(i int) IndexSet { return s | 1<<i }

// Has reports whether i is in the set.
func (s IndexSet) Has(i int) bool { return s>>i&1 == 1 }

// An Accounting says which measures of a call's work the reply gives.
type Accounting int

const (
	// CountSteps gives the number of steps.
	CountSteps Accounting = iota
	// CountAllocs also gives the exact number of bytes allocated, which is slow to find.
	CountAllocs
	// CountGrowth gives the steps that a growth rule counts, which leave out the
	// [Request.Exempt] exercises. Debug code is skipped, and the results are not read.
	CountGrowth
)

// Limits bound one call.
type Limits struct {
	Steps      int
	AllocBytes int // AllocBytes bounds all that the call allocates, whether or not it stays live.
	StackBytes int
	Time       time.Duration // The grader enforces Time from outside the worker.
}

// Effects says what the source shows that a call could do besides returning.
type Effects int

const (
	// MayHaveEffects means that the call may print, or keep state for a later call.
	MayHaveEffects Effects = iota
	// NoEffects means that the call can neither print nor keep state. The worker does not
	// mark the end of its output, and can survive stopping it.
	NoEffects
	// MayScheduleCallbacks means that the call may also leave a timer or a finalizer
	// behind. The worker ends after it, so that no callback runs during another case.
	MayScheduleCallbacks
)

// A ReplyKind says which part of a [Reply] is set.
type ReplyKind int

// The kinds of reply. Only Done and DoneAndExiting end a call.
const (
	Done           ReplyKind = iota // Outcome is set, and the worker can take another request.
	DoneAndExiting                  // Outcome is set, and the process is about to end.
	Launched                        // The process is confined, and is about to initialize.
	Initializing                    // Package is about to initialize.
	Traced                          // Event is set.
)

// A Reply is a message from a worker: the outcome of a call, or progress towards one.
type Reply struct {
	Kind    ReplyKind
	Outcome Outcome
	Package string
	Event   Event
}
