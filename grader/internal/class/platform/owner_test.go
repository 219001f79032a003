package platform_test

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/huffgrade/grader/internal/class/platform"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A pupil is the truth about one student. What they hand in holds their score.
type pupil struct {
	given, family, login string
	id, score            int
	team                 string // if any; its members share a score
	uploads              bool
}

func (p pupil) name() string { return p.given + " " + p.family }

// A site writes a class as one platform would: the download, and the rows of a gradebook, whose last cell is to fill.
type site struct {
	platform *platform.Platform
	teams    bool
	headings string
	row      func(p pupil) []string
	download func(r *rand.Rand, p pupil, put func(name, content string))
}

func pick[T any](r *rand.Rand, all ...T) T { return all[r.IntN(len(all))] }

func awkwardClass(r *rand.Rand, teams bool) (class []pupil) {
	base := pick(r, 1, 40, 130, 20260, 4400210)
	for i, n := range r.Perm(12)[:2+r.IntN(9)] {
		p := pupil{
			given:  pick(r, "Ada", "Wei", "Anne-Marie", "Zoë", "J. R.", "許", "Late", "Ada 2", "May", "Jo - Jo"),
			family: pick(r, "Li", "Long", "O'Neil", "van der Berg", "五十嵐", "Team", "Attempt", "Smith_Jones", "Müller", "III"),
			login:  pick(r, "li", "a_li", "b_a_li", "sr", "hw", "1", "x-", "j.doe", "s_2_") + pick(r, "", "_", "0") + string(rune('a'+i)),
			id:     base + n, score: 10 + i, uploads: i < 2 || r.IntN(6) > 0,
		}
		if teams && i > 1 && r.IntN(4) == 0 {
			p.team = pick(r, "team", "Team", "red", "Project Group") + pick(r, "_", " ", "") + strconv.Itoa(base+r.IntN(12))
			if j := slices.IndexFunc(class, func(other pupil) bool { return strings.EqualFold(other.team, p.team) }); j >= 0 {
				p.team, p.score, p.uploads = class[j].team, class[j].score, false
			}
		}
		class = append(class, p)
	}
	return class
}

func fileName(r *rand.Rand, p pupil) string {
	return pick(r, "hax.go", "hw.zip", "20260001_hw.zip", fmt.Sprintf("%d_%d_hax.go", p.id+1, p.id+2), "hw - final.go", "1_a.go", "LATE_7_8_a.go")
}

// eachAttempt gives earlier attempts a score that is nobody's.
func eachAttempt(r *rand.Rand, p pupil, put func(n int, when time.Time, content string)) {
	when, last := time.Date(2026, 9, 29, 9, 26, 0, 0, time.UTC), pick(r, 1, 1, 2, 11)
	for n := 1; n <= last; n++ {
		when = when.Add(time.Duration(1+r.IntN(40)) * time.Hour)
		put(n, when, map[bool]string{true: strconv.Itoa(p.score), false: "99"}[n == last])
	}
}

var (
	notWord    = regexp.MustCompile(`[^\pL\pN_]`)
	canvasBook = site{
		headings: "Student,ID,SIS User ID,SIS Login ID,Section,HW (5)",
		row: func(p pupil) []string {
			return []string{p.family + ", " + p.given, strconv.Itoa(p.id), fmt.Sprintf("S%d", p.id), p.login + "@example.edu", "A", ""}
		},
	}
)

func (s site) from(p *platform.Platform, teams bool, download func(*rand.Rand, pupil, func(string, string))) site {
	s.platform, s.teams, s.download = p, teams, download
	return s
}

var sites = map[string]site{
	"Canvas": canvasBook.from(platform.Canvas, true, func(r *rand.Rand, p pupil, put func(string, string)) {
		name := notWord.ReplaceAllString(strings.ToLower(cmp.Or(p.team, p.family+p.given)), "") + pick(r, "", "", "_LATE")
		for range pick(r, 1, 1, 3) {
			put(fmt.Sprintf("%s_%d_%d_%s", name, p.id, 1+r.IntN(pick(r, 200, 9_000_000)), fileName(r, p)), strconv.Itoa(p.score))
		}
	}),
	"Classic Quiz": canvasBook.from(platform.Canvas, false, func(r *rand.Rand, p pupil, put func(string, string)) {
		name := notWord.ReplaceAllString(strings.ToLower(p.family+"_"+p.given), "")
		put(fmt.Sprintf("%s%d_question_%d_%d_%s", name, p.id, 41, 900+p.id, fileName(r, p)), strconv.Itoa(p.score))
	}),
	"Autolab": canvasBook.from(platform.Autolab, false, func(r *rand.Rand, p pupil, put func(string, string)) {
		eachAttempt(r, p, func(n int, _ time.Time, content string) {
			put(fmt.Sprintf("%s@example.edu_%d_huffman_%d_%s", p.login, n, p.id+1, fileName(r, p)), content)
		})
	}),
	"Autolab, version first": canvasBook.from(platform.Autolab, false, func(r *rand.Rand, p pupil, put func(string, string)) {
		eachAttempt(r, p, func(n int, _ time.Time, content string) {
			put(fmt.Sprintf("%d_a_%s@example.edu_1_hw.zip", n, p.login), content)
		})
	}),
	"clones": canvasBook.from(platform.Folders, false, func(_ *rand.Rand, p pupil, put func(string, string)) {
		put("hw1-"+p.login+"/hax.go", strconv.Itoa(p.score))
	}),
	"Gradescope": canvasBook.from(platform.Gradescope, false, func(r *rand.Rand, p pupil, put func(string, string)) {
		put(fmt.Sprintf("submission_%d/%s", p.id+1, fileName(r, p)), strconv.Itoa(p.score))
		put("submission_metadata.yml", fmt.Sprintf("submission_%d:\n  :submitters:\n  - :name: %q\n    :sid: %s\n    :email: %s@example.edu\n", p.id+1, p.name(), pick(r, "null", fmt.Sprintf("S%d", p.id)), p.login))
	}),
	"Moodle": {
		platform.Moodle, true, "Identifier,Full name,Email address,Group,Maximum grade,Grade",
		func(p pupil) []string {
			return []string{fmt.Sprint("Participant ", p.id), p.name(), p.login + "@example.edu", p.team, "100.00", ""}
		},
		func(r *rand.Rand, p pupil, put func(string, string)) {
			if p.team != "" {
				p.id = p.score - 9 // teams are numbered apart from people
			}
			name := strings.ReplaceAll(cmp.Or(p.team, p.name()), "_", " ")
			put(fmt.Sprintf("%s_%d_assignsubmission_file%s%s", name, p.id, pick(r, "/", "_/", "_"), fileName(r, p)), strconv.Itoa(p.score))
		},
	},
	"Brightspace": {
		platform.Brightspace, false, "OrgDefinedId,Username,Last Name,First Name,HW Points Grade <Numeric MaxPoints:100>",
		func(p pupil) []string { return []string{fmt.Sprint("#90", p.id), "#" + p.login, p.family, p.given, ""} },
		func(r *rand.Rand, p pupil, put func(string, string)) {
			name := pick(r, p.name(), p.login+" "+p.name(), fmt.Sprint("90", p.id, " ", p.family))
			layout := pick(r, "Jan 2, 2006 304 PM", "02 January 2006 304 PM")
			eachAttempt(r, p, func(_ int, when time.Time, content string) {
				put(fmt.Sprintf("%d-902 - %s - %s%s%s", p.id+1, name, when.Format(layout), pick(r, "/", " - "), fileName(r, p)), content)
			})
		},
	},
	"Blackboard": {
		platform.Blackboard, false, "Last Name,First Name,Username,Student ID,HW [Total Pts: 100 Score] |77",
		func(p pupil) []string { return []string{p.family, p.given, p.login, strconv.Itoa(p.id), ""} },
		func(r *rand.Rand, p pupil, put func(string, string)) {
			eachAttempt(r, p, func(_ int, when time.Time, content string) {
				start := "HW_1_a_" + p.login + "_Tentative_" + when.Format("2006-01-02-15-04-05")
				if put(start+"_"+fileName(r, p), content); r.IntN(2) == 0 {
					put(start+".txt", fmt.Sprintf("Nom : %s (%s)\n", p.name(), p.login))
				}
			})
		},
	},
}

func TestEveryGradeReachesItsOwnerOrIsFlagged(t *testing.T) {
	for name, site := range sites {
		t.Run(name, func(t *testing.T) {
			due, landed := 0, 0
			for seed := range uint64(150) {
				r := rand.New(rand.NewPCG(seed, 1))
				class := awkwardClass(r, site.teams)
				cells, flagged, about := gradeOn(t, site, class, r)
				for i, p := range class {
					switch own := fmt.Sprintf("%d.00", p.score); {
					case cells[i] != "":
						require.Equal(t, own, cells[i], "seed %d, %s in\n%s", seed, p.name(), about)
					case p.uploads:
						require.True(t, flagged[p.score], "seed %d: no grade and no flag for %s in\n%s", seed, p.name(), about)
					}
					if p.uploads {
						due, landed = due+1, landed+min(1, len(cells[i]))
					}
				}
			}
			assert.Greater(t, landed, due*85/100, "flagging everybody is no answer")
		})
	}
}

// gradeOn returns each pupil's cell of the filled-in gradebook, and the scores that are in flagged rows.
func gradeOn(t *testing.T, s site, class []pupil, r *rand.Rand) (cells []string, flagged map[int]bool, about string) {
	download, records := files{}, [][]string{strings.Split(s.headings, ",")}
	for _, p := range class {
		if records = append(records, s.row(p)); p.uploads {
			s.download(r, p, func(name, content string) {
				if !strings.HasSuffix(name, ".yml") {
					download[name] = ""
				}
				download[name] += content
			})
		}
	}
	var text strings.Builder
	require.NoError(t, csv.NewWriter(&text).WriteAll(records))
	about = strings.Join(slices.Sorted(maps.Keys(download)), "\n") + "\n" + text.String()
	book, err := readBook(t, text.String(), "")
	require.NoError(t, err)
	roster, err := platform.Read(zipped(t, download), platform.Options{Book: book})
	require.NoError(t, err, about)
	defer roster.Close()
	book.Match(roster)

	grades, flagged := map[*platform.Student]platform.Grade{}, map[int]bool{}
	for _, student := range roster.Students {
		entries, err := student.Entries()
		require.NoError(t, err)
		for _, e := range entries {
			content, err := e.Read(100)
			require.NoError(t, err)
			score, _ := strconv.Atoi(string(content))
			if other, seen := grades[student]; seen {
				require.EqualValues(t, other.Score, score, "two became one in\n%s", about)
			}
			grades[student] = platform.Grade{Score: float64(score)}
			flagged[score] = flagged[score] || slices.ContainsFunc(student.Notes, func(note string) bool { return !strings.Contains(note, "attempt") })
		}
	}
	filled, _, err := book.Fill(grades, 100)
	require.NoError(t, err)
	records, err = csv.NewReader(bytes.NewReader(filled)).ReadAll()
	require.NoError(t, err)
	for _, record := range records[1:] {
		cells = append(cells, record[len(record)-1])
	}
	return cells, flagged, about
}
