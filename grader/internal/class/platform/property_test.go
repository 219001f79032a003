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

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/class/platform"
)

// A person is the truth about one member of a generated class. Every file that a person
// hands in holds the person's score, so a grade can be traced back to its owner.
type person struct {
	given, family, login string
	id, score            int
	team                 string // the members of a team share a score, and only the first of them uploads
	uploads              bool
}

func (p person) name() string { return p.given + " " + p.family }

// fileContent returns what each file of the person's last attempt holds.
func (p person) fileContent() string { return strconv.Itoa(p.score) }

// pick returns one of the choices at random.
func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// awkwardClass generates from 2 to 10 people whose names, logins and ids are easy to confuse.
func awkwardClass(r *rand.Rand, withTeams bool) []person {
	var class []person
	firstID := pick(r, 1, 40, 130, 20260, 4400210)
	for i, n := range r.Perm(12)[:2+r.IntN(9)] {
		p := person{
			given: pick(r, "Ada", "Wei", "Anne-Marie", "Zoë", "J. R.", "許", "Late", "Ada 2", "May", "Jo - Jo"),
			family: pick(r, "Li", "Long", "O'Neil", "van der Berg", "五十嵐", "Team", "Attempt", "Smith_Jones",
				"Müller", "III"),
			login: pick(r, "li", "a_li", "b_a_li", "sr", "hw", "1", "x-", "j.doe", "s_2_") +
				pick(r, "", "_", "0") + string(rune('a'+i)),
			id:      firstID + n,
			score:   10 + i,
			uploads: i < 2 || r.IntN(6) > 0,
		}
		if withTeams && i > 1 && r.IntN(4) == 0 {
			p.team = pick(r, "team", "Team", "red", "Project Group") + pick(r, "_", " ", "") +
				strconv.Itoa(firstID+r.IntN(12))
			first := slices.IndexFunc(class, func(other person) bool { return strings.EqualFold(other.team, p.team) })
			if first >= 0 {
				p.team = class[first].team
				p.score = class[first].score
				p.uploads = false
			}
		}
		class = append(class, p)
	}
	return class
}

// awkwardFileName returns a name that a student might give a file, which may look like a part of a platform's name.
func awkwardFileName(r *rand.Rand, p person) string {
	withOtherIDs := fmt.Sprintf("%d_%d_hax.go", p.id+1, p.id+2)
	return pick(r, "hax.go", "hw.zip", "20260001_hw.zip", withOtherIDs, "hw - final.go", "1_a.go", "LATE_7_8_a.go")
}

// eachAttempt calls add for each of the person's attempts, in order. The files of
// every attempt but the last hold a score that is nobody's.
func eachAttempt(r *rand.Rand, p person, add func(number int, when time.Time, content string)) {
	when := time.Date(2026, 9, 29, 9, 26, 0, 0, time.UTC)
	last := pick(r, 1, 1, 2, 11)
	for number := 1; number <= last; number++ {
		when = when.Add(time.Duration(1+r.IntN(40)) * time.Hour)
		content := "99"
		if number == last {
			content = p.fileContent()
		}
		add(number, when, content)
	}
}

// A gradebookLayout says how one platform writes a gradebook. The last column is the one to fill in.
type gradebookLayout struct {
	headings string
	row      func(person) []string
}

var (
	canvasLayout = gradebookLayout{
		headings: "Student,ID,SIS User ID,SIS Login ID,Section,HW (5)",
		row: func(p person) []string {
			id := strconv.Itoa(p.id)
			return []string{p.family + ", " + p.given, id, "S" + id, p.login + "@example.edu", "A", ""}
		},
	}
	moodleLayout = gradebookLayout{
		headings: "Identifier,Full name,Email address,Group,Maximum grade,Grade",
		row: func(p person) []string {
			return []string{fmt.Sprint("Participant ", p.id), p.name(), p.login + "@example.edu", p.team, "100.00", ""}
		},
	}
	brightspaceLayout = gradebookLayout{
		headings: "OrgDefinedId,Username,Last Name,First Name,HW Points Grade <Numeric MaxPoints:100>",
		row: func(p person) []string {
			return []string{fmt.Sprint("#90", p.id), "#" + p.login, p.family, p.given, ""}
		},
	}
	blackboardLayout = gradebookLayout{
		headings: "Last Name,First Name,Username,Student ID,HW [Total Pts: 100 Score] |77",
		row: func(p person) []string {
			return []string{p.family, p.given, p.login, strconv.Itoa(p.id), ""}
		},
	}
)

// A site imitates how one platform exports a class.
type site struct {
	gradebook gradebookLayout
	upload    func(r *rand.Rand, p person, download files) // adds the person's work to the download
	hasTeams  bool
}

var sites = map[string]site{
	"Canvas":                 {gradebook: canvasLayout, upload: uploadToCanvas, hasTeams: true},
	"Classic Quiz":           {gradebook: canvasLayout, upload: uploadToCanvasQuiz},
	"Autolab":                {gradebook: canvasLayout, upload: uploadToAutolab},
	"Autolab, version first": {gradebook: canvasLayout, upload: uploadToAutolabVersionFirst},
	"cloned repositories":    {gradebook: canvasLayout, upload: uploadAsClone},
	"Gradescope":             {gradebook: canvasLayout, upload: uploadToGradescope},
	"Moodle":                 {gradebook: moodleLayout, upload: uploadToMoodle, hasTeams: true},
	"Brightspace":            {gradebook: brightspaceLayout, upload: uploadToBrightspace},
	"Blackboard":             {gradebook: blackboardLayout, upload: uploadToBlackboard},
}

// droppedByCanvas matches the characters that Canvas leaves out of a student's name in a file's name.
var droppedByCanvas = regexp.MustCompile(`[^\pL\pN_]`)

func uploadToCanvas(r *rand.Rand, p person, download files) {
	name := droppedByCanvas.ReplaceAllString(strings.ToLower(cmp.Or(p.team, p.family+p.given)), "")
	name += pick(r, "", "", "_LATE")
	for range pick(r, 1, 1, 3) {
		attachment := 1 + r.IntN(pick(r, 200, 9_000_000))
		download[fmt.Sprintf("%s_%d_%d_%s", name, p.id, attachment, awkwardFileName(r, p))] = p.fileContent()
	}
}

func uploadToCanvasQuiz(r *rand.Rand, p person, download files) {
	name := droppedByCanvas.ReplaceAllString(strings.ToLower(p.family+"_"+p.given), "")
	download[fmt.Sprintf("%s%d_question_41_%d_%s", name, p.id, 900+p.id, awkwardFileName(r, p))] = p.fileContent()
}

func uploadToAutolab(r *rand.Rand, p person, download files) {
	eachAttempt(r, p, func(number int, _ time.Time, content string) {
		name := fmt.Sprintf("%s@example.edu_%d_huffman_%d_%s", p.login, number, p.id+1, awkwardFileName(r, p))
		download[name] = content
	})
}

func uploadToAutolabVersionFirst(r *rand.Rand, p person, download files) {
	eachAttempt(r, p, func(number int, _ time.Time, content string) {
		download[fmt.Sprintf("%d_a_%s@example.edu_1_hw.zip", number, p.login)] = content
	})
}

func uploadAsClone(_ *rand.Rand, p person, download files) {
	download["hw1-"+p.login+"/hax.go"] = p.fileContent()
}

func uploadToGradescope(r *rand.Rand, p person, download files) {
	folder := fmt.Sprint("submission_", p.id+1)
	download[folder+"/"+awkwardFileName(r, p)] = p.fileContent()
	download["submission_metadata.yml"] += fmt.Sprintf(
		"%s:\n  :submitters:\n  - :name: %q\n    :sid: %s\n    :email: %s@example.edu\n",
		folder, p.name(), pick(r, "null", fmt.Sprint("S", p.id)), p.login)
}

func uploadToMoodle(r *rand.Rand, p person, download files) {
	if p.team != "" {
		p.id = p.score - 9 // Teams are numbered separately from people.
	}
	name := strings.ReplaceAll(cmp.Or(p.team, p.name()), "_", " ")
	start := fmt.Sprintf("%s_%d_assignsubmission_file%s", name, p.id, pick(r, "/", "_/", "_"))
	download[start+awkwardFileName(r, p)] = p.fileContent()
}

func uploadToBrightspace(r *rand.Rand, p person, download files) {
	name := pick(r, p.name(), p.login+" "+p.name(), fmt.Sprint("90", p.id, " ", p.family))
	layout := pick(r, "Jan 2, 2006 304 PM", "02 January 2006 304 PM")
	eachAttempt(r, p, func(_ int, when time.Time, content string) {
		start := fmt.Sprintf("%d-902 - %s - %s%s", p.id+1, name, when.Format(layout), pick(r, "/", " - "))
		download[start+awkwardFileName(r, p)] = content
	})
}

func uploadToBlackboard(r *rand.Rand, p person, download files) {
	eachAttempt(r, p, func(_ int, when time.Time, content string) {
		start := "HW_1_a_" + p.login + "_Tentative_" + when.Format("2006-01-02-15-04-05")
		download[start+"_"+awkwardFileName(r, p)] = content
		if r.IntN(2) == 0 {
			download[start+".txt"] = fmt.Sprintf("Nom : %s (%s)\n", p.name(), p.login)
		}
	})
}

// export returns the download and the text of the gradebook that the site would give for the class.
func (s site) export(t *testing.T, r *rand.Rand, class []person) (download files, gradebook string) {
	t.Helper()
	download = files{}
	records := [][]string{strings.Split(s.gradebook.headings, ",")}
	for _, p := range class {
		records = append(records, s.gradebook.row(p))
		if p.uploads {
			s.upload(r, p, download)
		}
	}
	var text strings.Builder
	require.NoError(t, csv.NewWriter(&text).WriteAll(records))
	return download, text.String()
}

func TestEveryGradeReachesItsOwnerOrIsFlagged(t *testing.T) {
	t.Parallel()
	for name, site := range sites {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var uploaders, filled int
			for seed := range uint64(150) {
				r := rand.New(rand.NewPCG(seed, 1))
				class := awkwardClass(r, site.hasTeams)
				download, gradebook := site.export(t, r, class)
				names := strings.Join(slices.Sorted(maps.Keys(download)), "\n")
				input := fmt.Sprintf("seed %d:\n%s\n%s", seed, names, gradebook)

				cells, flaggedScores := gradeByContent(t, download, gradebook, input)
				for i, p := range class {
					switch {
					case cells[i] != "":
						require.Equal(t, fmt.Sprintf("%d.00", p.score), cells[i], "%s, in %s", p.name(), input)
					case p.uploads:
						require.True(t, flaggedScores[p.score], "no grade and no note for %s, in %s", p.name(), input)
					}
					if p.uploads {
						uploaders++
					}
					if p.uploads && cells[i] != "" {
						filled++
					}
				}
			}
			assert.Greater(t, filled, uploaders*85/100, "most grades must be filled in, and not merely flagged")
		})
	}
}

// gradeByContent gives each student of the download the score that the student's files hold, and fills in the
// gradebook. It returns the last cell of each row below the headings, and the scores of the students who have
// a note about anything but their attempts. input describes the download and the gradebook in a failure.
func gradeByContent(t *testing.T, download files, gradebook, input string) (cells []string, flagged map[int]bool) {
	t.Helper()
	book, err := readBook(t, gradebook, "")
	require.NoError(t, err, input)
	roster, err := platform.Read(writeZip(t, download), platform.Options{Gradebook: book})
	require.NoError(t, err, input)
	defer roster.Close()
	book.Match(roster)

	isFlag := func(note string) bool { return !strings.Contains(note, "attempt") }
	grades := map[*platform.Student]platform.Grade{}
	flagged = map[int]bool{}
	for _, student := range roster.Students {
		entries, err := student.Entries()
		require.NoError(t, err, input)
		for _, entry := range entries {
			content, err := entry.Read(100)
			require.NoError(t, err, input)
			score, _ := strconv.Atoi(string(content))
			if earlier, seen := grades[student]; seen {
				require.EqualValues(t, earlier.Score, score, "two people were read as one student, in %s", input)
			}
			grades[student] = platform.Grade{Score: float64(score)}
			flagged[score] = flagged[score] || slices.ContainsFunc(student.Notes, isFlag)
		}
	}
	filled, _, err := book.Fill(grades, 100)
	require.NoError(t, err, input)
	records, err := csv.NewReader(bytes.NewReader(filled)).ReadAll()
	require.NoError(t, err, input)
	for _, record := range records[1:] {
		cells = append(cells, record[len(record)-1])
	}
	return cells, flagged
}
