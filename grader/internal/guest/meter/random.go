package meter

// UsedRandomness is true if a random number or a map order has been drawn since the last [SetSeed].
var UsedRandomness bool

// The state of the random number generator, which is SplitMix64.
var (
	randomState uint64
	mirrorMask  uint64 // all ones for an odd seed and zero for an even seed; see SetSeed
)

// SetSeed fixes every random number and map order from now on, and clears [UsedRandomness].
//
// The seed 2n+1 mirrors the seed 2n: every random bit is flipped and every map order is
// reversed. Between the two seeds, any two keys therefore come in both orders.
func SetSeed(n int) {
	randomState = mix(uint64(n / 2))
	mirrorMask = -uint64(n % 2)
	UsedRandomness = false
}

// mix scrambles the bits of x. It is the output function of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// nextRandom returns the generator's next number, before any mirroring, and sets [UsedRandomness].
func nextRandom() uint64 {
	UsedRandomness = true
	randomState += 0x9e3779b97f4a7c15
	return mix(randomState)
}

// RandSource replaces the unseeded sources of math/rand, math/rand/v2 and crypto/rand.
// Every RandSource draws from the one sequence that [SetSeed] chose.
type RandSource struct{}

// Uint64 returns the next random number.
func (RandSource) Uint64() uint64 { return nextRandom() ^ mirrorMask }

// Int63 returns a random number that is not negative.
func (s RandSource) Int63() int64 { return int64(s.Uint64() >> 1) }

// Seed does nothing, like the top-level Seed function of math/rand.
func (RandSource) Seed(int64) {}

// Read fills p with random bytes. It always returns len(p) and no error.
func (s RandSource) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(s.Uint64())
	}
	return len(p), nil
}

// N replaces the function N of math/rand/v2. It returns a random number from 0 up to but
// not including n, and panics if n is not positive.
func N[
	Int ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr,
](n Int) Int {
	if n <= 0 {
		panic("invalid argument to N")
	}
	return Int(RandSource{}.Uint64() % uint64(n))
}

// RandomUnixNano returns a random time between 2006 and 2008, in nanoseconds since 1970.
// It replaces the clock where a student's code reads the time to seed math/rand.
func RandomUnixNano() int64 {
	return 1<<60 + int64(RandSource{}.Uint64()>>8)
}
