package call

import (
	"reflect"
	"slices"

	"example.com/huffgrade/grader/internal/guest/value"
)

// A series is what the calls of one case keep for those that follow.
type series struct {
	views   value.Adapters
	limit   int
	named   map[string]reflect.Value
	answers []watched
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
		s.named[names[i]] = results[i]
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
