tasks:
  - {name: control, core: core_0, priority: 40}
  - {name: lidar, core: core_1, priority: 30, offload: [GPU]}
  - {name: camera, core: core_0, priority: 20, offload: [GPU]}
  - {name: mapping, core: core_1, priority: 10, offload: [GPU]}
