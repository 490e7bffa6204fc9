format: 1
time_unit: ms
cores: [{type: cpu, count: 2}]
tasks:
  - {name: lidar, period: 100, wcet: 2, bcet: 1}
  - {name: camera, period: 50, wcet: 4}
  - {name: filter, after: lidar, jitter: 0.5, wcet: 8}
  - {name: merge, after: [lidar, filter], join: all, wcet: 1}
  - {name: fuse, after: [merge, camera], join: all, wcet: 5}
  - {name: watch, after: [lidar, camera], join: any, wcet: 1}
  - {name: log, after: fuse, every: 10, wcet: 3}
  - {name: control, period: 20, wcet: 2}
executors:
  - {name: perception, tasks: [filter, fuse]}
chains:
  - name: stop
    tasks: [lidar, filter, merge, fuse, control]
    max_reaction_time: 300
    max_reduced_reaction_time: 200
    max_data_age: 300
    max_reduced_data_age: 280
