// Package partial is the form in which one shard's sums travel: a Parquet file with
// a column for each sum, which carries its own identity and SHA-256 in its key-value
// metadata.
//
// A shard and its columns have exactly one encoding. So reading needs no general
// Parquet parser, which damaged input can crash or mislead: it takes the columns
// that the footer names, and checks that they encode to the bytes it was given.
package partial

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/columns"
)

// MaxSize bounds a partial, has room for 10,000 listed users with their sums, and is below the default payload limit of NATS.
const MaxSize = 1000 << 10

// The reasons for which Decode refuses a partial.
var (
	ErrSize     = errors.New("the partial has an impossible size")
	ErrHash     = errors.New("the partial does not match its SHA-256")
	ErrIdentity = errors.New("the partial belongs to another shard or model version")
	ErrSchema   = columns.ErrSchema
)

// blankHash stands in the hash's place while the file is hashed.
var blankHash = strings.Repeat("0", 2*sha256.Size)

// Encode returns the partial of a shard.
func Encode(spec shard.Spec, rows []shard.Row) ([]byte, error) {
	if len(rows) != spec.Rows() {
		return nil, fmt.Errorf("the shard has %d rows, not %d", spec.Rows(), len(rows))
	}
	table := columns.FromRows(rows)
	if _, err := columns.ToRows(table); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(rows, func(r shard.Row) bool { return len(r.Details) > 0 }) {
		table = table[:len(table)-1] // the first release reads no other columns than its own
	}
	data, err := layOut(table, spec.Name().String())
	if err != nil {
		return nil, err
	}
	if len(data) > MaxSize {
		return nil, fmt.Errorf("%w: %d bytes", ErrSize, len(data))
	}
	copy(hashField(data), digest(data))
	return data, nil
}

// Decode returns the sums in a partial, once its size, hash, identity and
// schema have proved to be those of the shard.
func Decode(spec shard.Spec, data []byte) ([]shard.Row, error) {
	switch name, rows, err := Open(data); {
	case err != nil:
		return nil, err
	case name != spec.Name():
		return nil, ErrIdentity
	case len(rows) != spec.Rows():
		return nil, ErrSchema
	default:
		return rows, nil
	}
}

// Open returns an intact partial's sums, and the shard that it says it is.
func Open(data []byte) (shard.Name, []shard.Row, error) {
	if len(data) < hashFromEnd || len(data) > MaxSize {
		return shard.Name{}, nil, fmt.Errorf("%w: %d bytes", ErrSize, len(data))
	}
	if !bytes.Equal(hashField(data), digest(data)) {
		return shard.Name{}, nil, ErrHash
	}
	table, identity, ok := takeApart(data)
	if !ok {
		return shard.Name{}, nil, ErrSchema
	}
	expected, err := layOut(table, identity)
	if err != nil {
		return shard.Name{}, nil, err
	}
	if copy(hashField(expected), hashField(data)); !bytes.Equal(expected, data) {
		return shard.Name{}, nil, ErrSchema
	}
	name, ok := shard.ParseName(identity)
	if !ok {
		return name, nil, ErrIdentity
	}
	rows, err := columns.ToRows(table)
	return name, rows, err
}

func hashField(data []byte) []byte {
	return data[len(data)-hashFromEnd:][:len(blankHash)]
}

// digest returns, in hex, the SHA-256 of data with its hash field blanked.
func digest(data []byte) []byte {
	at := len(data) - hashFromEnd
	h := sha256.New()
	h.Write(data[:at])
	h.Write([]byte(blankHash))
	h.Write(data[at+len(blankHash):])
	return hex.AppendEncode(nil, h.Sum(nil))
}
