// Package belt brings the loaves from several ovens onto one conveyor belt.
package belt

// Join returns at once, with a channel that carries every loaf sent on any of
// the ovens. Loaves from one oven keep their order, and an idle oven never holds
// up another. The channel is closed once all the ovens are closed and their
// loaves delivered, even if there are no ovens.
func Join(ovens []<-chan string) <-chan string {
	panic("TODO: Join")
}
