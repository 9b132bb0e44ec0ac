package cluster

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/cluster/internal/mpi"
	"github.com/lasso-mc/lasso/explore"
)

// A link is the protocol among the ranks. Every round, whatever it is for, opens
// with a header of one shape from each rank to each. So a rank that fails can say
// so in the very next round, without knowing what the others are doing, and none
// is left waiting.
type link struct {
	transport  mpi.Transport
	rank, size int

	out, in [][]uint32 // by rank: what the next round sends, and what the last one brought
	quota   int        // words for one rank that make a round due
	full    bool       // some part of out has reached the quota

	sent, received []uint64 // headers
	rounds, bytes  int64
}

// A tally is numbers that ride in the header, to be summed over the ranks.
type tally [5]uint64

// The words of a header.
const (
	headerLength = iota
	headerStatus
	headerTally
	headerWords = headerTally + len(tally{})
)

// What a rank is doing.
const (
	working = iota
	failing
	leaving
)

// A round moves about a megabyte to and from each rank, which stays in its cache,
// but no message is cut so short that latency would rule.
const (
	roundWords   = 1 << 18
	messageWords = 1 << 10
)

func newLink(t mpi.Transport) link {
	size := t.Size()
	return link{
		transport: t, rank: t.Rank(), size: size, quota: max(roundWords/size, messageWords),
		out: make([][]uint32, size), in: make([][]uint32, size),
		sent: make([]uint64, size*headerWords), received: make([]uint64, size*headerWords),
	}
}

// An abort unwinds a job, as a panic, on all ranks at once.
type abort struct{ err error }

// send queues words for a rank, which may be this one.
func (l *link) send(rank int, words ...uint32) {
	out := &l.out[rank]
	for _, word := range words { //nolint:staticcheck // For so few words, a copy costs more.
		*out = append(*out, word)
	}
	if len(*out) >= l.quota {
		l.full = true
	}
}

// exchange is one round: it moves out to in, and sums the ranks' tallies. It
// aborts if another rank has failed.
func (l *link) exchange(mine tally) (total tally) {
	l.signal(working, mine)
	if l.firstFailed() >= 0 {
		panic(abort{l.agreeOnFailure(nil)})
	}
	l.deliver()
	for rank := range l.size {
		for i := range total {
			total[i] += l.header(rank)[headerTally+i]
		}
	}
	return total
}

// must aborts the job on every rank, unless err is nil.
func (l *link) must(err error) {
	if err != nil {
		l.signal(failing, tally{})
		panic(abort{l.agreeOnFailure(err)})
	}
}

func (l *link) header(rank int) []uint64 { return l.received[rank*headerWords:][:headerWords] }

func (l *link) signal(status uint64, t tally) {
	for rank, words := range l.out {
		header := l.sent[rank*headerWords:]
		header[headerLength], header[headerStatus] = uint64(len(words)), status
		copy(header[headerTally:], t[:])
	}
	l.transport.AllToAll(l.sent, l.received)
	l.rounds++
}

// deliver moves the messages that the last headers announced.
func (l *link) deliver() {
	for rank := range l.size {
		if rank != l.rank {
			n := int(l.header(rank)[headerLength])
			l.in[rank] = slices.Grow(l.in[rank][:0], n)[:n]
			l.bytes += 4 * int64(len(l.out[rank]))
		}
	}
	l.transport.Transfer(l.out, l.in)
	l.takeOwn()
	l.discard()
}

// takeOwn delivers what this rank has sent to itself, which needs no round.
func (l *link) takeOwn() []uint32 {
	l.in[l.rank], l.out[l.rank] = l.out[l.rank], l.in[l.rank][:0]
	return l.in[l.rank]
}

func (l *link) discard() {
	for rank := range l.out {
		l.out[rank] = l.out[rank][:0]
	}
	l.full = false
}

// firstFailed returns the lowest rank that was not working in the last round, or -1.
func (l *link) firstFailed() int {
	for rank := range l.size {
		if l.header(rank)[headerStatus] != working {
			return rank
		}
	}
	return -1
}

func (l *link) allLeaving() bool {
	for rank := range l.size {
		if l.header(rank)[headerStatus] != leaving {
			return false
		}
	}
	return true
}

// agreeOnFailure follows a round in which some rank failed. It returns the error
// of the lowest such rank.
func (l *link) agreeOnFailure(own error) error {
	first := l.firstFailed()
	l.discard()
	if first == l.rank {
		l.sendAll(packText(encodeError(own)))
	}
	l.signal(working, tally{})
	l.deliver()
	if first == 0 && l.rank == 0 {
		return own
	}
	return decodeError(unpackText(l.in[first]), first)
}

func encodeError(err error) string {
	if limit, ok := errors.AsType[*explore.LimitError](err); ok {
		return string(limit.Limit) + "\x00" + limit.Detail
	}
	return "\x00" + err.Error()
}

func decodeError(text string, rank int) error {
	limit, detail, _ := strings.Cut(text, "\x00")
	if rank != 0 && detail != "" {
		detail = fmt.Sprintf("on rank %d: %s", rank, detail)
	}
	if limit == "" {
		return errors.New(detail)
	}
	return &explore.LimitError{Limit: explore.Limit(limit), Detail: detail}
}

func (l *link) sendAll(words []uint32) {
	for rank := range l.size {
		l.send(rank, words...)
	}
}

// gather returns every rank's value.
func (l *link) gather(value uint64) []uint64 {
	l.exchange(tally{value})
	values := make([]uint64, l.size)
	for rank := range values {
		values[rank] = l.header(rank)[headerTally]
	}
	return values
}

// before returns the sum of the lower ranks' counts, and of all.
func (l *link) before(count int) (lower, total uint64) {
	total = l.exchange(tally{uint64(count)})[0]
	for rank := range l.rank {
		lower += l.header(rank)[headerTally]
	}
	return lower, total
}

// broadcast returns a copy of root's words.
func (l *link) broadcast(root int, words []uint32) []uint32 {
	if l.rank == root {
		l.sendAll(words)
	}
	l.exchange(tally{})
	return slices.Clone(l.in[root])
}

func count(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}
