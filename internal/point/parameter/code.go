package parameter

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/model"
)

// None is the choice of no code.
const None = "none"

// Code is the code's name, which only labels a point. Its numbers are in the identity by codeText.
var Code = Parameter{
	Name: "code", Label: "Code", Kind: Choice, Choices: []string{None}, Optional: true,
	Get: func(s *scenario) Value { return Value{Text: cmp.Or(s.Code, &model.Code{Name: None}).Name} },
	Set: func(s *scenario, v Value) {
		if s.Code = nil; v.Text != None {
			s.Code = &model.Code{Name: v.Text}
		}
	},
	applies: func(s *scenario) bool { return s.Code != nil },
	usual:   func(*scenario) bool { return true },
}

// codeText has the symbols, the floor, and then each row's two numbers.
func codeText(c *model.Code) string {
	numbers := []float64{float64(c.Symbols), c.Floor}
	for i := range min(len(c.SNRDB), len(c.BLER)) {
		numbers = append(numbers, c.SNRDB[i], c.BLER[i])
	}
	return formatList(numbers)
}

// parseCode leaves it to its caller to check that the result gives the text back.
func parseCode(text string) *model.Code {
	c := &model.Code{}
	for i, item := range strings.Split(text, ",") {
		switch x, _ := strconv.ParseFloat(item, 64); {
		case i == 0:
			c.Symbols = int(x)
		case i == 1:
			c.Floor = x
		case i%2 == 0:
			c.SNRDB = append(c.SNRDB, x)
		default:
			c.BLER = append(c.BLER, x)
		}
	}
	return c
}
