package columns

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/fivenines/fivenines/model"
)

// mostLeadingZeros bounds the memory that a few bytes can ask for.
const mostLeadingZeros = 1000

// encodeDetails writes each list, in the order of their names: the name, how many
// zeros it starts with, how many values follow, and those as little-endian doubles.
func encodeDetails(details model.Details) string {
	if len(details) == 0 {
		return ""
	}
	var data []byte
	for _, name := range slices.Sorted(maps.Keys(details)) {
		list, zeros := details[name], 0
		for zeros < min(len(list), mostLeadingZeros) && math.Float64bits(list[zeros]) == 0 {
			zeros++
		}
		data = binary.AppendUvarint(AppendText(data, name), uint64(zeros))
		data = binary.AppendUvarint(data, uint64(len(list)-zeros))
		for _, x := range list[zeros:] {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
		}
	}
	return string(data)
}

func decodeDetails(blob string) (model.Details, error) {
	const mostLists = 100
	if blob == "" {
		return nil, nil
	}
	details, c := model.Details{}, Cursor{Data: []byte(blob)}
	for lists := 0; len(c.Data) > 0; lists++ {
		name, zeros := c.Text(), c.Count(mostLeadingZeros)
		var values Column
		if c.Values(&values, 0, c.Count(len(c.Data))); c.Bad || lists == mostLists {
			return nil, fmt.Errorf("%w: its details cannot be read", ErrSchema)
		}
		list := make([]float64, zeros, zeros+len(values.Bits))
		for _, bits := range values.Bits {
			x := math.Float64frombits(bits)
			if !finite(x) {
				return nil, fmt.Errorf("the sum %s is %v", name, x)
			}
			list = append(list, x)
		}
		details[name] = list
	}
	return details, nil
}
