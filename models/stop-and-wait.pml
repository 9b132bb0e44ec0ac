// Stop-and-wait over a lossy link in Promela: each message is delivered once, in order.
//
// The sender repeats a frame until its sequence bit is acknowledged. The link may lose
// frames forever, so there is a cycle without progress. With -D BUG, the receiver
// delivers repeated frames too.
//
// expect: assertions holds
// expect: progress violated
// expect with -D BUG: assertions violated

#define VALUES 3

mtype = { data, ack };

typedef Frame { bit sequence; byte value }

chan to_receiver = [1] of { mtype, Frame };
chan to_sender = [1] of { mtype, bit };

active proctype sender() {
	Frame frame;
	do
	::	if
		:: to_receiver ! data(frame)
		:: printf("frame %d is lost\n", frame.value)
		fi;
		if
		:: to_sender ? ack(eval(frame.sequence)) ->
			frame.sequence = !frame.sequence;
			frame.value = (frame.value + 1) % VALUES
		:: timeout
		fi
	od
}

active proctype receiver() {
	Frame frame;
	bit expected;
	byte next;
	do
	:: to_receiver ? data(frame) ->
		if
#ifdef BUG
		:: true ->
#else
		:: frame.sequence == expected ->
#endif
progress:		assert(frame.value == next);
			next = (next + 1) % VALUES;
			expected = !expected
		:: else
		fi;
		if
		:: to_sender ! ack(frame.sequence)
		:: printf("its acknowledgement is lost\n")
		fi
	od
}
