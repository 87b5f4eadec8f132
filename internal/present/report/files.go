package report

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/fivenines/fivenines/internal/base/cores"
	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/present/figure"
	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

const (
	figuresName = "figures"
	// indexName lists the figures last written, so that stale ones can be
	// removed without touching files that the user put beside them.
	indexName = ".index"
)

// saveCharts draws the charts into dir, and gives each its Stem and Image.
func saveCharts(dir string, charts []*chart) error {
	stems := nameCharts(charts)
	// Stale files go first: where names ignore case, one may be a new one's twin.
	err := cmp.Or(os.MkdirAll(dir, 0o777), removeStale(dir, stems),
		atomicfile.WriteUnsynced(filepath.Join(dir, indexName), []byte(strings.Join(stems, "\n"))))
	var group errgroup.Group
	group.SetLimit(cores.Allotted())
	for _, c := range charts {
		if missing := c.Undrawable(); missing != "" {
			c.note("The figure's font lacks %s, which only the SVG shows.", missing)
		}
		group.Go(func() error {
			svg, err := c.Save(filepath.Join(dir, c.Stem))
			c.embed(svg)
			return err
		})
	}
	return cmp.Or(err, group.Wait())
}

func (c *chart) embed(svg []byte) {
	c.Image = template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
}

func nameCharts(charts []*chart) []string {
	var stems []string
	for _, c := range charts {
		name := plaintext.FileName(c.sweep) + "-" + plaintext.FileName(c.Name)
		c.Stem = name
		for n := 2; slices.ContainsFunc(stems, func(s string) bool { return strings.EqualFold(s, c.Stem) }); n++ {
			c.Stem = fmt.Sprintf("%s-%d", name, n)
		}
		stems = append(stems, c.Stem)
	}
	return stems
}

func removeStale(dir string, current []string) error {
	index, err := os.ReadFile(filepath.Join(dir, indexName))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for stem := range strings.FieldsSeq(string(index)) {
		if slices.Contains(current, stem) || stem != filepath.Base(stem) || !filepath.IsLocal(stem) {
			continue
		}
		for _, extension := range figure.Extensions {
			if err := os.Remove(filepath.Join(dir, stem+extension)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}
