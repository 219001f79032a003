package belt_test

import "example.com/example/exercises/belt"

// Collect bakes each list in an oven of its own, and returns all that is on the
// belt until it is closed.
func Collect(bakes [][]string) []string {
	var ovens []<-chan string
	for _, loaves := range bakes {
		oven := make(chan string)
		ovens = append(ovens, oven)
		go func() {
			for _, loaf := range loaves {
				oven <- loaf
			}
			close(oven)
		}()
	}
	var got []string
	for loaf := range belt.Join(ovens) {
		got = append(got, loaf)
	}
	return got
}

// OneAtATime keeps n ovens open. For each turn it sends a loaf from the oven of
// that index, and waits for it on the belt while the other ovens stand idle.
func OneAtATime(n int, turns []int, loaves []string) []string {
	ovens := make([]chan string, n)
	ends := make([]<-chan string, n)
	for i := range ovens {
		ovens[i] = make(chan string, 1)
		ends[i] = ovens[i]
	}
	out := belt.Join(ends)
	var got []string
	for i, oven := range turns {
		ovens[oven] <- loaves[i]
		got = append(got, <-out)
	}
	for _, oven := range ovens {
		close(oven)
	}
	for loaf := range out {
		got = append(got, loaf)
	}
	return got
}
