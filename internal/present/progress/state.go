package progress

import (
	"time"

	"github.com/fivenines/fivenines/internal/store/folder"
)

const staleStatus = 30 * time.Second

// State says in a few words where a folder's campaign stands.
func State(m folder.Manifest, s folder.Status, running bool) string {
	const resume = "; the same run command resumes"
	switch {
	case running && s.State != folder.StateRunning:
		return "running: reading the folder or writing the report"
	case running && time.Since(s.Updated) > staleStatus:
		return "running, but silent for " + Duration(time.Since(s.Updated).Seconds())
	case running:
		return "running"
	case !m.Partial:
		return "finished"
	case s.State == folder.StateInterrupted:
		return "interrupted" + resume
	case s.State == folder.StateOutOfTime:
		return "stopped at its time limit" + resume
	case s.State == folder.StateFailed:
		return "failed" + resume
	}
	return "stopped abruptly" + resume
}
