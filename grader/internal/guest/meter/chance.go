package meter

var (
	state, mirror uint64
	// Chance says that this call has drawn on its seed.
	Chance bool
)

// Seed decides all that is drawn. 2n+1 gives the opposite of what 2n does, so
// that between them any two keys come in both orders.
func Seed(n int) { state, mirror, Chance = mix(uint64(n/2)), -uint64(n%2), false }

// mix is the output function of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func draw() uint64 {
	Chance = true
	state += 0x9e3779b97f4a7c15
	return mix(state)
}

// Source stands in for the unseeded sources of math/rand, math/rand/v2 and crypto/rand.
type Source struct{}

// Uint64 draws a number.
func (Source) Uint64() uint64 { return draw() ^ mirror }

// Int63 draws a number that is not negative.
func (s Source) Int63() int64 { return int64(s.Uint64() >> 1) }

// Seed does nothing, like that of math/rand.
func (Source) Seed(int64) {}

func (s Source) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(s.Uint64())
	}
	return len(p), nil
}

// N stands in for that of math/rand/v2.
func N[Int ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr](n Int) Int {
	if n <= 0 {
		panic("invalid argument to N")
	}
	return Int(Source{}.Uint64() % uint64(n))
}

// Instant stands in for a clock that is read as a seed. It gives nanoseconds.
func Instant() int64 {
	return 1<<60 + int64(Source{}.Uint64()>>8)
}
