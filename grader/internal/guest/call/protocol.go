package call

import (
	"io"
	"strconv"
	"time"

	"example.com/huffgrade/grader/internal/guest/value"
)

// The grader writes a Setup and then Requests to a worker's standard input, and
// reads Replies from its standard output. Standard error carries whatever the
// student prints, with the token after each call to mark where that call ended.

// MaxShownOutput is how much of what one call prints is shown.
const MaxShownOutput = 2 << 10

// A Setup is read before any student code runs.
type Setup struct {
	Token       string // secret; opens every reply, so a stray write is never taken for one
	Steps       int    // for initialising
	MemoryBytes int
	StackBytes  int
	AnswerBytes int
	Landlock    string        // a landlock_ruleset_attr, if any
	Seccomp     string        // a BPF program, if any
	User        int           // to become, unless it is 0
	Patience    time.Duration // as in a Request
}

// A Request asks for one call. It never holds the expected answer.
type Request struct {
	Func string
	Args []value.Value
	Let  []string // names for the results

	// These have a bit for each result or argument that is only seen to be nil or not.
	UnreadResults, UnreadArgs int

	Follows bool // it continues the series of the last call
	More    bool // the series goes on
	After   bool // read the arguments back
	Watch   bool // look for a [Change]
	Reuse   bool // pass arguments of the series' earlier calls again, where they are alike
	// Measure leaves the answer unread, and leaves out of the steps those of debug
	// prints and of the Excused exercises' own functions.
	Measure bool
	Excused []string
	Weigh   bool   // count what it allocates exactly
	Seed    int    // decides map order and random numbers; 2n+1 mirrors 2n
	Trace   string // the import path of the exercise, if it is to send events

	Room                     int           // by how many times the next three have grown; not sent
	Steps, Bytes, StackBytes int           // Bytes are allocated in all
	Patience                 time.Duration // the limit on its time, which the grader enforces
	Hold                     bool          // another request follows at once, so the reply can wait for that one's
	Quiet                    bool          // it can neither print nor leave anything behind
	Last                     bool          // the process is to end with this call
}

// A Reply is an outcome, or news on the way to one.
type Reply struct {
	Outcome
	Launched bool        // the process is running, and is about to initialise
	Starting string      // the package that is about to initialise
	Event    value.Value // an [Event] of the call in progress
	Last     bool        // the worker cannot take another request
}

// Write sends one message, after prefix.
func Write(w io.Writer, prefix string, v value.Value) error {
	b := append(make([]byte, 0, len(prefix)+3*value.Size(v)), prefix...)
	b = v.Append(append(b, 0, 0, 0, 0))
	n := len(b) - len(prefix) - 4
	copy(b[len(prefix):], []byte{byte(n), byte(n >> 8), byte(n >> 16), byte(n >> 24)})
	_, err := w.Write(b)
	return err
}

// Read receives one message of at most limit bytes, which must start with prefix.
func Read(r io.Reader, prefix string, limit int) (value.Value, error) {
	head := make([]byte, len(prefix)+4)
	if _, err := io.ReadFull(r, head); err != nil {
		return value.Value{}, err
	}
	size := head[len(prefix):]
	n := int(size[0]) | int(size[1])<<8 | int(size[2])<<16 | int(size[3])<<24
	if string(head[:len(prefix)]) != prefix || n < 0 || n > limit {
		return value.Value{}, value.ErrMalformed
	}
	body := make([]byte, n)
	if _, err := io.ReadFull(r, body); err != nil {
		return value.Value{}, err
	}
	return value.Parse(body, limit)
}

// Value encodes s.
func (s Setup) Value() value.Value {
	return value.Items(value.Text(s.Token), number(s.Steps), number(s.MemoryBytes), number(s.StackBytes),
		number(s.AnswerBytes), value.Text(s.Landlock), value.Text(s.Seccomp), number(s.User), number(int(s.Patience.Milliseconds())))
}

// SetupOf undoes [Setup.Value].
func SetupOf(v value.Value) Setup {
	return Setup{at(v, 0).Text, intAt(v, 1), intAt(v, 2), intAt(v, 3), intAt(v, 4), at(v, 5).Text, at(v, 6).Text, intAt(v, 7), milliseconds(v, 8)}
}

// Value encodes r.
func (r Request) Value() value.Value {
	return value.Items(value.Text(r.Func), value.Items(r.Args...), texts(r.Let...), texts(r.Excused...),
		number(r.Seed), number(r.Steps), number(r.StackBytes), flags(r.Follows, r.More, r.After, r.Watch, r.Measure, r.Last, r.Weigh, r.Quiet, r.Reuse, r.Hold), number(r.Bytes), value.Text(r.Trace),
		number(r.UnreadResults), number(r.UnreadArgs), number(int(r.Patience.Milliseconds())))
}

// RequestOf undoes [Request.Value].
func RequestOf(v value.Value) Request {
	r := Request{
		Func: at(v, 0).Text, Args: at(v, 1).Items, Let: textsAt(v, 2), Excused: textsAt(v, 3),
		Seed: intAt(v, 4), Steps: intAt(v, 5), StackBytes: intAt(v, 6), Bytes: intAt(v, 8), Trace: at(v, 9).Text,
		UnreadResults: intAt(v, 10), UnreadArgs: intAt(v, 11), Patience: milliseconds(v, 12),
	}
	flagsAt(v, 7, &r.Follows, &r.More, &r.After, &r.Watch, &r.Measure, &r.Last, &r.Weigh, &r.Quiet, &r.Reuse, &r.Hold)
	return r
}

// Value encodes r.
func (r Reply) Value() value.Value {
	var err, change value.Value
	if r.Err != nil {
		err = value.Items(value.Text(r.Err.Text), texts(r.Err.Is...), texts(r.Err.Wraps...))
	}
	if c := r.Change; c != nil {
		change = value.Items(value.Text(c.Before), value.Text(c.After), flags(c.Earlier))
	}
	var stack []value.Value
	for _, frame := range r.Stack {
		stack = append(stack, value.Items(value.Text(frame.Func), value.Text(frame.File), number(frame.Line)))
	}
	return value.Items(value.Items(r.Results...), err, number(int(r.Fault)), value.Text(r.Detail), value.Items(stack...),
		number(r.Steps), value.Text(r.Starting), flags(r.Last, r.UsedRandomness, r.Launched), value.Items(r.After...), change, number(r.Bytes), r.Event)
}

// ReplyOf undoes [Reply.Value]. It accepts any value: missing parts are zero.
func ReplyOf(v value.Value) Reply {
	r := Reply{Starting: at(v, 6).Text, Event: at(v, 11)}
	r.Bytes = intAt(v, 10)
	r.Results, r.Fault, r.Detail, r.Steps, r.After = at(v, 0).Items, Fault(intAt(v, 2)), at(v, 3).Text, intAt(v, 5), at(v, 8).Items
	flagsAt(v, 7, &r.Last, &r.UsedRandomness, &r.Launched)
	if err := at(v, 1); len(err.Items) > 0 {
		r.Err = &Error{at(err, 0).Text, textsAt(err, 1), textsAt(err, 2)}
	}
	if change := at(v, 9); len(change.Items) > 0 {
		r.Change = &Change{Before: at(change, 0).Text, After: at(change, 1).Text}
		flagsAt(change, 2, &r.Change.Earlier)
	}
	for _, frame := range at(v, 4).Items {
		r.Stack = append(r.Stack, Frame{at(frame, 0).Text, at(frame, 1).Text, intAt(frame, 2)})
	}
	return r
}

func texts(all ...string) value.Value {
	list := value.Items()
	for _, text := range all {
		list.Items = append(list.Items, value.Text(text))
	}
	return list
}

func textsAt(v value.Value, i int) (all []string) {
	for _, item := range at(v, i).Items {
		all = append(all, item.Text)
	}
	return all
}

func flags(all ...bool) value.Value {
	bits := 0
	for i, set := range all {
		if set {
			bits |= 1 << i
		}
	}
	return number(bits)
}

func flagsAt(v value.Value, i int, all ...*bool) {
	for bit, flag := range all {
		*flag = intAt(v, i)>>bit&1 == 1
	}
}

func number(n int) value.Value { return value.Text(strconv.Itoa(n)) }

func at(v value.Value, i int) value.Value {
	if i < len(v.Items) {
		return v.Items[i]
	}
	return value.Value{}
}

func intAt(v value.Value, i int) int {
	n, _ := strconv.Atoi(at(v, i).Text)
	return n
}

func milliseconds(v value.Value, i int) time.Duration {
	return time.Duration(intAt(v, i)) * time.Millisecond
}
