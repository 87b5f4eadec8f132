package cli

import (
	"os"
	"strings"
	"testing"
)

func TestPlanListsOnlyWhatVariesAndWritesNothing(t *testing.T) {
	w := newWorkspace(t, `
sweep "many" {
  scenario { rate = 2 }
  grid {
    access = ["oma", "rc_noma"]
    load   = steps(1, 20, 0.5)
  }
}`)
	p := w.exits(exitDone, "plan").says(t, "many: 78 points", "access  load", "and 48 more", "about", "disk").fitsTheScreen(t)
	if text := p.stdout.String(); strings.Contains(text, "rate") || strings.Contains(text, "at most") {
		t.Errorf("it printed\n%s", text)
	}
	w.exits(exitDone, "plan", "--all", "--workers", "64").says(t, "rc_noma  19.5", "on 64 cores")
	if entries, _ := os.ReadDir(w.dir); len(entries) != 1 {
		t.Errorf("it left %v", entries)
	}
}

func TestPlanTriesPointsThatStopByARule(t *testing.T) {
	w := newWorkspace(t, "sweep \"a\" {\n grid { load = [2, 3] }\n precision { power_mw = 0.01 }\n}")
	w.exits(exitDone, "plan").says(t, "\nlikely ", "trial of 2 points").fitsTheScreen(t)
	if entries, _ := os.ReadDir(w.dir); len(entries) != 1 {
		t.Errorf("it left %v", entries)
	}
}

func TestPlanBoundsAdaptiveWorkAndFitsManyAxes(t *testing.T) {
	w := newWorkspace(t, `
sweep "wide" {
  zip {
    retransmissions   = [1, 2]
    pathloss_exponent = [2, 3]
    min_distance      = [10, 20]
    max_distance      = [100, 200]
    target_bler       = [1e-5, 1e-4]
    noise_dbm         = [-120, -130]
  }
  require { drop_rate = 1e-3 }
  find {
    largest = "load"
    between = [2, 20]
  }
}`)
	w.exits(exitDone, "plan").says(t, "largest load from 2 to 20", "noise_dbm=-130", "at least", "at most", "upper bound").fitsTheScreen(t)
}
