package rare

var LongWarmUp = &longWarmUp
