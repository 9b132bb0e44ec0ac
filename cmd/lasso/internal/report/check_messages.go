package report

// This file finds the arrows of the sequence diagram.

import (
	"regexp"

	"github.com/lasso-mc/lasso/verify"
)

// outOfOrder matches a sorted send, a random receive and a receive that leaves the message.
var outOfOrder = regexp.MustCompile(`!!|\?\?|\?\s*<`)

// messages pairs the sides of each rendezvous, and each other receive with the oldest send on
// its channel that has none yet. Once a buffer is used out of order, that would be a guess.
func messages(rows [][]verify.Move) []viewerMessage {
	all, inTransit, unordered := []viewerMessage{}, map[string][]int{}, map[string]bool{}
	for i, moves := range rows {
		for _, move := range moves {
			if move.Statement && len(moves) == 1 && move.Channel != "" && outOfOrder.MatchString(move.Text) {
				unordered[move.Channel] = true
			}
			switch sends := inTransit[move.Channel]; {
			case unordered[move.Channel]:
			case move.Direction == verify.Send:
				inTransit[move.Channel] = append(sends, i+1)
			case move.Direction == verify.Receive && len(sends) > 0:
				all, inTransit[move.Channel] = append(all, viewerMessage{sends[0], i + 1}), sends[1:]
			}
		}
	}
	return all
}
