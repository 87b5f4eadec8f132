// Package problem collects the faults of a sweep file and prints them in file order.
package problem

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/fivenines/fivenines/internal/base/plaintext"
)

const (
	maxProblems = 200
	maxMessage  = 500 // characters
	maxExcerpt  = 100
)

// ErrReported stands for a fault that is already on the list, so that what
// depends on a broken value adds no problems of its own.
var ErrReported = errors.New("already reported")

type problem struct {
	line, column int // line 0 is the file as a whole
	message      string
}

func (p problem) Error() string { return p.message }

// At ties an error to a place in the file, unless it has one already.
func At(at hcl.Range, err error) error {
	if _, placed := errors.AsType[problem](err); placed || errors.Is(err, ErrReported) {
		return err
	}
	return problem{at.Start.Line, at.Start.Column, err.Error()}
}

// List holds the problems found so far. The zero value is empty.
type List struct{ problems []problem }

// Addf records a problem.
func (l *List) Addf(at hcl.Range, format string, args ...any) {
	l.Add(at, fmt.Errorf(format, args...))
}

// Add records err at its own place, or else at the one given. It ignores nil,
// [ErrReported] and repeats.
func (l *List) Add(at hcl.Range, err error) {
	if err == nil || l.Full() {
		return
	}
	if p, ok := errors.AsType[problem](At(at, err)); ok && !slices.Contains(l.problems, p) {
		l.problems = append(l.problems, p)
	}
}

// Full reports that the list takes no more, so looking further is wasted.
func (l *List) Full() bool { return len(l.problems) >= maxProblems }

// Err returns nil, or an error that shows each problem above its line of text.
func (l *List) Err(name, text string) error {
	if len(l.problems) == 0 {
		return nil
	}
	slices.SortStableFunc(l.problems, func(a, b problem) int {
		return cmp.Or(cmp.Compare(a.line, b.line), cmp.Compare(a.column, b.column))
	})
	name = plaintext.Terminal(name)
	lines := strings.Split(text, "\n")
	var out []string
	switch {
	case l.Full():
		out = append(out, fmt.Sprintf("%s has too many problems to list; here are %d:", name, maxProblems))
	case len(l.problems) > 1:
		out = append(out, fmt.Sprintf("%s has %d problems:", name, len(l.problems)))
	}
	for _, p := range l.problems {
		message := shorten(p.message, maxMessage)
		if p.line < 1 || p.line > len(lines) {
			out = append(out, name+": "+message)
			continue
		}
		excerpt := strings.ReplaceAll(strings.TrimSpace(lines[p.line-1]), "\t", " ")
		out = append(out, fmt.Sprintf("%s:%d: %s\n%6d | %s", name, p.line, message, p.line, shorten(excerpt, maxExcerpt)))
	}
	return errors.New(strings.Join(out, "\n"))
}

func shorten(s string, characters int) string {
	short := fmt.Sprintf("%.*s", characters, s)
	if len(short) < len(s) {
		short += "…"
	}
	return plaintext.Terminal(short)
}

// Lines returns the entries in file order, each on one line after its place.
func (l *List) Lines(name string) (lines []string) {
	slices.SortStableFunc(l.problems, func(a, b problem) int { return cmp.Compare(a.line, b.line) })
	for _, p := range l.problems {
		lines = append(lines, fmt.Sprintf("%s:%d: %s", plaintext.Terminal(name), p.line, shorten(p.message, maxMessage)))
	}
	return lines
}

// Empty reports that there is no problem.
func (l *List) Empty() bool { return len(l.problems) == 0 }
