package stubs

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGenerateStub(t *testing.T) {
	t.Parallel()
	const header = "// Package p is small.\npackage p\n"
	for name, test := range map[string]struct{ solution, stub string }{
		"function bodies, helpers and their imports are removed": {
			solution: `
import ("math/big"; "sort")
// F is yours.
func F(n *big.Int) {
// secret
sort.Ints(nil) }
// g is secret.
func g() {}`,
			stub: `
import "math/big"

// F is yours.
func F(n *big.Int) {
	panic("TODO: F")
}
`,
		},
		"unexported fields and types are removed": {
			solution: `
type T struct {
A int // given
b int // secret
}
type heap []int
func (heap) Len() int { return 0 }`,
			stub: `
type T struct {
	A int // given
	// TODO: choose the fields.
}
`,
		},
		"unexported values are removed": {
			solution: `
const (A = 1; b = 2)
var c = 3`,
			stub: `
const (
	A = 1
)
`,
		},
		"what an exported declaration needs is kept": {
			solution: `
type number interface{ ~int }
const size, secret = 2, 3
const other = 4
type box[T any] struct{ v T }
func (b *box[T]) Get() T { return b.v }
func (b *box[T]) grow() {}
func New[T number](a [size]T) *box[T] { return nil }`,
			stub: `
type number interface{ ~int }

const size, secret = 2, 3

type box[T any] struct {
	// TODO: choose the fields.
}

func (b *box[T]) Get() T {
	panic("TODO: Get")
}

func New[T number](a [size]T) *box[T] {
	panic("TODO: New")
}
`,
		},
		"functions in variables lose their bodies": {
			solution: `
type Op func(n int) int
var Square = func(n int) int { return n * n }
var Twice = times(2)
var Alias = times
func times(k int) Op { return nil }`,
			stub: `
type Op func(n int) int

var Square = func(n int) int {
	panic("TODO: Square")
}

var Twice Op = func(n int) int {
	panic("TODO: Twice")
}

var Alias = func(k int) Op {
	panic("TODO: Alias")
}
`,
		},
		"computed values are removed and plain data is kept": {
			solution: `
import "strings"
var Days = []int{31, 28}
var Words = strings.Fields("a b")
var A, B = two()
var Table [2]int
func init() { Table[0] = 7 }
func two() (int, bool) { return 1, true }`,
			stub: `
var Days = []int{31, 28}

var Words []string // TODO: compute this.

var (
	A int  // TODO: compute this.
	B bool // TODO: compute this.
)

var Table [2]int // TODO: compute this.
`,
		},
		"an error of an unexported type is left to the student": {
			solution: `
type fault struct{ text string }
func (f fault) Error() string { return f.text }
var ErrFull = fault{"full"}`,
			stub: `
var ErrFull error // TODO: give this a value.
`,
		},
		"what an embedded type promotes is kept": {
			solution: `
type base struct{ Z int }
type inner struct{ z int }
type T struct{ base; inner }`,
			stub: `
type base struct {
	Z int
}

type T struct {
	base
	// TODO: choose the fields.
}
`,
		},
		"constants that use iota keep their values": {
			solution: `
const (_ = iota; A; b; C)
const (d = iota; e)`,
			stub: `
const (
	_ = iota
	A
	b
	C
)
`,
		},
		"a method that an interface requires is kept": {
			solution: `
type Shape interface{ area() int }
type Dot struct{}
func (Dot) area() int { return 0 }
func (Dot) other() {}`,
			stub: `
type Shape interface{ area() int }

type Dot struct {
}

func (Dot) area() int {
	panic("TODO: area")
}
`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			stub, err := generateStub("p", "m", map[string][]byte{"solutions/p/p.go": []byte(header + test.solution)})
			require.NoError(t, err)
			assert.Equal(t, header+test.stub, string(stub))
		})
	}
}

func TestVariableTypeComesFromAnotherPackageOfTheCourse(t *testing.T) {
	t.Parallel()
	stub, err := generateStub("p", "m", map[string][]byte{
		"solutions/p/p.go":     []byte("package p\nimport \"m/exercises/q\"\nvar V = q.New()"),
		"solutions/q/q.go":     []byte("package q\nimport \"m/exercises/given\"\nfunc New() given.T { return 0 }"),
		"exercises/given/t.go": []byte("package given\ntype T int"),
	})
	require.NoError(t, err)
	assert.Equal(t, "package p\n\nimport \"m/exercises/given\"\n\nvar V given.T // TODO: compute this.\n", string(stub))
}
