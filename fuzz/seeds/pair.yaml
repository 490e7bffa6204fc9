# The model whose MILP the .sol files solve.
time_unit: ms
cores: [{type: p, count: 2}]
accelerators: [{name: g, policy: round-robin}]
tasks:
  - {name: a, period: 100, wcet: 60}
  - {name: b, period: 100, wcet: 50, offload: {g: {wcet: 10, pre: 1}}}
