package course

// MaxScore is the sum of the exercises' points.
func (c *Course) MaxScore() (points float64) {
	for _, e := range c.Exercises {
		points += e.Points
	}
	return points
}
