package plain

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"example.com/huffgrade/grader/kit"
)

// Points formats a score with at most two decimals. It rounds down, so that a score
// that is not full never looks full.
func Points(score float64) string {
	const tolerance = 1e-3 // In floating point, 0.29*100 is slightly less than 29.
	return strconv.FormatFloat(math.Floor(score*100+tolerance)/100, 'f', -1, 64)
}

// Number formats n with commas between thousands, as in 1,891.
func Number(n *big.Int) string {
	digits := n.String()
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Bits formats the three counts of b, as in "87 bits · optimal 84 · fixed-length 108".
func Bits(b *kit.Bits) string {
	unit := "bits"
	if b.Used.Cmp(big.NewInt(1)) == 0 {
		unit = "bit"
	}
	return fmt.Sprintf("%s %s · optimal %s · fixed-length %s", Number(b.Used), unit, Number(b.Optimal), Number(b.Fixed))
}

// Plural returns n followed by a singular noun, to which it adds "s" unless n is 1.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
