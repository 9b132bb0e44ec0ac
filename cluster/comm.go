package cluster

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/cluster/internal/mpi"
	"github.com/lasso-mc/lasso/explore"
)

// A comm is one rank's end of the protocol among the ranks. They communicate in rounds.
// Every round, whatever it is for, opens with a header of one shape from each rank to
// each. So a rank that fails can say so in the very next round, without knowing what
// the others are doing, and none is left waiting.
type comm struct {
	transport  mpi.Transport
	rank, size int

	out, in   [][]uint32 // by rank: what the next round sends, and what the last one brought
	maxQueued int        // words for one rank that make a round due
	full      bool       // some part of out has reached maxQueued

	sent, received []uint64 // headers
	rounds, bytes  int64
}

// counters are numbers that a header carries, to be summed over the ranks.
type counters [5]uint64

// The words of a header.
const (
	headerLength = iota
	headerStatus
	headerCounters
	headerWords = headerCounters + len(counters{})
)

// The values of a header's status.
const (
	working = iota
	failing
	leaving
)

// A round moves about a megabyte to and from each rank, which stays in its cache,
// but no message is cut so short that latency would dominate.
const (
	roundWords      = 1 << 18
	minMessageWords = 1 << 10
)

func newComm(t mpi.Transport) comm {
	size := t.Size()
	return comm{
		transport: t, rank: t.Rank(), size: size, maxQueued: max(roundWords/size, minMessageWords),
		out: make([][]uint32, size), in: make([][]uint32, size),
		sent: make([]uint64, size*headerWords), received: make([]uint64, size*headerWords),
	}
}

// An abort unwinds a job, as a panic, on all ranks at once.
type abort struct{ err error }

// send queues words for a rank, which may be this one.
func (c *comm) send(rank int, words ...uint32) {
	out := &c.out[rank]
	for _, word := range words { //nolint:staticcheck // For so few words, a copy costs more.
		*out = append(*out, word)
	}
	if len(*out) >= c.maxQueued {
		c.full = true
	}
}

// exchange is one round: it moves out to in, and sums the ranks' counters. It
// aborts if another rank has failed.
func (c *comm) exchange(mine counters) (total counters) {
	c.exchangeHeaders(working, mine)
	if c.firstFailed() >= 0 {
		panic(abort{c.agreeOnFailure(nil)})
	}
	c.deliver()
	for rank := range c.size {
		for i := range total {
			total[i] += c.header(rank)[headerCounters+i]
		}
	}
	return total
}

// must aborts the job on every rank, unless err is nil.
func (c *comm) must(err error) {
	if err != nil {
		c.exchangeHeaders(failing, counters{})
		panic(abort{c.agreeOnFailure(err)})
	}
}

// header returns what a rank sent in the last round.
func (c *comm) header(rank int) []uint64 { return c.received[rank*headerWords:][:headerWords] }

// exchangeHeaders is the first half of a round, and deliver the second.
func (c *comm) exchangeHeaders(status uint64, mine counters) {
	for rank, words := range c.out {
		header := c.sent[rank*headerWords:]
		header[headerLength], header[headerStatus] = uint64(len(words)), status
		copy(header[headerCounters:], mine[:])
	}
	c.transport.AllToAll(c.sent, c.received)
	c.rounds++
}

// deliver moves the messages that the last headers announced.
func (c *comm) deliver() {
	for rank := range c.size {
		if rank != c.rank {
			n := int(c.header(rank)[headerLength])
			c.in[rank] = slices.Grow(c.in[rank][:0], n)[:n]
			c.bytes += 4 * int64(len(c.out[rank]))
		}
	}
	c.transport.Transfer(c.out, c.in)
	c.takeOwn()
	c.clearOut()
}

// takeOwn delivers what this rank has sent to itself, which needs no round.
func (c *comm) takeOwn() []uint32 {
	c.in[c.rank], c.out[c.rank] = c.out[c.rank], c.in[c.rank][:0]
	return c.in[c.rank]
}

func (c *comm) clearOut() {
	for rank := range c.out {
		c.out[rank] = c.out[rank][:0]
	}
	c.full = false
}

// firstFailed returns the lowest rank that was not working in the last round, or -1.
func (c *comm) firstFailed() int {
	for rank := range c.size {
		if c.header(rank)[headerStatus] != working {
			return rank
		}
	}
	return -1
}

func (c *comm) allLeaving() bool {
	for rank := range c.size {
		if c.header(rank)[headerStatus] != leaving {
			return false
		}
	}
	return true
}

// agreeOnFailure follows a round in which some rank failed. It returns the error
// of the lowest such rank.
func (c *comm) agreeOnFailure(own error) error {
	first := c.firstFailed()
	c.clearOut()
	if first == c.rank {
		c.sendAll(packText(encodeError(own)))
	}
	c.exchangeHeaders(working, counters{})
	c.deliver()
	if first == 0 && c.rank == 0 {
		return own
	}
	return decodeError(unpackText(c.in[first]), first)
}

// encodeError keeps an error's text and, for an [explore.LimitError], its limit.
func encodeError(err error) string {
	if kind, ok := errors.AsType[*explore.LimitError](err); ok {
		return string(kind.Limit) + "\x00" + kind.Detail
	}
	return "\x00" + err.Error()
}

func decodeError(text string, rank int) error {
	kind, detail, _ := strings.Cut(text, "\x00")
	if rank != 0 && detail != "" {
		detail = fmt.Sprintf("on rank %d: %s", rank, detail)
	}
	if kind == "" {
		return errors.New(detail)
	}
	return &explore.LimitError{Limit: explore.Limit(kind), Detail: detail}
}

func (c *comm) sendAll(words []uint32) {
	for rank := range c.size {
		c.send(rank, words...)
	}
}

// allGather returns every rank's value.
func (c *comm) allGather(value uint64) []uint64 {
	c.exchange(counters{value})
	values := make([]uint64, c.size)
	for rank := range values {
		values[rank] = c.header(rank)[headerCounters]
	}
	return values
}

// prefixSum returns the sum of the lower ranks' counts, and of all.
func (c *comm) prefixSum(count int) (lower, total uint64) {
	total = c.exchange(counters{uint64(count)})[0]
	for rank := range c.rank {
		lower += c.header(rank)[headerCounters]
	}
	return lower, total
}

// broadcast returns a copy of root's words.
func (c *comm) broadcast(root int, words []uint32) []uint32 {
	if c.rank == root {
		c.sendAll(words)
	}
	c.exchange(counters{})
	return slices.Clone(c.in[root])
}
