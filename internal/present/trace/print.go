package trace

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/model"
)

var columnNames = strings.Fields("replication phase alarm outage packet user round block partner power_dbm limited sinr_db outcome lost")

type printer struct {
	out     *bufio.Writer
	format  string
	rows    int
	columns []string
	classes bool
	// path is the number of the history that is printed, from 1, and subject that of its packet.
	path, subject int
}

func newPrinter(w io.Writer, format string, classes bool, more ...string) *printer {
	p := &printer{out: bufio.NewWriter(w), format: format, classes: classes, columns: slices.Concat(columnNames, more)}
	if classes {
		p.columns = append(p.columns, "class")
	}
	fmt.Fprint(p.out, map[string]string{"csv": strings.Join(p.columns, ",") + "\n", "json": "["}[format])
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

// record writes only numbers and the model's own words and plain names, so nothing needs escaping.
func (p *printer) record(phase *model.TracedPhase, k model.TracedPacket) {
	null, outcome, class := "", k.Outcome, k.Class
	if p.format == "json" {
		null, outcome, class = "null", strconv.Quote(outcome), strconv.Quote(class)
	}
	values := []string{
		fmt.Sprint(phase.Replication), fmt.Sprint(phase.Phase), fmt.Sprint(phase.Alarm), fmt.Sprint(phase.Outage),
		fmt.Sprint(k.Number), fmt.Sprint(k.User + 1), fmt.Sprint(k.Round), positive(k.Block, null), positive(k.Partner, null),
		decibels(k.PowerDBm, 6, null), fmt.Sprint(k.Limited), decibels(k.SINRdB, 6, null), outcome, fmt.Sprint(k.Lost),
	}
	if p.path > 0 {
		values = append(values, fmt.Sprint(p.path), fmt.Sprint(k.Number == p.subject))
	}
	if p.classes {
		values = append(values, class)
	}
	if p.rows++; p.format == "csv" {
		fmt.Fprint(p.out, strings.Join(values, ",")+"\n")
		return
	}
	for i := range values {
		values[i] = strconv.Quote(p.columns[i]) + ":" + values[i]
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
	of := fmt.Sprint("replication ", phase.Replication)
	if p.path > 0 {
		of = fmt.Sprint("path ", p.path)
	}
	fmt.Fprintf(p.out, "%s, phase %d: %d arrived, %d waited%s%s\n",
		of, phase.Phase, arrived, len(phase.Packets)-arrived, when(phase.Alarm, ", in an alarm"), when(phase.Outage, ", OUTAGE"))
	if len(phase.Packets) > 0 {
		fmt.Fprintf(p.out, line, "packet", "user", "round", "block", "partner", "power_dbm", "sinr_db", "outcome")
	}
	for _, k := range phase.Packets {
		fmt.Fprintf(p.out, line, k.Number, k.User+1, k.Round, positive(k.Block, "-"), positive(k.Partner, "-"),
			decibels(k.PowerDBm, 2, "-"), decibels(k.SINRdB, 2, "-"), k.Outcome+when(k.Limited, ", at the limit")+when(k.Lost, ", LOST")+
				when(p.classes, " ("+k.Class+")")+when(k.Number == p.subject, "  <-"))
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
