package cell

// Report is what happened in one phase. It is valid only while it is being watched.
type Report struct {
	Queue    []Packet // as the policy left it
	Decision *Decision
	Attempts []Attempt // one for each packet that was given a block
	Alarm    bool
}

// Attempt is what became of a grant.
type Attempt struct {
	Place   int
	Missed  bool // the device did not hear it
	Power   float64
	Limited bool // the planned power was over the limit
	SINR    float64
	Decoded bool
}

// Watch has each phase reported from now on, or with nil no longer. That changes
// no trajectory and no sum.
func (c *Cell) Watch(watch func(*Report)) { c.watch, c.reportsSINR = watch, watch != nil }

func (c *Cell) report() *Report {
	c.latest = Report{Queue: c.phase.Queue, Decision: &c.decision, Attempts: c.sent, Alarm: c.clock.regime == alarm}
	return &c.latest
}

func (c *Cell) note(a Attempt) {
	if c.watch != nil {
		c.sent = append(c.sent, a)
	}
}
