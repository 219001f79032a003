package sheet

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// A Time is a moment as somebody wrote it, with or without a zone.
type Time struct {
	Written time.Time // in UTC if it has no zone; zero if there is no time
	Zoned   bool
}

// Known reports whether there is a time.
func (t Time) Known() bool { return !t.Written.IsZero() }

// In returns the moment, taking it to be in zone if it names none.
func (t Time) In(zone *time.Location) time.Time {
	w := t.Written
	if t.Zoned {
		return w.In(zone)
	}
	return time.Date(w.Year(), w.Month(), w.Day(), w.Hour(), w.Minute(), w.Second(), 0, zone)
}

func (t Time) String() string {
	if !t.Known() {
		return ""
	} else if t.Zoned {
		return t.Written.Format(time.DateTime + " -07:00")
	}
	return t.Written.Format(time.DateTime)
}

var (
	clock     = regexp.MustCompile(`(?i)t?(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?: ?([ap])\.? ?m\b\.?| uhr)?| ?([ap])\.?m\b\.?)`)
	offset    = regexp.MustCompile(`^(?i:z|utc|gmt)? ?(?:([+-])(\d\d?)(?::?(\d\d))?)?$`)
	zoneName  = regexp.MustCompile(` [A-Z][A-Za-z]+(/[A-Z][\w+-]+)+$`)
	afternoon = regexp.MustCompile(`下午|晚上|午後|오후`)
	morning   = regexp.MustCompile(`上午|午前|오전`)
	digits    = regexp.MustCompile(`\d+`)
	words     = regexp.MustCompile(`\pL+`)

	errTime = errors.New("is not a date and time that can be read; write it as 2026-10-31 23:59")
)

// ParseTime reads a date, with perhaps a clock and a zone. A date alone stands for
// its last second. The error completes a sentence that starts with the text.
func ParseTime(text string) (t Time, err error) {
	text = Tidy(norm.NFKC.String(text))
	if days, ok := Number(text); ok {
		return serial(days)
	}
	zone := time.UTC
	if name := zoneName.FindString(text); name != "" {
		if zone, err = time.LoadLocation(name[1:]); err != nil {
			return t, errors.New("names an unknown time zone; write one such as Europe/Berlin, or +02:00")
		}
		text, t.Zoned = strings.TrimSuffix(text, name), true
	}
	hour, minute, second := 23, 59, 59
	if at := clock.FindStringIndex(text); at != nil {
		m, rest := clock.FindStringSubmatch(text), strings.TrimSpace(text[at[1]:])
		hour, minute, second = atoi(m[1]), atoi(m[2]), atoi(m[3])
		if half := strings.ToLower(m[4] + m[5]); (half == "p" || afternoon.MatchString(text)) && hour < 12 {
			hour += 12
		} else if (half == "a" || morning.MatchString(text)) && hour == 12 {
			hour = 0
		}
		switch o := offset.FindStringSubmatch(rest); {
		case rest == "":
		case o == nil || t.Zoned:
			return t, fmt.Errorf("ends in %q; write the date first, and any zone as +02:00 or Europe/Berlin", rest)
		default:
			zone, t.Zoned = time.FixedZone("", atoi(o[1]+"1")*(3600*atoi(o[2])+60*atoi(o[3]))), true
		}
		text = text[:at[0]]
	}
	year, month, day, err := date(text)
	if err != nil {
		return t, err
	}
	if time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Day() != day || month < 1 || month > 12 || year < 2000 || year > 2200 || 3600*hour+60*minute+second > 24*3600 || max(minute, second) > 59 {
		return t, errTime
	}
	t.Written = time.Date(year, time.Month(month), day, hour, minute, second, 0, zone)
	return t, nil
}

// serial reads a spreadsheet's count of days, which it saves once a cell loses its format.
func serial(days float64) (Time, error) {
	if days < 40_000 || days > 70_000 {
		return Time{}, errTime
	}
	seconds := math.Round(days*24*60) * 60
	if days == math.Floor(days) {
		seconds += 24*3600 - 1
	}
	return Time{Written: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC).Add(time.Duration(seconds) * time.Second)}, nil
}

func date(text string) (year, month, day int, _ error) {
	// A weekday comes first, and may be spelt like a month.
	for _, word := range words.FindAllString(strings.ToLower(text), -1) {
		if m := monthOf(word); m > 0 {
			month = m
		}
	}
	n := digits.FindAllString(text, -1)
	switch {
	case month > 0 && len(n) == 2 && len(n[0]) == 4:
		return atoi(n[0]), month, atoi(n[1]), nil
	case month > 0 && len(n) == 2:
		return fullYear(n[1]), month, atoi(n[0]), nil
	case month > 0 || len(n) != 3:
		return 0, 0, 0, errTime
	case len(n[0]) == 4:
		return atoi(n[0]), atoi(n[1]), atoi(n[2]), nil
	}
	year, a, b := fullYear(n[2]), atoi(n[0]), atoi(n[1])
	switch {
	case a > 12 || a == b || strings.Contains(text, n[0]+"."): // where dates have dots, the day is first
		return year, b, a, nil
	case b > 12:
		return year, a, b, nil
	}
	return 0, 0, 0, fmt.Errorf("is ambiguous; write %d-%02d-%02d for %s, or %[1]d-%02[3]d-%02[2]d for %[5]s", year, a, b, time.Month(a), time.Month(b))
}

// fullYear gives 0 for two digits that are more likely a day's, as in 26/10/03.
func fullYear(text string) int {
	if year := atoi(text); len(text) != 2 {
		return year
	} else if year >= 20 {
		return 2000 + year
	}
	return 0
}

// months are in English, German, French, Spanish, Portuguese, Italian, Dutch and Swedish.
var months = []string{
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

// monthOf returns the one month whose name starts with word, or 0.
func monthOf(word string) (month int) {
	for i, names := range months {
		if len(word) >= 3 && strings.Contains(" "+names, " "+word) {
			if month > 0 {
				return 0
			}
			month = i + 1
		}
	}
	return month
}

func atoi(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}
