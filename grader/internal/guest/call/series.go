package call

import (
	"reflect"
	"slices"
	"strconv"

	"example.com/huffgrade/grader/internal/guest/value"
)

// A series is what the calls of one case keep for those that follow.
type series struct {
	views   value.Adapters
	limit   int
	named   map[string]reflect.Value
	answers []watched
	earlier map[argument]reflect.Value
	given   []reflect.Value // the arguments that have been used again
}

// An argument is known by its type and by what it holds, or for a slice by its length.
type argument struct {
	of   reflect.Type
	text string
}

// reuse passes an earlier argument again, as a caller would: the very same tree,
// or a slice refilled. That is where a cache goes stale.
func (s *series) reuse(fn reflect.Type, i int, fresh reflect.Value, plain value.Value) reflect.Value {
	key := argument{of: fresh.Type()}
	_, adapted := s.views[key.of]
	switch {
	case adapted:
		key.text = string(plain.Append(nil))
	case fresh.Kind() == reflect.Slice && !mayKeep(fn):
		key.text = strconv.Itoa(i) + " " + strconv.Itoa(fresh.Len())
	default:
		return fresh
	}
	old, ok := s.earlier[key]
	switch {
	case !ok:
		s.earlier[key] = fresh
		return fresh
	case adapted:
		s.given = append(s.given, old)
	default:
		reflect.Copy(old, fresh)
	}
	return old
}

// mayKeep reports whether a function's answer could share memory with a slice that it is given.
func mayKeep(fn reflect.Type) bool {
	for out := range fn.Outs() {
		if kind := out.Kind(); kind > reflect.Complex128 && kind != reflect.String && out != reflect.TypeFor[error]() {
			return true
		}
	}
	return false
}

// watched is a live value, and how it looked.
type watched struct {
	live   reflect.Value
	looked string
}

func (s *series) name(names []string, results []reflect.Value) {
	for i := range min(len(names), len(results)) {
		if s.named == nil {
			s.named = map[string]reflect.Value{}
		}
		s.named[names[i]] = reflect.New(results[i].Type()).Elem()
		s.named[names[i]].Set(results[i])
	}
}

func (s *series) watch(live []reflect.Value) (all []watched) {
	for _, v := range live {
		all = append(all, watched{v, s.look(v)})
	}
	return all
}

// changed returns the first of the given values or the earlier answers to look different.
func (s *series) changed(given []watched) *Change {
	for i, w := range slices.Concat(given, s.answers) {
		if now := s.look(w.live); now != w.looked {
			return &Change{Earlier: i >= len(given), Before: w.looked, After: now}
		}
	}
	return nil
}

func (s *series) look(live reflect.Value) string {
	v, err := s.views.From(live, s.limit)
	if err != nil {
		return "(" + err.Error() + ")"
	}
	return string(appendLook(nil, v))
}

func appendLook(b []byte, v value.Value) []byte {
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
		b = appendLook(b, item)
	}
	return append(b, ']')
}
