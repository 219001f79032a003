package class

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestClassPage(t *testing.T) {
	t.Parallel()
	c := newTestClass(t,
		upload("ann", right, right), upload("bob", right, wrong), upload("cy", wrong, blocked),
		upload("di", right, wrong), upload("ed", crash, right), files{"flo/hw.zip": "PK"},
	)
	assert.Contains(t, c.run().printed, "has the overview, and 2 rows to look at.")
	page := c.read(indexFile)
	for _, want := range []string{
		// The scores are 10, 4, 0 and 4. Those of ed and flo are unknown, and do not count as zeros.
		"6 students · mean 4.5 · median 4 of 10",
		`<a href="students/bob/feedback.html">bob</a></td><td></td><td><b>4</b></td>` +
			`<td>4</td><td class="failed" title="wrong">0 ✗</td><td>4</td>`,
		`<td>ed</td><td></td><td class="failed">not graded</td><td></td><td></td><td></td>`,
		`<td class="failed">not read</td>`,
		"<li>ed · NOT GRADED: out of disk</li>",
		// For decode, one student passed, two are wrong and one is blocked.
		"<span>1</span><span>2</span><span>1</span><span></span><span></span>",
		"1 student lost up to 6 points in exercises that use a failing one (leaf).",
	} {
		assert.Contains(t, page, want)
	}
	assert.Regexp(t, `<span>2</span>\n.*\n *<span>decode: long text \(hidden\)</span>`, page)
	assert.Regexp(t, `<span>3</span>\n.*\n *<span>Off by one.</span>`, page)

	c.options.FollowThrough = true
	c.run()
	assert.NotContains(t, c.read(indexFile), "With --follow-through")
}

func TestComputeScoreStats(t *testing.T) {
	t.Parallel()
	stats := computeScoreStats([]float64{20, 0, 19, 22, 1, 10}, 20)
	assert.InDelta(t, 12, stats.Mean, 1e-9)
	assert.InDelta(t, 14.5, stats.Median, 1e-9)
	assert.InDelta(t, 2, stats.TallestBar, 0)
	assert.Equal(t, []bar{
		{"0", 2}, {"10", 0}, {"20", 0}, {"30", 0}, {"40", 0}, {"50", 1},
		{"60", 0}, {"70", 0}, {"80", 0}, {"90", 1}, {"100", 2},
	}, stats.Histogram)

	assert.Zero(t, computeScoreStats(nil, 20).Mean)
	assert.Zero(t, computeScoreStats([]float64{1}, 0).TallestBar)
}

func TestMostCommonLimitsEachExerciseAndTheTotal(t *testing.T) {
	t.Parallel()
	counts := map[string]int{"leaf: a": 5, "leaf: b": 9, "leaf: c": 5, "leaf: d": 4, "hax: a": 1}
	assert.Equal(t, []bar{{"leaf: b", 9}, {"leaf: a", 5}, {"leaf: c", 5}, {"hax: a", 1}}, mostCommon(counts))

	for i := range 20 {
		counts[strconv.Itoa(i)] = 1
	}
	assert.Len(t, mostCommon(counts), 12)
}
