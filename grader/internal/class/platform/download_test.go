package platform_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/submission/archive/archivetest"
)

type files = archivetest.Files

var exercises = []string{"leaf", "hax"}

// emptyFiles returns an empty file for each name, or a folder if the name ends in a slash.
func emptyFiles(names ...string) files {
	f := files{}
	for _, name := range names {
		f[name] = ""
	}
	return f
}

// writeZip writes the files to a new zip, and returns its path.
func writeZip(t *testing.T, f files) string {
	t.Helper()
	return filepath.Join(files{"z.zip": f.Zip(t)}.Dir(t), "z.zip")
}

// readRoster reads a download, and closes the roster when the test ends.
func readRoster(t *testing.T, export string, options platform.Options) *platform.Roster {
	t.Helper()
	r, err := platform.Read(export, options)
	require.NoError(t, err)
	t.Cleanup(r.Close)
	return r
}

// describeDownload reads a download without its folder "out". It returns the platform, and each student
// as "name|id|late|files" followed by one "!" for each note.
func describeDownload(t *testing.T, export string) (*platform.Platform, []string) {
	t.Helper()
	skip := func(path string) bool { return path == filepath.Join(export, "out") }
	r := readRoster(t, export, platform.Options{Exercises: exercises, Skip: skip})
	var students []string
	for _, s := range r.Students {
		var paths []string
		entries, err := s.Entries()
		if err != nil {
			paths = []string{err.Error()}
		}
		for _, entry := range entries {
			paths = append(paths, entry.Path)
		}
		slices.Sort(paths)
		fields := []string{s.Name, s.ID, string(s.Late), strings.Join(paths, " ")}
		students = append(students, strings.Join(fields, "|")+strings.Repeat("!", len(s.Notes)))
	}
	return r.Platform, students
}

// Two attempts, as Blackboard writes them in a file's name.
const (
	firstAttempt  = "_attempt_2026-03-01-09-00-00"
	secondAttempt = "_attempt_2026-03-02-09-00-00"
)

const gradescopeMetadata = `---
submission_1:
  :submitters:
  - :name: Ada Byron
    :sid: 00123
  - :name: !binary |-
      Wm/Dqw==
    :sid: null
    :email: zoe@example.edu
  :created_at: 2026-03-01 17:00:00.000000000 Z
  :results:
    output: 'one

'
  :history:
  - :submitters:
    - :name: Former Partner
submission_2:
  :submitters:
  - :name: Li
submission_3: {}
`

func TestReadRecognizesEachPlatformHoweverItIsPacked(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		platform *platform.Platform
		download files
		want     []string
	}{
		"folders": {
			platform.Folders,
			emptyFiles("ada/hw/a.go", "ada/.git/HEAD", "ada.zip", "bob/.git/HEAD", "j.doe.zip", "j.roe.pdf",
				"__MACOSX/a", "zed/"),
			[]string{"ada|||ada.zip hw/a.go", "bob|||", "j.doe|||j.doe.zip", "j.roe|||j.roe.pdf", "zed|||"},
		},
		"numbered like one Canvas user": {
			platform.Folders,
			emptyFiles("h_1_2_a/x", "h_1_3_b/y"),
			[]string{"h_1_2_a|||x", "h_1_3_b|||y"},
		},
		"numbered like two Canvas users": {
			platform.Folders,
			emptyFiles("h_1_2_a/", "h_1_2_b/", "h_2_2_c/", "h_2_2_d/"),
			[]string{"h_1_2_a|||", "h_1_2_b|||", "h_2_2_c|||", "h_2_2_d|||"},
		},
		"screenshots": {
			platform.Folders,
			emptyFiles("a/S_1_2_x.png", "a/S_2_2_x.png", "a/x.go", "b/"),
			[]string{"a|||S_1_2_x.png S_2_2_x.png x.go", "b|||"},
		},
		"two exports": {
			platform.Folders,
			files{"a.zip": emptyFiles("a_1_2_x", "b_3_4_x").Zip(t), "b/x": ""},
			[]string{"a|||it is a whole export of Canvas; grade it by itself", "b|||x"},
		},
		"Canvas": {
			platform.Canvas,
			emptyFiles("ada_LATE_314_2718_hax-1.go", "ada_314_2719_01_2_a.go", "li_7_text.html", "li_8_link.html",
				"o-neil--zoë_late_9_10_a.zip", "team_1_315_2720_a.go", "team_2_LATE_316_2721_a.go",
				"team_3_317_text.html", "LATE_anon_aB3x9_11_a.go", "notes.txt"),
			[]string{
				"ada|314|yes|01_2_a.go hax-1.go", "anon_aB3x9|aB3x9|yes|a.go", "li|7|no|text.html",
				"li|8|no|link.html", "notes|||notes.txt!", "o-neil--zoë|9|yes|a.zip", "team_1|315|no|a.go",
				"team_2|316|yes|a.go", "team_3|317|no|text.html",
			},
		},
		"dated like Canvas": {
			platform.Folders,
			emptyFiles("sec_1_20261001_ada.zip", "sec_1_20261002_bob.zip"),
			[]string{"sec_1_20261001_ada|||sec_1_20261001_ada.zip", "sec_1_20261002_bob|||sec_1_20261002_bob.zip"},
		},
		"Canvas, with numbers in a file's name": {
			platform.Canvas,
			emptyFiles("longada_42_137_20260001_hw.zip", "team_137_43_138_hw.zip", "li_44_139_hw.zip"),
			[]string{"li|44|no|hw.zip", "longada|42|no|20260001_hw.zip!", "team_137|43|no|hw.zip"},
		},
		"Canvas, a Classic Quiz": {
			platform.Canvas,
			emptyFiles("long_ada42_question_7_90_a.go", "li_wei43_question_7_91_a.go"),
			[]string{"li_wei|43||a.go", "long_ada|42||a.go"},
		},
		"Canvas, one student": {
			platform.Canvas,
			files{"ada_1_2_a.zip": emptyFiles("a/x", "b/y").Zip(t)},
			[]string{"ada|1|no|a.zip"},
		},
		"Autolab": {
			platform.Autolab,
			emptyFiles("ada@example.edu_2_hw_a.zip", "ada@example.edu_10_hw_b.zip",
				"cy@example.edu_1_huffman_2_1_103_a.zip"),
			[]string{
				"ada@example.edu|ada@example.edu||hw_b.zip!",
				"cy@example.edu|cy@example.edu||huffman_2_1_103_a.zip",
			},
		},
		"Autolab, with underscores in the hand-in's name": {
			platform.Autolab,
			emptyFiles("1_lab_ada@x.edu_1_handin.zip", "2_lab_ada@x.edu_1_handin.zip", "1_lab_b_li@x.edu_1_handin.zip"),
			[]string{"ada@x.edu|ada@x.edu||1_handin.zip!", "b_li@x.edu|b_li@x.edu||1_handin.zip"},
		},
		"Autolab, an old release": {
			platform.Autolab,
			emptyFiles("a_li@x.edu_a_li@x.edu_2_hax.go"),
			[]string{"a_li@x.edu|a_li@x.edu||hax.go"},
		},
		"Brightspace": {
			platform.Brightspace,
			emptyFiles(
				"4711-902 - Ada Long - Oct 3, 2026 926 PM/b.go",
				"4711-902 - Ada Long - Oct 3, 2026 1026 AM/a.go",
				"4711-902 - Ada Long - Oct 4, 2026 800 AM/essay.pdf",
				"4712-902 - Jo-Ann Li - 03 October 2026 1201 AM - my - a.go",
				"index.html"),
			[]string{"Ada Long|4711||b.go!!", "Jo-Ann Li|4712||my - a.go"},
		},
		"Moodle": {
			platform.Moodle,
			emptyFiles(
				"Ada B_1_assignsubmission_file/s/a.go",
				"Ada B_1_assignsubmission_onlinetext/t.html",
				"Ada B_2_assignsubmission_file_/a.go",
				". Suharto_3_assignsubmission_file_a_1_2_b.go",
				"Participant_4_assignsubmission_file/a.go",
				"Default group_assignsubmission_file/a.go"),
			[]string{
				". Suharto|3||a_1_2_b.go", "Ada B|1||s/a.go t.html", "Ada B|2||a.go", "Default group|||a.go",
				"Participant|4||a.go",
			},
		},
		"Moodle, one student": {
			platform.Moodle,
			emptyFiles("Ada_1_assignsubmission_file/a/x", "Ada_1_assignsubmission_file/b/y"),
			[]string{"Ada|1||a/x b/y"},
		},
		"Blackboard": {
			platform.Blackboard,
			emptyFiles("HW_1_ab"+firstAttempt+"_old.go", "x9", "HW_1_a_li"+firstAttempt+"_a.go",
				"HW_1_a_li"+secondAttempt+".txt", "HW_1_b_li"+firstAttempt+"_b.go").With(files{
				"HW_1_ab" + secondAttempt + ".txt": "Name: Ada (A) Byron (ab)\r\n\r\n" +
					"Files:\r\n\tOriginal filename: C:\\hw\\é.go\r\n\tFilename: x9\r\n",
				"HW_1_b_li" + firstAttempt + ".txt": "Name: Team\n" +
					"Comments:\nName: Ada (A) Byron (ab)\nOriginal filename: a\nFilename: x9\nFiles:\n",
			}),
			[]string{"a_li|a_li||a.go!", "Ada (A) Byron|ab||é.go!!", "b_li|b_li||b.go"},
		},
		"Blackboard, translated": {
			platform.Blackboard,
			emptyFiles("TP_ab_Tentative_2026-03-01-09-00-00_a.go", "TP_ab_Tentative_2026-03-01-09-00-00_b.go",
				"TP_li_尝试_2026-03-01-09-00-00_a.go"),
			[]string{"ab|ab||a.go b.go", "li|li||a.go"},
		},
		"Blackboard, one student": {
			platform.Blackboard,
			emptyFiles("HW_ab" + firstAttempt + "_a.go"),
			[]string{"ab|ab||a.go"},
		},
		"Gradescope": {
			platform.Gradescope,
			emptyFiles("submission_1/a.go", "submission_3/b.go", "submission_4/c.go").
				With(files{"submission_metadata.yml": gradescopeMetadata}),
			[]string{
				"Ada Byron|00123||a.go", "Li|submission_2||", "submission_3|submission_3||b.go",
				"submission_4|||c.go!", "Zoë|zoe@example.edu||a.go",
			},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			zip := test.download.Zip(t)
			for packing, export := range map[string]string{
				"unpacked":           test.download.With(emptyFiles("out/grades.csv")).Dir(t),
				"zipped":             writeZip(t, test.download),
				"wrapped":            writeZip(t, test.download.Under("a/b/")),
				"zipped twice":       writeZip(t, files{"a/b.zip": zip}),
				"beside a gradebook": files{"a.zip": zip, "book.csv": ""}.Dir(t),
				"beside its zip":     test.download.Under("a/").With(files{"a.zip": zip}).Dir(t),
			} {
				got, students := describeDownload(t, export)
				assert.Same(t, test.platform, got, packing)
				assert.Equal(t, test.want, students, packing)
			}
		})
	}
}

func TestReadUnusualClasses(t *testing.T) {
	t.Parallel()
	for want, download := range map[string]files{
		"ada|||hw/a.go!":                 emptyFiles("ada/hw/a.go"),
		"ada|||hax/a.go leaf/a.go!":      emptyFiles("ada/hax/a.go", "ada/leaf/a.go"),
		"../a|||../a.go, b|||../c, c|||": emptyFiles("../a.go", "b/../c", "c/"),
	} {
		_, students := describeDownload(t, writeZip(t, download))
		assert.Equal(t, want, strings.Join(students, ", "))
	}
}

func TestALargeClassMayHaveAStrayGoMod(t *testing.T) {
	t.Parallel()
	download := emptyFiles("go.mod")
	for i := range 40 {
		download[fmt.Sprint(i, "/")] = ""
	}
	_, students := describeDownload(t, writeZip(t, download))
	assert.Len(t, students, 41)
}

func TestReadRefusesWhatIsNotAClass(t *testing.T) {
	t.Parallel()
	for want, export := range map[string]string{
		"there is no export": filepath.Join(t.TempDir(), "a"),
		"it is empty":        t.TempDir(),
		"a RAR archive":      filepath.Join(emptyFiles("a.rar").Dir(t), "a.rar"),
		"one submission":     emptyFiles("exercises/", "go.mod", "grader/").Dir(t),
		"not a class":        emptyFiles("hax.go", "leaf/").Dir(t),
		"not a YAML mapping": files{"a/submission_metadata.yml": "[", "a/submission_1/": ""}.Dir(t),
	} {
		_, err := platform.Read(export, platform.Options{Exercises: exercises})
		assert.ErrorContains(t, err, want)
	}
}

func TestKeysAreSafeAndDistinct(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("x", 99)
	download := emptyFiles("Ada/", "ada/", "a b/", "a-b/", "con/", "???/", "../a", long+"1/", long+"2/")
	r := readRoster(t, writeZip(t, download), platform.Options{Exercises: exercises})
	keys := map[string]bool{}
	for _, s := range r.Students {
		assert.Regexp(t, `^[\w-]{1,70}$`, s.Key)
		keys[strings.ToLower(s.Key)] = true
	}
	assert.Len(t, keys, len(download))
	assert.NotContains(t, keys, "con")
}

func TestStaffCanChooseThePlatform(t *testing.T) {
	t.Parallel()
	export := emptyFiles("a_1_2_x.zip", "b_3_4_x.zip").Dir(t)
	r := readRoster(t, export, platform.Options{Platform: platform.Folders})
	assert.Equal(t, "a_1_2_x", r.Students[0].Name)
	_, err := platform.Read(export, platform.Options{Platform: platform.Moodle})
	assert.ErrorContains(t, err, "nothing in it is named as Moodle names an upload")
}

func TestNamed(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]*platform.Platform{
		"":       nil,
		"MOODLE": platform.Moodle,
		"plain":  platform.Folders,
	} {
		got, err := platform.ByName(name)
		require.NoError(t, err)
		assert.Same(t, want, got, name)
	}
	_, err := platform.ByName("canvs")
	assert.ErrorContains(t, err, "did you mean canvas?")
}

func TestFeedbackIsNamedForTheBulkUpload(t *testing.T) {
	t.Parallel()
	const brightspaceFolder = "4711-902 - Ada Long - Oct 3, 2026 926 PM"
	feedback := platform.Feedback{HTML: []byte("<p>"), Text: []byte("text\n")}
	for _, test := range []struct{ upload, wantName, wantStart string }{
		{"li_LATE_7_80_hw.zip", "li_7_80_hw.zip", "PK"},
		{"team_137_7_80_a.go", "team137_7_80_a.go", "// text\n"},
		{"li_7_80_hw.tar.gz", "li_7_80_hw.tar.gz", "\x1f\x8b"},
		{"li_7_80_my_linked.zip", "li_7_80_my_-linked.zip", "PK"},
		{"li_7_80_hw.7z", "", ""},
		{"li_7_text.html", "", ""},
		{"Ada Long_501_assignsubmission_file/a.go", "Ada Long_501_assignsubmission_file_/feedback.html", "<p>"},
		{brightspaceFolder + " - a.go", brightspaceFolder + "/feedback.html", "<p>"},
		{"HW_ab" + firstAttempt + "_a.go", "ab/feedback.html", "<p>"},
	} {
		r := readRoster(t, emptyFiles(test.upload).Dir(t), platform.Options{})
		name, whyNot := r.FeedbackPath(r.Students[0])
		assert.Equal(t, test.wantName, name)
		if name == "" {
			assert.NotEmpty(t, whyNot, test.upload)
			continue
		}
		assert.Empty(t, whyNot, test.upload)
		data, err := feedback.FileContent(name)
		require.NoError(t, err)
		assert.True(t, strings.HasPrefix(string(data), test.wantStart), name)
	}
}
