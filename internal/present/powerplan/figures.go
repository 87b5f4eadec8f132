package powerplan

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/fivenines/fivenines/internal/present/figure"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/model"
)

// HasFigures reports whether any scenario's policy depends on the channel gain.
func HasFigures(scenarios []model.Scenario) bool { return len(families(scenarios)) > 0 }

// SaveFigures draws the finite_ir policies into dir, and returns the figures'
// paths without extensions.
func SaveFigures(dir string, scenarios []model.Scenario) ([]string, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	var stems []string
	groups := families(scenarios)
	for i, family := range groups {
		figures, err := gainFigures(family)
		if err != nil {
			return nil, err
		}
		for j, name := range []string{"policy-power", "policy-error"} {
			if len(groups) > 1 {
				name += fmt.Sprint("-", i+1)
			}
			stem := filepath.Join(dir, name)
			if _, err := figures[j].Save(stem); err != nil {
				return nil, err
			}
			stems = append(stems, stem)
		}
	}
	return stems, nil
}

// gainFigures returns the figures of power and of error probability.
func gainFigures(family []model.Scenario) ([2]figure.Figure, error) {
	const steps = 240
	title := strings.NewReplacer("harq=finite_ir ", "First attempt: ", " ", ", ").Replace(familyName(family[0]))
	var figures [2]figure.Figure
	for i, y := range []figure.Axis{
		{Label: "Power", Unit: "noise power × path loss", Log: true},
		{Label: "Error probability", Log: true},
	} {
		figures[i] = figure.Figure{
			Title: title,
			X:     figure.Axis{Label: "Channel gain |h|²", Log: true}, Y: y,
		}
	}
	least, most := tableGains[0], tableGains[len(tableGains)-1]
	for _, s := range family {
		var curves [2][]figure.Point
		for step := range steps + 1 {
			gain := least * math.Pow(most/least, float64(step)/steps)
			power, failure, err := model.FinitePlan(s, gain)
			if err != nil {
				return figures, err
			}
			for i, y := range []float64{power, failure} {
				curves[i] = append(curves[i], figure.Point{X: gain, Y: y, Low: y, High: y})
			}
		}
		style := figure.Style{Variant: 2 - s.Retransmissions, Variants: 3, LineOnly: true}
		for i := range figures {
			figures[i].Series = append(figures[i].Series, figure.Series{Style: style, Points: curves[i]})
			figures[i].Keys = append(figures[i].Keys, figure.Key{Label: results.Count(s.Retransmissions, "retransmission"), Style: style})
		}
	}
	return figures, nil
}
