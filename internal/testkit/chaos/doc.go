// Package chaos holds only tests. They run the real binary as brokers, workers
// and a coordinator, strike them in mid-campaign, and demand the same
// results.parquet, byte for byte, as an undisturbed local run gives.
package chaos
