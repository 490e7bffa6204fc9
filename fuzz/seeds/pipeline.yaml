time_unit: ms
cores: [{type: cpu, count: 2}]
tasks:
  - {name: lidar, period: 100, wcet: 2, bcet: 1}
  - {name: camera, period: 50, wcet: 1}
  - {name: filter, after: lidar, wcet: 8}
  - {name: fuse, after: [filter, camera], join: all, wcet: 5}
  - {name: log, after: [fuse, lidar], join: any, every: 10, wcet: 3}
executors:
  - {name: perception, tasks: [filter, fuse]}
chains:
  - {name: stop, tasks: [lidar, filter, fuse], max_reaction_time: 400, max_reduced_data_age: 300}
