package gradertest

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course/signature"
)

func TestHasSignature(t *testing.T) {
	t.Parallel()
	type point struct{ X int }
	for _, test := range []struct {
		stub string // the declaration of F in the stub
		fn   any
		want bool
	}{
		{"func F(int) string", func(int) string { return "" }, true},
		{"func F(int) string", func(int64) string { return "" }, false},
		{"func F(int) string", func(int, int) string { return "" }, false},
		{"func F(int) string", func(int) {}, false},
		{"func F(int) string", new(string), false},
		{"func F() (int, error)", func() (int, error) { return 0, nil }, true},
		{"func F() (int, error)", func() int { return 0 }, false},
		{"func F() error", func() {}, false},
		{"func F(...int)", func(...int) {}, true},
		{"func F([]byte)", func([]byte) {}, true},
		{"func F([]int)", func([]string) {}, false},
		{"func F([2]int)", func([2]int) {}, true},
		{"func F([2]int)", func([]int) {}, false},
		{"func F(map[string]int)", func(map[string]int) {}, true},
		{"func F(map[string]int)", func(map[int]int) {}, false},
		{"func F([]*Point)", func([]*point) {}, true},
		{"func F([]*Point)", func([]point) {}, false},
		{"var F []int // TODO", new([]int), true},
		{"var F []int // TODO", new([]string), false},
		{"var F []int // TODO", func() []int { return nil }, false},
	} {
		source := "package p\ntype Point struct{ X int }\n" + test.stub
		api, err := signature.Load("m", map[string][]byte{"exercises/p/p.go": []byte(source)}, []string{"p"})
		require.NoError(t, err)
		f := api.Packages["p"].Func("F")
		require.NotNil(t, f, test.stub)
		assert.Equal(t, test.want, hasSignature(reflect.TypeOf(test.fn), f), "%s, given %T", test.stub, test.fn)
	}
}
