package meter

import (
	"iter"
	"math"
	"reflect"
	"slices"
)

// All replaces maps.All and ranging over a map. It yields the entries of m in an order that
// depends only on the keys and on the random sequence that [SetSeed] chose.
//
// An entry that is deleted before it is reached is not yielded. Nor is an entry that is
// added during the iteration, which the Go specification allows.
func All[M ~map[K]V, K comparable, V any](m M) iter.Seq2[K, V] {
	return func(yield func(K, V) bool) {
		keys := make([]K, 0, len(m))
		values := make([]V, 0, len(m))
		for k, v := range m {
			keys = append(keys, k)
			values = append(values, v)
		}
		for _, rank := range rankKeys(keys) {
			i := uint32(rank)
			key := keys[i]
			v, present := m[key]
			if key != keys[i] { // a key that holds NaN cannot be looked up
				v = values[i]
				present = true
			}
			if present && !yield(key, v) {
				return
			}
		}
	}
}

// Keys replaces maps.Keys. It yields the keys of m as [All] does.
func Keys[M ~map[K]V, K comparable, V any](m M) iter.Seq[K] {
	return func(yield func(K) bool) {
		All(m)(func(k K, _ V) bool { return yield(k) })
	}
}

// Values replaces maps.Values. It yields the values of m as [All] does.
func Values[M ~map[K]V, K comparable, V any](m M) iter.Seq[V] {
	return func(yield func(V) bool) {
		All(m)(func(_ K, v V) bool { return yield(v) })
	}
}

const (
	// stepsPerKey is about what it costs to put one key of a map in order.
	stepsPerKey = 16
	// maxHashedParts is how many parts of a key are hashed. It bounds the work for a key
	// that points to a large or cyclic value.
	maxHashedParts = 48
)

// rankKeys puts a slice of map keys in a random order, and charges for doing so. It returns
// one rank for each key, sorted. A rank's high 32 bits are a hash of the key, and its low
// 32 bits are the key's index in the slice. Fewer than two keys use no randomness.
func rankKeys(keySlice any) []uint64 {
	keys := reflect.ValueOf(keySlice)
	ranks := make([]uint64, keys.Len())
	Charge(stepsPerKey * (1 + len(ranks)))
	if len(ranks) < 2 {
		return ranks
	}
	salt := nextRandom()
	for i := range ranks {
		hash := keyHash{sum: salt, partsLeft: maxHashedParts}
		hash.add(keys.Index(i))
		ranks[i] = (hash.sum^mirrorMask)&^math.MaxUint32 | uint64(i)
	}
	slices.Sort(ranks)
	return ranks
}

// A keyHash hashes a map key by its content. It follows pointers, because addresses
// differ from run to run.
type keyHash struct {
	sum       uint64
	partsLeft int // how many more parts of the key may be hashed
}

// addWord mixes x into the hash.
func (h *keyHash) addWord(x uint64) { h.sum = mix((h.sum ^ x) + 1) }

// add mixes v and the values within it into the hash, until no more parts are allowed.
func (h *keyHash) add(v reflect.Value) {
	h.partsLeft--
	if h.partsLeft < 0 {
		return
	}
	switch kind := v.Kind(); {
	case kind == reflect.String:
		const fnvPrime = 0x100000001b3
		for _, b := range []byte(v.String()) {
			h.sum = (h.sum ^ uint64(b)) * fnvPrime
		}
		h.addWord(uint64(v.Len()))
	case v.CanInt():
		h.addWord(uint64(v.Int()))
	case v.CanUint():
		h.addWord(v.Uint())
	case v.CanFloat():
		h.addWord(math.Float64bits(v.Float()))
	case kind == reflect.Bool && v.Bool():
		h.addWord(1)
	case kind == reflect.Pointer, kind == reflect.Interface:
		h.add(v.Elem())
	case kind == reflect.Struct:
		for i := range v.NumField() {
			h.add(v.Field(i))
		}
	case kind == reflect.Slice, kind == reflect.Array:
		for i := 0; i < v.Len() && h.partsLeft > 0; i++ {
			h.add(v.Index(i))
		}
	default:
		h.addWord(0)
	}
}
