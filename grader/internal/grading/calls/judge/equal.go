package judge

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
)

// equal reports whether two values of type t are the same answer. AnyOrder applies to the
// outermost lists only: a list of paths may come in any order, but the steps of a path may not.
func equal(a, b value.Value, t *signature.Type, how course.Comparison) bool {
	if a.Kind != b.Kind || len(a.Items) != len(b.Items) {
		return false
	}
	switch {
	case a.Kind == value.Nil, a.IsUnread():
		return true
	case t.Kind == signature.Pointer, t.Kind == signature.Adapted:
		return equal(a, b, t.Elem, how)
	case t.Kind == signature.Float:
		x, errX := strconv.ParseFloat(a.Text, 64)
		y, errY := strconv.ParseFloat(b.Text, 64)
		return a.Text == b.Text || errX == nil && errY == nil && math.Abs(x-y) <= how.Tolerance
	case t.Kind == signature.Time:
		x, _ := time.Parse(time.RFC3339, a.Text)
		y, _ := time.Parse(time.RFC3339, b.Text)
		return x.Equal(y)
	case a.Kind == value.Atom:
		return a.Text == b.Text
	case how.AnyOrder && (t.Kind == signature.Slice || t.Kind == signature.Array):
		how.AnyOrder = false
		if equal(sorted(a, t), sorted(b, t), t, how) {
			return true
		}
		match := func(x, y value.Value) bool { return equal(x, y, t.Elem, how) }
		return how.Tolerance > 0 && hasPerfectMatching(a.Items, b.Items, match)
	}
	for i, x := range a.Items {
		y, elem := b.Items[i], t.Elem
		switch t.Kind {
		case signature.Struct:
			elem = t.Fields[i].Type
		case signature.Map:
			if x.Items[0].Text != y.Items[0].Text {
				return false
			}
			x, y = x.Items[1], y.Items[1]
		}
		if !equal(x, y, elem, how) {
			return false
		}
	}
	return true
}

// sorted returns a slice or an array in an order that depends on its items alone. It returns
// a value of any other type as it is.
func sorted(v value.Value, t *signature.Type) value.Value {
	if t.Kind != signature.Slice && t.Kind != signature.Array {
		return v
	}
	return value.Items(slices.SortedFunc(slices.Values(v.Items), func(a, b value.Value) int {
		return bytes.Compare(a.Append(nil), b.Append(nil))
	})...)
}

// hasPerfectMatching reports whether each of as can be paired with a different one of bs that
// it matches. Being within a tolerance is not transitive, so an earlier pair may have to be changed.
func hasPerfectMatching(as, bs []value.Value, match func(a, b value.Value) bool) bool {
	partner := slices.Repeat([]int{-1}, len(bs)) // the index in as that each of bs is paired with
	var augment func(a int, tried []bool) bool
	augment = func(a int, tried []bool) bool {
		for b := range bs {
			if tried[b] || !match(as[a], bs[b]) {
				continue
			}
			tried[b] = true
			if partner[b] < 0 || augment(partner[b], tried) {
				partner[b] = a
				return true
			}
		}
		return false
	}
	for a := range as {
		if !augment(a, make([]bool, len(bs))) {
			return false
		}
	}
	return true
}
