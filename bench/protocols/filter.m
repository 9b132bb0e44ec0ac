-- The filter lock for 6 processes. At each level a process names itself the victim, then
-- waits until another has taken that place or all the others are at lower levels.
-- filter.dve and filter.pml have the same states and transitions.

const N: 6;

type id: 0 .. N - 1;

var
  at: array [id] of enum { idle, arrived, waiting, passed, critical };
  level: array [id] of id;
  victim: array [id] of id;

startstate begin
  for i: id do at[i] := idle; level[i] := 0; victim[i] := 0; end;
end;

ruleset i: id do
  rule at[i] = idle ==> begin level[i] := 1; at[i] := arrived; end;
  rule at[i] = arrived ==> begin victim[level[i]] := i; at[i] := waiting; end;
  rule at[i] = waiting & (victim[level[i]] != i | forall k: id do k = i | level[k] < level[i] end)
    ==> begin at[i] := passed; end;
  rule at[i] = passed & level[i] < N - 1 ==> begin level[i] := level[i] + 1; at[i] := arrived; end;
  rule at[i] = passed & level[i] = N - 1 ==> begin at[i] := critical; end;
  rule at[i] = critical ==> begin level[i] := 0; at[i] := idle; end;
end;
