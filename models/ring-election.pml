// Chang and Roberts's election on a ring in Promela: the greatest identity wins.
//
// Each node passes on only the identities that are greater than its own, so just
// one comes back to its sender. With -D BUG, a node passes on all.
//
// expect: assertions holds
// expect: elected holds
// expect with -D BUG: assertions violated

#define N 4

mtype = { candidate, winner };

chan link[N] = [N] of { mtype, byte };
byte leaders;

proctype node(chan from, to; byte me) {
	byte id;
	to ! candidate(me);
	do
	:: from ? candidate(id) ->
		if
		:: id == me ->
			leaders++;
			assert(leaders == 1 && me == N);
			to ! winner(me)
#ifdef BUG
		:: else -> to ! candidate(id)
#else
		:: id > me -> to ! candidate(id)
		:: else
#endif
		fi
	:: from ? winner(id) ->
		printf("node %d follows %d\n", me, id);
		if
		:: id != me -> to ! winner(id)
		:: else
		fi;
		break
	od
}

init {
	byte i, first;
	atomic {
		select (first : 1 .. N);
		for (i : 0 .. N - 1) {
			run node(link[i], link[(i + 1) % N], (first + N - i) % N + 1)
		}
	}
}

ltl elected { <> [] (leaders == 1) }
