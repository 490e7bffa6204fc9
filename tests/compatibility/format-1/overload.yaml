time_unit: ms
cores: [{type: cpu}]
tasks:
  - {name: a, period: 10, wcet: 6}
  - {name: b, period: 10, wcet: 6}
