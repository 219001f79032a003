package meter

import (
	"iter"
	"math"
	"reflect"
	"slices"
)

// All stands in for ranging over m, and for maps.All. The order depends on the
// keys and the seed alone. As Go allows, a key that is added meanwhile is left out.
func All[M ~map[K]V, K comparable, V any](m M) iter.Seq2[K, V] {
	return func(yield func(K, V) bool) {
		keys, values := make([]K, 0, len(m)), make([]V, 0, len(m))
		for k, v := range m {
			keys, values = append(keys, k), append(values, v)
		}
		for _, rank := range order(keys) {
			i := uint32(rank)
			v, still := m[keys[i]]
			if key := keys[i]; key != keys[i] { // NaN cannot be looked up
				v, still = values[i], true
			}
			if still && !yield(keys[i], v) {
				return
			}
		}
	}
}

// Keys stands in for maps.Keys.
func Keys[M ~map[K]V, K comparable, V any](m M) iter.Seq[K] {
	return func(yield func(K) bool) { All(m)(func(k K, _ V) bool { return yield(k) }) }
}

// Values stands in for maps.Values.
func Values[M ~map[K]V, K comparable, V any](m M) iter.Seq[V] {
	return func(yield func(V) bool) { All(m)(func(_ K, v V) bool { return yield(v) }) }
}

// stepsPerKey is about what putting a key in order costs.
const stepsPerKey = 16

// order returns a number for each of a slice of keys, sorted. Its low half is the key's index.
func order(slice any) []uint64 {
	keys := reflect.ValueOf(slice)
	ranks := make([]uint64, keys.Len())
	Charge(stepsPerKey * (1 + len(ranks)))
	if len(ranks) < 2 {
		return ranks
	}
	salt := draw()
	for i := range ranks {
		d := digest{sum: salt, left: 48}
		d.add(keys.Index(i))
		ranks[i] = (d.sum^mirror)&^math.MaxUint32 | uint64(i)
	}
	slices.Sort(ranks)
	return ranks
}

// A digest sums up a key by what it holds, since its address differs from run to run.
type digest struct {
	sum  uint64
	left int // how many more of its parts to look at
}

func (d *digest) word(x uint64) { d.sum = mix(d.sum ^ x + 1) }

func (d *digest) add(v reflect.Value) {
	d.left--
	switch kind := v.Kind(); {
	case d.left < 0:
	case kind == reflect.String:
		for _, b := range []byte(v.String()) {
			d.sum = (d.sum ^ uint64(b)) * 0x100000001b3
		}
		d.word(uint64(v.Len()))
	case v.CanInt():
		d.word(uint64(v.Int()))
	case v.CanUint():
		d.word(v.Uint())
	case v.CanFloat():
		d.word(math.Float64bits(v.Float()))
	case kind == reflect.Bool && v.Bool():
		d.word(1)
	case kind == reflect.Pointer, kind == reflect.Interface:
		d.add(v.Elem())
	case kind == reflect.Struct:
		for i := range v.NumField() {
			d.add(v.Field(i))
		}
	case kind == reflect.Slice, kind == reflect.Array:
		for i := 0; i < v.Len() && d.left > 0; i++ {
			d.add(v.Index(i))
		}
	default:
		d.word(0)
	}
}
