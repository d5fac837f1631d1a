package table

import (
	"html"
	"strings"
)

// HTML returns a table element, and a paragraph of class note. Cells of numbers have class n.
func (t *Table) HTML() string {
	var b strings.Builder
	b.WriteString("<table>")
	if t.Caption != "" {
		b.WriteString("<caption>" + escapeHTML(t.Caption) + "</caption>")
	}
	numeric := t.numeric()
	for i, row := range t.grid(htmlCell) {
		tag, before, after := "td", "<tr>", "</tr>\n"
		if i == 0 {
			tag, before, after = "th", "<thead><tr>", "</tr></thead><tbody>\n"
		}
		b.WriteString(before)
		for column, cell := range row {
			b.WriteString("<" + tag)
			if numeric[column] {
				b.WriteString(` class="n"`)
			}
			b.WriteString(">" + cell + "</" + tag + ">")
		}
		b.WriteString(after)
	}
	b.WriteString("</tbody></table>\n")
	if len(t.Notes) > 0 {
		b.WriteString(`<p class="note">` + escapeHTML(strings.Join(t.Notes, " ")) + "</p>\n")
	}
	return b.String()
}

func htmlCell(c Cell) string {
	text := escapeHTML(c.Text)
	if c.numeric {
		text = strings.ReplaceAll(text, "-", "−")
	}
	if c.Strong {
		return "<strong>" + text + "</strong>"
	}
	return text
}

func escapeHTML(text string) string { return html.EscapeString(OneLine(text)) }
