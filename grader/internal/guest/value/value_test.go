package value

import (
	"errors"
	"flag"
	"math"
	"math/big"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.nofailfile", "true")
	m.Run()
}

// roundTrip converts x to a Value, encodes and decodes that, and converts it back to the type of x.
func roundTrip(t require.TestingT, adapters Adapters, x any) any {
	v, err := adapters.From(reflect.ValueOf(x), 1<<20)
	require.NoError(t, err)
	v, err = Parse(v.Append(nil), 1<<20)
	require.NoError(t, err)
	out := reflect.New(reflect.TypeOf(x)).Elem()
	adapters.Into(out, v)
	return out.Interface()
}

// A chain is a linked list, which can be made cyclic.
type chain struct{ Next *chain }

func TestRoundTrips(t *testing.T) {
	t.Parallel()
	for _, x := range []any{
		"", "\xff\x00é", strings.Repeat("x", 1<<14), true, math.MinInt64, uint64(math.MaxUint64),
		float32(0.1), math.Inf(-1), time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC),
		new(big.Int).Lsh(big.NewInt(-3), 200), (*big.Int)(nil), new(new(7)), (*int)(nil),
		[]string{}, [2][]int{{1}, {2, 3}}, map[string][]bool{"a": {true}, "": {}}, chain{&chain{}},
	} {
		assert.Equal(t, x, roundTrip(t, nil, x))
	}
	assert.Equal(t, []int{}, roundTrip(t, nil, []int(nil)))
}

func TestAnyRecordRoundTrips(t *testing.T) {
	t.Parallel()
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
		require.Equal(t, x, roundTrip(t, nil, x))
	})
}

func TestPrivateFieldsCrossOnlyThroughAnAdapter(t *testing.T) {
	t.Parallel()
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
	assert.Equal(t, []private{{0}}, roundTrip(t, nil, []private{{7}}))
	assert.Equal(t, []private{{7}}, roundTrip(t, adapters, []private{{7}}))
	_, err := adapters.From(reflect.ValueOf(map[int]private{1: {-1}}), 1<<20)
	assert.ErrorIs(t, err, negative)
}

func TestFromRejectsAValueThatIsTooBig(t *testing.T) {
	t.Parallel()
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

func TestParseRejectsMalformedBytes(t *testing.T) {
	t.Parallel()
	for name, wire := range map[string]string{
		"nothing":              "",
		"an unknown kind":      "\x05",
		"a ref with no name":   "\x04",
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

func TestEncoding(t *testing.T) {
	t.Parallel()
	v := Items(Value{}, Text("ab"), Fields([]string{"X"}, Text("1")), Value{Kind: Ref, Text: "r"})
	want := "\x02\x04" + "\x00" + "\x01\x02ab" + "\x03\x01X\x01\x01\x011" + "\x04\x01r"
	assert.Equal(t, want, string(v.Append(nil)))
	assert.Equal(t, []byte{0xac, 0x02}, appendLength(nil, 300))
}

func TestSizeLeavesOutTheNamesOfFields(t *testing.T) {
	t.Parallel()
	assert.Equal(t, 4+4+3, Size(Fields([]string{"Name"}, Text("abc"))))
}

func TestFieldsAreMatchedByName(t *testing.T) {
	t.Parallel()
	var got struct{ A, B, C int }
	record := Fields([]string{"C", "A"}, Text("3"), Text("1"))
	Adapters(nil).Into(reflect.ValueOf(&got).Elem(), record)
	assert.Equal(t, struct{ A, B, C int }{A: 1, C: 3}, got)
	assert.PanicsWithValue(t, "the value has no field B", func() { IntoStrict(reflect.ValueOf(&got).Elem(), record) })
}

func TestARefTakesAnAddressOrFollowsAPointer(t *testing.T) {
	t.Parallel()
	number := 7
	w := Writer{Named: map[string]reflect.Value{
		"number":  reflect.ValueOf(&number).Elem(),
		"pointer": reflect.ValueOf(new(&number)).Elem(),
		"none":    reflect.ValueOf(new(*int)).Elem(),
	}}
	store := func(pointer any, name string) { w.Into(reflect.ValueOf(pointer).Elem(), Value{Kind: Ref, Text: name}) }

	var address *int
	store(&address, "number")
	assert.Same(t, &number, address)
	var copied int
	store(&copied, "pointer")
	assert.Equal(t, 7, copied)
	assert.PanicsWithValue(t, "$none is nil", func() { store(new(int), "none") })
	assert.PanicsWithValue(t, "$number is a int, and cannot be used as a bool", func() { store(new(bool), "number") })
}
