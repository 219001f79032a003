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
	replayHTML string
	//go:embed replay.js
	replayScript string
)

// What the page's script reads. A picture is its place in the page's list.
type (
	pageStep struct {
		File, Func    string
		Line, Depth   int
		Event         report.Event
		Vars, Returns []pageVar
	}
	pageVar struct {
		Name, Value string
		Pictures    []int
	}
)

// mostDrawn keeps the page of a long run small.
const mostDrawn = 400

// replayPage writes one page that needs no other file, and may run no script but its own.
func replayPage(w io.Writer, r *report.Replay, _ Options) error {
	page := struct {
		*report.Replay
		Steps  []pageStep
		Drawn  []kit.Picture
		Script template.JS
		Hash   string
	}{Replay: r, Steps: []pageStep{}, Script: template.JS(replayScript)}
	places := map[*kit.Picture]int{}
	shown := func(vars report.Vars) []pageVar {
		out := []pageVar{}
		for _, v := range vars {
			one := pageVar{v.Name, plain.EscapeLine(v.Value), []int{}}
			for _, picture := range v.Pictures {
				if _, ok := places[picture]; !ok && len(places) < mostDrawn && picture.SVG != "" {
					places[picture], page.Drawn = len(places), append(page.Drawn, *picture)
				}
				if at, ok := places[picture]; ok {
					one.Pictures = append(one.Pictures, at)
				}
			}
			out = append(out, one)
		}
		return out
	}
	for _, step := range r.Trace {
		page.Steps = append(page.Steps, pageStep{step.File, step.Func, step.Line, step.Depth, step.Event, shown(step.Vars), shown(step.Returns)})
	}
	hash := sha256.Sum256([]byte(replayScript))
	page.Hash = base64.StdEncoding.EncodeToString(hash[:])
	return gradePage(replayHTML).Execute(w, page)
}
