package report

import (
	"cmp"
	"embed"
	"fmt"
	"html/template"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
)

//go:embed page.html sweeps.html page.css page.js
var assets embed.FS

// page is what page.html shows.
type page struct {
	Name             string
	Partial, Running bool
	SelfCheck        []string
	SelfCheckAdvice  string
	Totals           []fact
	Sections         []*section
	Omitted          []string // what the limits on the page's size left out
	Table            table
	Origins          []origin
}

// origin is where one campaign's results came from.
type origin struct {
	Label            string
	Cost, Provenance []fact
	Command          string
}

type fact struct{ Name, Value, Class string }

func newPage(campaigns []Campaign, sweeps sources) *page {
	p := &page{SelfCheckAdvice: results.SelfCheckAdvice, Totals: totals(sweeps)}
	var all findings.Set
	for _, c := range campaigns {
		all.Points = append(all.Points, c.Set.Points...)
		p.Name, p.Partial = joinLabels(p.Name, cmp.Or(c.Label, c.Manifest.Name)), p.Partial || c.Manifest.Partial
		p.Running = p.Running || c.Running
		p.Origins = append(p.Origins, newOrigin(c.Label, c.Manifest))
	}
	p.SelfCheck, p.Table = results.SelfCheckFailures(all), newTable(all, sweeps)
	return p
}

func newOrigin(label string, m folder.Manifest) origin {
	return origin{
		Label: label,
		Cost: []fact{
			{Name: "Wall time", Value: duration(m.Cost.WallSeconds) + " in " + results.Count(m.Cost.Runs, "run")},
			{Name: "Processor time", Value: duration(m.Cost.CPUSeconds)},
			{Name: "Of which unused", Value: duration(m.Cost.UnusedSeconds)},
			{Name: "Of which checks", Value: duration(m.Cost.CheckSeconds)},
			{Name: "Shards", Value: grouped(m.Cost.Shards)},
			{Name: "Phases", Value: grouped(m.Cost.Phases)},
			{Name: "Packets", Value: grouped(m.Cost.Packets)},
			{Name: "Sums on disk", Value: grouped((m.Cost.Bytes+999)/1000) + " kB"},
		},
		Provenance: []fact{
			{Name: "Build", Value: m.Build},
			{Name: "Model version", Value: fmt.Sprint(m.ModelVersion)},
			{Name: "Seed", Value: fmt.Sprint(m.Seed)},
			{Name: "Sweep file", Value: m.SweepFile},
			{Name: "Its SHA-256", Value: m.SweepSHA256},
			{Name: "Started", Value: m.Started.UTC().Format(time.DateTime + " UTC")},
			{Name: "Results written", Value: m.Updated.UTC().Format(time.DateTime + " UTC")},
			{Name: "Last command", Value: commandLine(m.Command)},
		},
		Command: commandLine(reproduction(m)),
	}
}

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page.html").Funcs(template.FuncMap{"text": plaintext.Terminal, "cells": cellsHTML}).ParseFS(assets, "*"))
})

func (p *page) write(w io.Writer) error { return templates().Execute(w, p) }

// reproduction is the command that, run in the result folder, computes the
// same results afresh.
func reproduction(m folder.Manifest) []string {
	file := m.SweepFile
	if strings.HasPrefix(file, "-") {
		file = "./" + file
	}
	words := []string{"fivenines", "run", file, "--seed", fmt.Sprint(m.Seed)}
	for _, name := range slices.Sorted(maps.Keys(m.Variables)) {
		words = append(words, "--var", name+"="+m.Variables[name])
	}
	return append(words, "--out", "../reproduced")
}

// commandLine quotes words for a POSIX shell.
func commandLine(words []string) string {
	bare := regexp.MustCompile(`^[\w./:=+-]+$`)
	quoted := slices.Clone(words)
	for i, word := range words {
		if !bare.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

func duration(seconds float64) string {
	d := time.Duration(seconds * float64(time.Second))
	if d < time.Minute {
		return fmt.Sprintf("%.1f s", seconds)
	}
	return d.Round(time.Second).String()
}

// grouped writes a count with commas: 1,234,567.
func grouped(n int64) string {
	digits := fmt.Sprint(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
