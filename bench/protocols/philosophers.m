-- 17 dining philosophers. Each takes the lower-numbered of its two forks first, which rules
-- out deadlock, and puts both down in one step.
-- philosophers.dve and philosophers.pml have the same states and transitions.

const N: 17;

type id: 0 .. N - 1;

var
  at: array [id] of enum { thinking, hungry, eating };
  taken: array [id] of boolean;

startstate begin
  for i: id do at[i] := thinking; taken[i] := false; end;
end;

ruleset i: id do
  alias first: taken[i = N - 1 ? 0 : i]; second: taken[i = N - 1 ? i : i + 1] do
    rule at[i] = thinking & !first ==> begin first := true; at[i] := hungry; end;
    rule at[i] = hungry & !second ==> begin second := true; at[i] := eating; end;
    rule at[i] = eating ==> begin first := false; second := false; at[i] := thinking; end;
  end;
end;
