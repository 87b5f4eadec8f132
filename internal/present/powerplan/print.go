package powerplan

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/model"
)

// Print writes the error targets of the cc and ir scenarios, and the power and
// error probability against channel gain of the finite_ir ones.
func Print(w io.Writer, scenarios []model.Scenario) error {
	var parts []string
	statistical := slices.DeleteFunc(slices.Clone(scenarios), func(s model.Scenario) bool { return s.HARQ == model.FiniteIR })
	if len(statistical) > 0 {
		table, err := targetTable(statistical)
		if err != nil {
			return err
		}
		parts = append(parts, table)
	}
	for _, family := range families(scenarios) {
		table, err := gainTable(family)
		if err != nil {
			return err
		}
		parts = append(parts, table)
	}
	_, err := io.WriteString(w, strings.Join(parts, "\n"))
	return err
}

func targetTable(scenarios []model.Scenario) (string, error) {
	const roundsPerLine = 3
	rate, _ := parameter.Named("rate")
	rows := [][]string{{"harq", "rate", "retransmissions", "target_bler", "targets by round"}}
	several := slices.ContainsFunc(scenarios, func(s model.Scenario) bool { return s.Antennas > 1 })
	if several {
		rows[0] = slices.Insert(rows[0], 4, "antennas")
	}
	for _, s := range scenarios {
		targets, err := model.Targets(s)
		if err != nil {
			return "", err
		}
		row := []string{string(s.HARQ), "any", fmt.Sprint(s.Retransmissions), results.FormatNumber(s.TargetBLER, 8)}
		if several {
			row = append(row, fmt.Sprint(max(s.Antennas, 1)))
		}
		if matters(rate, &s) {
			row[1] = results.FormatParameter(rate, &s)
		}
		for line := range slices.Chunk(targets, roundsPerLine) {
			var texts []string
			for _, target := range line {
				texts = append(texts, results.FormatNumber(target, 4))
			}
			rows, row = append(rows, append(row, strings.Join(texts, "  "))), make([]string, len(row))
		}
	}
	text := "Error targets of a packet that is never postponed\n\n" + plaintext.Table(rows)
	if slices.ContainsFunc(scenarios, func(s model.Scenario) bool { return s.HARQ == model.IR && s.Retransmissions > 0 }) {
		text += "Under ir, the later targets depend on what the earlier attempts delivered.\n"
	}
	return text, nil
}

var tableGains = []float64{0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10}

func gainTable(family []model.Scenario) (string, error) {
	rows := [][]string{{""}, {"gain"}}
	for _, s := range family {
		rows[0] = append(rows[0], fmt.Sprintf("L = %d", s.Retransmissions), "")
		rows[1] = append(rows[1], "power", "error")
	}
	for _, gain := range tableGains {
		row := []string{results.FormatNumber(gain, 4)}
		for _, s := range family {
			power, failure, err := model.FinitePlan(s, gain)
			if err != nil {
				return "", err
			}
			row = append(row, results.FormatNumber(power, 4), results.FormatNumber(failure, 3))
		}
		rows = append(rows, row)
	}
	return "First attempt against channel gain, with L retransmissions allowed\n" + familyName(family[0]) + "\n\n" + plaintext.Table(rows) +
		"Power is in units of noise power times path loss. Power 0 means not sent:\n" +
		"postponed, or with L = 0 dropped for a deep fade. A packet sent with error 1\n" +
		"only gathers information for its next attempt.\n", nil
}
