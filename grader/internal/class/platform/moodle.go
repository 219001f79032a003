package platform

import (
	"errors"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
)

// Moodle gives each student or team a folder, and each assignment a worksheet.
var Moodle = &Platform{
	name: "Moodle", download: moodle, localIDs: true,
	Upload: "Upload multiple feedback files in a zip, among the assignment's grading actions", Untimed: "they are in the grading worksheet, so give that with --gradebook",
	gradebook: &bookFormat{looks: "a Moodle worksheet, which starts Identifier", read: (*Book).readMoodle, match: (*Book).matchMoodle},
}

var moodleNamed = regexp.MustCompile(`^(.+?)_(\d*)_?assignsubmission_[a-z]+_?(.*)$`)

func moodle(items []item, _ evidence) (_ []*Student, strays []item, _ error) {
	var g grouper
	for _, it := range items {
		m := moodleNamed.FindStringSubmatch(it.name)
		if m == nil {
			strays = append(strays, it)
			continue
		}
		// The last underscore is needed by old releases, and allowed by new ones.
		if s := g.add(Student{Name: m[1], ID: m[2]}, it.as(m[3])); s.ID != "" {
			s.Returns = []string{m[1] + "_" + m[2] + "_assignsubmission_file_/feedback.html"}
		}
	}
	return g.students, strays, nil
}

// A worksheet is in the teacher's language.
var (
	moodleParticipant = regexp.MustCompile(`^(\pL\D*?)(\d+)$`)
	moodleGroup       = strings.Fields("Group Gruppe Groupe Grupo Gruppo Groep Grupp Grupa Ryhmä Skupina Группа 小组 群組 グループ 모둠")
	moodleScale       = strings.Fields("Scale Skala Barème Escala Scala Schaal Шкала")
	moodleNo          = strings.Fields("no nein non não nee nej nei ei nie ne nem nu hayır нет ні όχι 否 いいえ 아니오 아니요 לא لا tidak không")
	moodleDraft       = regexp.MustCompile(`(?i)^(draft|entwurf|brouillon|borrador|rascunho|bozza|concept|utkast|черновик|草稿|下書き)`)
	moodleExtension   = regexp.MustCompile(`(?i)extension granted|verlängert|prolongation|prórroga`)
	moodleTime        = regexp.MustCompile(`20\d\d.*\d[:.]\d\d|^-$`)
)

// readMoodle goes by the shape of the rows, since the headings are translated.
func (b *Book) readMoodle(first int, column string) error {
	find := b.header.Find
	for i := first; i < len(b.sheet.Rows); i++ {
		r := b.sheet.Rows[i]
		if m := moodleParticipant.FindStringSubmatch(r.At(0)); m != nil {
			b.people = append(b.people, &person{row: i, id: m[2], alias: m[1], name: r.At(0), group: r.At(find(moodleGroup...))})
		}
	}
	b.column = find("Grade")
	switch {
	case len(b.people) == 0 || slices.ContainsFunc(b.people, func(p *person) bool { return p.alias != b.people[0].alias }):
		return errUnknown
	case find(moodleScale...) >= 0:
		return errors.New("this assignment is graded on a scale; set its grade type to points, and download the worksheet again")
	case b.column < 0 || column != "":
		var others []int
		for i := 1; i < b.header.Len(); i++ {
			others = append(others, i)
		}
		if err := b.choose(column, others); err != nil {
			return err
		}
	}
	maximum := find("Maximum grade")
	if maximum < 0 {
		maximum = b.column + 1
	}
	// A scale's steps are in this cell, a line each.
	if cell := b.sheet.Rows[b.people[0].row].Raw(maximum); strings.Contains(strings.TrimSpace(cell), "\n") || !b.setMaximum(sheet.Tidy(cell)) || b.maximum <= 0 {
		return fmt.Errorf("no maximum grade comes with %q, but %.40q; name the grade's column with --column, in a worksheet that is graded in points and not on a scale", b.header.At(b.column), sheet.Tidy(cell))
	}
	for _, p := range b.people {
		b.readMoodleRow(p, b.sheet.Rows[p.row], maximum)
	}
	return nil
}

func (b *Book) readMoodleRow(p *person, r sheet.Row, maximum int) {
	find := b.header.Find
	if find("Identifier") < 0 || find("Full name") >= 0 {
		p.name = r.At(max(1, find("Full name")))
	}
	p.logins = []string{r.At(find("ID number")), r.At(find("Username")), r.At(find("Email address"))}
	// Later cells hold what a student typed.
	for i := 1; i < b.column; i++ {
		switch cell := r.At(i); {
		case cell == p.group:
		case strings.Contains(cell, "@") && !strings.Contains(cell, " "):
			p.logins = append(p.logins, cell)
		case moodleDraft.MatchString(cell) && (i > 1 || i == find("Status")):
			p.remark = "Moodle has this as a draft, which was never submitted"
		case moodleExtension.MatchString(cell):
			p.remark = "Moodle has an extension for this student; it counts only if the due column of --adjust has it too"
		}
	}
	// After the maximum come perhaps a state of marking, then whether the grade can be changed, then the time.
	changeable, submitted := find("Grade can be changed"), find("Last modified (submission)")
	for i := maximum + 1; i <= maximum+3 && submitted < 0 && find("Identifier") < 0; i++ {
		if moodleTime.MatchString(r.At(i)) {
			submitted = i
		} else if slices.Contains(moodleNo, strings.ToLower(r.At(i))) {
			changeable = i
		}
	}
	p.locked = slices.Contains(moodleNo, strings.ToLower(r.At(changeable)))
	p.submitted, _ = sheet.ParseTime(r.At(submitted))
}

func (b *Book) matchMoodle(s *Student) []*person {
	name := nameParts(s.Name)
	// Moodle numbers teams and participants alike, so the name must agree too. Before 4.1
	// a member's folder has the team's name in front.
	own := b.where(func(p *person) bool {
		if p.id != s.ID {
			return false
		}
		full, alias := nameParts(p.name), strings.Join(nameParts(p.alias), "")
		_, member, _ := strings.Cut(s.Name, "-")
		return strings.Join(name, "") == alias || strings.HasSuffix(strings.Join(nameParts(member), ""), alias) || sameName(full, name) || within(full, name) || within(name, full)
	})
	// A file's name loses some of a team's punctuation, which may be all that tells two apart.
	team := b.where(func(p *person) bool {
		return p.group != "" && (slices.Equal(nameParts(p.group), name) || writes(p.group, s.Name))
	})
	several := func() bool {
		return slices.ContainsFunc(team, func(p *person) bool { return p.group != team[0].group })
	}
	if several() {
		team = slices.DeleteFunc(team, func(p *person) bool { return !writes(p.group, s.Name) })
	}
	switch {
	case len(team) == 0:
		byID, byName := b.where(func(p *person) bool { return p.id == s.ID }), b.where(func(p *person) bool { return sameName(p.words, name) })
		if own == nil && byID != nil && byName != nil {
			s.doubtf("its id is that of %s, and its name that of %s", byID[0].label(), byName[0].label())
		}
		return own
	case own != nil && !slices.Contains(team, own[0]):
		s.doubtf("it fits the team %s as well as %s", team[0].group, own[0].label())
	case several():
		s.doubtf("several teams' names are written like that in a download")
	}
	return team
}

var moodleFileName = strings.NewReplacer("_", " ", "&", "", "<", "", ">", "", `"`, "", "`", "", "|", "", "'", "", ":", "", `\`, "", "/", "")

// writes reports whether Moodle makes that file's name of a team's. Some releases escape it as HTML first.
func writes(team, file string) bool {
	return slices.ContainsFunc([]string{team, html.EscapeString(team), strings.ReplaceAll(team, "&", "&amp;")}, func(form string) bool {
		return sheet.Tidy(moodleFileName.Replace(form)) == sheet.Tidy(file)
	})
}
