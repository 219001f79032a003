package sheet

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParseTime(t *testing.T) {
	t.Parallel()
	for want, texts := range map[string][]string{
		"2026-10-03 21:26:00": {
			"2026-10-03T21:26",
			"2026/10/3 21:26:00",
			"03.10.2026 21:26",
			"3.10.26 21:26",
			"Oct 3, 2026 9:26\u202fPM",
			"3-Oct-26 9:26 pm",
			"46298.893056",
			"Saturday, 3 October 2026, 9:26 PM",
			"Samstag, 3. Oktober 2026, 21:26",
			"sábado, 3 de octubre de 2026, 21:26",
			"2026年10月3日 星期六 下午9:26",
		},
		"2026-03-03 00:05:00": {"3/3/2026 12:05 AM", "mar., 3 mars 2026, 00:05"},
		"2026-10-13 23:59:59": {"13/10/2026", "10/13/26", "46308"},
		"2026-10-04 00:00:00": {"2026-10-03 24:00"},
		"2026-10-03 21:26:00 +05:30": {
			"2026-10-03 21:26:00.000000000 +05:30",
			"2026-10-03 21:26 Asia/Kolkata",
			"2026-10-03T21:26:00+0530",
		},
		"2026-10-03 21:00:00 -07:00": {"Oct 3 2026 9pm GMT-7"},
	} {
		for _, text := range texts {
			got, err := ParseTime(text)
			require.NoError(t, err, text)
			assert.Equal(t, want, got.String(), text)
		}
	}
}

func TestParseTimeErrors(t *testing.T) {
	t.Parallel()
	for want, texts := range map[string][]string{
		"is not a date and time that can be read": {
			"26/10/03", "Oct 3", "2026-10-03 25:00", "2026-13-01", "2026-02-30", "-", "", "7",
		},
		"is ambiguous; write 2026-03-10 for March, or 2026-10-03 for October": {"3/10/2026"},
		`ends in "EST"`:              {"2026-10-03 9:26 EST"},
		`ends in "+02:00"`:           {"2026-10-03 9:26 +02:00 Europe/Berlin"},
		"names an unknown time zone": {"2026-10-03 9:26 Europe/Bern"},
	} {
		for _, text := range texts {
			got, err := ParseTime(text)
			assert.ErrorContains(t, err, want, text)
			assert.False(t, got.Known(), text)
		}
	}
}

func TestInConvertsOnlyATimeThatHasAZone(t *testing.T) {
	t.Parallel()
	noon := time.Date(2026, time.October, 3, 12, 0, 0, 0, time.UTC)
	zone := time.FixedZone("", 2*60*60)
	assert.Equal(t, "2026-10-03 12:00:00 +02:00", Time{Written: noon}.In(zone).Format(ZonedLayout))
	assert.Equal(t, "2026-10-03 14:00:00 +02:00", Time{Written: noon, HasZone: true}.In(zone).Format(ZonedLayout))
}
