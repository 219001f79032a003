package call

import (
	"io"
	"math"
	"strconv"
	"time"

	"example.com/huffgrade/grader/internal/guest/value"
)

// lengthBytes is the size of the little-endian length that comes before a message's body.
const lengthBytes = 4

// Write sends one message: the prefix, the length of the encoded value, and then that value.
func Write(w io.Writer, prefix string, v value.Value) error {
	header := len(prefix) + lengthBytes
	message := v.Append(make([]byte, header, header+value.Size(v)))
	copy(message, prefix)
	for i := range lengthBytes {
		message[len(prefix)+i] = byte((len(message) - header) >> (8 * i))
	}
	_, err := w.Write(message)
	return err
}

// Read receives one message that [Write] sent. It returns [value.ErrMalformed] if
// the message does not start with prefix, or is longer than limit bytes.
func Read(r io.Reader, prefix string, limit int) (value.Value, error) {
	header := make([]byte, len(prefix)+lengthBytes)
	if _, err := io.ReadFull(r, header); err != nil {
		return value.Value{}, err
	}
	length := 0
	for i, b := range header[len(prefix):] {
		length |= int(b) << (8 * i)
	}
	if string(header[:len(prefix)]) != prefix || length < 0 || length > limit {
		return value.Value{}, value.ErrMalformed
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(r, body); err != nil {
		return value.Value{}, err
	}
	return value.Parse(body, limit)
}

// A Message is something that the grader and a worker exchange: a *[Setup], a
// *[Request] or a *[Reply].
type Message interface {
	// fields passes each of the message's fields to c, always in the same order.
	fields(c *codec)
}

// Encode returns m as a value, for [Write].
func Encode(m Message) value.Value {
	c := codec{items: make([]value.Value, 0, 24)}
	m.fields(&c)
	return value.Items(c.items...)
}

// Decode undoes [Encode]. It accepts any value, since a student's process may have
// sent it. A field that is missing or malformed becomes zero.
func Decode(v value.Value, m Message) { m.fields(&codec{items: v.Items, decoding: true}) }

func (s *Setup) fields(c *codec) {
	c.text(&s.Token, &s.Landlock, &s.Seccomp)
	c.number(&s.InitSteps, &s.MemoryBytes, &s.StackBytes, &s.AnswerBytes, &s.User)
	c.duration(&s.InitTime)
}

func (r *Request) fields(c *codec) {
	c.text(&r.Func, &r.Trace)
	args := r.EncodedArgs
	if args == "" {
		args = EncodeValues(r.Args)
	}
	c.text(&args)
	if c.decoding {
		r.Args, _ = DecodeValues(args, math.MaxInt)
	}
	c.texts(&r.Results.Names, &r.Exempt)
	c.number(&r.Seed, (*int)(&r.Position), (*int)(&r.Accounting), (*int)(&r.Effects))
	c.number((*int)(&r.Arguments.Opaque), (*int)(&r.Results.Opaque))
	c.number(&r.Limits.Steps, &r.Limits.AllocBytes, &r.Limits.StackBytes)
	c.duration(&r.Limits.Time)
	c.flags(&r.Arguments.Reuse, &r.Arguments.DetectMutation, &r.Arguments.ReadBack, &r.BufferReply)
}

func (r *Reply) fields(c *codec) {
	c.number((*int)(&r.Kind))
	switch r.Kind {
	case Launched:
	case Initializing:
		c.text(&r.Package)
	case Traced:
		r.Event.fields(c)
	default:
		r.Outcome.fields(c)
	}
}

func (e *Event) fields(c *codec) {
	c.number((*int)(&e.Kind), &e.Frame, &e.Line, &e.Until)
	c.text(&e.File, &e.Func, &e.Names)
	c.values(&e.Values)
}

func (o *Outcome) fields(c *codec) {
	answer := EncodeValues([]value.Value{value.Items(o.Results...), value.Items(o.After...)})
	c.text(&answer)
	store(c, &o.EncodedAnswer, answer)
	c.number((*int)(&o.Fault), &o.Steps, &o.Bytes)
	c.text(&o.Detail)
	c.flags(&o.UsedRandomness, &o.Overrun.FillsMemory)
	if present(c, &o.Err) {
		c.text(&o.Err.Text)
		c.texts(&o.Err.Is, &o.Err.Wraps)
	}
	if present(c, &o.Change) {
		c.text(&o.Change.Before, &o.Change.After)
		c.flags(&o.Change.Earlier)
	}
	if present(c, &o.Missing) {
		c.number((*int)(&o.Missing.Kind))
		c.text(&o.Missing.Exercise, &o.Missing.Name, &o.Missing.Want, &o.Missing.CompilerError)
	}
	c.number(&o.Overrun.LoopIterations)
	c.frames(&o.Stack, &o.CostliestLines)
}

// Decoded returns the outcome with Results and After in place of EncodedAnswer. An answer
// that is malformed, or larger than limit bytes, is left out.
func (o Outcome) Decoded(limit int) Outcome {
	if parts, err := DecodeValues(o.EncodedAnswer, limit); err == nil && len(parts) == 2 {
		o.Results = parts[0].Items
		o.After = parts[1].Items
	}
	o.EncodedAnswer = ""
	return o
}

// EncodeValues returns a list of values in the form in which they are sent.
func EncodeValues(values []value.Value) string {
	return string(value.Items(values...).Append(make([]byte, 0, 2*value.Size(values...))))
}

// DecodeValues undoes [EncodeValues]. It allocates memory in proportion to limit at most.
func DecodeValues(encoded string, limit int) ([]value.Value, error) {
	list, err := value.Parse([]byte(encoded), limit)
	return list.Items, err
}

// A codec copies a message's fields to a list of values, or from one. Because the same
// method lists the fields for both directions, the two cannot disagree.
type codec struct {
	items    []value.Value // the values so far, or when decoding, those that are left
	decoding bool
}

// exchange appends v when encoding, and returns it. When decoding, it ignores v and
// returns the next value, or the zero value if there is none.
func (c *codec) exchange(v value.Value) value.Value {
	if !c.decoding {
		c.items = append(c.items, v)
		return v
	}
	if len(c.items) == 0 {
		return value.Value{}
	}
	next := c.items[0]
	c.items = c.items[1:]
	return next
}

// store sets a field when decoding. Encoding must not write to a message, which may be shared.
func store[T any](c *codec, field *T, decoded T) {
	if c.decoding {
		*field = decoded
	}
}

// text encodes or decodes string fields.
func (c *codec) text(fields ...*string) {
	for _, field := range fields {
		store(c, field, c.exchange(value.Text(*field)).Text)
	}
}

// number encodes or decodes integer fields.
func (c *codec) number(fields ...*int) {
	for _, field := range fields {
		n, _ := strconv.Atoi(c.exchange(value.Text(strconv.Itoa(*field))).Text)
		store(c, field, n)
	}
}

// duration encodes or decodes a duration, to the millisecond.
func (c *codec) duration(field *time.Duration) {
	milliseconds := int(field.Milliseconds())
	c.number(&milliseconds)
	store(c, field, time.Duration(milliseconds)*time.Millisecond)
}

// flags encodes or decodes boolean fields, as the bits of one number.
func (c *codec) flags(fields ...*bool) {
	var set IndexSet
	for i, field := range fields {
		if *field {
			set = set.With(i)
		}
	}
	c.number((*int)(&set))
	for i, field := range fields {
		store(c, field, set.Has(i))
	}
}

// values encodes or decodes a field that is a list of values.
func (c *codec) values(field *[]value.Value) {
	store(c, field, c.exchange(value.Items(*field...)).Items)
}

// texts encodes or decodes fields that are lists of strings.
func (c *codec) texts(fields ...*[]string) {
	for _, field := range fields {
		for i := range length(c, field) {
			c.text(&(*field)[i])
		}
	}
}

// frames encodes or decodes fields that are lists of stack frames.
func (c *codec) frames(fields ...*[]Frame) {
	for _, field := range fields {
		for i := range length(c, field) {
			frame := &(*field)[i]
			c.text(&frame.Func, &frame.File)
			c.number(&frame.Line)
		}
	}
}

// length encodes or decodes the length of a slice, and returns it. When decoding it makes
// the slice, which is never longer than the rest of the message.
func length[T any](c *codec, field *[]T) int {
	n := len(*field)
	c.number(&n)
	if c.decoding && n > 0 {
		*field = make([]T, min(n, len(c.items)))
	}
	return len(*field)
}

// present encodes or decodes whether a pointer is set, and reports that. When decoding,
// it allocates what the pointer points to.
func present[T any](c *codec, field **T) bool {
	set := *field != nil
	c.flags(&set)
	if c.decoding && set {
		*field = new(T)
	}
	return set
}
