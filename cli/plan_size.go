package cli

import (
	"slices"

	"github.com/fivenines/fivenines/internal/campaign/search"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/sweep"
)

// What a campaign takes besides its shards, in bytes, as measured on whole runs.
const (
	ownDisk, ownMemory = 400e3, 90e6
	// A point has some 14 rows of results and 20 of evidence, in Parquet and in CSV.
	pointDisk, pointMemory = 12e3, 20e3
	// A user has four rows of each, and five sums in each of up to 128 batches.
	userDisk, userMemory = 2400, 14e3
	// A listed distance is in each row of the results.
	distanceDisk = 300
	// probesPerSearch is about how many points a search comes to.
	probesPerSearch = 10
)

type campaignSize struct{ tableBytes, memoryBytes float64 }

func sizeOf(campaign *sweep.Campaign) campaignSize {
	size := campaignSize{ownDisk, ownMemory}
	for _, sw := range campaign.Sweeps {
		byUser := slices.ContainsFunc(sw.Rule.Measure, func(name string) bool {
			m, _ := metric.Named(name)
			return m.NeedsLayout
		})
		points := 1.0
		if search.Has(&sw) {
			points = probesPerSearch
		}
		for _, p := range sw.Points {
			size.tableBytes += points * (pointDisk + distanceDisk*float64(len(p.Scenario.Distances)))
			size.memoryBytes += points * pointMemory
			if slices.Contains(sw.Rule.Measure, metric.PerUser) {
				size.tableBytes += points * userDisk * float64(p.Scenario.Users)
			}
			if byUser {
				size.memoryBytes += userMemory * float64(p.Scenario.Users)
			}
		}
	}
	return size
}
