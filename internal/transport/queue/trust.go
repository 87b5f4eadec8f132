package queue

import (
	"regexp"
	"slices"

	"github.com/fivenines/fivenines/internal/point/shard"
)

// Unsigned stands for all workers of older releases, whose replies cannot be told apart.
const Unsigned = "unsigned"

const barredTrouble = "it has returned wrong sums"

var unsafeInSignature = regexp.MustCompile(`[^\w.@-]`)

// sign keeps what is safe in a header, a file and a terminal.
func sign(text string) string {
	const longest = 80
	text = unsafeInSignature.ReplaceAllString(text, "_")
	return text[max(len(text)-longest, 0):]
}

// Check is [Campaign.Ask] for a second opinion, from any worker but the one with that signature.
func (c *Campaign) Check(spec shard.Spec, avoid string) {
	c.ledger.ask(spec, avoid)
	c.work.raise()
}

// WithdrawCheck is [Campaign.Withdraw] for that.
func (c *Campaign) WithdrawCheck(spec shard.Spec, avoid string) {
	c.ledger.withdraw(spec, avoid)
	c.work.raise()
}

// Checkers returns the test of whether a worker that is now connected could give that opinion.
func (c *Campaign) Checkers() func(spec shard.Spec, avoid string) bool {
	present := c.roster.usable()
	return func(spec shard.Spec, avoid string) bool {
		lane := spec.LatestNeeds()
		return slices.ContainsFunc(present, func(s sighting) bool {
			return s.Signature != "" && s.Signature != avoid && s.Trouble == "" && !s.leaves(lane)
		})
	}
}
