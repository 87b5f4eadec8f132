// Package partial is the file format of one shard's sums: a Parquet file with
// one column for each field of [model.Sums], which carries its own identity and
// SHA-256 in its key-value metadata.
//
// A shard and its sums have exactly one encoding. So Decode needs no Parquet
// parser, which damaged input can crash or mislead: it reads the values from
// where they must be, and checks that they encode to the bytes it was given.
package partial

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

// MaxSize bounds a partial, and is below the default payload limit of NATS.
const MaxSize = 512 << 10

// The reasons for which Decode refuses a partial.
var (
	ErrSize     = errors.New("the partial has an impossible size")
	ErrHash     = errors.New("the partial does not match its SHA-256")
	ErrIdentity = errors.New("the partial belongs to another shard or model version")
	ErrSchema   = errors.New("the partial has other columns or rows than this shard's")
)

// blankHash stands in the hash's place while the file is hashed.
var blankHash = strings.Repeat("0", 2*sha256.Size)

// Encode returns the partial of a shard.
func Encode(spec shard.Spec, rows []shard.Row) ([]byte, error) {
	if len(rows) != spec.Rows() {
		return nil, fmt.Errorf("the shard has %d rows, not %d", spec.Rows(), len(rows))
	}
	columns := toColumns(rows)
	if err := checkFinite(columns); err != nil {
		return nil, err
	}
	data, err := layOut(columns, identity(spec))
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
	if len(data) < hashFromEnd || len(data) > MaxSize {
		return nil, fmt.Errorf("%w: %d bytes", ErrSize, len(data))
	}
	if !bytes.Equal(hashField(data), digest(data)) {
		return nil, ErrHash
	}
	id := identity(spec)
	if !bytes.Contains(data, []byte(id)) {
		return nil, ErrIdentity
	}
	columns := toColumns(make([]shard.Row, spec.Rows()))
	if err := readValues(columns, data); err != nil {
		return nil, err
	}
	expected, err := layOut(columns, id)
	if err != nil {
		return nil, err
	}
	copy(hashField(expected), hashField(data))
	if !bytes.Equal(expected, data) {
		return nil, ErrSchema
	}
	if err := checkFinite(columns); err != nil {
		return nil, err
	}
	return toRows(columns), nil
}

// identity names everything that a shard's sums depend on.
func identity(spec shard.Spec) string {
	return fmt.Sprintf("model=%d estimator=%s seed=%d shard=%d scenario=(%s)",
		model.Version, spec.Estimator, spec.Seed, spec.Index, parameter.Canonical(spec.Scenario))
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
