package parameter

import (
	"slices"
	"strings"

	"github.com/fivenines/fivenines/model"
)

// OfClass are the names of the parameters that a class has of its own.
var OfClass = strings.Fields(`load rate users retransmissions target_bler fade_drop min_distance max_distance placement distances
	max_power_dbm traffic burst_load pathlosses_db code survival_packets repetitions received_snr_db`)

func ofClass(p Parameter) bool { return slices.Contains(OfClass, p.Name) }

// classText is a class's field of the canonical text: its name, and then its own fields.
func classText(s model.Scenario, c model.Class) string {
	return "class=" + c.Name + ";" + strings.Join(fields(s.With(c), ofClass), ";")
}

// parseClass needs the scenario's other fields to have been read.
func parseClass(s model.Scenario, text string) (model.Class, error) {
	parts := strings.Split(text, ";")
	own := s.With(model.Default().NewClass(""))
	for _, field := range parts[1:] {
		if err := parseField(&own, field); err != nil {
			return model.Class{}, err
		}
	}
	return own.NewClass(parts[0]), nil
}
