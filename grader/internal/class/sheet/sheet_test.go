package sheet

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNoCellCanBecomeAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+x": "'+x", "-x": "'-x", "@x": "'@x", "  =x": "'  =x", "\t=x": "' =x", "\r=x": `\r=x`,
		"a;=x": "a;'=x", "a\n=x": `a\n=x`, "Anne-Marie": "Anne-Marie",
	} {
		assert.Equal(t, want, EscapeFormula(text))
	}
}

func TestTimes(t *testing.T) {
	for want, texts := range map[string][]string{
		"2026-10-03 21:26:00": {
			"2026-10-03T21:26", "2026/10/3 21:26:00", "03.10.2026 21:26", "3.10.26 21:26", "Oct 3, 2026 9:26\u202fPM", "3-Oct-26 9:26 pm", "46298.893056",
			"Saturday, 3 October 2026, 9:26 PM", "Samstag, 3. Oktober 2026, 21:26", "sábado, 3 de octubre de 2026, 21:26", "2026年10月3日 星期六 下午9:26",
		},
		"2026-03-03 00:05:00":        {"3/3/2026 12:05 AM", "mar., 3 mars 2026, 00:05"},
		"2026-10-13 23:59:59":        {"13/10/2026", "10/13/26", "46308"},
		"2026-10-03 21:26:00 +05:30": {"2026-10-03 21:26:00.000000000 +05:30", "2026-10-03 21:26 Asia/Kolkata", "2026-10-03T21:26:00+0530"},
		"":                           {"3/10/2026", "26/10/03", "Oct 3", "2026-10-03 25:00", "2026-13-01", "-", "", "7", "2026-10-03 9:26 EST"},
	} {
		for _, text := range texts {
			got, err := ParseTime(text)
			if assert.Equal(t, want == "", err != nil, text); err == nil {
				assert.Equal(t, want, got.String(), text)
			}
		}
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{"7,5": 7.5, "-.5": -0.5, "+3": 3, "1.234,50": 1234.5, "1,234.50": 1234.5, "1 234,5": 1234.5} {
		got, ok := Number(text)
		assert.True(t, ok && got == want, "%s: %v", text, got)
	}
	for _, text := range []string{"", "-", "NaN", "1e3", "5\n4", "0x10", "7/10", "1.2.3"} {
		_, ok := Number(text)
		assert.False(t, ok, text)
	}
}
