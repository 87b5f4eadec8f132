package results_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

func TestEstimatesShowTheDigitsTheyHave(t *testing.T) {
	for want, e := range map[string]estimate.Estimate{
		"-75.31 ± 0.04":           interval(metric.PowerDBm, -75.3123, -75.354, -75.271),
		"-75.3 [-80.0, -73.1]":    interval(metric.PowerDBm, -75.3, -80, -73.1),
		"9.87e-6 ± 2.1%":          interval(metric.PacketLoss, 9.871e-6, 9.67e-6, 10.078e-6),
		"1.2e-7 [3.1e-8, 4.0e-7]": interval(metric.DropRate, 1.23e-7, 3.1e-8, 4e-7),
		"1.04e-5 ± 7%":            interval(metric.PacketLoss, 1.04e-5, 0.97e-5, 1.11e-5),
		"0.7500 ± 0.0030":         interval(metric.PacketLoss, 0.75, 0.747, 0.753),
		"< 3.7e-8":                interval(metric.DropRate, 0, 0, 3.61e-8),
		"0":                       interval(metric.DropRate, 0, 0, 0),
		"14 [10, 22]":             interval(metric.YearsBetweenFailures, 14.1, 9.8, 22.3),
		"1.2345 ± 0.0012":         interval(metric.MeanDelay, 1.2345, 1.2333, 1.2357),
		"0.4 [0.0, 66.0]":         interval(metric.SlotUtilization, 0.41, 0.01, 66),
		"-":                       {Metric: metric.PowerMW},
	} {
		if got := results.FormatEstimate(e); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func mustShow(t *testing.T, text string, shown, hidden []string) {
	t.Helper()
	for _, want := range shown {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from\n%s", want, text)
		}
	}
	for _, unwanted := range hidden {
		if strings.Contains(text, unwanted) {
			t.Errorf("%q is in\n%s", unwanted, text)
		}
	}
	for line := range strings.SplitSeq(text, "\n") {
		if utf8.RuneCountInString(line) > 80 || strings.Contains(line, "\x1b") {
			t.Errorf("too wide, or with an escape: %q", line)
		}
	}
}

func TestTheTableShowsWhatVariesAndWhatWasAsked(t *testing.T) {
	set := loads("s", 3)
	campaign := &sweep.Campaign{Sweeps: []sweep.Sweep{{Name: "s", Axes: []string{"load"}}}}
	set.Points[1].Stop = estimate.StopBudget
	mustShow(t, printed(t, set, results.Options{Campaign: campaign}),
		[]string{"load", "power_dbm", "< 3.7e-8", "95%"}, []string{"harq", "noise_dbm", "activation", "budget", "mean_delay"})

	campaign.Sweeps[0].Rule.Require = []sweep.Requirement{{Metric: metric.PowerMW, Limit: 1}}
	set.Points[1].Estimates[0].Verdict, set.Points[1].Estimates[0].Warning = estimate.Undecided, "too few replications"
	mustShow(t, printed(t, set, results.Options{Campaign: campaign, MaxRows: 2}),
		[]string{"power_mw", "(1) undecided", "(1) too few replications", "budget: ", "and 1 more"}, []string{"power_dbm", "!!!"})
}

func TestTheTableFitsWhateverVaries(t *testing.T) {
	var names []string
	for _, m := range metric.All {
		names = append(names, m.Name)
	}
	name := "\x1b[2J" + strings.Repeat("long", 60)
	set := loads(name, 2)
	mustShow(t, printed(t, set, results.Options{Metrics: names}), names, nil)
	set.Points = append(set.Points, point(name, func(s *model.Scenario) {
		s.Access, s.Rate, s.Retransmissions, s.TargetBLER, s.PathlossExponent, s.MinDistance, s.NoiseDBm = model.RCNOMA, 1.0/3, 1, 1e-3, 3, 1, 0
	}))
	mustShow(t, printed(t, set, results.Options{Metrics: names}), append(names, "pathloss_exponent=3"), nil)
}

func TestAFailedSelfCheckIsLoudEvenIfItsMetricIsNotShown(t *testing.T) {
	set := loads("s", 2)
	set.Points[1].Estimates[8].Warning = estimate.Disagreement + ": counted twice as many"
	mustShow(t, printed(t, set, results.Options{}), []string{estimate.Disagreement, set.Points[1].ID, "!!!"}, []string{"decode_loss"})
}

func TestASearchShowsItsBrackets(t *testing.T) {
	set := loads("s", 2)
	noma := model.Default()
	noma.Access = model.PCNOMA
	set.Boundaries = []findings.Boundary{
		{Sweep: "s", Scenario: model.Default(), Parameter: "load", Largest: true, Lower: new(7.5), Upper: new(7.6), Confidence: 0.95, Outcome: findings.Found},
		{Sweep: "s", Scenario: noma, Parameter: "load", Largest: true, Lower: new(12.0), Confidence: 0.95, Outcome: findings.AllPass},
	}
	mustShow(t, printed(t, set, results.Options{}), []string{"largest load", "7.5 to 7.6", "> 12", "pc_noma", "no boundary"}, []string{"packet_loss"})
}

func TestEachMetricConvergesOrNotByItself(t *testing.T) {
	p := point("s", func(*model.Scenario) {})
	p.Stop = estimate.StopBudget
	p.Estimates[0].Warning, p.Estimates[1].Verdict = "the precision asked for was not reached", estimate.Undecided
	for name, want := range map[string]bool{
		metric.PowerMW: false, metric.PowerDBm: false, metric.FadeDropRate: false,
		metric.PacketLoss: true, metric.AvailabilityOutage: true,
	} {
		if p.Converged(p.Estimate(name)) != want {
			t.Errorf("%s: want converged = %v", name, want)
		}
	}
	if p.Stop = estimate.StopPartial; p.Converged(p.Estimate(metric.PacketLoss)) {
		t.Error("an interrupted point counts as converged")
	}
}
