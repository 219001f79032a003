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
	if listopad.MatchString(text) {
		month = listopadMonth(text)
	}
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
	// Countries that write dates with dots put the day first. So does Vietnam, where "tháng" means month.
	dayIsFirst := strings.Contains(text, numbers[0]+".") || strings.Contains(strings.ToLower(text), "tháng")
	switch {
	case first > 12 || first == second || dayIsFirst:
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

var (
	// afterLastDigit matches all that follows the last digit of a text.
	afterLastDigit = regexp.MustCompile(`\D*$`)
	// wordAfterDate matches a word that may follow a date without changing its meaning: an English or East Asian
	// weekday, or a language's word for "day" or "year".
	wordAfterDate = regexp.MustCompile(
		`(?i)^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|[日일гrр]|года|roku|року|` +
			`日?(?:星期|[周週])\pL|日?\pL曜日|\pL요일|[月火水木金土])$`)
)

// unknownWordsAfterDate returns the text after a date's last number if that has a word which may
// change the meaning, such as "noon" or "Pacific". Otherwise it returns "".
func unknownWordsAfterDate(dateText string) string {
	ending := afterLastDigit.FindString(dateText)
	for _, word := range letterRun.FindAllString(ending, -1) {
		if !wordAfterDate.MatchString(word) && lastMonthName(word) == 0 {
			return strings.TrimSpace(ending)
		}
	}
	return ""
}
