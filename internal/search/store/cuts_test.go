package store

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCutsSeparateTheVariedWords(t *testing.T) {
	const words = 20
	random := rand.New(rand.NewPCG(1, 1))
	var sample []uint32
	for range sampleSize {
		state := make([]uint32, words)
		for i := range 4 {
			state[i] = random.Uint32N(50)
		}
		sample = append(sample, state...)
	}
	if got, want := planCuts(words, sample), []int{1, 2, 3, words}; !slices.Equal(got, want) {
		t.Errorf("with a sample: got %v, want %v", got, want)
	}
	if got, want := planCuts(words, nil), []int{5, 10, 15, words}; !slices.Equal(got, want) {
		t.Errorf("without: got %v, want %v", got, want)
	}
}
