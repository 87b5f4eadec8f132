package acceptance

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
)

var documentsOnce = sync.OnceValues(func() (string, error) { return runOnce("documents") })

// documents returns the result folder of testdata/documents.hcl, for reading only.
func documents(t *testing.T) string {
	t.Helper()
	dir, err := documentsOnce()
	check(t, err)
	return dir
}

// typeset returns the log of pdflatex for an article with that body.
func typeset(t *testing.T, body string) string {
	t.Helper()
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "a.tex"), []byte("\\documentclass{article}\\usepackage{graphicx}\\begin{document}Text.\n"+body+"\n\\end{document}\n"), 0o666))
	return tool(need(t, "pdflatex", "texlive-latex-base")).run(t, dir, "-interaction=nonstopmode", "-halt-on-error", "a.tex")
}

func TestLaTeXTablesCompileAndStayOnThePage(t *testing.T) {
	t.Parallel()
	tables := fivenines(t).run(t, documents(t), "results", ".", "--format", "latex", "--metrics", "all")
	for _, name := range []string{"evidence", "per_user", "power_tail", "boundaries"} {
		tables += fivenines(t).run(t, documents(t), "results", ".", "--format", "latex", "--table", name)
	}
	if faults := regexp.MustCompile(`(Overfull|Float too large|Missing character).*`).FindAllString(typeset(t, tables), 5); faults != nil {
		t.Error(faults)
	}
}

func TestEveryFormatKeepsTheSizeOfItsFigure(t *testing.T) {
	t.Parallel()
	dir, stem := t.TempDir(), strings.TrimSuffix(matches(t, documents(t), "figures", "*-column.pdf")[0], ".pdf")
	for _, extension := range []string{".pdf", ".png", ".eps"} {
		check(t, os.WriteFile(filepath.Join(dir, "f"+extension), read(t, stem+extension), 0o666))
	}
	tool(need(t, "gs", "ghostscript")).run(t, dir, "-q", "-dEPSCrop", "-sDEVICE=pdfwrite", "-o", "eps.pdf", "f.eps")
	for _, name := range []string{"f.pdf", "f.png", "eps.pdf"} {
		log := typeset(t, `\setbox0\hbox{\includegraphics{`+filepath.Join(dir, name)+`}}\typeout{SIZE \the\wd0 \space\the\ht0}`)
		var width, height float64
		if _, err := fmt.Sscanf(strings.ReplaceAll(log[strings.Index(log, "SIZE"):], "pt", ""), "SIZE %f %f", &width, &height); err != nil || math.Abs(width/72.27-3.5) > 0.01 || math.Abs(height/72.27-3) > 0.01 {
			t.Errorf("%s is %g by %g points: %v", name, width, height, err)
		}
	}
	if !strings.Contains(string(read(t, stem+".svg")), `width="252pt" height="216pt"`) {
		t.Error("the SVG does not state its size")
	}
}
