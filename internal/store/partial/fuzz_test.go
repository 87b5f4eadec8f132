package partial

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/fivenines/fivenines/internal/point/shard"
)

// checkDecode seals its input, so that the checks behind the hash are reached.
func checkDecode(t *testing.T, data []byte) (accepted bool) {
	data = sealed(data)
	rows, err := Decode(example, data)
	if err != nil {
		return false
	}
	again, err := Encode(example, rows)
	if err == nil {
		var same []shard.Row
		if same, err = Decode(example, again); reflect.DeepEqual(same, rows) {
			return true
		}
	}
	t.Fatalf("accepted sums that do not survive another encoding (%v)", err)
	return false
}

func FuzzDecode(f *testing.F) {
	_, data := encoded(f)
	f.Add(data)
	f.Add([]byte("PAR1"))
	f.Fuzz(func(t *testing.T, data []byte) { checkDecode(t, data) })
}

func TestSeededMutations(t *testing.T) {
	_, original := encoded(t)
	random := rand.New(rand.NewPCG(3, 4))
	const trials = 3000
	accepted := 0
	for range trials {
		data := slices.Clone(original)
		switch at := random.IntN(len(data)); random.IntN(3) {
		case 0:
			data[at] = byte(random.Uint32())
		case 1:
			data = slices.Delete(data, at, at+random.IntN(len(data)-at))
		case 2:
			data = slices.Insert(data, at, original[:random.IntN(100)]...)
		}
		if checkDecode(t, data) {
			accepted++
		}
	}
	if accepted == 0 || accepted == trials {
		t.Errorf("%d of %d were accepted: the mutations miss one side", accepted, trials)
	}
}
