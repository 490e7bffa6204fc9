# The platform of drone.csv, written as in a model file.
cores:
  - {type: big, count: 2, cpus: [4, 5]}
  - {type: little, count: 2, cpus: [2, 3]}
