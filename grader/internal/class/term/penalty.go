package term

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report/plain"
)

// A period is the unit in which lateness is counted. Its value is the word for it in --late and in messages.
type period string

const (
	day  period = "day"
	hour period = "hour"
)

// A penaltyRate is what late work costs: a percentage of the earned points for each period that has started.
type penaltyRate struct {
	percent float64
	period  period
}

// ratePattern matches a rate such as "10%/day" or "2,5 % per hour", and captures the number and the period.
var ratePattern = regexp.MustCompile(`(?i)^([\d.,]+) ?% ?(?:/|per) ?(` + string(day+"|"+hour) + `)$`)

// parsePenaltyRate parses the value of --late, such as "10%/day". A rate above 100% is an error.
func parsePenaltyRate(text string) (*penaltyRate, error) {
	if match := ratePattern.FindStringSubmatch(sheet.NormalizeSpace(text)); match != nil {
		if percent, ok := sheet.ParseNumber(match[1]); ok && percent <= 100 {
			return &penaltyRate{percent: percent, period: period(strings.ToLower(match[2]))}, nil
		}
	}
	return nil, fmt.Errorf("--late %q is not a percentage of at most 100%% for each day or hour; "+
		"write it as 10%%/day or 2%%/hour", text)
}

// penalty returns the percentage, at most 100, that work loses if it was submitted after it was due.
// It also returns an explanation for the student.
func (r *penaltyRate) penalty(due, submitted time.Time) (percent float64, explanation string) {
	periods := r.period.countStarted(due, submitted)
	percent = min(100, float64(periods)*r.percent)
	return percent, fmt.Sprintf("%s late, which costs %s%% (due %s, handed in %s)",
		plain.Plural(periods, string(r.period)), plain.Points(percent),
		due.Format(sheet.ZonedLayout), submitted.Format(sheet.ZonedLayout))
}

// countStarted returns the number of periods from start to the later time end, rounded up. A day ends
// when the clock shows the same time again, so it has 23 or 25 hours when daylight saving time changes.
func (p period) countStarted(start, end time.Time) int {
	hours := end.Sub(start).Hours()
	if p == hour {
		return int(math.Ceil(hours))
	}
	days := max(0, int(hours/24)-1) // an estimate that is never too high
	for start.AddDate(0, 0, days).Before(end) {
		days++
	}
	return days
}
