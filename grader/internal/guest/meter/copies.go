package meter

import "unsafe"

// ChargeCopy accounts for n copied items, and returns n. They add one to [Steps] for
// every itemsPerStep items, and one each to [GrowthWork]. It does not check the limits.
func ChargeCopy(n int) int {
	steps := n / itemsPerStep
	Steps += steps
	growth.offset += n - steps
	if n >= minCheckInterval {
		profile.sampleIfDue()
	}
	return n
}

// ChargeAppend calls [ChargeCopy] for the items that append is about to copy, and
// returns them unchanged. S must be a slice or string type.
func ChargeAppend[S any](items S) S {
	ChargeCopy(lengthOf(unsafe.Pointer(&items)))
	return items
}

// The next three functions add to [GrowthWork] alone, and only while [Measuring] is true.
// The copies that they count allocate memory, which a call's budget limits already.

// ChargeIfFull counts the items of a slice that has no room left, because appending to it will
// copy them all. It returns the slice unchanged. S must be a slice type.
func ChargeIfFull[S any](items S) S {
	if header := (*[3]int)(unsafe.Pointer(&items)); Measuring && header[1] == header[2] {
		chargeGrowth(header[1])
	}
	return items
}

// ChargeLength counts the items of a slice or a string that has just been made, and returns it unchanged.
func ChargeLength[S any](items S) S {
	if Measuring {
		chargeGrowth(lengthOf(unsafe.Pointer(&items)))
	}
	return items
}

// ChargeMap counts the entries of a map that is about to be copied or compared, and returns it unchanged.
func ChargeMap[M ~map[K]V, K comparable, V any](m M) M {
	if Measuring {
		chargeGrowth(len(m))
	}
	return m
}

// chargeGrowth adds n to [GrowthWork].
func chargeGrowth(n int) {
	growth.offset += n
	profile.sampleIfDue()
}

// lengthOf returns the length of the slice or string that p points to. No one constraint
// admits both slices and strings, but both have their length in their second word.
func lengthOf(p unsafe.Pointer) int { return (*[2]int)(p)[1] }
