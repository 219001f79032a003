package call

import (
	"io"
	"strconv"

	"example.com/huffgrade/grader/internal/guest/value"
)

// The grader writes a Setup and then Requests to a worker's standard input, and
// reads Replies from its standard output. Standard error carries whatever the
// student prints, with the token after each call to mark where that call ended.

// A Setup is read before any student code runs.
type Setup struct {
	Token       string // secret; opens every reply, so a stray write is never taken for one
	Steps       int    // for initialising
	MemoryBytes int
	StackBytes  int
	AnswerBytes int
	Landlock    string // a landlock_ruleset_attr, if any
	Seccomp     string // a BPF program, if any
}

// A Request asks for one call. It never holds the expected answer.
type Request struct {
	Func  string
	Args  []value.Value
	Steps int
}

// A Reply is an outcome, or news of the worker's start.
type Reply struct {
	Outcome
	Starting string // the package that is about to initialise
	Last     bool   // the worker cannot take another request
}

// Write sends one message, after prefix.
func Write(w io.Writer, prefix string, v value.Value) error {
	b := v.Append(append([]byte(prefix), 0, 0, 0, 0))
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
		number(s.AnswerBytes), value.Text(s.Landlock), value.Text(s.Seccomp))
}

// SetupOf undoes [Setup.Value].
func SetupOf(v value.Value) Setup {
	return Setup{at(v, 0).Text, intAt(v, 1), intAt(v, 2), intAt(v, 3), intAt(v, 4), at(v, 5).Text, at(v, 6).Text}
}

// Value encodes r.
func (r Request) Value() value.Value {
	return value.Items(value.Text(r.Func), value.Items(r.Args...), number(r.Steps))
}

// RequestOf undoes [Request.Value].
func RequestOf(v value.Value) Request {
	return Request{at(v, 0).Text, at(v, 1).Items, intAt(v, 2)}
}

// Value encodes r.
func (r Reply) Value() value.Value {
	var err, stack []value.Value
	if r.Err != nil {
		err = append(err, value.Text(r.Err.Text))
		for _, name := range r.Err.Is {
			err = append(err, value.Text(name))
		}
	}
	for _, frame := range r.Stack {
		stack = append(stack, value.Items(value.Text(frame.Func), value.Text(frame.File), number(frame.Line)))
	}
	return value.Items(value.Items(r.Results...), value.Items(err...), number(int(r.Fault)), value.Text(r.Detail),
		value.Items(stack...), number(r.Steps), value.Text(r.Starting), value.Text(strconv.FormatBool(r.Last)), number(r.AllSteps))
}

// ReplyOf undoes [Reply.Value]. It accepts any value: missing parts are zero.
func ReplyOf(v value.Value) Reply {
	r := Reply{Starting: at(v, 6).Text, Last: at(v, 7).Text == "true"}
	r.Results, r.Fault, r.Detail, r.Steps = at(v, 0).Items, Fault(intAt(v, 2)), at(v, 3).Text, intAt(v, 5)
	r.AllSteps = intAt(v, 8)
	if err := at(v, 1).Items; len(err) > 0 {
		r.Err = &Error{Text: err[0].Text}
		for _, name := range err[1:] {
			r.Err.Is = append(r.Err.Is, name.Text)
		}
	}
	for _, frame := range at(v, 4).Items {
		r.Stack = append(r.Stack, Frame{at(frame, 0).Text, at(frame, 1).Text, intAt(frame, 2)})
	}
	return r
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
