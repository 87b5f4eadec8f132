package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

const maxCodes = 200

// readCodes must come before the catalog is made.
func (l *loader) readCodes(blocks []*hclsyntax.Block) (codes []*model.Code) {
	for i, block := range blocks {
		switch {
		case i == maxCodes:
			l.problems.Addf(block.TypeRange, "the file is past the limit of %d codes", maxCodes)
			return codes
		case strings.EqualFold(block.Labels[0], parameter.None):
			l.problems.Addf(block.TypeRange, "%q stands for no code; give this one another name", block.Labels[0])
		default:
			codes = append(codes, l.code(block))
		}
	}
	return codes
}

// code returns a valid one even after a problem, so that the points which use it add no echo.
func (l *loader) code(block *hclsyntax.Block) *model.Code {
	body, fine := l.contents("code", block.Body, "snr_db", "bler", "floor", "symbols"), true
	numbers := func(name string) []float64 {
		list, ok := read(l, body.attributes[name], listOf(asFloat))
		fine = fine && (ok || body.attributes[name] == nil)
		return list
	}
	snrs, rates, floor, symbols := numbers("snr_db"), numbers("bler"), numbers("floor"), numbers("symbols")
	code, raised := model.NewCode(snrs, rates)
	code.Name, code.Floor = block.Labels[0], slices.Max(append(floor, math.Inf(-1)))
	if floor == nil {
		code.Floor = 0
	}
	var err error
	at := block.TypeRange
	switch outside := slices.IndexFunc(rates, func(rate float64) bool { return rate < 0 || rate > 1 }); {
	case !fine || body.faulty:
		err = problem.ErrReported
	case len(floor) > 1 || len(symbols) > 1 || len(symbols) == 1 && (symbols[0] < 1 || symbols[0] > math.MaxInt32 || symbols[0] != math.Trunc(symbols[0])):
		err = errors.New("takes one floor, and one whole number of symbols above 0; for several, write a code for each")
	case len(snrs) != len(rates):
		err = fmt.Errorf("needs a bler for each snr_db, but has %d and %d", len(rates), len(snrs))
	case outside >= 0:
		at, err = body.attributes["bler"].NameRange, fmt.Errorf("needs each bler from 0 to 1, not %g; write 5%% as 0.05, and a logarithm as pow(10, x)", rates[outside])
	default:
		if symbols != nil {
			code.Symbols = int(symbols[0])
		}
		err = code.Validate()
	}
	if err != nil {
		l.problems.Add(at, fmt.Errorf("code %q %w", code.Name, err))
		return &model.Code{Name: code.Name, Symbols: 100}
	}
	if raised != nil {
		l.notices.Addf(body.attributes["bler"].NameRange, "the bler of code %q at %.4g dB lies under one at the same or a higher SINR, and is raised to that", code.Name, raised)
	}
	return code
}
