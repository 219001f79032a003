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

func TestChoice(t *testing.T) {
	c := gradingtest.Course(t)
	clone := files{"exercises/hax/hax.go": stub, "solutions/hax/hax.go": answer}
	for name, test := range map[string]struct {
		in         files
		want, note string
	}{
		"by its clause":      {files{"a/b/Mine.GO": answer}, "a/b/Mine.GO", ""},
		"a zip in a zip":     {files{"a.zip": files{"hax-1.go": answer}.Zip(t)}, "a.zip/hax-1.go", ""},
		"saved as text":      {files{"hax.go (2).txt": answer, "hax-1.go.txt": other}, "hax.go (2).txt", "hax-1.go.txt was not"},
		"backups":            {files{"hax.go": answer, "hax.go~": other, "hax.go.bak": other, "_hax.go": other, ".old/hax.go": other, "vendor/hax.go": other}, "hax.go", ""},
		"tests":              {files{"hax.go": answer, "hax_test" + uuid + ".go": other, "a.go": "package hax_test", "hax_test - Kopie.go": "package hax\nimport \"testing\""}, "hax.go", ""},
		"constraints":        {files{"hax.go": answer, "a.go": "//go:build ignore\n\n" + other, "a_plan9.go": other}, "hax.go", ""},
		"package main":       {files{"hax.go": "package main"}, "hax.go", ""},
		"broken imports":     {files{"a.go": "package hax\nimport (\n" + strings.Repeat("1\n", 20)}, "a.go", ""},
		"only a stray":       {files{"hax/a.go": "package a"}, "hax/a.go", ""},
		"a stray beside":     {files{"hax/hax.go": answer, "hax/a.go": "package main"}, "hax/hax.go", "hax/a.go was left out"},
		"assembly":           {files{"hax/hax.go": answer, "hax/a.s": "", "b.c": ""}, "hax/hax.go hax/a.s", ""},
		"work beats a stub":  {files{"exercises/hax/hax.go": stub, "a/hax.go": stub, "a/b.go": answer}, "a/b.go", "a/hax.go was not"},
		"its own place":      {files{"exercises/hax/hax.go": answer, "hax/hax.go": other}, "exercises/hax/hax.go", "two files"},
		"its own folder":     {files{"a/hax/hax.go": answer, "hax.go": other}, "a/hax/hax.go", "two files"},
		"nearer the top":     {files{"z/hax.go": answer, "a/b/hax.go": other}, "z/hax.go", "two files"},
		"its own name":       {files{"hax.go": answer, "hax-1.go": other}, "hax.go", "hax.go was graded, and hax-1.go was not"},
		"the last copy":      {files{"hax-10.go": answer, "hax (9).go": other, "a.go": other}, "hax-10.go", "two files"},
		"a twin":             {files{"hax.go": answer, "hax" + uuid + ".go": answer, "a/hax.go": answer}, "hax.go", ""},
		"copies of a helper": {files{"hax.go": answer, "u.go": helper + "a = 1", "u-1.go": helper + "a = 2"}, "hax.go u-1.go", "u.go was not"},
		"synced twins":       {files{"hax.go": answer, "u.go": helper + "a = 1", "u-DESKTOP-4F2K9.go": helper + "a = 1", "u - Kopie.go": helper + "a = 1"}, "hax.go u.go", ""},
		"a synced rival":     {files{"hax.go": answer, "u.go": helper + "a = 1", "Kopie von u.go": helper + "a = 2"}, "hax.go u.go", "Kopie von u.go was not"},
		"a broken copy":      {files{"hax-1.go": "package hax\n}", "hax-2.go": answer}, "hax-2.go", "hax-1.go was not"},
		"numbered helpers":   {files{"hax.go": answer, "u-1.go": helper + "a = 1", "u-2.go": helper + "b = 2"}, "hax.go u-2.go u-1.go", ""},
		"a clone":            {clone, "exercises/hax/hax.go", "solutions was left out"},
		"a wrapped clone":    {clone.Under("exercises/a/"), "exercises/a/exercises/hax/hax.go", "solutions was left out"},
		"a gutted clone":     {files{"cases/course.yaml": "", "solutions/hax/hax.go": answer}, "", "solutions was left out"},
		"their solutions":    {files{"solutions/hax.go": answer}, "solutions/hax.go", ""},
		"a link":             {files{"hax.go": "-> ../hax.go"}, "", "hax.go is a link"},
		"a damaged extra":    {files{"hax.go": answer, "a.zip": "PK"}, "hax.go", "damaged"},
		"an essay":           {files{"a.pdf": ""}, "", "it has a.pdf"},
		"nothing":            {files{"a/": ""}, "", "is empty"},
	} {
		s, err := submission.Read(c, files{"z.zip": test.in.Zip(t)}.Dir(t), "")
		require.NoError(t, err, name)
		var paths []string
		for _, file := range s.Packages["hax"] {
			paths = append(paths, strings.TrimPrefix(file.Path, "z.zip/"))
		}
		assert.ElementsMatch(t, strings.Fields(test.want), strings.Fields(strings.Join(paths, " ")), name)
		notes := strings.ReplaceAll(strings.Join(s.Notes, "\n"), "z.zip/", "")
		assert.Contains(t, notes, test.note, name)
		assert.Equal(t, test.note == "", notes == "", "%s: %s", name, notes)
	}
}

func TestAnswersBesideAnUntouchedWorkspace(t *testing.T) {
	c := gradingtest.Course(t)
	in, want := files{}, gradingtest.Solutions(t, c).Files()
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

func TestSourceIsMended(t *testing.T) {
	c := gradingtest.Course(t)
	importing := func(path string) string { return "package hax\nimport (a " + strconv.Quote(path) + "; \"fmt\")\n" }
	mended := map[string]string{
		"\ufeff" + strings.ReplaceAll(answer, "\n", "\r\n"):                   answer,
		"\xff\xfe" + strings.Join(strings.Split(answer, ""), "\x00") + "\x00": answer,
		answer + "// caf\xe9":          answer + "// café",
		importing("hw/support/turtle"): importing(c.API.Root + "/support/turtle"),
	}
	for _, module := range []string{"hw", "..", "go/exercises", "a.org/exercises/hw/exercises", c.Module, c.Module + "/ada/exercises", c.API.Root} {
		mended[importing(module+"/leaf")] = importing(c.API.Root + "/leaf")
	}
	for _, path := range []string{"text/encode", "hw/util", "hw/myleaf", c.Module + "/solutions/leaf"} {
		mended[importing(path)] = importing(path)
	}
	for in, want := range mended {
		s, err := submission.Read(c, files{"é hax-1.go": in}.Dir(t), "")
		require.NoError(t, err)
		assert.Equal(t, map[string][]byte{"exercises/hax/hax.go": []byte(want)}, s.Files())
	}
}

func TestRefusals(t *testing.T) {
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
	c := gradingtest.Course(t)
	digests := map[string]bool{}
	for _, in := range []files{{"hax.go": answer}, {"hax.go": answer, "a.pdf": ""}, {"hax.go": other}, {"a/hax.go": answer}, {"hax.go": answer, "a.go": other}} {
		s, err := submission.Read(c, in.Dir(t), "")
		require.NoError(t, err)
		digests[s.Digest()] = true
	}
	assert.Len(t, digests, 4, "only the PDF makes no difference")
}
