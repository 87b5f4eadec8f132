package sweep

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

func dotted(path hcl.Traversal) string {
	name := path.RootName()
	for _, step := range path[1:] {
		attribute, _ := step.(hcl.TraverseAttr)
		name += "." + cmp.Or(attribute.Name, "[…]")
	}
	return name
}

// packetVariable reports whether a path is meant as one of a packet's variables.
func packetVariable(path hcl.Traversal) (name string, ok bool) {
	root := path.RootName()
	if root != "a" && root != "b" && root != "paper" && formula.Slot(root) < 0 {
		return "", false
	}
	name = dotted(path)
	if slot := formula.Slot(name) % formula.PacketVariableCount; slot == formula.Queued || slot == formula.Capacity {
		name = formula.PacketVariables[slot] // the same for both packets of a pair
	}
	return name, true
}

func checkVariable(name string, paired bool) error {
	slot, ofOne := formula.Slot(name), strings.HasPrefix(name, "a.") || strings.HasPrefix(name, "b.")
	switch {
	case ofOne && !paired || slot == formula.SNRDB && !paired:
		return fmt.Errorf("%s is known only in pair_cost; elsewhere a formula is about one packet, as in round or distance", name)
	case slot < 0 && ofOne:
		return fmt.Errorf("a packet has no %s; %s", name[2:], problem.Suggest(name[2:], formula.PacketVariables[:]))
	case slot < 0:
		return fmt.Errorf("unknown name %q; %s", name, problem.Suggest(name, formula.PacketVariables[:formula.SNRDB]))
	case paired && !ofOne && slot != formula.Queued && slot != formula.Capacity:
		return fmt.Errorf("pair_cost is about two packets; write a.%[1]s or b.%[1]s", name)
	}
	return nil
}
