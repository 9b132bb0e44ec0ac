// A sequence lock in Promela: readers retry until no write overlapped their read.
//
// The counter is odd while a write is under way. With -D BUG, a reader does not
// look for that, and can see half of a write.
//
// expect: assertions holds
// expect: readers_finish holds
// expect with -D BUG: assertions violated

#define READERS 2
#define WRITES 2

typedef Pair { byte left; byte right }

Pair shared;    // both halves are equal between writes
byte sequence;
byte finished;

active proctype writer() {
	byte i;
	for (i : 1 .. WRITES) {
		sequence++;
		shared.left = i;
		shared.right = i;
		sequence++
	}
}

inline read_begin(start) {
#ifdef BUG
	start = sequence
#else
	atomic { sequence % 2 == 0 -> start = sequence }
#endif
}

active [READERS] proctype reader() {
	Pair copy;
	byte start;
	do
	::	read_begin(start);
		copy.left = shared.left;
		copy.right = shared.right;
		if
		:: sequence == start -> break
		:: else -> printf("reader %d retries\n", _pid)
		fi
	od;
	assert(copy.left == copy.right);
	finished++
}

ltl readers_finish { <> (finished == READERS) }
