package explain_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fivenines/fivenines/internal/present/explain"
	"github.com/fivenines/fivenines/internal/testkit/pointtest"
	"github.com/fivenines/fivenines/model"
)

func run(t *testing.T, p pointtest.Parameters, event string, paths int) *explain.Explanation {
	t.Helper()
	e, err := explain.Explain(t.Context(), p.Scenario(t), explain.Options{Question: model.Question{Metric: explain.Events[event], Seed: 1}, Confidence: 0.999, Seconds: 6, Paths: paths})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func rounds(h model.History) (own []model.TracedPacket) {
	for _, phase := range h.Phases {
		for _, p := range phase.Packets {
			if p.Number == h.Subject {
				own = append(own, p)
			}
		}
	}
	return own
}

func checkMean(t *testing.T, name string, values []float64, want float64) {
	t.Helper()
	if mean, deviation := stat.MeanStdDev(values, nil); !(math.Abs(mean-want) <= 4*deviation/math.Sqrt(float64(len(values)))) {
		t.Errorf("%s has the mean %.4g, and should have %.4g", name, mean, want)
	}
}

func checkEvent(t *testing.T, e *explain.Explanation, want float64) {
	t.Helper()
	if e.Event.Lower > want || e.Event.Upper < want || e.Warning != "" {
		t.Errorf("%+v %s, want %g", e.Event, e.Warning, want)
	}
}

func TestTheSINRsOfALostPacketAreUniformOnTheSimplex(t *testing.T) {
	t.Parallel()
	e := run(t, pointtest.Parameters{"users": 4, "blocks": 32, "load": 1, "policy": "steps", "first_db": 37.4}, "loss", 500)
	checkEvent(t, e, math.Pow(10, -3*3.74)/6)
	var sinrs, squares [3][]float64
	for _, h := range e.Paths {
		own := rounds(h)
		if len(own) != 3 || !own[2].Lost {
			t.Fatalf("%+v", own)
		}
		for i, p := range own {
			x := math.Pow(10, p.SINRdB/10)
			sinrs[i], squares[i] = append(sinrs[i], x), append(squares[i], x*x)
		}
	}
	for i := range sinrs {
		checkMean(t, fmt.Sprint("attempt ", i), sinrs[i], 0.25)
		checkMean(t, fmt.Sprint("the square of attempt ", i), squares[i], 0.1)
	}
}

func TestTheArrivalsOfAnOutageAreATruncatedBinomial(t *testing.T) {
	t.Parallel()
	e := run(t, pointtest.Parameters{"users": 100, "blocks": 24, "load": 4.4, "retransmissions": 0}, "outage", 500)
	var outage, mean float64
	for n := 25.0; n <= 100; n++ {
		p := distuv.Binomial{N: 100, P: 0.044}.Prob(n)
		outage, mean = outage+p, mean+n*p
	}
	checkEvent(t, e, outage)
	var arrivals []float64
	for _, h := range e.Paths {
		arrivals = append(arrivals, float64(len(h.Phases[len(h.Phases)-1].Packets)))
	}
	checkMean(t, "the arrivals", arrivals, mean/outage)
}

func TestCommonLossesAreMadeOfWhatATraceShows(t *testing.T) {
	t.Parallel()
	p := pointtest.Parameters{"users": 8, "blocks": 2, "load": 1.2, "retransmissions": 1, "target_bler": 0.02, "grant_loss": 0.01}
	simulator, _ := model.New(p.Scenario(t))
	counts, lost, arrived, queued := map[string]float64{}, 0.0, 0.0, 0.0
	err := simulator.Trace(t.Context(), model.Batch{Seed: 9, Replications: 600}, func(phase *model.TracedPhase) bool {
		for _, packet := range phase.Packets {
			if arrived += float64(1 - min(packet.Round, 1)); packet.Lost {
				counts[packet.Outcome]++
				lost, queued = lost+1, queued+float64(len(phase.Packets))
			}
		}
		return true
	})
	e := run(t, p, "loss", 0)
	checkEvent(t, e, lost/arrived)
	for kind, outcome := range map[string]string{"undecoded": "failed", "dropped": "dropped", "missed grant": "missed_grant"} {
		l := e.Shares[slices.IndexFunc(e.Shares, func(l explain.Line) bool { return l.Of == "cause" && l.Kind == kind })]
		if share := counts[outcome] / lost; err != nil || share < l.Lower || share > l.Upper {
			t.Errorf("%+v, and a trace has %.3g; %v", l, share, err)
		}
	}
	if l := e.Queues[len(e.Queues)-1]; queued/lost < l.Lower || queued/lost > l.Upper {
		t.Errorf("%+v, and a trace has %.3g", l, queued/lost)
	}
}

func TestARunOfLossesIsShownFromItsFirst(t *testing.T) {
	t.Parallel()
	p := pointtest.Parameters{"users": 2, "load": 0.5, "access": "grant_free", "time_correlation": 0.9, "retransmissions": 1, "survival_packets": 2, "received_snr_db": 15}
	for _, h := range run(t, p, "service_failure", 20).Paths {
		lost := 0
		for _, phase := range h.Phases {
			for _, packet := range phase.Packets {
				if packet.Lost && packet.User == rounds(h)[0].User {
					lost++
				}
			}
		}
		if lost != 3 {
			t.Errorf("its user loses %d packets in %+v", lost, h)
		}
	}
}

func TestWhatIsNotFoundIsNotShown(t *testing.T) {
	for _, p := range []pointtest.Parameters{{"users": 3, "load": 1}, {"access": "grant_free"}, {"users": 400, "blocks": 200, "load": 1, "retransmissions": 0}} {
		if e, err := explain.Explain(t.Context(), p.Scenario(t), explain.Options{Question: model.Question{Metric: "drop_rate"}, Confidence: 0.95, Seconds: 1}); e != nil || !errors.Is(err, model.ErrNotFound) {
			t.Errorf("%v: %+v, %v", p, e, err)
		}
	}
}
