package call

import (
	"reflect"
	"slices"
	"strconv"

	"example.com/huffgrade/grader/internal/guest/value"
)

// A series is the state that the calls of one case keep for the calls that follow.
type series struct {
	snapshotters value.Adapters
	answerBytes  int

	named            map[string]reflect.Value // the results that later calls can refer to
	earlierResults   []snapshot               // the results that later calls must not change
	earlierArguments map[argumentKey]reflect.Value
}

// newSeries returns a series in which no call has been made.
func newSeries(snapshotters value.Adapters, answerBytes int) *series {
	return &series{
		snapshotters:     snapshotters,
		answerBytes:      answerBytes,
		named:            map[string]reflect.Value{},
		earlierArguments: map[argumentKey]reflect.Value{},
	}
}

// An argumentKey is equal for arguments that can stand in for each other.
type argumentKey struct {
	argumentType reflect.Type
	identity     string // an adapted value's content, or a slice's position and length
}

// remember returns the earlier argument with this key. If there is none, it stores fresh.
func (s *series) remember(key argumentKey, fresh reflect.Value) (earlier reflect.Value, found bool) {
	earlier, found = s.earlierArguments[key]
	if !found {
		s.earlierArguments[key] = fresh
	}
	return earlier, found
}

// reuseAdapted returns the very value that an earlier call was given, if fresh is of an
// adapted type and has the same content. Passing it again exposes a stale cache.
func (s *series) reuseAdapted(fresh reflect.Value, plain value.Value) (earlier reflect.Value, found bool) {
	if _, adapted := s.snapshotters[fresh.Type()]; !adapted {
		return fresh, false
	}
	return s.remember(argumentKey{fresh.Type(), string(plain.Append(nil))}, fresh)
}

// reuseSlice returns an earlier call's slice, refilled with the items of fresh, as a caller
// with a buffer would pass it. It returns fresh if that is not a slice, if no earlier
// argument i had its length, or if fn's results could share the slice's memory.
func (s *series) reuseSlice(fn reflect.Type, i int, fresh reflect.Value) reflect.Value {
	_, adapted := s.snapshotters[fresh.Type()]
	if adapted || fresh.Kind() != reflect.Slice || resultsMayAlias(fn) {
		return fresh
	}
	earlier, found := s.remember(argumentKey{fresh.Type(), strconv.Itoa(i) + " " + strconv.Itoa(fresh.Len())}, fresh)
	if !found {
		return fresh
	}
	reflect.Copy(earlier, fresh)
	return earlier
}

// resultsMayAlias reports whether a function's results could share memory with a slice that it is given.
func resultsMayAlias(fn reflect.Type) bool {
	for result := range fn.Outs() {
		isNumberOrBool := result.Kind() <= reflect.Complex128
		if !isNumberOrBool && result.Kind() != reflect.String && result != reflect.TypeFor[error]() {
			return true
		}
	}
	return false
}

// nameResults stores each result in a variable of its own, under the matching name.
func (s *series) nameResults(names []string, results []reflect.Value) {
	for i := range min(len(names), len(results)) {
		variable := reflect.New(results[i].Type()).Elem()
		variable.Set(results[i])
		s.named[names[i]] = variable
	}
}

// A snapshot is a live value, with its content as text at some earlier time.
type snapshot struct {
	live    reflect.Value
	content string
}

// snapshots records the present content of each value.
func (s *series) snapshots(live []reflect.Value) (all []snapshot) {
	for _, v := range live {
		all = append(all, snapshot{v, s.contentOf(v)})
	}
	return all
}

// firstChange returns the first of the arguments or the earlier results that no longer
// matches its snapshot, or nil if they all do.
func (s *series) firstChange(arguments []snapshot) *Change {
	for i, before := range slices.Concat(arguments, s.earlierResults) {
		if now := s.contentOf(before.live); now != before.content {
			return &Change{Earlier: i >= len(arguments), Before: before.content, After: now}
		}
	}
	return nil
}

// contentOf returns a value as text, or the reason why it cannot be read.
func (s *series) contentOf(live reflect.Value) string {
	v, err := s.snapshotters.From(live, s.answerBytes)
	if err != nil {
		return "(" + err.Error() + ")"
	}
	return string(appendContent(nil, v))
}

// appendContent appends v to b, with each list or struct in square brackets.
func appendContent(b []byte, v value.Value) []byte {
	switch v.Kind {
	case value.Nil:
		return append(b, "null"...)
	case value.Atom:
		return append(b, v.Text...)
	}
	b = append(b, '[')
	for i, item := range v.Items {
		if i > 0 {
			b = append(b, ", "...)
		}
		b = appendContent(b, item)
	}
	return append(b, ']')
}
