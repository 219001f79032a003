// Package tray rearranges the buns on a baking tray.
package tray

// Turn moves every bun k places to the left, in place. Those that fall off the
// left end come back on the right. k is never negative, but may be larger than
// the number of buns, and the tray may be empty.
//
// There is no second tray: do not use make, append, copy or package slices.
func Turn(buns []string, k int) {
	panic("TODO: Turn")
}
