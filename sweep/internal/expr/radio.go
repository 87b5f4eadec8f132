package expr

import (
	"cmp"
	"errors"
	"math"
)

// jakes is J₀(2π f_d T): how a moving device's channel is correlated with that of the phase before.
func jakes(_ *Evaluator, args []Number) (Value, error) {
	const lightKMH, mostForTheSeries = 299792458 * 3.6, 12
	speed, carrier, phase := args[0].Float(), args[1].Float(), args[2].Float()
	if !(speed >= 0 && speed <= 1e4 && carrier > 0 && carrier <= 1e3 && phase > 0 && phase <= 1e6) {
		return nil, errors.New("give a speed from 0 to 10,000 km/h, a carrier up to 1,000 GHz, and a phase in milliseconds")
	}
	x := 2 * math.Pi * speed / lightKMH * carrier * phase * 1e6
	if x > mostForTheSeries { // the library's last bits depend on the processor
		return Decimal(math.Round(math.J0(x)*1e6) / 1e6), nil
	}
	sum := 1.0
	for k := 40.0; k > 0; k-- {
		sum = 1 - sum*(x*x)/(4*k*k)
	}
	return Decimal(math.Round(sum*1e12) / 1e12), nil
}

func column(e *Evaluator, args List) (Value, error) {
	file, errFile := AsText(args[0])
	name, errName := AsText(args[1])
	if err := cmp.Or(errFile, errName); err != nil {
		return nil, err
	}
	if e.Column == nil {
		return nil, errors.New("there is no folder to read a table from here")
	}
	numbers, err := e.Column(file, name)
	if err != nil {
		return nil, err
	}
	if len(numbers) > maxItems {
		return nil, errLongList
	}
	list := make(List, len(numbers))
	for i, x := range numbers {
		list[i] = Decimal(x)
	}
	return list, e.Spend(itemSteps * len(list))
}
