package sheet

import (
	"fmt"
	"regexp"
	"strings"
	"time"
)

// A date is a day as it was written, which may not exist in the calendar. January is month 1.
type date struct{ year, month, day int }

// valid reports whether the date exists, and is in one of the years from 2000 to 2200.
func (d date) valid() bool {
	if d.year < 2000 || d.year > 2200 || d.month < 1 || d.month > 12 {
		return false
	}
	// time.Date moves a day that does not exist, such as 30 February, into another month.
	return time.Date(d.year, time.Month(d.month), d.day, 0, 0, 0, 0, time.UTC).Day() == d.day
}

var (
	digitRun  = regexp.MustCompile(`\d+`)
	letterRun = regexp.MustCompile(`\pL+`)
)

// parseDate parses a date that is written as three numbers, or as a month's name and two numbers.
// It ignores other words and punctuation. It does not check that the date exists.
func parseDate(text string) (date, error) {
	month := lastMonthName(text)
	numbers := digitRun.FindAllString(text, -1)
	startsWithYear := len(numbers) > 0 && len(numbers[0]) == 4
	switch {
	case month > 0 && len(numbers) == 2 && startsWithYear:
		return date{year: atoi(numbers[0]), month: month, day: atoi(numbers[1])}, nil
	case month > 0 && len(numbers) == 2:
		return date{year: fullYear(numbers[1]), month: month, day: atoi(numbers[0])}, nil
	case month > 0 || len(numbers) != 3:
		return date{}, errUnreadableTime
	case startsWithYear:
		return date{year: atoi(numbers[0]), month: atoi(numbers[1]), day: atoi(numbers[2])}, nil
	}
	return parseYearLast(text, numbers)
}

// parseYearLast parses a date such as 13/10/2026 or 10/13/26, given its text and its three numbers.
// It returns an error if either of the first two numbers could be the month.
func parseYearLast(text string, numbers []string) (date, error) {
	first, second := atoi(numbers[0]), atoi(numbers[1])
	year := fullYear(numbers[2])
	// Countries that write dates with dots put the day first.
	hasDots := strings.Contains(text, numbers[0]+".")
	switch {
	case first > 12 || first == second || hasDots:
		return date{year: year, month: second, day: first}, nil
	case second > 12:
		return date{year: year, month: first, day: second}, nil
	}
	return date{}, fmt.Errorf("is ambiguous; write %d-%02d-%02d for %s, or %d-%02d-%02d for %s",
		year, first, second, time.Month(first), year, second, first, time.Month(second))
}

// fullYear returns the year that digits stand for: 2026 for both "2026" and "26". For two digits
// below 20 it returns 0, which is not a valid year, because they are more likely a day, as in 26/10/03.
func fullYear(digits string) int {
	year := atoi(digits)
	switch {
	case len(digits) != 2:
		return year
	case year >= 20:
		return 2000 + year
	}
	return 0
}

// lastMonthName returns the number of the last month that text names, or 0 if it names none.
// The last one counts because a weekday comes first and may look like a month, as the French "mar." does.
func lastMonthName(text string) int {
	last := 0
	for _, word := range letterRun.FindAllString(strings.ToLower(text), -1) {
		if month := monthWithPrefix(word); month > 0 {
			last = month
		}
	}
	return last
}

// monthWithPrefix returns the number of the only month that has a name starting with the lower-case
// prefix. It returns 0 if no month or several months do, or if the prefix is shorter than three bytes.
func monthWithPrefix(prefix string) int {
	if len(prefix) < 3 {
		return 0
	}
	found := 0
	for i, names := range monthNames {
		if !strings.Contains(" "+names, " "+prefix) {
			continue
		}
		if found > 0 {
			return 0
		}
		found = i + 1
	}
	return found
}

// monthNames holds each month's names, separated by spaces, in English, German, French, Spanish,
// Portuguese, Italian, Dutch and Swedish.
var monthNames = []string{
	"january januar jänner janvier enero janeiro gennaio januari",
	"february februar février febrero fevereiro febbraio februari",
	"march märz mrz mars marzo março maart mrt",
	"april avril abril aprile",
	"may mai mayo maio maggio mei maj",
	"june juni juin junio junho giugno",
	"july juli juillet julio julho luglio",
	"august août agosto augustus augusti",
	"september septembre septiembre setembro settembre",
	"october oktober octobre octubre outubro ottobre",
	"november novembre noviembre novembro",
	"december dezember décembre diciembre dezembro dicembre",
}
