# The deployment of waters2019.yaml that Casini, Pazzaglia, Biondi and Di Natale publish in their
# Table 2 for the least maximum latency. Their CPUs 0 to 3 are the A57s, 4 and 5 the Denvers.
tasks:
  - {name: LidarGrabber, core: Denver_1, priority: 8}
  - {name: DASM, core: A57_1, priority: 5}
  - {name: CANPolling, core: A57_1, priority: 1}
  - {name: EKF, core: A57_0, priority: 3}
  - {name: Planner, core: A57_2, priority: 2}
  - {name: SFM, core: A57_3, priority: 4}
  - {name: Localization, core: Denver_0, priority: 7}
  - {name: LaneDetection, core: Denver_1, priority: 6}
  - {name: Detection, core: A57_0, priority: 0, offload: [GPU]}
