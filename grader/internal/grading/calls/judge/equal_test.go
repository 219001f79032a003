package judge

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
)

func TestEqual(t *testing.T) {
	t.Parallel()
	type bag struct{ Items []int }
	exact, anyOrder := course.Comparison{}, course.Comparison{AnyOrder: true}
	for _, test := range []struct {
		kind string
		a, b any
		how  course.Comparison
		want bool
	}{
		{"string", "01", "1", exact, false},
		{"[]int", []int(nil), []int{}, exact, true},
		{"[]int", []int{1}, []int{1, 1}, anyOrder, false},
		{"[]int", []int{1, 2}, []int{2, 1}, exact, false},
		{"[]int", []int{1, 2}, []int{2, 1}, anyOrder, true},
		{"[]int", []int{1, 1, 2}, []int{1, 2, 2}, anyOrder, false},
		{"[][]int", [][]int{{1, 2}, {3}}, [][]int{{3}, {1, 2}}, anyOrder, true},
		{"[][]int", [][]int{{1, 2}}, [][]int{{2, 1}}, anyOrder, false},
		{"*Bag", bag{[]int{1, 2}}, bag{[]int{2, 1}}, anyOrder, true},
		{"*Bag", (*bag)(nil), bag{}, exact, false},
		{"map[string]int", map[string]int{"a": 1, "b": 2}, map[string]int{"b": 2, "a": 1}, exact, true},
		{"map[string]int", map[string]int{"a": 1}, map[string]int{"b": 1}, exact, false},
		{"int", 1, 2, course.Comparison{Tolerance: 5}, false},
		{"float64", 1, 1.25, exact, false},
		{"float64", 1, 1.25, course.Comparison{Tolerance: 0.25}, true},
		{"float64", math.Copysign(0, -1), 0, exact, true},
		{"float64", math.Inf(1), math.Inf(1), exact, true},
		{"float64", math.NaN(), 1, course.Comparison{Tolerance: 1e9}, false},
		// 10 must leave 9.5 to 9, though it is near enough itself.
		{"[]float64", []float64{10, 9}, []float64{9.5, 11}, course.Comparison{AnyOrder: true, Tolerance: 1}, true},
		{"[]float64", []float64{10, 10}, []float64{9.5, 12}, course.Comparison{AnyOrder: true, Tolerance: 1}, false},
	} {
		source := "package p; type Bag struct{ Items []int }; func F(" + test.kind + ")"
		api, err := signature.Load("m", map[string][]byte{"exercises/p/p.go": []byte(source)}, []string{"p"})
		require.NoError(t, err)
		kind := api.Packages["p"].Funcs[0].Params[0].Type
		a, _ := casevalue.Conform(plainOf(test.a), kind)
		b, _ := casevalue.Conform(plainOf(test.b), kind)
		assert.Equal(t, test.want, equal(a, b, kind, test.how), "%v and %v, %+v", test.a, test.b, test.how)
	}
}
