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

// equal compares two values of type t. AnyOrder frees the outermost lists only:
// a list of paths may come in any order, but a path may not.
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
		return how.Tolerance > 0 && pairUp(a.Items, b.Items, func(x, y value.Value) bool { return equal(x, y, t.Elem, how) })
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

// sorted puts a list in an order that depends on its items alone.
func sorted(v value.Value, t *signature.Type) value.Value {
	if t.Kind != signature.Slice && t.Kind != signature.Array {
		return v
	}
	return value.Items(slices.SortedFunc(slices.Values(v.Items), func(a, b value.Value) int {
		return bytes.Compare(a.Append(nil), b.Append(nil))
	})...)
}

// pairUp reports whether each of as can be given its own match among bs. Being
// within a tolerance is not transitive, so an earlier match may have to give way.
func pairUp(as, bs []value.Value, match func(a, b value.Value) bool) bool {
	owner := slices.Repeat([]int{-1}, len(bs))
	var place func(a int, tried []bool) bool
	place = func(a int, tried []bool) bool {
		for b := range bs {
			if tried[b] || !match(as[a], bs[b]) {
				continue
			}
			tried[b] = true
			if owner[b] < 0 || place(owner[b], tried) {
				owner[b] = a
				return true
			}
		}
		return false
	}
	for a := range as {
		if !place(a, make([]bool, len(bs))) {
			return false
		}
	}
	return true
}
