package spreadsheet

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	textunicode "golang.org/x/text/encoding/unicode"

	"github.com/fivenines/fivenines/sweep"
)

func pointsOf(t *testing.T, table string) (points []sweep.Point) {
	t.Helper()
	source, _, err := Convert([]byte(table))
	if err != nil {
		t.Fatalf("%q: %v", table, err)
	}
	campaign, err := sweep.Load("sweep.hcl", source, sweep.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range campaign.Sweeps {
		points = append(points, s.Points...)
	}
	return points
}

func TestEveryWayToSaveATableGivesTheSamePoints(t *testing.T) {
	const plain = "access,load,target_bler,users,max_power_dbm\npc_noma,2.5,1e-5,1200,-3\noma,4,0.01,40,\n"
	want := pointsOf(t, plain)
	if s := want[0].Scenario; len(want) != 2 || s.Load != 2.5 || s.Users != 1200 || *s.MaxPowerDBm != -3 || want[1].Scenario.MaxPowerDBm != nil {
		t.Fatalf("%+v", want)
	}
	tabbed := strings.NewReplacer(",", "\t", "\n", "\r\n").Replace(plain)
	utf16, _ := textunicode.UTF16(textunicode.LittleEndian, textunicode.UseBOM).NewEncoder().String(tabbed)
	bare, _ := textunicode.UTF16(textunicode.BigEndian, textunicode.IgnoreBOM).NewEncoder().String(plain)
	for _, table := range []string{
		strings.Replace(plain, "1200", `"1,200"`, 1), utf16, bare, "\ufeff" + plain, strings.ReplaceAll(plain, "\n", "\r"),
		"sep=;\r\nSzenarien f\xfcr M\xe4rz;;;;\r\n;;;;\r\nNotes;ACCESS;Load;Target BLER;Users;Max power (dBm)\r\nerste;PC-NOMA;2,5;1,00E-05;1.200;-3\r\n;;;;;\r\nzweite;OMA;4;1%;;none\r\n",
		"My study, draft 2\n\naccess,load,target_bler,users,max_power_dbm,,\n pc_noma ,\"2,5\",\"0,00001\",1 200,−3,,\n,4,\"0,01\",40,,,\n",
		"scenario_id,access,load,Target BLER (%),users,max_power_dbm\n1,pc_noma,2.5,0.001,1200,-3\n2,NA,4,1,40,NA\n",
		",access,load,target_bler_pct,users,max_power_dbm\n0,pc_noma,2.5,0.001,1200.0,-3.0\n1,None,4.0,1%,NaN,inf\n",
		"Unnamed: 0;run;access;load;Target BLER in %;users;max_power_dbm\n0;7;pc_noma;2,5;0,001;1200;-3\n1;8;-;4;1;#N/A;<NA>\n",
		"\"access\" \"load\" \"target_bler\" \"users\" \"max_power_dbm\"\n\"1\" \"pc_noma\" 2.5 1e-05 1200 -3\n\"2\" \"oma\" 4 0.01 40 NA\n",
		"access load target_bler users max_power_dbm\n0 pc_noma 2.5 1e-05 1200 -3\n1  oma 4 0.01 40 NaN\n",
		"# access load target_bler users max_power_dbm\npc_noma 2.5 1e-05 1200 -3\n# oma 9 0.1 10 0\noma 4 0.01 40 nan\n",
		"\"access\" \"load\" \"target_bler\" \"users\" \"Max.power..dBm.\"\n\"3\" \"pc_noma\" 2.5 1e-05 1200 -3\n\"7\" \"oma\" 4 0.01 40 NA\n",
		plain + "Total,6.5,,1240,-3\n", plain + "Mean,3.25,,620,\n",
		"access|load|target_bler|users|Power limit [dBm]|notes\npc_noma|2.5|1E-05|1,200.0|-3|${x}\noma|4.0|.01|40||\n",
	} {
		if got := pointsOf(t, table); !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v", table, got)
		}
	}
}

func TestEmptyCellsFollowTheOthers(t *testing.T) {
	points := pointsOf(t, "harq;target_bler;fade_drop;distances;users;load\nfinite_ir;1e-3;;20 30,5;;1\nfinite_ir;1e-3;1e-6;;5;1\n")
	if a, b := points[0].Scenario, points[1].Scenario; a.FadeDrop != 1e-4 || !slices.Equal(a.Distances, []float64{20, 30.5}) || b.FadeDrop != 1e-6 || b.Users != 5 {
		t.Errorf("%+v", points)
	}
}

func TestWhatIsAmbiguousIsNamed(t *testing.T) {
	for table, want := range map[string]string{
		"users;load\n1.000;4\n":                    `line 2: users: "1.000" may have a decimal mark or a thousands separator`,
		"load,rate\n2,5,1\n":                       "line 2 has more cells",
		"load\n2,5\n":                              "",
		"load;Load\n1;2\n":                         "two columns are load",
		"load;speed\n1;2\n":                        `"speed" is no parameter`,
		"load;max_distance (km)\n1;2\n":            "not in its unit",
		"load;rate\n1;01. Mai\n":                   "into a date",
		"load;rate\n1;1\n\n600;1\n":                "line 4: load must be",
		"load;access\n1;\"${file(1)}\"\n":          "line 2:",
		"load;distances\n1;20,5\n":                 "one distance or two",
		"PK\x03\x04":                               "workbook",
		"load;target_bler (‰)\n1;2\n":              "not in its unit",
		"Load (%);rate\n1;2\n":                     "not in its unit",
		"load;rate\n80%;2\n":                       "is a percentage",
		"load;rate\n1;fast\n":                      "write a number",
		"load;rate\n1;#DIV/0!\n":                   "formula",
		"name,load,users\na,2,10\nb,4,20\n,6,30\n": "line 4 is the sum",
		"load,users\n1,10\n2,10\n4,20\n7,40\n":     "line 5 is the sum",
		"load,users\n2,10\n4,20\n6,30\n":           "",
		"Load,Target.BLER....\n2,0.1\n":            "lost a unit",
		"load,target_bler_\n2,0.1\n":               "lost a unit",
		";in %\nLoad;Target BLER\n2;0,1\n":         "seems to be a unit",
		"1;2\n":                                    "no header",
	} {
		if _, _, err := Convert([]byte(table)); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", table, err)
		}
	}
}

func TestAPercentageInAHeadingScalesItsColumn(t *testing.T) {
	if points := pointsOf(t, "Load;Target BLER (%)\n2;0,1\n"); points[0].Scenario.TargetBLER != 0.001 {
		t.Errorf("%+v", points)
	}
}

func TestNamesLabelThePointsAndTotalsAreNone(t *testing.T) {
	var labels []string
	for _, p := range pointsOf(t, "id,Scenario,load,users\n1,quiet,2,10\n2,\"${x} \"\"ε\"\" \\\",4,20\n3,max,4,25\n4,again,2,10\n5,Total,12,65\n") {
		labels = append(labels, p.Scenario.Label)
	}
	if want := []string{"quiet", `${x} "ε" \`, "max", "again"}; !slices.Equal(labels, want) {
		t.Errorf("%q, not %q", labels, want)
	}
}

func TestOnlyRowsThatSumUpAreLeftOut(t *testing.T) {
	for table, want := range map[string]string{
		"Load;Users\n1;20;\n2;30;\n3;40;\n":                                                           " 1, 2, 3",
		"name,load,notes\na,2,\nb,5,total\nc,9,":                                                      "a 2,b 5,c 9",
		"name,load,users\na,2,10\nb,4,20\nA Total,6,30\nc,1,10\nd,2,30\nB Total,3,40\nOverall,9,70\n": "a 2,b 4,c 1,d 2",
		"name,load\na,2\nb,4\ntotal blackout,9\nTotal général,15\n":                                   "a 2,b 4,total blackout 9",
		"id,name,load\nS1,baseline,2\nS2,heavy,3\n":                                                   "baseline 2,heavy 3",
		"name,load\n2024,2\n2025,3\n":                                                                 "2024 2,2025 3",
	} {
		var got []string
		for _, p := range pointsOf(t, table) {
			got = append(got, fmt.Sprint(p.Scenario.Label, " ", p.Scenario.Load))
		}
		if strings.Join(got, ",") != want {
			t.Errorf("%q gives %q", table, got)
		}
	}
	if _, notices, _ := Convert([]byte("name,load\n# 1,2\nthird,4\n")); len(notices) != 1 {
		t.Errorf("a row that is a comment gets the notices %q", notices)
	}
}
