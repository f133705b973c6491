# production.fc in MathProg.
param size := 10000;
set P := 1..size;
set T := 1..52;
var make{P, T} >= 0;
var stock{P, T} >= 0;
minimize cost: sum{p in P, t in T} ((1 + (p + t) mod 5) * make[p,t] + 0.3 * stock[p,t]);
s.t. balance{p in P, t in T}:
    (if t > 1 then stock[p,t-1]) + make[p,t] - stock[p,t] = 10 + (7 * p + 13 * t) mod 23;
s.t. capacity{t in T}: sum{p in P} make[p,t] <= 22 * size;
end;
