// Package rack keeps track of the loaves on a cooling rack.
package rack

import "slices"

// A Rack holds a limited number of loaves, in the order they were put on.
// Racks are independent of each other.
type Rack struct {
	slots  int
	loaves []string
}

// New returns an empty rack with room for slots loaves. slots is at least 1.
func New(slots int) *Rack {
	return &Rack{slots: slots}
}

// Put adds a loaf, even if one of that name is there already. If the rack was
// full, its oldest loaf makes room and is returned, with true. Otherwise Put
// returns "" and false.
func (r *Rack) Put(loaf string) (oldest string, full bool) {
	if len(r.loaves) == r.slots {
		oldest, full = r.loaves[0], true
		r.loaves = r.loaves[1:]
	}
	r.loaves = append(r.loaves, loaf)
	return oldest, full
}

// Loaves returns the loaves on the rack, oldest first. The slice is a copy:
// later calls of Put do not change it.
func (r *Rack) Loaves() []string {
	return slices.Clone(r.loaves)
}
