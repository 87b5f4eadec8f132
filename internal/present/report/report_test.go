package report

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/present/figure"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/sweep"
)

// madeUp loads a sweep file and gives its points invented estimates, with no
// outage events.
func madeUp(t testing.TB, source string) (*sweep.Campaign, findings.Set) {
	t.Helper()
	campaign, err := sweep.Load("test.hcl", []byte(source), sweep.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var set findings.Set
	for _, s := range campaign.Sweeps {
		for _, p := range s.Points {
			summary := estimate.Summary{Confidence: 0.95, Stop: estimate.StopPrecision}
			for _, m := range metric.All {
				x := 1e-5 * (1 + p.Scenario.Load) * p.Scenario.Rate
				e := estimate.Estimate{Metric: m.Name, Value: &x, Lower: new(0.9 * x), Upper: new(1.1 * x)}
				if m.Name == metric.AvailabilityOutage {
					e.Value, e.Lower = new(0.0), new(0.0)
				}
				summary.Estimates = append(summary.Estimates, e)
			}
			set.Points = append(set.Points, findings.Point{Sweep: s.Name, ID: p.ID, Scenario: p.Scenario, Summary: summary})
		}
	}
	return campaign, set
}

func chartsOf(campaign *sweep.Campaign, set findings.Set) []*chart {
	return new(page).addSections(sourcesOf([]Campaign{{Sweeps: campaign, Set: set}}))
}

func written(t testing.TB, dir string, m folder.Manifest, campaign *sweep.Campaign, set findings.Set) string {
	t.Helper()
	if err := Write(dir, Campaign{Manifest: m, Sweeps: campaign, Set: set}); err != nil {
		t.Fatal(err)
	}
	html, err := os.ReadFile(filepath.Join(dir, PageName))
	if err != nil {
		t.Fatal(err)
	}
	return string(html)
}

func block(lines ...string) string { return "sweep \"s\" {\n" + strings.Join(lines, "\n") + "\n}\n" }
func grid(lines ...string) string  { return "grid {\n" + strings.Join(lines, "\n") + "\n}" }

const powerPlot = "plot \"p\" {\nx = \"load\"\ny = \"power_dbm\"\n}"

func TestDefaultFiguresSuitTheAxes(t *testing.T) {
	for _, c := range []struct {
		body, x string
		series  int
		logX    bool
	}{
		{"", "Scheme", 1, false},
		{grid(`harq = ["cc", "ir"]`, `access = ["oma", "pc_noma"]`), "Scheme", 4, false},
		{grid(`placement = ["even", "random"]`), "Placement", 1, false},
		{grid(`load = [1, 2, 3]`, `rate = [1, 2]`, `harq = ["cc", "ir"]`), "Load", 4, false},
		{grid(`target_bler = [1e-7, 1e-5, 1e-3]`), "Target BLER", 1, true},
		{"zip {\nblocks = [5, 10]\nusers = [20, 40]\n}", "Blocks, with users", 1, false},
		{grid(`users = [20, 40]`) + "\nscenario { load = users / 5 }", "Users", 1, false},
		{grid(`rate = steps(0.5, 4, 0.5)`, `load = steps(1, 9, 1)`), "Load", figure.MaxVariants, false},
	} {
		charts := chartsOf(madeUp(t, block(c.body)))
		if len(charts) != 3 {
			t.Fatalf("%s: %d figures", c.body, len(charts))
		}
		if got := charts[0]; got.X.Label+got.X.Remark != c.x || len(got.Series) != c.series || got.X.Log != c.logX || got.Y.Unit != "dBm" || got.Y.Log {
			t.Errorf("%s: %d series, axes %+v and %+v", c.body, len(got.Series), got.X, got.Y)
		}
		if outage := charts[1]; !outage.Y.Log || outage.Series[0].Points[0].Kind != figure.AtMost {
			t.Errorf("%s: an outage without events is not a bound on a log axis", c.body)
		}
	}
}

func TestAPlotWithTooManyCurvesIsSplitAndLosesNone(t *testing.T) {
	campaign, set := madeUp(t, block(grid(`load = [1, 2]`, `rate = steps(0.5, 7, 0.5)`), powerPlot))
	set.Points[0].Estimates[1].Warning = "doubtful"
	charts := chartsOf(campaign, set)
	kinds := map[figure.Kind]int{}
	for _, c := range charts {
		for _, s := range c.Series {
			for _, p := range s.Points {
				kinds[p.Kind]++
			}
		}
	}
	if len(charts) != 3 || kinds[figure.Unconverged] != 1 || kinds[figure.Converged] != len(set.Points)-1 {
		t.Errorf("%d figures, points by kind %v", len(charts), kinds)
	}
}

func TestASearchShowsItsBracketsAndProbes(t *testing.T) {
	campaign, set := madeUp(t, block(grid(`access = ["oma", "pc_noma"]`), "require { packet_loss = 1e-4 }",
		"find {\nlargest = \"load\"\nbetween = [2, 20]\ntolerance = 0.1\n}"))
	for i, upper := range []*float64{new(8.0), nil} {
		set.Boundaries = append(set.Boundaries, findings.Boundary{
			Sweep: "s", Scenario: set.Points[i].Scenario, Parameter: "load", Largest: true, Lower: new(7.0), Upper: upper, Outcome: findings.Found,
		})
	}
	charts := chartsOf(campaign, set)
	if len(charts) != 3 || charts[1].X.Label != "Load" || !slices.Equal(charts[1].Limits, []float64{1e-4}) {
		t.Fatalf("%d figures, the last %+v", len(charts), charts[len(charts)-1].Figure)
	}
	closed, open := charts[0].Series[0].Points[0], charts[0].Series[1].Points[0]
	if closed != (figure.Point{Y: 7.5, Low: 7, High: 8}) || open.Y != 7 || open.Kind != figure.AtLeast {
		t.Errorf("%+v and %+v", closed, open)
	}
}

func TestThePageKeepsNamesAsTextAndSaysWhatMatters(t *testing.T) {
	const name = "../</script><img src=x>"
	campaign, set := madeUp(t, strings.Replace(block("require { packet_loss = 1e-5 }"), `"s"`, `"`+name+`"`, 1))
	set.Points[0].Estimates[10].Verdict = estimate.Fail
	set.Points[0].Estimates[8].Warning = estimate.Disagreement + ": " + name
	dir := t.TempDir()
	html := written(t, dir, folder.Manifest{
		Name: name, SweepFile: "sweep.hcl", Seed: 7, Partial: true, Variables: map[string]string{"v": "a 'b'"}, Command: []string{name},
	}, campaign, set)
	for _, want := range []string{
		"&lt;/script&gt;&lt;img src=x&gt;", `role="alert"`, "Partial results", `class="fail">fail<`,
		`fivenines run sweep.hcl --seed 7 --var &#39;v=a &#39;\&#39;&#39;b`,
	} {
		if !strings.Contains(html, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
	if strings.Contains(html, "<img src=x") {
		t.Error("a name became markup")
	}
	if files, _ := filepath.Glob(filepath.Join(dir, figuresName, "*-packet_loss.*")); len(files) != 4 {
		t.Errorf("figures: %v", files)
	}
}

func TestOnlyStaleFiguresAreRemoved(t *testing.T) {
	dir := t.TempDir()
	campaign, set := madeUp(t, block(powerPlot))
	written(t, dir, folder.Manifest{}, campaign, set)
	mine := filepath.Join(dir, figuresName, "mine.png")
	if err := os.WriteFile(mine, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if html := written(t, dir, folder.Manifest{}, campaign, findings.Set{}); !strings.Contains(html, "No results yet") {
		t.Error("an empty campaign is not called so")
	}
	if files, _ := filepath.Glob(filepath.Join(dir, figuresName, "[a-z]*")); !slices.Equal(files, []string{mine}) {
		t.Errorf("left: %v", files)
	}
}

func TestPointsWithoutShardsDrawNothing(t *testing.T) {
	campaign, set := madeUp(t, block(grid(`load = [1, 2]`)))
	for i, p := range set.Points {
		set.Points[i].Summary = estimate.NewTracker(p.Scenario, campaign.Sweeps[0].Rule).Summary()
	}
	if html := written(t, t.TempDir(), folder.Manifest{}, campaign, set); strings.Contains(html, "<img") || !strings.Contains(html, "nothing to draw") {
		t.Error("the page should say that there is nothing to draw")
	}
}

func TestALargeCampaignSaysWhatIsLeftOut(t *testing.T) {
	campaign, set := madeUp(t, block(grid(`load = linspace(1, 9, 500)`, `rate = steps(0.1, 2.4, 0.1)`), "precision { power_mw = 0.1 }"))
	html := written(t, t.TempDir(), folder.Manifest{}, campaign, set)
	for _, want := range []string{"10,000 of the 168,000 rows", "Only 6 of 24", "thinned"} {
		if !strings.Contains(html, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if len(html) > 5<<20 {
		t.Errorf("the page has %d bytes", len(html))
	}
}

func BenchmarkWrite(b *testing.B) {
	for name, loads := range map[string]string{"tiny": "[2, 4]", "large": "linspace(1, 9, 33333)"} {
		b.Run(name, func(b *testing.B) {
			campaign, set := madeUp(b, block(grid(`access = ["oma", "pc_noma", "rc_noma"]`, "load = "+loads)))
			for dir := b.TempDir(); b.Loop(); {
				written(b, dir, folder.Manifest{}, campaign, set)
			}
		})
	}
}

func TestALossIsDrawnWithThePartsThatCanOccur(t *testing.T) {
	campaign, set := madeUp(t, block(grid("load = [2, 4]"), "require { packet_loss = 1e-4 }"))
	for _, p := range set.Points {
		for i := range p.Estimates {
			switch e := &p.Estimates[i]; e.Metric {
			case metric.DropRate:
				e.Upper = new(0.1)
			case metric.FadeDropRate:
				e.Method = estimate.MethodImpossible
			}
		}
	}
	charts := chartsOf(campaign, set)
	c := charts[len(charts)-1]
	if c.Name != "packet_loss_causes" || len(c.Series) != 3 || !slices.Equal(c.Limits, []float64{1e-4}) {
		t.Fatalf("%s has %d curves and the limits %v", c.Name, len(c.Series), c.Limits)
	}
	for _, s := range c.Series {
		if high := s.Points[0].High; high > *set.Points[0].Estimate(metric.PacketLoss).Upper {
			t.Errorf("a part reaches %g", high)
		}
	}
}
