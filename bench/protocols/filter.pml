// The filter lock for 6 processes. At each level a process names itself the victim, then
// waits until another has taken that place or all the others are at lower levels.
// filter.dve and filter.m have the same states and transitions.

#define N 6
#define BELOW(k) (k == _pid || level[k] < level[_pid])

byte level[N], victim[N];

active [N] proctype P() {
idle:
    level[_pid] = 1;
arrived:
    victim[level[_pid]] = _pid;
waiting:
    victim[level[_pid]] != _pid || (BELOW(0) && BELOW(1) && BELOW(2) && BELOW(3) && BELOW(4) && BELOW(5));
passed:
    if
    :: d_step { level[_pid] < N - 1; level[_pid]++ }; goto arrived
    :: level[_pid] == N - 1
    fi;
critical:
    level[_pid] = 0;
    goto idle
}
