//go:build validate

package cli

import (
	"testing"
	"time"

	"github.com/fivenines/fivenines/model"
)

type endless struct{}

func (endless) Decide(*model.Phase) { time.Sleep(time.Hour) }

func init() {
	model.RegisterPolicy("endless", 1, func(model.Scenario) model.Policy { return endless{} })
}

func TestValidateAPolicyThatNeverReturnsFailsOnlyItsPoint(t *testing.T) {
	w := newWorkspace(t, "sweep \"s\" {\ngrid { policy = [\"endless\", \"paper\"] }\nbudget { phases = 1e4 }\n}")
	w.exits(exitFailed, "run").says(t, "the policy endless has not returned", "the others are complete")
}
