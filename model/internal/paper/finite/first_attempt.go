package finite

const (
	firstGrid     = gainGrid(6)
	firstFineness = 8
)

// firstTable is the policy of a packet never sent, in a round before its last.
type firstTable struct {
	first int // the grid index of best[0], which is to wait
	best  []action
}

func newFirstTable(c *code, remaining func(State) float64) firstTable {
	var w scratch
	first, best := firstGrid.tabulate(c.envelope(&State{}, firstFineness, remaining, &w), &w)
	return firstTable{first, best}
}

// plan takes the better of the actions at the nodes on each side of the gain,
// which puts each jump of the policy in its right place between them.
func (t *firstTable) plan(gain float64) Plan {
	i := firstGrid.stepOf(gain, t.first, len(t.best))
	below, above := &t.best[i], &t.best[i+1]
	a := &t.best[i+isNegative(above.snr-below.snr-float64(gain*(below.later-above.later)))]
	return Plan{SNR: a.snr, Failure: a.failure, Regret: t.best[0].later - a.later - a.snr/gain}
}
