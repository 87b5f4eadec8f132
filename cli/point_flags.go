package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/spreadsheet"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// pointFlags choose one point: among a file's, or without a file by describing it.
type pointFlags struct {
	*sweepFlags
	sweep, point string
}

func addPointFlags(cmd *cobra.Command) *pointFlags {
	f := &pointFlags{sweepFlags: addSweepFlags(cmd)}
	cmd.Flags().StringVar(&f.sweep, "sweep", "", "take the point from the sweep of this `name`")
	cmd.Flags().StringVar(&f.point, "point", "", "the point's `number` from 1, or its point_id (default the first)")
	return f
}

// choose says which point it took.
func (f *pointFlags) choose(cmd *cobra.Command, args []string) (*sweep.Campaign, sweep.Point, error) {
	var wanted map[string][]string
	if len(args) > 0 {
		wanted, f.parameters = f.given(), nil
	}
	campaign, err := f.load(args)
	if err != nil {
		return nil, sweep.Point{}, err
	}
	points := matchingPoints(campaign, f.sweep, f.point, wanted)
	if len(points) == 0 {
		return nil, sweep.Point{}, usageError{errors.New("no point of the file fits --sweep, --point and the parameter flags; `fivenines plan` lists them")}
	}
	printWrapped(cmd.ErrOrStderr(), fmt.Sprintf("Point %s, with seed %d: %s", points[0].ID, campaign.Seed, describePoint(&points[0].Scenario)))
	if len(points) > 1 {
		fmt.Fprintf(cmd.ErrOrStderr(), "It is the first of %d; --point or parameter flags choose another.\n", len(points))
	}
	return campaign, points[0], nil
}

func matchingPoints(campaign *sweep.Campaign, sweepName, choice string, wanted map[string][]string) (points []sweep.Point) {
	for _, sw := range campaign.Sweeps {
		if sweepName == "" || sweepName == sw.Name {
			points = append(points, sw.Points...)
		}
	}
	for name, values := range wanted {
		points = slices.DeleteFunc(points, func(p sweep.Point) bool {
			value := results.FormatParameter(results.ParameterIn(&p.Scenario, name), &p.Scenario)
			return !slices.ContainsFunc(values, func(text string) bool { return spreadsheet.Literal(text) == spreadsheet.Literal(value) })
		})
	}
	if n, err := strconv.Atoi(choice); err == nil && n >= 1 && n <= len(points) {
		return points[n-1 : n]
	}
	const leastID = 4
	return slices.DeleteFunc(points, func(p sweep.Point) bool {
		return choice != "" && (len(choice) < leastID || !strings.HasPrefix(p.ID, choice))
	})
}

// describePoint names the scheme and the load, and whatever else is not as usual.
func describePoint(s *model.Scenario) string {
	usual := model.Default()
	var settings []string
	for i, p := range parameter.All {
		if value := results.FormatParameter(p, s); p.AppliesTo(s) && (i < 3 || p.Format(s) != p.Format(&usual) || p.Optional) {
			settings = append(settings, p.Name+"="+value)
		}
	}
	for _, setting := range s.Policy.Settings {
		settings = append(settings, fmt.Sprint(setting.Name, "=", setting.Value))
	}
	return strings.Join(settings, " ")
}
