package pack

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"

	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

// listName holds the packs' names and how many shards each has. Only so can a lost
// pack be told from one never made. Results never depend on it.
const listName = "_packs.json"

func readList(dir string) map[string]int {
	var listed map[string]int
	data, _ := os.ReadFile(filepath.Join(dir, listName))
	if json.Unmarshal(data, &listed) != nil {
		return nil
	}
	return listed
}

func writeList(dir string, files []*file) error {
	listed := map[string]int{}
	for _, f := range files {
		if !f.journal {
			listed[filepath.Base(f.path)] = f.shards
		}
	}
	if maps.Equal(listed, readList(dir)) {
		return nil
	}
	data, err := json.MarshalIndent(listed, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, listName), append(data, '\n'))
}
