package transcript

import (
	"go/token"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

var object = regexp.MustCompile(`^#\d+`)

// value leaves out the fields of an object that is as it was last shown, and the names
// of fields if it would be wider than so many columns.
func (w *writer) value(v report.Var, columns int) string {
	w.told++
	number := object.FindString(v.Value)
	if number != "" && w.objects[number] == v.Value {
		return number
	}
	if w.objects[number] = v.Value; plain.Width(v.Value) > columns {
		return v.Short
	}
	return v.Value
}

func (w *writer) changes(changed, before report.Vars, indent int) (effects []string) {
	for _, v := range changed {
		name, old := v.Name, report.Var{}
		if i := slices.IndexFunc(before, func(old report.Var) bool { return old.Name == v.Name }); i >= 0 {
			old = before[i]
		}
		if v.Hides && !old.Hides {
			name, old = "a new "+name, report.Var{}
		}
		room := w.room(indent+2) - plain.Width(name+" = ")
		if fields := changedFields(v, old); fields != nil && plain.Width(v.Value) > room {
			effects = append(effects, w.changes(fields, fieldsOf(old), indent)...)
			continue
		}
		value, was := w.value(v, room), old.Short
		// Where it is still too long, the part that changed matters most.
		if plain.Width(value) > room && value != was {
			same := 0
			for same < min(len(value), len(was)) && value[same] == was[same] {
				same++
			}
			start := strings.ToValidUTF8(value[:same], "")
			value = plain.TruncateStart(start, max(room/3, room-plain.Width(value[len(start):]))) + value[len(start):]
		}
		effects = append(effects, name+" = "+value)
	}
	return effects
}

// changedFields returns nil unless both are structs.
func changedFields(v, old report.Var) report.Vars {
	if old.Value == "" {
		return nil
	}
	before := fieldsOf(old)
	changed := slices.DeleteFunc(fieldsOf(v), func(field report.Var) bool {
		return slices.ContainsFunc(before, func(b report.Var) bool { return b.Name == field.Name && b.Value == field.Value })
	})
	if len(changed) == 0 {
		return nil
	}
	return changed
}

func fieldsOf(v report.Var) (fields report.Vars) {
	long, short := itemsOf(v.Value), itemsOf(v.Short)
	for i, item := range long {
		name, value, _ := strings.Cut(item, ": ")
		if len(long) != len(short) || !token.IsIdentifier(name) || item == short[i] {
			return nil
		}
		fields = append(fields, report.Var{Name: v.Name + "." + name, Value: value, Short: short[i]})
	}
	return fields
}

var tokens = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[][{}(),]`)

// itemsOf splits what is in braces at its own commas.
func itemsOf(text string) (items []string) {
	text = strings.TrimPrefix(text, "&")
	if !strings.HasPrefix(text, "{") {
		return nil
	}
	depth, from := 0, 1
	for _, at := range tokens.FindAllStringIndex(text, -1) {
		mark := text[at[0]]
		if depth == 1 && (mark == ',' || mark == '}') {
			items, from = append(items, strings.TrimSpace(text[from:at[0]])), at[1]
		}
		depth += strings.Count("[{(", string(mark)) - strings.Count("]})", string(mark))
	}
	return items
}

func (w *writer) results(c *call, indent int) string {
	var values []string
	for _, v := range c.leave.Returns {
		values = append(values, w.value(v, w.room(indent+10)))
	}
	if values == nil {
		return ""
	}
	return "→ " + strings.Join(values, ", ")
}
