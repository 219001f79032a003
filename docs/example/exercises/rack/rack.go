// Package rack keeps track of the loaves on a cooling rack.
package rack

// A Rack holds a limited number of loaves, in the order they were put on.
// Racks are independent of each other.
type Rack struct {
	// TODO: choose the fields.
}

// New returns an empty rack with room for slots loaves. slots is at least 1.
func New(slots int) *Rack {
	panic("TODO: New")
}

// Put adds a loaf, even if one of that name is there already. If the rack was
// full, its oldest loaf makes room and is returned, with true. Otherwise Put
// returns "" and false.
func (r *Rack) Put(loaf string) (oldest string, full bool) {
	panic("TODO: Put")
}

// Loaves returns the loaves on the rack, oldest first. The slice is a copy:
// later calls of Put do not change it.
func (r *Rack) Loaves() []string {
	panic("TODO: Loaves")
}
