package results

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// What fits a page of the article class, in points and in lines.
const (
	pageWidth, columnGap = 345.0, 12.0
	columnWidth          = 229.0 // of one in two; a wider table spans both
	widestText           = 130.0 // a column with longer text wraps it
	pageLines            = 42
)

// latexColumn is a strip with its place in a tabular.
type latexColumn struct {
	Strip
	width float64 // with its gap
	form  string
}

func latexColumns(strips []Strip, form string) (columns []latexColumn) {
	for _, strip := range strips {
		c, wraps := latexColumn{Strip: strip, form: form}, false
		for _, cell := range strip {
			c.width = max(c.width, latexWidth(cell))
			wraps = wraps || cell.number == "" && latexWidth(cell) > widestText
		}
		if wraps {
			c.width, c.form = widestText, fmt.Sprintf("p{%gpt}", widestText)
		}
		c.width += columnGap
		columns = append(columns, c)
	}
	return columns
}

func widthOf(columns ...latexColumn) (width float64) {
	for _, c := range columns {
		width += c.width
	}
	return width
}

// latexPanels puts as many values beside the keys as fit, and repeats the keys for the rest.
// Where the keys leave no room, the rows' numbers take their place.
func latexPanels(s Sheet) (panels [][]latexColumn) {
	keys, values := latexColumns(s.Keys, "l"), latexColumns(s.Values, "r")
	if slices.ContainsFunc(values, func(v latexColumn) bool { return widthOf(keys...)+v.width > pageWidth }) {
		numbers := heading("row")
		for row := range len(s.Values[0]) - 1 {
			numbers = append(numbers, Cell{Text: strconv.Itoa(row + 1)})
		}
		keys, values = latexColumns([]Strip{numbers}, "l"), append(keys, values...)
	}
	for len(values) > 0 {
		n := 1
		for n < len(values) && widthOf(keys...)+widthOf(values[:n+1]...) <= pageWidth {
			n++
		}
		panels, values = append(panels, slices.Concat(keys, values[:n])), values[n:]
	}
	return panels
}

// latex needs no package. A sheet that is too wide or too long for a page becomes several tables.
func (out *screen) latex(s Sheet) {
	if s.Rows() == nil {
		fmt.Fprintf(out, "%% %s\n", latexText(s.Title))
		return
	}
	const charactersInALine = 70
	lines := pageLines
	for _, note := range append([]string{s.Title}, s.Notes...) {
		lines -= 1 + len(note)/charactersInALine
	}
	title := latexText(s.Title)
	for _, panel := range latexPanels(s) {
		for from, rows := 1, len(panel[0].Strip); from == 1 || from < rows; title = latexText(s.Title) + " (continued)" {
			end := from
			for left := lines - linesOf(panel, 0); end < rows && (end == from || left >= linesOf(panel, end)); end++ {
				left -= linesOf(panel, end)
			}
			out.latexTable(title, panel, from, end, s.Notes)
			from = max(end, from+1)
		}
	}
}

func linesOf(panel []latexColumn, row int) int {
	lines := 1
	for _, c := range panel {
		lines = max(lines, int(math.Ceil(latexWidth(c.Strip[row])/(c.width-columnGap)-1e-9)))
	}
	return lines
}

func (out *screen) latexTable(title string, panel []latexColumn, from, end int, notes []string) {
	const mostWaiting = 12 // LaTeX can hold only some dozens of tables that wait for their page
	if out.tables++; out.tables%mostWaiting == 0 {
		out.WriteString("\\clearpage\n")
	}
	forms, float := "", "table"
	if widthOf(panel...) > columnWidth {
		float = "table*"
	}
	for _, c := range panel {
		forms += c.form
	}
	row := func(row int) {
		cells := make([]string, len(panel))
		for i, c := range panel {
			if cells[i] = latexCell(c.Strip[row]); c.form[0] == 'p' {
				cells[i] = `\raggedright ` + cells[i]
			}
		}
		end := `\\`
		if panel[len(panel)-1].form[0] == 'p' { // where \\ would only break the line
			end = `\tabularnewline`
		}
		out.WriteString(strings.Join(cells, " & ") + " " + end + "\n")
	}
	fmt.Fprintf(out, "\\begin{%s}\n\\centering\\sloppy\n\\caption{%s}\n\\footnotesize\n\\begin{tabular}{%s}\n\\hline\n", float, title, forms)
	row(0)
	out.WriteString("\\hline\n")
	for i := from; i < end; i++ {
		row(i)
	}
	out.WriteString("\\hline\n\\end{tabular}\n")
	for _, note := range notes {
		fmt.Fprintf(out, "\\par %s\n", latexText(note))
	}
	fmt.Fprintf(out, "\\end{%s}\n", float)
}
