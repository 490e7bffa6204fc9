# A hand-written deployment of rover.yaml, for `analyze` and `optimize --start`.
tasks:
  - {name: imu, core: big_0, priority: 70}
  - {name: control, core: big_0, priority: 60}
  - {name: monitor, core: housekeeping, priority: 50}
  - {name: planner, core: big_1, priority: 40}
  - {name: vision, core: housekeeping, priority: 30, offload: [null, NPU]}
  - {name: telemetry, core: big_1, priority: 20, offload: [crypto]}
  - {name: mapping, core: big_1, priority: 10}
