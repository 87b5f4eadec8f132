package trace

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/model"
)

var columnNames = strings.Fields("replication phase alarm outage packet user round block partner power_dbm limited sinr_db outcome lost")

type printer struct {
	out    *bufio.Writer
	format string
	rows   int
}

func newPrinter(w io.Writer, format string) *printer {
	p := &printer{out: bufio.NewWriter(w), format: format}
	fmt.Fprint(p.out, map[string]string{"csv": strings.Join(columnNames, ",") + "\n", "json": "["}[format])
	return p
}

// print reports false once the output has failed.
func (p *printer) print(phase *model.TracedPhase) bool {
	if p.format == "table" {
		p.table(phase)
	} else {
		for _, packet := range phase.Packets {
			p.record(phase, packet)
		}
	}
	_, err := p.out.Write(nil)
	return err == nil
}

func (p *printer) end() error {
	if p.format == "json" {
		fmt.Fprint(p.out, "\n]\n")
	}
	return p.out.Flush()
}

// record writes only numbers and the model's own words, so nothing needs escaping.
func (p *printer) record(phase *model.TracedPhase, k model.TracedPacket) {
	null, outcome := "", k.Outcome
	if p.format == "json" {
		null, outcome = "null", strconv.Quote(outcome)
	}
	values := []string{
		fmt.Sprint(phase.Replication), fmt.Sprint(phase.Phase), fmt.Sprint(phase.Alarm), fmt.Sprint(phase.Outage),
		fmt.Sprint(k.Number), fmt.Sprint(k.User + 1), fmt.Sprint(k.Round), positive(k.Block, null), positive(k.Partner, null),
		decibels(k.PowerDBm, 6, null), fmt.Sprint(k.Limited), decibels(k.SINRdB, 6, null), outcome, fmt.Sprint(k.Lost),
	}
	if p.rows++; p.format == "csv" {
		fmt.Fprint(p.out, strings.Join(values, ",")+"\n")
		return
	}
	for i := range values {
		values[i] = strconv.Quote(columnNames[i]) + ":" + values[i]
	}
	if p.rows > 1 {
		fmt.Fprint(p.out, ",")
	}
	fmt.Fprint(p.out, "\n{"+strings.Join(values, ",")+"}")
}

func (p *printer) table(phase *model.TracedPhase) {
	const line = "%7v %5v %5v %5v %7v %9v %8v  %v\n"
	arrived := 0
	for _, k := range phase.Packets {
		if k.Round == 0 {
			arrived++
		}
	}
	if p.rows++; p.rows > 1 {
		fmt.Fprint(p.out, "\n")
	}
	fmt.Fprintf(p.out, "replication %d, phase %d: %d arrived, %d waited%s%s\n",
		phase.Replication, phase.Phase, arrived, len(phase.Packets)-arrived, when(phase.Alarm, ", in an alarm"), when(phase.Outage, ", OUTAGE"))
	if len(phase.Packets) > 0 {
		fmt.Fprintf(p.out, line, "packet", "user", "round", "block", "partner", "power_dbm", "sinr_db", "outcome")
	}
	for _, k := range phase.Packets {
		fmt.Fprintf(p.out, line, k.Number, k.User+1, k.Round, positive(k.Block, "-"), positive(k.Partner, "-"),
			decibels(k.PowerDBm, 2, "-"), decibels(k.SINRdB, 2, "-"), k.Outcome+when(k.Limited, ", at the limit")+when(k.Lost, ", LOST"))
	}
}

func when(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

func positive(n int, null string) string {
	if n == 0 {
		return null
	}
	return strconv.Itoa(n)
}

func decibels(x float64, decimals int, null string) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return null
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}
