// Package queue carries tasks from coordinators to workers, and partials back,
// over NATS JetStream.
//
// Each open campaign has a work-queue stream of its own, with a consumer for
// each lane of tasks and one for replies. Its coordinator announces the stream once a beat
// on a core NATS subject; workers answer with their size and start to pull.
//
// The broker is trusted with nothing. A [Campaign] remembers what it asked for,
// publishes again what has vanished, and moves to a new stream if the old one
// is gone or stuck.
package queue

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

const (
	announceSubject = "fivenines.announce" // coordinators to workers: an announcement
	helloSubject    = "fivenines.hello"    // a new worker asks for announcements
	withdrawSubject = "fivenines.withdraw" // coordinators to workers: a withdrawal
	leasePrefix     = "fivenines.lease."   // + campaign key; its coordinator answers with an announcement
	streamPrefix    = "fivenines.stream."  // + stream name + "." + consumer name

	taskConsumer  = "tasks"
	replyConsumer = "replies"

	// A reply's body is the partial, or with failedHeader the cause.
	numberHeader = "Fivenines-Task"
	cpuHeader    = "Fivenines-Seconds"
	failedHeader = "Fivenines-Failed"
	workerHeader = "Fivenines-Worker" // its signature, which older releases leave out

	// copyHeader marks a task that has been passed on so often that its deliveries are counted anew.
	copyHeader = "Fivenines-Copy"
)

// An announcement tells workers where a campaign's tasks are.
type announcement struct {
	Key          string         `json:"key"`     // the same for every run of a campaign
	Session      string         `json:"session"` // new for each run
	Stream       string         `json:"stream"`
	ModelVersion int            `json:"model_version"`
	AckWait      time.Duration  `json:"ack_wait"`
	Opened       int64          `json:"opened"` // Unix nanoseconds
	Closed       bool           `json:"closed,omitempty"`
	Lanes        *[]shard.Needs `json:"lanes"`            // nil from the first release, which has only the first lane
	Domain       string         `json:"domain,omitempty"` // of the broker's JetStream
	Barred       []string       `json:"barred,omitempty"` // the signatures of workers that are to take no task
	Serial       uint64         `json:"serial,omitempty"` // rises in a session, since an answer to a greeting can arrive after later news
}

func parseAnnouncement(data []byte) (a announcement, ok bool) {
	if json.Unmarshal(data, &a) != nil || a.AckWait < MinAckWait {
		return a, false
	}
	key, ours := streamKey(a.Stream)
	return a, ours && key == a.Key && CheckDomain(a.Domain) == nil
}

// A presence is a worker's answer to an announcement.
type presence struct {
	Worker
	ID      string `json:"id"`
	Idle    bool   `json:"idle,omitempty"`    // it is asking for a task of this campaign
	Holding int    `json:"holding,omitempty"` // tasks of this campaign
	Gone    bool   `json:"gone,omitempty"`
	// Abandoned is the CPU time of the session's tasks that it gave no reply to, and Stopping how many more will add to that.
	Abandoned float64 `json:"abandoned,omitempty"`
	Stopping  int     `json:"stopping,omitempty"`
	// Leaves are the announced lanes that it does not pull from. It is nil from the
	// first release, which leaves all but the first.
	Leaves *[]shard.Needs `json:"leaves"`
}

func (p presence) leaves(needs shard.Needs) bool {
	if p.Leaves == nil {
		return needs != shard.Needs{}
	}
	return slices.Contains(*p.Leaves, needs)
}

// A withdrawal lists tasks that are no longer needed.
type withdrawal struct {
	Session string   `json:"session"`
	Numbers []uint64 `json:"numbers"`
}

// A taskMessage holds parameters and formulas only: never a path, and nothing that
// can reach outside its shard.
type taskMessage struct {
	Number       uint64    `json:"number"` // unique within the session
	ModelVersion int       `json:"model_version"`
	Scenario     string    `json:"scenario"`
	Method       string    `json:"estimator"`
	Seed         uint64    `json:"seed"`
	Index        int       `json:"index"`
	Plan         []float64 `json:"plan,omitempty"`  // the pilot's
	Avoid        string    `json:"avoid,omitempty"` // the signature of a worker that must pass it on
}

func newTaskMessage(number uint64, name shard.Name, plan []float64) taskMessage {
	return taskMessage{number, model.Version, name.Scenario, name.Method.String(), name.Seed, name.Index, plan, ""}
}

func (t taskMessage) spec() (shard.Spec, error) {
	switch {
	case t.ModelVersion != model.Version:
		return shard.Spec{}, fmt.Errorf("the task is for model version %d, not %d", t.ModelVersion, model.Version)
	case t.Index < 0:
		return shard.Spec{}, fmt.Errorf("negative shard index %d", t.Index)
	}
	method, err := shard.ParseMethod(t.Method)
	if err != nil {
		return shard.Spec{}, err
	}
	spec, err := shard.Name{Scenario: t.Scenario, Method: method, Seed: t.Seed, Index: t.Index}.Spec()
	spec.Plan = t.Plan
	return spec, err
}

func encode[T announcement | presence | withdrawal | taskMessage | shard.Needs](message T) []byte {
	data, _ := json.Marshal(message) // these types hold nothing that can fail
	return data
}

// campaignKey keeps the user's text out of subjects and stream names.
func campaignKey(id string) string {
	sum := sha256.Sum256([]byte(id))
	return hex.EncodeToString(sum[:8])
}

func randomToken() string { return strings.ToLower(rand.Text()[:12]) }

var streamPattern = regexp.MustCompile(`^fivenines_([0-9a-f]{16})_[a-z2-7]{12}$`)

func newStreamName(key string) string { return "fivenines_" + key + "_" + randomToken() }

// streamKey returns the key of the campaign that a stream belongs to.
func streamKey(stream string) (key string, ours bool) {
	match := streamPattern.FindStringSubmatch(stream)
	if match == nil {
		return "", false
	}
	return match[1], true
}

// CheckDomain returns nil for what can name a JetStream domain, or is empty.
func CheckDomain(domain string) error {
	const longest = 255
	if utf8.RuneCountInString(domain) > longest || strings.ContainsAny(domain, " .*>") || strings.ContainsFunc(domain, func(r rune) bool { return unicode.Is(unicode.C, r) }) {
		return fmt.Errorf("%q cannot be a JetStream domain, which has no dots, spaces or wildcards", domain)
	}
	return nil
}

// apiPrefix starts the subjects of JetStream's API. Only with a domain do they cross a leaf node.
func apiPrefix(domain string) string {
	if domain == "" {
		return "$JS.API."
	}
	return "$JS." + domain + ".API."
}

func subject(stream, consumer string) string { return streamPrefix + stream + "." + consumer }

// beat is the period of announcements, and the unit of every other timing.
func beat(ackWait time.Duration) time.Duration { return ackWait / 10 }
