package submission_test

import (
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/archive/archivetest"
)

type files = archivetest.Files

const (
	answer = "package hax\n\nfunc Hax() {}\n"
	other  = answer + "// another\n"
	stub   = "package hax\n\nfunc Hax() { panic(\"TODO: Hax\") }\n"
	helper = "package hax\n\nconst "
	uuid   = "-0f8fad5b-d9cb-469f-a165-70867728950e"
)

func TestWhichFilesAreGraded(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	clone := files{"exercises/hax/hax.go": stub, "solutions/hax/hax.go": answer}
	for name, test := range map[string]struct {
		upload files
		graded string // the paths of the files that are graded, separated by spaces
		note   string // a part of the notes, or empty if there must be none
	}{
		"by its package clause": {
			upload: files{"a/b/Mine.GO": answer},
			graded: "a/b/Mine.GO",
		},
		"a zip in a zip": {
			upload: files{"a.zip": files{"hax-1.go": answer}.Zip(t)},
			graded: "a.zip/hax-1.go",
		},
		"saved as text": {
			upload: files{"hax.go (2).txt": answer, "hax-1.go.txt": other},
			graded: "hax.go (2).txt",
			note:   "hax-1.go.txt was not",
		},
		"backups": {
			upload: files{
				"hax.go":        answer,
				"hax.go~":       other,
				"hax.go.bak":    other,
				"_hax.go":       other,
				".old/hax.go":   other,
				"vendor/hax.go": other,
			},
			graded: "hax.go",
		},
		"tests": {
			upload: files{
				"hax.go":                  answer,
				"hax_test" + uuid + ".go": other,
				"a.go":                    "package hax_test",
				"hax_test - Kopie.go":     "package hax\nimport \"testing\"",
			},
			graded: "hax.go",
		},
		"build constraints": {
			upload: files{"hax.go": answer, "a.go": "//go:build ignore\n\n" + other, "a_plan9.go": other},
			graded: "hax.go",
		},
		"package main": {
			upload: files{"hax.go": "package main"},
			graded: "hax.go",
		},
		"broken imports": {
			upload: files{"a.go": "package hax\nimport (\n" + strings.Repeat("1\n", 20)},
			graded: "a.go",
		},
		"only a file of another package": {
			upload: files{"hax/a.go": "package a"},
			graded: "hax/a.go",
		},
		"a file of another package beside the answer": {
			upload: files{"hax/hax.go": answer, "hax/a.go": "package main"},
			graded: "hax/hax.go",
			note:   "hax/a.go was left out",
		},
		"assembly": {
			upload: files{"hax/hax.go": answer, "hax/a.s": "", "b.c": ""},
			graded: "hax/hax.go hax/a.s",
		},
		"work beats a stub": {
			upload: files{"exercises/hax/hax.go": stub, "a/hax.go": stub, "a/b.go": answer},
			graded: "a/b.go",
			note:   "a/hax.go was not",
		},
		"the standard folder wins": {
			upload: files{"exercises/hax/hax.go": answer, "hax/hax.go": other},
			graded: "exercises/hax/hax.go",
			note:   "two files",
		},
		"a folder with the exercise's name wins": {
			upload: files{"a/hax/hax.go": answer, "hax.go": other},
			graded: "a/hax/hax.go",
			note:   "two files",
		},
		"nearer the top": {
			upload: files{"z/hax.go": answer, "a/b/hax.go": other},
			graded: "z/hax.go",
			note:   "two files",
		},
		"a file with the exercise's name wins": {
			upload: files{"hax.go": answer, "hax-1.go": other},
			graded: "hax.go",
			note:   "hax.go was graded, and hax-1.go was not",
		},
		"the last copy": {
			upload: files{"hax-10.go": answer, "hax (9).go": other, "a.go": other},
			graded: "hax-10.go",
			note:   "two files",
		},
		"identical copies": {
			upload: files{"hax.go": answer, "hax" + uuid + ".go": answer, "a/hax.go": answer},
			graded: "hax.go",
		},
		"copies of a helper": {
			upload: files{"hax.go": answer, "u.go": helper + "a = 1", "u-1.go": helper + "a = 2"},
			graded: "hax.go u-1.go",
			note:   "u.go was not",
		},
		"identical copies from a sync tool": {
			upload: files{
				"hax.go":             answer,
				"u.go":               helper + "a = 1",
				"u-DESKTOP-4F2K9.go": helper + "a = 1",
				"u - Kopie.go":       helper + "a = 1",
			},
			graded: "hax.go u.go",
		},
		"a different copy from a sync tool": {
			upload: files{"hax.go": answer, "u.go": helper + "a = 1", "Kopie von u.go": helper + "a = 2"},
			graded: "hax.go u.go",
			note:   "Kopie von u.go was not",
		},
		"a broken copy": {
			upload: files{"hax-1.go": "package hax\n}", "hax-2.go": answer},
			graded: "hax-2.go",
			note:   "hax-1.go was not",
		},
		"numbered helpers": {
			upload: files{"hax.go": answer, "u-1.go": helper + "a = 1", "u-2.go": helper + "b = 2"},
			graded: "hax.go u-2.go u-1.go",
		},
		"a clone": {
			upload: clone,
			graded: "exercises/hax/hax.go",
			note:   "solutions was left out",
		},
		"a wrapped clone": {
			upload: clone.Under("exercises/a/"),
			graded: "exercises/a/exercises/hax/hax.go",
			note:   "solutions was left out",
		},
		"a clone without exercises": {
			upload: files{"cases/course.yaml": "", "solutions/hax/hax.go": answer},
			note:   "solutions was left out",
		},
		"the student's own folder called solutions": {
			upload: files{"solutions/hax.go": answer},
			graded: "solutions/hax.go",
		},
		"a link": {
			upload: files{"hax.go": "-> ../hax.go"},
			note:   "hax.go is a link",
		},
		"a damaged extra": {
			upload: files{"hax.go": answer, "a.zip": "PK"},
			graded: "hax.go",
			note:   "damaged",
		},
		"an essay": {
			upload: files{"a.pdf": ""},
			note:   "it has a.pdf",
		},
		"nothing": {
			upload: files{"a/": ""},
			note:   "is empty",
		},
	} {
		s, err := submission.Read(c, files{"z.zip": test.upload.Zip(t)}.Dir(t), "")
		require.NoError(t, err, name)
		var paths []string
		for _, file := range s.Packages["hax"] {
			paths = append(paths, strings.TrimPrefix(file.Path, "z.zip/"))
		}
		assert.ElementsMatch(t, strings.Fields(test.graded), strings.Fields(strings.Join(paths, " ")), name)
		notes := strings.ReplaceAll(strings.Join(s.Notes, "\n"), "z.zip/", "")
		assert.Contains(t, notes, test.note, name)
		assert.Equal(t, test.note == "", notes == "", "%s: %s", name, notes)
	}
}

func TestAnswersBesideAnUntouchedWorkspace(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	in := files{}
	want := gradingtest.Solutions(t, c).Files()
	for name, source := range c.HandoutFiles {
		in[name] = string(source)
	}
	for name, source := range want {
		in["mine/"+filepath.Base(name)] = string(source)
	}
	s, err := submission.Read(c, in.Dir(t), "")
	require.NoError(t, err)
	assert.Equal(t, want, s.Files())
	assert.Empty(t, s.Notes)
}

func TestEncodingsAndImportsAreFixed(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	importing := func(path string) string { return "package hax\nimport (a " + strconv.Quote(path) + "; \"fmt\")\n" }
	fixed := map[string]string{
		"\ufeff" + strings.ReplaceAll(answer, "\n", "\r\n"):                   answer,
		"\xff\xfe" + strings.Join(strings.Split(answer, ""), "\x00") + "\x00": answer,
		answer + "// caf\xe9":          answer + "// café",
		importing("hw/support/turtle"): importing(c.API.Root + "/support/turtle"),
	}
	for _, module := range []string{
		"hw", "..", "go/exercises", "a.org/exercises/hw/exercises", c.Module, c.Module + "/ada/exercises", c.API.Root,
	} {
		fixed[importing(module+"/leaf")] = importing(c.API.Root + "/leaf")
	}
	for _, path := range []string{"text/encode", "hw/util", "hw/myleaf", c.Module + "/solutions/leaf"} {
		fixed[importing(path)] = importing(path)
	}
	for in, want := range fixed {
		s, err := submission.Read(c, files{"é hax-1.go": in}.Dir(t), "")
		require.NoError(t, err)
		assert.Equal(t, map[string][]byte{"exercises/hax/hax.go": []byte(want)}, s.Files())
	}
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	large := files{}
	for i := range 17 {
		large[strconv.Itoa(i)+".go"] = "package a;" + strings.Repeat("x ", 500_000)
	}
	for want, zip := range map[string]string{
		"limit of 16 MiB": large.Zip(t),
		"climbs":          files{"hax.go": answer, "../a": ""}.Zip(t),
		"damaged":         "PK",
	} {
		_, err := submission.Read(c, filepath.Join(files{"z.zip": zip}.Dir(t), "z.zip"), "z.zip")
		assert.ErrorContains(t, err, want)
	}
}

func TestDigestCoversAllThatAReportShows(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	digests := map[string]bool{}
	for _, in := range []files{
		{"hax.go": answer},
		{"hax.go": answer, "a.pdf": ""},
		{"hax.go": other},
		{"a/hax.go": answer},
		{"hax.go": answer, "a.go": other},
	} {
		s, err := submission.Read(c, in.Dir(t), "")
		require.NoError(t, err)
		digests[s.Digest()] = true
	}
	assert.Len(t, digests, 4, "only the PDF makes no difference")
}

func TestAnImportedSubfolderIsAHelperPackage(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	s, err := submission.Read(c, files{
		"hw/hax/hax.go":      "package hax\nimport \"hw/hax/pq\"\n",
		"hw/hax/pq/pq.go":    "package pq\n",
		"hw/hax/unused/a.go": "package unused\n",
	}.Dir(t), "")
	require.NoError(t, err)
	assert.Equal(t, map[string][]byte{
		"exercises/hax/hax.go":   []byte("package hax\nimport \"" + c.API.Root + "/hax/pq\"\n"),
		"exercises/hax/pq/pq.go": []byte("package pq\n"),
	}, s.Files())
}

func TestFilesGetSafeAndDistinctNames(t *testing.T) {
	t.Parallel()
	s, err := submission.Read(gradingtest.Course(t), files{
		"aux.go":     helper + "a = 1",
		"my file.go": helper + "b = 1",
		"my+file.go": helper + "c = 1",
		"日本.go":      helper + "d = 1",
	}.Dir(t), "")
	require.NoError(t, err)
	var names []string
	for _, file := range s.Packages["hax"] {
		names = append(names, file.Name)
	}
	assert.Equal(t, []string{"aux-.go", "file.go", "my-file-2.go", "my-file.go"}, names)
}

func TestARefusedUploadCanCountAsEmpty(t *testing.T) {
	t.Parallel()
	s, err := submission.EmptyIfRefused(submission.Read(gradingtest.Course(t), files{"a.zip": "PK"}.Dir(t), ""))
	require.NoError(t, err)
	assert.Equal(t, &submission.Submission{
		Notes:  []string{"the upload was refused: a.zip: it is damaged, or not a zip"},
		Unread: true,
	}, s)
}
