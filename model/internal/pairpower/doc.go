// Package pairpower finds the least summed transmit power at which two packets
// that share a block both meet their error targets, under statistical CSI.
package pairpower
