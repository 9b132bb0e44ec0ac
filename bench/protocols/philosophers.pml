// 17 dining philosophers. Each takes the lower-numbered of its two forks first, which rules
// out deadlock, and puts both down in one step.
// philosophers.dve and philosophers.m have the same states and transitions.

#define N 17
#define FIRST (_pid == N - 1 -> 0 : _pid)
#define SECOND (_pid == N - 1 -> _pid : _pid + 1)

bool taken[N];

active [N] proctype P() {
    do
    :: d_step { !taken[FIRST]; taken[FIRST] = true };
       d_step { !taken[SECOND]; taken[SECOND] = true };
       d_step { taken[FIRST] = false; taken[SECOND] = false }
    od
}
