package broker_test

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/fivenines/fivenines/internal/testkit/brokertest"
	"github.com/fivenines/fivenines/internal/transport/broker"
)

// Whether a broker is still without a vote is a race, so several clusters try.
func TestANewClusterThatIsHealthyCanLoseItsLeader(t *testing.T) {
	t.Parallel()
	for i := range 6 {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			var brokers []*broker.Broker
			for _, o := range brokertest.ClusterOptions(t) {
				brokers = append(brokers, brokertest.Start(t, o))
			}
			leader := -1
			ready := func() bool {
				leader = slices.IndexFunc(brokers, (*broker.Broker).Leads)
				return leader >= 0 && !slices.ContainsFunc(brokers, func(b *broker.Broker) bool { return b.Healthy() != nil })
			}
			brokertest.Eventually(t, "all three are healthy", ready)
			brokers[leader].Close()
			brokers = slices.Delete(brokers, leader, leader+1)
			brokertest.Eventually(t, "the other two have a leader", ready)
		})
	}
}

func TestABrokerWhoseJetStreamTurnsOffEnds(t *testing.T) {
	t.Parallel()
	b := brokertest.Start(t, broker.Options{})
	if err := cmp.Or(b.TurnOffJetStream(), b.Watch(t.Context())); !errors.Is(err, broker.ErrJetStreamOff) {
		t.Errorf("got %v", err)
	}
}

func TestMain(m *testing.M) { brokertest.RunWaitingTests(m) }
