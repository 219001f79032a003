package value

import (
	"errors"
	"flag"
	"math"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.nofailfile", "true")
	m.Run()
}

// across sends x through every conversion, and back.
func across(t require.TestingT, adapters Adapters, x any) any {
	v, err := adapters.From(reflect.ValueOf(x), 1<<20)
	require.NoError(t, err)
	v, err = Parse(v.Append(nil), 1<<20)
	require.NoError(t, err)
	out := reflect.New(reflect.TypeOf(x)).Elem()
	adapters.Into(out, v)
	return out.Interface()
}

type chain struct{ Next *chain }

func TestRoundTrips(t *testing.T) {
	for _, x := range []any{
		"", "\xff\x00é", strings.Repeat("x", 1<<14), true, math.MinInt64, uint64(math.MaxUint64), float32(0.1), math.Inf(-1),
		new(big.Int).Lsh(big.NewInt(-3), 200), (*big.Int)(nil), new(new(7)), (*int)(nil),
		[]string{}, [2][]int{{1}, {2, 3}}, map[string][]bool{"a": {true}, "": {}}, chain{&chain{}},
	} {
		assert.Equal(t, x, across(t, nil, x))
	}
	assert.Equal(t, []int{}, across(t, nil, []int(nil)))
}

func TestAnyRecordRoundTrips(t *testing.T) {
	type record struct {
		Text   string
		Number int64
		Float  float64
		Bytes  [3]byte
		Maybe  *bool
		Map    map[int8]string
	}
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Make[record]().Draw(t, "x")
		require.Equal(t, x, across(t, nil, x))
	})
}

func TestPrivateFieldsCrossOnlyThroughAnAdapter(t *testing.T) {
	type private struct{ n int }
	negative := errors.New("negative")
	adapters := Adapters{reflect.TypeFor[private](): {
		Build: reflect.ValueOf(func(n int) private { return private{n} }),
		Read: reflect.ValueOf(func(p private) (int, error) {
			if p.n < 0 {
				return 0, negative
			}
			return p.n, nil
		}),
	}}
	assert.Equal(t, []private{{0}}, across(t, nil, []private{{7}}))
	assert.Equal(t, []private{{7}}, across(t, adapters, []private{{7}}))
	_, err := adapters.From(reflect.ValueOf(map[int]private{1: {-1}}), 1<<20)
	assert.ErrorIs(t, err, negative)
}

func TestTooBig(t *testing.T) {
	ring := &chain{}
	ring.Next = ring
	for name, x := range map[string]any{
		"a long text":          strings.Repeat("x", 1<<20),
		"many empty items":     make([]struct{}, 1<<40),
		"many texts, together": []string{strings.Repeat("x", 1<<19), strings.Repeat("x", 1<<19)},
		"a cycle":              ring,
	} {
		_, err := Adapters(nil).From(reflect.ValueOf(x), 1<<20)
		assert.ErrorIs(t, err, ErrTooBig, name)
	}
}

func TestParseRejects(t *testing.T) {
	for name, wire := range map[string]string{
		"nothing":              "",
		"an unknown kind":      "\x04",
		"bytes after the end":  "\x00\x00",
		"a short text":         "\x01\x05abc",
		"a missing item":       "\x02\x02\x01\x00",
		"a key with no item":   "\x03\x01\x01k",
		"a huge count":         "\x02\xff\xff\xff\x7f",
		"a count with no end":  "\x01\x80\x80\x80\x80\x80",
		"too many items":       string(Items(make([]Value, 1<<14)...).Append(nil)),
		"lists nested too far": strings.Repeat("\x02\x01", 6000) + "\x00",
	} {
		_, err := Parse([]byte(wire), 1<<17)
		assert.ErrorIs(t, err, ErrMalformed, name)
	}
}
