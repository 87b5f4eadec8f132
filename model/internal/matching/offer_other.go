//go:build !amd64

package matching

const hasVectors = false

func offerVectors(q *queue, u int32, dual float64, row []float64) event {
	return q.offerPlainly(u, dual, row)
}
