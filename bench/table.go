package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A row holds the medians of one case.
type row struct {
	name  string
	size  int64
	lasso cost
	peers []peerCost
}

type peerCost struct {
	cost
	program string // which was fastest, if the peer had several
}

// A table writes Markdown. For each peer it gives two ratios: the speed-up is the peer's time
// over Lasso's, and the memory ratio is Lasso's peak over the peer's.
type table struct {
	w                io.Writer
	columns          int
	speedUps, memory [][]float64 // by peer, then by row
}

func newTable(w io.Writer, peers []string) *table {
	header := []string{"Case", "Size", "Lasso s", "Lasso MB"}
	for _, peer := range peers {
		header = append(header, peer+" s", peer+" MB", "Speed-up", "Memory ratio")
	}
	t := &table{w, len(header), make([][]float64, len(peers)), make([][]float64, len(peers))}
	t.print(header...)
	t.print(append([]string{"---"}, slices.Repeat([]string{"---:"}, len(header)-1)...)...)
	return t
}

func (t *table) add(r row) {
	cells := []string{r.name, grouped(r.size), decimal(r.lasso.seconds), whole(r.lasso.megabytes)}
	for i, peer := range r.peers {
		speedUp, memory := peer.seconds/r.lasso.seconds, r.lasso.megabytes/peer.megabytes
		t.speedUps[i], t.memory[i] = append(t.speedUps[i], speedUp), append(t.memory[i], memory)
		seconds := decimal(peer.seconds)
		if peer.program != "" {
			seconds += " (" + peer.program + ")"
		}
		cells = append(cells, seconds, whole(peer.megabytes), decimal(speedUp), decimal(memory))
	}
	t.print(cells...)
}

func (t *table) addFailure(name string) { t.print(name, "failed") }

// summarise needs at least one row.
func (t *table) summarise() {
	mean, worst := []string{"**Geometric mean**", "", "", ""}, []string{"**Worst**", "", "", ""}
	for i := range t.speedUps {
		mean = append(mean, "", "", decimal(geometricMean(t.speedUps[i])), decimal(geometricMean(t.memory[i])))
		worst = append(worst, "", "", decimal(slices.Min(t.speedUps[i])), decimal(slices.Max(t.memory[i])))
	}
	t.print(mean...)
	t.print(worst...)
}

func (t *table) print(cells ...string) {
	padded := make([]string, t.columns)
	for i, cell := range cells {
		padded[i] = strings.ReplaceAll(cell, "|", `\|`)
	}
	fmt.Fprintf(t.w, "| %s |\n", strings.Join(padded, " | "))
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}

func decimal(v float64) string { return strconv.FormatFloat(v, 'f', 2, 64) }

func whole(v float64) string { return grouped(int64(math.Round(v))) }

func grouped(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
