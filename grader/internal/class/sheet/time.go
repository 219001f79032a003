package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// ZonedLayout is the layout, for [time.Time.Format], in which the grader writes a time with its zone.
const ZonedLayout = time.DateTime + " -07:00"

const secondsPerDay = 24 * 60 * 60

// A Time is a date and time as somebody wrote it, with or without a time zone.
// The zero Time means that the time is not known.
type Time struct {
	// Written holds the date and the time of day. If HasZone is false, its zone is UTC and means nothing.
	Written time.Time
	// HasZone is true if the text named a time zone or gave an offset from UTC.
	HasZone bool
}

// Known reports whether t holds a date and time.
func (t Time) Known() bool { return !t.Written.IsZero() }

// In returns t as a moment in the given zone. If t has a zone of its own, the moment is converted.
// Otherwise t is taken to be what a clock in the given zone showed.
func (t Time) In(zone *time.Location) time.Time {
	w := t.Written
	if t.HasZone {
		return w.In(zone)
	}
	return time.Date(w.Year(), w.Month(), w.Day(), w.Hour(), w.Minute(), w.Second(), 0, zone)
}

// String formats t like "2026-10-31 23:59:00", followed by the offset from UTC if t has a zone.
// It returns "" if the time is not known.
func (t Time) String() string {
	switch {
	case !t.Known():
		return ""
	case t.HasZone:
		return t.Written.Format(ZonedLayout)
	}
	return t.Written.Format(time.DateTime)
}

// errUnreadableTime is the error of [ParseTime] when there is nothing more exact to say.
var errUnreadableTime = errors.New("is not a date and time that can be read; write it as 2026-10-31 23:59")

// ParseTime parses a date, which a time of day and a time zone may follow. It accepts the forms of
// many languages, and a spreadsheet's count of days. A date without a time of day means the last
// second of that day, in the zone that follows the date if there is one.
//
// With an error, the Time is zero. An error's text is the end of a sentence, such as
// "is ambiguous; write ...". The caller puts the quoted input in front of it.
func ParseTime(text string) (Time, error) {
	text = strings.ReplaceAll(NormalizeSpace(norm.NFKC.String(text)), unicodeMinus, "-")
	if days, ok := ParseNumber(text); ok {
		return fromDayCount(days)
	}
	text, zone, err := cutZoneName(text)
	if err != nil {
		return Time{}, err
	}
	text, offsetText := cutOffset(text)
	dateText, clock, afterClock := cutTimeOfDay(withColonInTime(text))
	if ending := strings.TrimSpace(afterClock + offsetText); ending != "" {
		offset := parseOffset(ending)
		if offset == nil || zone != nil {
			return Time{}, unknownEndingError(ending)
		}
		zone = offset
	}
	d, err := parseDate(dateText)
	if err != nil {
		return Time{}, err
	}
	if !d.valid() || !clock.valid() {
		return Time{}, errUnreadableTime
	}
	if word := findZoneWord(dateText); word != "" {
		return Time{}, fmt.Errorf("has %q, which cannot be read there; %s", word, zoneAdvice)
	}
	hasTimeOfDay := dateText != text
	if ending := unknownWordsAfterDate(dateText); ending != "" && !hasTimeOfDay {
		return Time{}, unknownEndingError(ending)
	}
	written := time.Date(
		d.year, time.Month(d.month), d.day, clock.hour, clock.minute, clock.second, 0, cmp.Or(zone, time.UTC))
	return Time{Written: written, HasZone: zone != nil}, nil
}

// zoneAdvice ends an error about words that may be a time zone or a time of day.
const zoneAdvice = "write the date first, then any time as 17:00, and then any zone as +02:00 or Europe/Berlin"

// unknownEndingError returns the error of [ParseTime] for a text whose last words are not understood.
func unknownEndingError(ending string) error { return fmt.Errorf("ends in %q; %s", ending, zoneAdvice) }

// fromDayCount converts a count of days since 30 December 1899, which is what a spreadsheet saves
// when a date's cell has lost its format. A fraction is rounded to the minute, and a whole number
// means the last second of that day. A count outside the years 2009 to 2091 is an error.
func fromDayCount(days float64) (Time, error) {
	if days < 40_000 || days > 70_000 {
		return Time{}, errUnreadableTime
	}
	seconds := math.Round(days*24*60) * 60
	if days == math.Floor(days) {
		seconds += secondsPerDay - 1
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	return Time{Written: epoch.Add(time.Duration(seconds) * time.Second)}, nil
}

// zoneNameSuffix matches a space and a name such as Europe/Berlin at the end of a text.
var zoneNameSuffix = regexp.MustCompile(` [A-Z][A-Za-z]+(/[A-Z][\w+-]+)+$`)

// cutZoneName removes a zone's name such as Europe/Berlin from the end of text, and returns the
// rest and that zone. The zone is nil if text ends in no such name. An unknown name is an error.
func cutZoneName(text string) (rest string, zone *time.Location, err error) {
	suffix := zoneNameSuffix.FindString(text)
	if suffix == "" {
		return text, nil, nil
	}
	zone, err = time.LoadLocation(strings.TrimPrefix(suffix, " "))
	if err != nil {
		return "", nil, errors.New("names an unknown time zone; write one such as Europe/Berlin, or +02:00")
	}
	return strings.TrimSuffix(text, suffix), zone, nil
}

// offsetSuffix captures an offset from UTC at the end of a text, in one of two groups. A minus sign counts only after
// a space, UTC or GMT, because hyphens also separate the parts of a date.
var offsetSuffix = regexp.MustCompile(`(?i)((?:(?:utc|gmt) ?[+-]|\+| -)\d\d?(?::?\d\d)?|utc|gmt)$|[\d ](z)$`)

// cutOffset splits text before the offset from UTC that it ends in, so that the offset in
// "2026-10-31 +01:00" is not taken for a time of day. If there is none, it returns text and "".
func cutOffset(text string) (rest, offset string) {
	if match := offsetSuffix.FindStringSubmatch(text); match != nil {
		offset = match[1] + match[2]
	}
	return strings.TrimSuffix(text, offset), offset
}

// zoneWord matches a word that looks like a time zone, such as UTC, CET or Europe/Berlin.
var zoneWord = regexp.MustCompile(`\b(?:(?i:utc|gmt)|[A-Z]{2,3}T|[A-Za-z]{4,}/[A-Za-z_]{4,})\b`)

// findZoneWord returns the first word of a date's text that looks like a time zone, or "" if there is none.
func findZoneWord(dateText string) string {
	for _, word := range zoneWord.FindAllString(dateText, -1) {
		if word != "SAT" && lastMonthName(word) == 0 {
			return word
		}
	}
	return ""
}

// offsetPattern matches an offset from UTC, and captures its sign, its hours and its minutes.
var offsetPattern = regexp.MustCompile(`^(?i:z|utc|gmt)? ?(?:([+-])(\d\d?)(?::?(\d\d))?)?$`)

// parseOffset returns the fixed zone for an offset such as Z, +05:30 or GMT-7, or nil if text is not an offset.
func parseOffset(text string) *time.Location {
	match := offsetPattern.FindStringSubmatch(text)
	const maxHours = 14
	if match == nil || atoi(match[2]) > maxHours || atoi(match[3]) >= 60 {
		return nil
	}
	seconds := 3600*atoi(match[2]) + 60*atoi(match[3])
	if match[1] == "-" {
		seconds = -seconds
	}
	return time.FixedZone("", seconds)
}

// A timeOfDay is a reading of a 24-hour clock.
type timeOfDay struct{ hour, minute, second int }

// valid reports whether a clock can show this time. 24:00:00 is valid, and is the end of the day.
func (c timeOfDay) valid() bool {
	return c.minute < 60 && c.second < 60 && 3600*c.hour+60*c.minute+c.second <= secondsPerDay
}

var (
	// timeOfDayPattern matches a time such as 21:26, T21:26:00.5, 9:26 PM or 9pm. It captures the hour,
	// the minute and the second, and then the "a" or "p" of a.m. or p.m. in one of two groups.
	timeOfDayPattern = regexp.MustCompile(`(?i)t?(\d\d?)(?:` +
		`:(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?: ?([ap])\.? ?m\b\.?| uhr)?` + // with minutes
		`| ?([ap])\.?m\b\.?)`) // without minutes
	// amWords and pmWords match a.m. and p.m. as they are written before a time in Chinese, Japanese,
	// Korean and Turkish. The Latin ones count only in capitals, because "am" is also a German word.
	amWords = regexp.MustCompile(`上午|早上|凌晨|午前|오전|ÖÖ|\bAM\b`)
	pmWords = regexp.MustCompile(`下午|晚上|午後|오후|ÖS|\bPM\b`)
	// colonlessTime matches a space and a time such as 21.05, 21.05.30 or 21h05. It captures the
	// hour, the minute and the second.
	colonlessTime = regexp.MustCompile(` (\d\d?)(?:\.| ?h ?)(\d\d)(?:\.(\d\d))?\b`)
)

// withColonInTime returns text with a time such as 21.05 or 21h05 rewritten as 21:05:00. Only a time that
// follows a whole date is rewritten, because 21.05 may also be a day and a month.
func withColonInTime(text string) string {
	for _, span := range colonlessTime.FindAllStringIndex(text, -1) {
		before, after := text[:span[0]], text[span[1]:]
		if _, err := parseDate(before); !errors.Is(err, errUnreadableTime) {
			match := colonlessTime.FindStringSubmatch(text[span[0]:span[1]])
			return fmt.Sprintf("%s %s:%s:%02d%s", before, match[1], match[2], atoi(match[3]), after)
		}
	}
	return text
}

// cutTimeOfDay finds the first time of day in text, and returns it with the text before and after it.
// If there is none, it returns all of text, 23:59:59 and "".
func cutTimeOfDay(text string) (before string, clock timeOfDay, after string) {
	span := timeOfDayPattern.FindStringIndex(text)
	if span == nil {
		return text, timeOfDay{hour: 23, minute: 59, second: 59}, ""
	}
	match := timeOfDayPattern.FindStringSubmatch(text)
	clock = timeOfDay{hour: atoi(match[1]), minute: atoi(match[2]), second: atoi(match[3])}
	letter := strings.ToLower(match[4] + match[5])
	isAM := letter == "a" || amWords.MatchString(text)
	isPM := letter == "p" || pmWords.MatchString(text)
	switch {
	case isPM && clock.hour < 12:
		clock.hour += 12
	case isAM && clock.hour == 12:
		clock.hour = 0
	}
	return text[:span[0]], clock, text[span[1]:]
}
