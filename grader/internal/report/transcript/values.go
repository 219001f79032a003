package transcript

import (
	"go/token"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// objectLabel matches the number that identifies an object at the start of its value, such
// as the #3 of "#3{weight: 3, left: #1, right: #2}".
var objectLabel = regexp.MustCompile(`^#\d+`)

// formatValue returns the text to show for a variable's value, and counts the value as shown.
// An object that has not changed since it was last shown is reduced to its label. A value
// that is wider than columns loses the names of its fields, but may still be too wide.
func (w *writer) formatValue(v report.Var, columns int) string {
	w.valuesShown++
	if label := objectLabel.FindString(v.Value); label != "" {
		if w.objects[label] == v.Value {
			return label
		}
		w.objects[label] = v.Value
	}
	if plain.Width(v.Value) > columns {
		return v.Short
	}
	return v.Value
}

// formatResults returns the results of a call that returned, as in "→ 3, nil", or "" if it has none.
func (w *writer) formatResults(c *call, indent int) string {
	if len(c.exit.Returns) == 0 {
		return ""
	}
	var values []string
	for _, v := range c.exit.Returns {
		values = append(values, w.formatValue(v, w.room(indent+10)))
	}
	return "→ " + strings.Join(values, ", ")
}

// formatChanges returns an effect of the form "name = value" for each changed variable.
// before holds the variables' earlier values. A struct that is too wide for a row gets an
// effect for each field that changed instead.
func (w *writer) formatChanges(changed, before report.Vars, indent int) []string {
	var effects []string
	for _, v := range changed {
		name := v.Name
		old := findVar(before, v.Name)
		if v.Shadows && !old.Shadows {
			// The line declared a variable that shadows the old one.
			name = "a new " + name
			old = report.Var{}
		}
		room := w.room(indent+2) - plain.Width(name+" = ")
		if fields := changedFields(v, old); len(fields) > 0 && plain.Width(v.Value) > room {
			effects = append(effects, w.formatChanges(fields, structFields(old), indent)...)
			continue
		}
		value := w.formatValue(v, room)
		if plain.Width(value) > room && value != old.Short {
			value = shortenUnchangedStart(value, old.Short, room)
		}
		effects = append(effects, name+" = "+value)
	}
	return effects
}

// shortenUnchangedStart returns value with "…" in place of the start of the prefix that it shares with
// oldValue, so that the part that changed is visible within columns. The prefix may always keep a third of
// the columns, and the rest is never cut, so the result can still be too wide.
func shortenUnchangedStart(value, oldValue string, columns int) string {
	same := 0
	for same < min(len(value), len(oldValue)) && value[same] == oldValue[same] {
		same++
	}
	prefix := strings.ToValidUTF8(value[:same], "") // The difference may be in the middle of a character.
	rest := value[len(prefix):]
	return plain.TruncateStart(prefix, max(columns/3, columns-plain.Width(rest))) + rest
}

// findVar returns the first variable in vars that has the given name, or the zero Var.
func findVar(vars report.Vars, name string) report.Var {
	for _, v := range vars {
		if v.Name == name {
			return v
		}
	}
	return report.Var{}
}

// containsVar reports whether vars has a variable with the name and the value of v.
func containsVar(vars report.Vars, v report.Var) bool {
	return slices.ContainsFunc(vars, func(other report.Var) bool {
		return other.Name == v.Name && other.Value == v.Value
	})
}

// certainlyEqual reports whether two variables have the same name and value. It is false for
// values that were shortened with "…", because they could differ in the part that is missing.
func certainlyEqual(a, b report.Var) bool {
	return a.Name == b.Name && a.Value == b.Value && !strings.Contains(a.Value, "…")
}

// changedFields returns the fields of the struct v that have another value than in old.
// It returns none if v is not a struct, or if old is the zero Var.
func changedFields(v, old report.Var) report.Vars {
	if old.Value == "" {
		return nil
	}
	oldFields := structFields(old)
	return slices.DeleteFunc(structFields(v), func(field report.Var) bool { return containsVar(oldFields, field) })
}

// structFields returns the fields of a struct as variables with names such as "pen.x", or
// nil if v is not a struct. Unlike a map, a struct has field names that v.Short leaves out.
func structFields(v report.Var) report.Vars {
	items := splitItems(v.Value)
	shortItems := splitItems(v.Short)
	if len(items) != len(shortItems) {
		return nil
	}
	var fields report.Vars
	for i, item := range items {
		name, value, _ := strings.Cut(item, ": ")
		if !token.IsIdentifier(name) || item == shortItems[i] {
			return nil
		}
		fields = append(fields, report.Var{Name: v.Name + "." + name, Value: value, Short: shortItems[i]})
	}
	return fields
}

// punctuation matches a bracket or a comma. It also matches a whole string or rune
// literal, so that the brackets and commas inside a literal are skipped.
var punctuation = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[][{}(),]`)

// splitItems returns the comma-separated items of a value of the form {a, b} or &{a, b},
// without splitting nested values. It returns nil for a value of any other form.
func splitItems(value string) []string {
	value = strings.TrimPrefix(value, "&")
	if !strings.HasPrefix(value, "{") {
		return nil
	}
	var items []string
	itemStart := len("{")
	depth := 0
	for _, match := range punctuation.FindAllStringIndex(value, -1) {
		char := value[match[0]]
		if depth == 1 && (char == ',' || char == '}') {
			items = append(items, strings.TrimSpace(value[itemStart:match[0]]))
			itemStart = match[1]
		}
		switch char {
		case '[', '{', '(':
			depth++
		case ']', '}', ')':
			depth--
		}
	}
	return items
}
