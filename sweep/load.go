package sweep

import (
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/sweep/internal/expr"
	"github.com/fivenines/fivenines/sweep/internal/problem"
	"github.com/fivenines/fivenines/sweep/internal/syntax"
)

const (
	maxFileSize = 1 << 20
	maxSweeps   = 1000
	maxPoints   = 250_000 // in all sweeps together, before exclude

	defaultSeed       = 1
	defaultConfidence = 0.95
)

var errFileSize = fmt.Errorf("the file is past the limit of %d MiB; write long lists with steps or linspace", maxFileSize>>20)

// Options overrides parts of a sweep file. The zero value overrides nothing.
type Options struct {
	Variables map[string]string // by name, as given to --var
	Seed      *uint64
	// Folder is the sweep file's, from which column reads its tables. See [FolderOf].
	Folder fs.FS
}

// Read returns the bytes of a sweep file, and refuses one that is too large
// without reading all of it.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	source, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return nil, err
	}
	if len(source) > maxFileSize {
		return nil, fmt.Errorf("%s: %w", plaintext.Terminal(path), errFileSize)
	}
	return source, nil
}

// Load evaluates a sweep file, in HCL or JSON. The name is used only in
// messages. The error lists every problem in file order, on several lines, and
// is safe to print on a terminal. Time and memory are bounded for any input.
func Load(name string, source []byte, o Options) (*Campaign, error) {
	if len(source) > maxFileSize {
		return nil, fmt.Errorf("%s: %w", plaintext.Terminal(name), errFileSize)
	}
	l, files := loader{catalog: builtIn}, &tables{folder: o.Folder}
	l.evaluator.Column = files.column
	var campaign *Campaign
	text := syntax.Decode(source)
	if body := syntax.Parse(text, &l.problems); body != nil {
		campaign = l.campaign(body, o)
	}
	if err := l.problems.Err(name, text); err != nil {
		return nil, err
	}
	campaign.Notices, campaign.Tables = l.notices.Lines(name), maps.Clone(files.files)
	return campaign, nil
}

// loader holds the state of one Load. Its methods record problems and carry
// on, so that one run finds them all.
type loader struct {
	problems, notices problem.List
	catalog           *catalog
	reviews           []func(*Campaign) // the checks that need the points
	evaluator         expr.Evaluator
	variables         namespace
	locals            namespace
	faultyPoints      int
}

func (l *loader) campaign(body *hclsyntax.Body, o Options) *Campaign {
	file := l.contents("", body, "seed", "confidence")
	c := &Campaign{Variables: l.readVariables(file.blocks["variable"], o.Variables)}
	l.readLocals(file.blocks["locals"])
	policies, codes, classes := l.readPolicies(file.blocks["policy"]), l.readCodes(file.blocks["code"]), classNames(file.blocks["sweep"])
	if len(policies)+len(codes)+len(classes) > 0 && !l.problems.Full() {
		l.catalog = newCatalog(policies, codes)
		l.catalog.classNames, l.catalog.global, l.catalog.column = classes, l.global, l.evaluator.Column
	}
	c.Seed = l.seed(file.attributes["seed"])
	if o.Seed != nil {
		c.Seed = *o.Seed
	}
	confidence := l.confidence(file.attributes["confidence"])

	blocks := file.blocks["sweep"]
	if len(blocks) == 0 && !file.faulty {
		l.problems.Addf(hcl.Range{}, `there is no sweep; add a block such as sweep "name" { … }, or start from "fivenines init"`)
	}
	if len(blocks) > maxSweeps {
		l.problems.Addf(blocks[maxSweeps].TypeRange, "the file is past the limit of %d sweeps; use a grid", maxSweeps)
		return nil
	}
	// All sweeps are sized before any is expanded, so that a refusal is quick.
	designs := make([]*design, len(blocks))
	total := 0.0
	for i, block := range blocks {
		var s Sweep
		s, designs[i] = l.sweep(block, confidence, i)
		c.Sweeps = append(c.Sweeps, s)
		if before := total; before <= maxPoints {
			if total += designs[i].size(); total > maxPoints {
				l.problems.Addf(block.TypeRange, "this sweep brings the file to %.9g points before exclude, past the limit of %d; use fewer values, or several files", total, maxPoints)
			}
		}
	}
	if total <= maxPoints {
		for i, d := range designs {
			c.Sweeps[i].Points = l.expand(d)
		}
	}
	if !l.problems.Empty() {
		return c
	}
	for i := range c.Sweeps {
		c.Sweeps[i].identify()
	}
	for _, review := range l.reviews {
		review(c)
	}
	return c
}

func (l *loader) sweep(block *hclsyntax.Block, confidence float64, index int) (Sweep, *design) {
	body := l.contents("sweep", block.Body, "exclude", "estimator", "measure", "user_loss_limit", "phase_ms")
	d := l.design(block, body)
	s := Sweep{Name: block.Labels[0], Axes: d.axisNames(), Rule: l.rule(body, confidence)}
	d.classes = l.readClasses(body, &s.Rule)
	if find := l.single(body, "find"); find != nil {
		s.Find = l.find(find, body, d, slices.ContainsFunc(append([]*hclsyntax.Block{block}, body.blocks["class"]...), requires))
	}
	if optimize := l.single(body, "optimize"); optimize != nil {
		s.Optimize = l.optimize(optimize, body, d)
	}
	for i, plot := range body.blocks["plot"] {
		if i == maxPlots {
			l.problems.Addf(plot.TypeRange, "the sweep is past the limit of %d plots", maxPlots)
			break
		}
		s.Plots = append(s.Plots, l.plot(plot, index))
	}
	if compare := l.single(body, "compare"); compare != nil {
		s.Compare = l.compare(compare, body, index)
	}
	l.measure(&s, body, index)
	l.reviews = append(l.reviews, func(c *Campaign) {
		l.checkAccess(&c.Sweeps[index], block, d)
		l.advise(&c.Sweeps[index], block, d)
	})
	return s, d
}

func requires(parent *hclsyntax.Block) bool {
	return slices.ContainsFunc(parent.Body.Blocks, func(b *hclsyntax.Block) bool { return b.Type == "require" && len(b.Body.Attributes) > 0 })
}

func (l *loader) seed(a *hclsyntax.Attribute) uint64 {
	n, ok := read(l, a, expr.AsNumber)
	if !ok {
		return defaultSeed
	}
	seed, ok := n.Uint64()
	if !ok {
		l.problems.Addf(a.NameRange, "seed must be a whole number from 0 to 18446744073709551615, not %s", n.Describe())
	}
	return seed
}

func (l *loader) confidence(a *hclsyntax.Attribute) float64 {
	x, ok := read(l, a, asFloat)
	switch {
	case !ok:
		return defaultConfidence
	case 50 <= x && x < 100:
		l.problems.Addf(a.NameRange, "confidence is a fraction, not a percentage; write %.6g", x/100)
	case x < 0.5 || x > 0.9999:
		l.problems.Addf(a.NameRange, "confidence must be from 0.5 to 0.9999, not %g; the usual one is 0.95", x)
	}
	return x
}
