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
		"2026-10-03 21:00:00 -07:00": {"Oct 3 2026 9pm GMT-7", "2026-10-03T21:00-07:00", "2026-10-03 21.00 −07:00"},
		"2026-10-31 23:59:59 +01:00": {
			"2026-10-31 +01:00", "2026-10-31+01:00", "31.10.2026 +0100", "2026-10-31 +1", "Oct 31 2026 UTC+01:00",
			"2026-10-31 Europe/Berlin",
		},
		"2026-10-31 23:59:59 -05:00": {"2026-10-31 -05:00", "2026-10-31 GMT-5"},
		"2026-10-31 23:59:59 +00:00": {"2026-10-31 UTC", "2026-10-31 gmt", "2026-10-31Z"},
		"2026-10-31 23:59:59": {
			"2026-10-31 (Sat)", "SAT 31 OCT 2026", "Sa 31.10.26", "31.10.2026 г.", "2026年10月31日星期六",
		},
		"2026-11-02 21:05:00": {
			"2 listopada 2026, 21:05",
			"poniedziałek, 2 listopada 2026, 21:05",
			"pondělí, 2. listopadu 2026, 21.05",
			"ponedjeljak, 2. studenoga 2026., 21:05",
			"понедельник, 2 ноября 2026, 21:05",
			"maanantai 2. marraskuuta 2026, klo 21.05",
			"2 Kasım 2026, Pazartesi, ÖS 9:05",
			"2026. november 2., hétfő, 21:05",
			"Thứ Hai, 2 tháng 11 2026, 9:05 PM",
			"2026년 11월 02일, 월요일, PM 9:05",
			"lundi 2 novembre 2026, 21h05",
			"2.11.26 21.05",
			"2026-11-02 - 21:05",
		},
		"2026-10-02 21:05:00": {"petak, 2. listopada 2026., 21:05", "2 października 2026, 21:05"},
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
			"2026-02-30 +01:00", "2026-02-30 9:00 Europe/Berlin", "2. listopada 2026", "2 lapkričio 2026, 21:05",
		},
		"is ambiguous; write 2026-03-10 for March, or 2026-10-03 for October": {"3/10/2026"},
		`ends in "noon"`:             {"2026-10-03 noon", "2026-10-03 noon UTC"},
		`ends in "+25:00"`:           {"2026-10-03 +25:00", "2026-10-03 9:26 +25:00"},
		`has "CET"`:                  {"2026-10-03 CET", "2026-10-03 CET 9:26", "CET 2026-10-03"},
		`has "europe/berlin"`:        {"2026-10-03 europe/berlin"},
		`ends in "EST"`:              {"2026-10-03 9:26 EST"},
		`ends in "+02:00"`:           {"2026-10-03 9:26 +02:00 Europe/Berlin"},
		"names an unknown time zone": {"2026-10-03 9:26 Europe/Bern"},
	} {
		for _, text := range texts {
			got, err := ParseTime(text)
			assert.ErrorContains(t, err, want, text)
			assert.Zero(t, got, text)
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
