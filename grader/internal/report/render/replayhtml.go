package render

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/kit"
)

var (
	//go:embed replay.html
	replayTemplate string
	//go:embed replay.js
	replayScript string
)

// A replayPage is the data of the template replay.html.
type replayPage struct {
	*report.Replay
	Steps       []pageStep
	VarPictures []kit.Picture // the pictures that the variables of Steps refer to
	Script      template.JS
	ScriptHash  string // the hash by which the page's security policy allows Script
}

// A pageStep is a [report.Step] in the form that replay.js reads as JSON.
type pageStep struct {
	File, Func    string
	Line, Depth   int
	Event         report.Event
	Vars, Returns []pageVar
}

// A pageVar is a [report.Var] in the form that replay.js reads as JSON.
type pageVar struct {
	Name, Value string
	Pictures    []int // indexes into the page's VarPictures
}

// replayHTML writes a replay as one web page on which the student can step through the run.
// The page needs no other file, and forbids every script but its own.
func replayHTML(w io.Writer, r *report.Replay, _ Options) error {
	pictures := &pictureTable{indexes: map[*kit.Picture]int{}}
	steps := []pageStep{}
	for _, step := range r.Trace {
		steps = append(steps, pageStep{
			File:    step.File,
			Func:    step.Func,
			Line:    step.Line,
			Depth:   step.Depth,
			Event:   step.Event,
			Vars:    newPageVars(step.Vars, pictures),
			Returns: newPageVars(step.Returns, pictures),
		})
	}
	hash := sha256.Sum256([]byte(replayScript))
	return parseResultPage(replayTemplate).Execute(w, replayPage{
		Replay:      r,
		Steps:       steps,
		VarPictures: pictures.list,
		Script:      template.JS(replayScript),
		ScriptHash:  base64.StdEncoding.EncodeToString(hash[:]),
	})
}

// newPageVars converts variables for the page's script, and adds their pictures to the table.
// No slice in the result is nil, because the script expects arrays and not null.
func newPageVars(vars report.Vars, pictures *pictureTable) []pageVar {
	converted := []pageVar{}
	for _, v := range vars {
		indexes := []int{}
		for _, picture := range v.Pictures {
			if index, ok := pictures.add(picture); ok {
				indexes = append(indexes, index)
			}
		}
		converted = append(converted, pageVar{Name: v.Name, Value: plain.EscapeLine(v.Value), Pictures: indexes})
	}
	return converted
}

// maxPagePictures limits the pictures of variables on a page, to keep the page of a long run small.
const maxPagePictures = 400

// A pictureTable numbers pictures, so that a page holds each picture once however many steps show it.
type pictureTable struct {
	list    []kit.Picture
	indexes map[*kit.Picture]int // the index in list of each picture that has been added
}

// add returns the index of a picture, and adds the picture to the table if it is new. ok is
// false for a picture that is left out, because it has no SVG or the table is full.
func (t *pictureTable) add(picture *kit.Picture) (index int, ok bool) {
	if known, found := t.indexes[picture]; found {
		return known, true
	}
	if picture.SVG == "" || len(t.list) >= maxPagePictures {
		return 0, false
	}
	index = len(t.list)
	t.indexes[picture] = index
	t.list = append(t.list, *picture)
	return index, true
}
