package sheet

import (
	"regexp"
	"slices"
	"strings"
)

// lastMonthName returns the number of the last month that text names, or 0 if it names none.
// The last one counts because a weekday comes first and may look like a month, as the French "mar." does.
func lastMonthName(text string) int {
	last := 0
	for _, word := range letterRun.FindAllString(strings.ToLower(text), -1) {
		if month := monthOf(word); month > 0 {
			last = month
		}
	}
	return last
}

// monthOf returns the number of the month that a lower-case word names, or 0. The word must be one of
// wholeMonthNames, or at least three bytes that start the monthNames of only one month.
func monthOf(word string) int {
	hasWord := func(names string) bool { return strings.Contains(" "+names+" ", " "+word+" ") }
	if i := slices.IndexFunc(wholeMonthNames, hasWord); i >= 0 {
		return i + 1
	}
	if len(word) < 3 {
		return 0
	}
	found := 0
	for i, names := range monthNames {
		if !strings.Contains(" "+names, " "+word) {
			continue
		}
		if found > 0 {
			return 0
		}
		found = i + 1
	}
	return found
}

var (
	// listopad matches the name that means November in Polish and Czech, but October in Croatian.
	listopad = regexp.MustCompile(`(?i)\blistopada?\b`)
	// croatianWeekday matches the name of a weekday in Croatian.
	croatianWeekday = regexp.MustCompile(`(?i)ponedjeljak|utorak|srijeda|četvrtak|petak|subota|nedjelja`)
	// croatianListopad matches a day and "listopada" as Croatian writes them, and as Polish only sometimes does.
	croatianListopad = regexp.MustCompile(`(?i)\d\. ?listopada`)
)

// listopadMonth returns the month of a date whose text matches listopad, or 0 if its language is not certain.
func listopadMonth(text string) int {
	switch {
	case croatianWeekday.MatchString(text):
		return 10
	case croatianListopad.MatchString(text):
		return 0
	}
	return 11
}

// monthNames holds each month's names, separated by spaces, in English, German, French, Spanish,
// Portuguese, Italian, Dutch and Swedish. These names may be abbreviated.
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

// wholeMonthNames holds the further names of each month in Polish, Czech, Croatian, Russian, Ukrainian, Finnish,
// Turkish, Hungarian, Romanian, Catalan, Danish, Norwegian and Indonesian. Some languages have a second form for use
// after a day's number. These names must be written in full, because their abbreviations clash: "mar" starts the
// Finnish for November. See also [listopadMonth].
var wholeMonthNames = []string{
	"styczeń stycznia leden ledna siječanj siječnja январь января січень січня " +
		"tammikuu tammikuuta ocak január ianuarie gener",
	"luty lutego únor února veljača veljače февраль февраля лютий лютого " +
		"helmikuu helmikuuta şubat február februarie",
	"marzec marca březen března ožujak ožujka март марта березень березня " +
		"maaliskuu maaliskuuta mart március martie marts maret",
	"kwiecień kwietnia duben dubna travanj travnja апрель апреля квітень квітня " +
		"huhtikuu huhtikuuta nisan április aprilie",
	"maja květen května svibanj svibnja май мая травень травня " +
		"toukokuu toukokuuta mayıs május maig",
	"czerwiec czerwca červen června lipanj lipnja июнь июня червень червня " +
		"kesäkuu kesäkuuta haziran június iunie juny",
	"lipiec lipca červenec července srpanj srpnja июль июля липень липня " +
		"heinäkuu heinäkuuta temmuz július iulie juliol",
	"sierpień sierpnia srpen srpna kolovoz kolovoza август августа серпень серпня " +
		"elokuu elokuuta ağustos augusztus agustus",
	"wrzesień września září rujan rujna сентябрь сентября вересень вересня " +
		"syyskuu syyskuuta eylül szeptember septembrie setembre",
	"październik października říjen října октябрь октября жовтень жовтня " +
		"lokakuu lokakuuta ekim október octombrie",
	"listopadu studeni studenog studenoga ноябрь ноября листопад листопада " +
		"marraskuu marraskuuta kasım noiembrie",
	"grudzień grudnia prosinec prosince prosinac prosinca декабрь декабря грудень грудня " +
		"joulukuu joulukuuta aralık decembrie desembre desember",
}
