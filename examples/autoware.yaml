# yaml-language-server: $schema=../schema/model.schema.json
# The Autoware reference system of the ROS 2 Real-Time Working Group, on a Raspberry Pi 4,
# with the five executors of its prioritised variant. autoware-threads.yaml has none.
# Graph and periods: github.com/ros-realtime/reference-system (Apache-2.0), commit de8f3bc, folder
# autoware_reference_system.
#
# The source states no WCETs and no limits. Each node that works does one prime search, which took
# 0.22837 ms in its README's sample run. Hidden callbacks, polling and the middleware's delays are
# left out, so measure and add those before you rely on a bound: see docs/how-to/ros2.md.
format: 1
name: Autoware reference system
time_unit: ms

cores:
  - {type: A72, cpus: 0-3}

tasks:
  - {name: FrontLidarDriver, period: 100, wcet: 0}
  - {name: RearLidarDriver, period: 100, wcet: 0}
  - {name: PointCloudMap, period: 120, wcet: 0}
  - {name: Visualizer, period: 60, wcet: 0}
  - {name: Lanelet2Map, period: 100, wcet: 0}
  - {name: EuclideanClusterSettings, period: 25, wcet: 0}
  - {name: PointsTransformerFront, after: FrontLidarDriver, wcet: 0.22837}
  - {name: PointsTransformerRear, after: RearLidarDriver, wcet: 0.22837}
  - {name: PointCloudFusion, after: [PointsTransformerFront, PointsTransformerRear], join: all, wcet: 0.22837}
  - {name: VoxelGridDownsampler, after: PointCloudFusion, wcet: 0.22837}
  - {name: RayGroundFilter, after: PointCloudFusion, wcet: 0.22837}
  - {name: EuclideanClusterDetector, after: RayGroundFilter, wcet: 0.22837}
  - {name: EuclideanIntersection, after: EuclideanClusterSettings, wcet: 0.22837}
  - {name: ObjectCollisionEstimator, after: EuclideanClusterDetector, wcet: 0.22837}
  - {name: PointCloudMapLoader, after: PointCloudMap, wcet: 0.22837}
  - {name: NDTLocalizer, after: [VoxelGridDownsampler, PointCloudMapLoader], join: all, wcet: 0.22837}
  - {name: Lanelet2GlobalPlanner, after: [Visualizer, NDTLocalizer], join: all, wcet: 0.22837}
  - {name: Lanelet2MapLoader, after: [Lanelet2Map, Lanelet2GlobalPlanner], join: all, wcet: 0.22837}
  - {name: ParkingPlanner, after: Lanelet2MapLoader, wcet: 0.22837}
  - {name: LanePlanner, after: Lanelet2MapLoader, wcet: 0.22837}
  - {name: BehaviorPlanner, period: 100, wcet: 0.22837}
  - {name: MPCController, after: BehaviorPlanner, wcet: 0.22837}
  - {name: VehicleInterface, after: [MPCController, BehaviorPlanner], join: all, wcet: 0.22837}
  - {name: VehicleDBWSystem, after: VehicleInterface, wcet: 0}
  - {name: IntersectionOutput, after: EuclideanIntersection, wcet: 0}

executors:
  - name: front
    tasks: [FrontLidarDriver, PointsTransformerFront]
  - name: rear
    tasks: [RearLidarDriver, PointsTransformerRear]
  - name: fusion
    tasks: [PointCloudFusion, RayGroundFilter, EuclideanClusterDetector, EuclideanIntersection,
            ObjectCollisionEstimator]
  - name: planner
    tasks: [BehaviorPlanner]
  - name: other
    tasks: [PointCloudMap, Visualizer, Lanelet2Map, EuclideanClusterSettings, VoxelGridDownsampler,
            PointCloudMapLoader, NDTLocalizer, Lanelet2GlobalPlanner, Lanelet2MapLoader,
            ParkingPlanner, LanePlanner, MPCController, VehicleInterface, VehicleDBWSystem,
            IntersectionOutput]

chains:
  - name: hot_path_front
    tasks: [FrontLidarDriver, PointsTransformerFront, PointCloudFusion, RayGroundFilter,
            EuclideanClusterDetector, ObjectCollisionEstimator]
  - name: hot_path_rear
    tasks: [RearLidarDriver, PointsTransformerRear, PointCloudFusion, RayGroundFilter,
            EuclideanClusterDetector, ObjectCollisionEstimator]
  - name: lidar_to_vehicle
    tasks: [FrontLidarDriver, PointsTransformerFront, PointCloudFusion, RayGroundFilter,
            EuclideanClusterDetector, ObjectCollisionEstimator, BehaviorPlanner, MPCController,
            VehicleInterface, VehicleDBWSystem]

# A later stage must not preempt an earlier one while that publishes: see docs/how-to/ros2.md.
# One callback stands for each executor.
constraints:
  - above: [FrontLidarDriver, PointCloudFusion, VoxelGridDownsampler]
  - above: [RearLidarDriver, PointCloudFusion]
  - above: [BehaviorPlanner, MPCController]
  - apart: [EuclideanClusterSettings, EuclideanIntersection]   # fusion and other trigger each other
