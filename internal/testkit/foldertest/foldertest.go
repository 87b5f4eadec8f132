// Package foldertest looks into result folders for tests, and takes them back to format 1.
package foldertest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/store/pack"
	"github.com/fivenines/fivenines/internal/store/partial"
)

// Shards returns the intact shards of a result folder, which may be in use or not yet exist.
func Shards(t testing.TB, dir string) map[shard.Name][]shard.Row {
	t.Helper()
	shards := map[shard.Name][]shard.Row{}
	reader, err := folder.OpenReader(t.Context(), dir, func(string, error) {})
	if errors.Is(err, folder.ErrForeign) {
		return shards
	}
	check(t, err)
	defer reader.Close()
	check(t, reader.Walk(func(_ string, s pack.Shard) error {
		shards[s.Name] = s.Rows
		return nil
	}))
	return shards
}

// Packs returns the paths of a folder's packs.
func Packs(dir string) []string {
	paths, _ := filepath.Glob(filepath.Join(dir, "partials", "*.parquet")) // the pattern is valid
	return paths
}

// Loose returns the paths of a folder's partials of format 1.
func Loose(dir string) []string {
	paths, _ := filepath.Glob(filepath.Join(dir, "partials", "*", "*", "*", "*.parquet")) // the pattern is valid
	return paths
}

// Loosen stores a folder's shards as format 1 did, one to a file.
func Loosen(t testing.TB, dir string) {
	t.Helper()
	shards := Shards(t, dir)
	check(t, os.RemoveAll(filepath.Join(dir, "partials")))
	for name, rows := range shards {
		spec, err := name.Spec()
		check(t, err)
		data, err := partial.Encode(spec, rows)
		check(t, err)
		point := filepath.Join(dir, "partials", "model-1", fmt.Sprint("seed-", name.Seed), parameter.IDOf(name.Scenario))
		check(t, os.MkdirAll(point, 0o777))
		check(t, os.WriteFile(filepath.Join(point, fmt.Sprintf("%s-%06d.parquet", name.Method, name.Index)), data, 0o666))
	}
}

// FlipBit flips a bit that far into a file, from 0 to 1.
func FlipBit(t testing.TB, path string, share float64) {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	bit := int(share * float64(8*len(data)))
	data[bit/8] ^= 1 << (bit % 8)
	check(t, os.WriteFile(path, data, 0o666))
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
