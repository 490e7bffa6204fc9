#pragma once

#include <string_view>

namespace taktmap::amalthea {

// A row names a class or an enumeration, and goes on in indented lines. Its words are:
//
//   <Base        a class above, whose features it has too
//   (abstract)   like (deferred) and (open), a flag of `Classifier`
//   name         an attribute, or a literal of an enumeration
//   name=Words   an attribute that takes a literal of that enumeration
//   name>Class   a reference
//   name:Class   a child element
//
// Without a class, a feature's values are not checked. After a feature, * allows several values,
// and ! demands one where the reader has no safe way to do without. A range such as [0.9.5-2.0.0]
// names the first and the last of `known_schemas` that have a row or a feature.
inline constexpr std::string_view schema_table = R"(
Boolean false true
Object (abstract) customProperties:CustomProperty*
Named (abstract) <Object name
Tagged (abstract) <Named tags>*
CustomProperty key value:

Amalthea <Object commonElements: swModel:SWModel hwModel:HWModel osModel:OSModel
  stimuliModel:StimuliModel eventModel:EventModel constraintsModel:ConstraintsModel
  propertyConstraintsModel:PropertyConstraintsModel mappingModel:MappingModel componentsModel:
  configModel: measurementModel:[-0.9.9]
Tag (open)
CoreClassifier (open)

Value (abstract)
StringObject <Value value!
IntegerObject <Value value
LongObject <Value value
BigIntegerObject <Value value
FloatObject <Value value
DoubleObject <Value value
BooleanObject <Value value=Boolean
ReferenceObject <Value (open)
ListObject <Value (open)
MapObject[1.2.0-] <Value (open)
Time <Value value unit=TimeUnit
TimeUnit _undefined_ s ms us ns ps
Frequency value unit=FrequencyUnit
FrequencyUnit _undefined_ Hz kHz MHz GHz
DataSize value unit=DataSizeUnit
DataSizeUnit _undefined_ bit kbit Mbit Gbit Tbit Kibit Mibit Gibit Tibit B kB MB GB TB KiB MiB GiB
  TiB
DataRate value unit=DataRateUnit
DataRateUnit _undefined_ bitPerSecond kbitPerSecond MbitPerSecond GbitPerSecond TbitPerSecond
  KibitPerSecond MibitPerSecond GibitPerSecond TibitPerSecond BPerSecond kBPerSecond MBPerSecond
  GBPerSecond TBPerSecond KiBPerSecond MiBPerSecond GiBPerSecond TiBPerSecond
Counter <Object prescaler offset
Statistic (abstract)
MinAvgMaxStatistic <Statistic min avg max
SingleValueStatistic <Statistic value

SamplingType default BestCase WorstCase AverageCase CornerCase Uniform
TimeDeviation (abstract)
TimeConstant <TimeDeviation value:Time
TimeHistogram <TimeDeviation entries:TimeHistogramEntry*
TimeHistogramEntry lowerBound:Time upperBound:Time occurrences
TimeInterval (abstract) <TimeDeviation lowerBound:Time upperBound:Time
TimeBoundaries <TimeInterval samplingType=SamplingType
TimeStatistics <TimeInterval average:Time
TimeUniformDistribution <TimeInterval
TimeGaussDistribution <TimeInterval mean:Time sd:Time
TimeWeibullEstimatorsDistribution <TimeInterval average:Time pRemainPromille
TimeBetaDistribution <TimeInterval alpha beta
Deviation (abstract)
DiscreteValueConstant <Deviation value
DiscreteValueHistogram <Deviation entries:DiscreteValueHistogramEntry*
DiscreteValueHistogramEntry lowerBound upperBound occurrences
Interval (abstract) <Deviation lowerBound upperBound
DiscreteValueBoundaries <Interval samplingType=SamplingType
DiscreteValueStatistics <Interval average
DiscreteValueUniformDistribution <Interval
DiscreteValueGaussDistribution <Interval mean sd
DiscreteValueWeibullEstimatorsDistribution <Interval average pRemainPromille
DiscreteValueBetaDistribution <Interval alpha beta

SWModel <Object isrs:ISR* tasks:Task* runnables:Runnable* labels:Label* channels:Channel*
  processChains:ProcessChain* processPrototypes:* sections:* activations:* events:*
  typeDefinitions:* customEntities:* modes:* modeLabels:*
Code (abstract) <Tagged size:DataSize activityGraph:ActivityGraph[0.9.9-] localLabels:*[3.0.0-]
AbstractProcess (abstract)
ProcessPrototype <AbstractProcess (open)
Process (abstract) <AbstractProcess <Code stimuli>Stimulus* callGraph:CallGraph[-0.9.5]
Task <Process preemption=Preemption multipleTaskActivationLimit
Preemption _undefined_ preemptive cooperative non_preemptive
ISR <Process category=ISRCategory
ISRCategory _undefined_ CATEGORY_1 CATEGORY_2
Runnable (deferred) <Code runnableItems:Item*[-0.9.3] callGraph:CallGraph[0.9.5-0.9.5] parameters:*
  activations>* deadline:[-0.9.3] callback=Boolean service=Boolean asilLevel=ASILType section>
  executionCondition:[0.9.5-] namespace>[0.9.9-]
ASILType _undefined_ D C B A QM
Data (abstract) (deferred) <Tagged displayName size:DataSize namespace>[0.9.9-]
Label <Data dataType:[-2.0.0] dataType>[3.0.0-] constant=Boolean bVolatile=Boolean section>
  dataStability=Protection stabilityLevel=DataStabilityLevel
Protection _undefined_ noProtection automaticProtection customProtection handledByModelElements
DataStabilityLevel _undefined_ period process scheduleSection runnable
Channel <Data elementType:[-2.0.0] elementType>[3.0.0-] defaultElements maxElements
ProcessChain <Named processes>Process*
OsEvent (open)

ActivityGraph[0.9.9-] <Object items:Item*
CallGraph[-0.9.5] <Object graphEntries:Item*[-0.9.3] items:Item*[0.9.5-]
Item (abstract) <Object
CountedItem (abstract) <Item counter:Counter
ComputationItem (abstract) <Item
Ticks <ComputationItem default:Deviation extended:TicksEntry*
TicksEntry key>ProcessingUnitDefinition! value:Deviation
ExecutionNeed <Item needs:NeedEntry*
NeedEntry key value:Deviation
Group <Item name ordered=Boolean interruptible=Boolean[1.2.0-] items:Item*
CallSequence[-0.9.3] <Item name calls:Item*
WhileLoop[1.2.0-] <Item condition: items:Item*
Branch (abstract) <Object items:Item*
Switch[2.0.0-] <Item entries:SwitchEntry* defaultEntry:SwitchDefault
SwitchEntry[2.0.0-] <Branch name condition:
SwitchDefault[2.0.0-] <Branch
ModeSwitch[-2.0.0] <Item entries:ModeSwitchEntry* defaultEntry:ModeSwitchDefault
RunnableModeSwitch[-0.9.3] <Item entries:ModeSwitchEntry* defaultEntry:ModeSwitchDefault
ModeSwitchEntry[-2.0.0] <Branch name condition:
ModeSwitchDefault[-2.0.0] <Branch
ProbabilitySwitch <Item entries:ProbabilitySwitchEntry*
RunnableProbabilitySwitch[-0.9.3] <Item entries:ProbabilitySwitchEntry*
ProbabilitySwitchEntry <Branch probability
RunnableCall <Item runnable>Runnable! statistic:RunEntityCallStatistic counter:Counter[0.9.9-]
  arguments:* context:*[3.0.0-] tags>*
TaskRunnableCall[-0.9.3] <CountedItem runnable>Runnable! statistic:RunEntityCallStatistic
RunEntityCallStatistic <Object statistic:Statistic
ServerCall (abstract) <Item serverRunnable>Runnable port>
SynchronousServerCall <ServerCall waitingBehaviour=WaitingBehaviour
AsynchronousServerCall <ServerCall resultRunnable>
GetResultServerCall <ServerCall blockingType=BlockingType
BlockingType _undefined_ active_wait passive_wait non_blocking
LabelAccess <ComputationItem data>Label access=LabelAccessEnum statistic:LabelAccessStatistic
  transmissionPolicy:TransmissionPolicy dataStability=LabelAccessDataStability
  implementation=LabelAccessImplementation dependsOn: tags>*
LabelAccessEnum _undefined_ read write
LabelAccessDataStability <Protection inherited
LabelAccessImplementation _undefined_ explicit implicit timed
LabelAccessStatistic <Object value:Statistic cacheMisses:
TransmissionPolicy chunkSize:DataSize chunkProcessingTicks transmitRatio
SenderReceiver (abstract) <Item label>Label buffered=Boolean port>
SenderReceiverRead <SenderReceiver
SenderReceiverWrite <SenderReceiver notifiedRunnables>*
ChannelAccess (abstract) <Item data>Channel elements transmissionPolicy:
ChannelSend <ChannelAccess
ChannelReceive <ChannelAccess receiveOperation=ReceiveOperation dataMustBeNew=Boolean elementIndex
  lowerBound
ReceiveOperation _undefined_ FIFO_Read FIFO_Take LIFO_Read LIFO_Take
SemaphoreAccess <Item semaphore> access=SemaphoreAccessEnum waitingBehaviour=WaitingBehaviour
SemaphoreAccessEnum _undefined_ request exclusive release
InterProcessTrigger <CountedItem stimulus>Stimulus
WaitEvent <CountedItem eventMask:EventMask maskType=WaitEventType waitingBehaviour=WaitingBehaviour
WaitEventType _undefined_ AND OR
WaitingBehaviour _undefined_ active passive
SetEvent <CountedItem eventMask:EventMask process>Process
ClearEvent <CountedItem eventMask:EventMask
EventMask <Object events>OsEvent*
TerminateProcess <CountedItem
SchedulePoint <Item counter:Counter[-0.9.3]
EnforcedMigration <Item (open)
CustomEventTrigger <Item event>CustomEvent
ModeLabelAccess <Item (open)
ModeLabelAssignment[3.0.0-] <Item (open)
LocalModeLabelAssignment[3.0.0-] <Item (open)

HWModel <Object definitions:HwDefinition* structures:HwStructure* domains:HwDomain*
  featureCategories:HwFeatureCategory*
HwStructure <Tagged structureType=StructureType structures:HwStructure* modules:HwModule*
  connections:HwConnection* ports:*
StructureType _undefined_ System ECU Microcontroller SoC Cluster Group Array Area Region
HwModule (abstract) <Tagged frequencyDomain>FrequencyDomain powerDomain> ports:*
ProcessingUnit <HwModule definition>ProcessingUnitDefinition accessElements:HwAccessElement*
  caches:Cache*
Memory (deferred) <HwModule definition>MemoryDefinition
Cache (deferred) <HwModule definition>CacheDefinition
ConnectionHandler (deferred) <HwModule definition>ConnectionHandlerDefinition
  internalConnections:HwConnection*
Link (abstract) (deferred) readLatency:Deviation writeLatency:Deviation dataRate:DataRate
HwConnection <Tagged <Link port1> port2>
HwAccessElement <Link name tags>* source> destination>! accessPath:HwAccessPath
HwAccessPath name pathElements>*! containingAccessElement> startAddress endAddress memOffset
HwDefinition (abstract) (deferred) <Tagged
ProcessingUnitDefinition <HwDefinition puType=PuType features>HwFeature* classifiers>CoreClassifier*
PuType _undefined_ GPU CPU Accelerator
MemoryDefinition <HwDefinition accessLatency:Deviation dataRate:DataRate size: memoryType
  classifiers>*
CacheDefinition <HwDefinition accessLatency:Deviation size: lineSize: cacheType writeStrategy nWays
  coherency exclusive hitRate
ConnectionHandlerDefinition <HwDefinition <Link policy maxBurstSize maxConcurrentTransfers
HwDomain (abstract) (deferred) <Tagged
FrequencyDomain <HwDomain defaultValue:Frequency clockGating=Boolean
PowerDomain <HwDomain (open)
HwFeatureCategory (deferred) <Named features:HwFeature* featureType description
HwFeature <Named value containingCategory>

OSModel <Object operatingSystems:OperatingSystem* osOverheads:OsOverhead* semaphores:Semaphore*
  schedulerDefinitions:SchedulerDefinition*[2.0.0-]
  schedulingParameterDefinitions:SchedulingParameterDefinition*[2.0.0-]
Semaphore (deferred) <Named semaphoreType=SemaphoreType initialValue maxValue
  ownership=Boolean[3.0.0-] priorityCeilingProtocol=Boolean
SemaphoreType _undefined_ CountingSemaphore Resource Spinlock Mutex[3.0.0-]
OperatingSystem <Named overhead>OsOverhead taskSchedulers:TaskScheduler*
  interruptControllers:InterruptController* osDataConsistency:OsDataConsistency
VendorOperatingSystem <OperatingSystem osName vendor version
OsDataConsistency <Object mode=Protection dataStability: nonAtomicDataCoherency:
OsOverhead (deferred) <Named apiOverhead:OsAPIOverhead isrCategory1Overhead:OsISROverhead
  isrCategory2Overhead:OsISROverhead tags>*[2.0.0-]
OsISROverhead <Object preExecutionOverhead:Ticks postExecutionOverhead:Ticks
OsAPIOverhead <Object apiSendMessage:Ticks apiTerminateTask:Ticks apiSchedule:Ticks
  apiRequestResource:Ticks apiReleaseResource:Ticks apiSetEvent:Ticks apiWaitEvent:Ticks
  apiClearEvent:Ticks apiActivateTask:Ticks apiEnforcedMigration:Ticks apiSuspendOsInterrupts:Ticks
  apiResumeOsInterrupts:Ticks apiRequestSpinlock:Ticks apiReleaseSpinlock:Ticks
  apiSenderReceiverRead:Ticks apiSenderReceiverWrite:Ticks apiSynchronousServerCallPoint:Ticks
  apiIocRead:Ticks apiIocWrite:Ticks
Scheduler (abstract) <Named computationItems:ComputationItem* definition>SchedulerDefinition[2.0.0-]
  schedulingParameters:*[2.0.0-]
TaskScheduler <Scheduler schedulingAlgorithm:Algorithm[-1.2.0]
  parentAssociation:SchedulerAssociation
InterruptController <Scheduler schedulingAlgorithm:[-1.2.0]
Scheduled (abstract) schedulingParameters:SchedulingParameters[-1.2.0] parameterExtensions:*[-1.2.0]
  schedulingParameters:SchedulingParameter*[2.0.0-]
SchedulerAssociation <Scheduled parent>TaskScheduler child>
SchedulingParameters[-1.2.0] priority minBudget:Time maxBudget:Time replenishment:Time
SchedulingParameter[2.0.0-] key>SchedulingParameterDefinition! value:Value
SchedulerDefinition[2.0.0-] (deferred) <Tagged description algorithmParameters>*
  processParameters>SchedulingParameterDefinition* requiresParentScheduler=Boolean
  passesParametersUpwards=Boolean hasExactlyOneChild=Boolean
SchedulingParameterDefinition[2.0.0-] (deferred) <Tagged type=ParameterType many=Boolean
  mandatory=Boolean defaultValue:Value
ParameterType[2.0.0-] _undefined_ Integer Float Bool String Time
Algorithm (abstract) (open)
FixedPriorityPreemptive[-1.2.0] <Algorithm
FixedPriorityPreemptiveWithBudgetEnforcement[-1.2.0] <Algorithm
OSEK[-1.2.0] <Algorithm
DeadlineMonotonic[-1.2.0] <Algorithm
RateMonotonic[-1.2.0] <Algorithm
PfairPD2[-1.2.0] <Algorithm
PartlyPFairPD2[-1.2.0] <Algorithm
EarlyReleaseFairPD2[-1.2.0] <Algorithm
PartlyEarlyReleaseFairPD2[-1.2.0] <Algorithm
LeastLocalRemainingExecutionTimeFirst[-1.2.0] <Algorithm
EarliestDeadlineFirst[-1.2.0] <Algorithm
PriorityBasedRoundRobin[-1.2.0] <Algorithm
DeferrableServer[-1.2.0] <Algorithm
PollingPeriodicServer[-1.2.0] <Algorithm
SporadicServer[-1.2.0] <Algorithm
ConstantBandwidthServer[-1.2.0] <Algorithm
ConstantBandwidthServerWithCASH[-1.2.0] <Algorithm
Grouping[-1.2.0] <Algorithm
UserSpecificSchedulingAlgorithm[-1.2.0] <Algorithm

StimuliModel <Object stimuli:Stimulus* clocks:*
Stimulus (abstract) (deferred) <Tagged setModeValueList: executionCondition:[0.9.5-]
  enablingModeValueList:[-0.9.3] disablingModeValueList:[-0.9.3]
FixedPeriodic (abstract) <Stimulus recurrence:Time offset:Time
PeriodicStimulus <FixedPeriodic jitter:TimeDeviation minDistance:Time
PeriodicSyntheticStimulus <FixedPeriodic occurrenceTimes:Time*
PeriodicBurstStimulus <FixedPeriodic burstLength:Time occurrenceMinDistance:Time occurrenceCount
RelativePeriodicStimulus <Stimulus nextOccurrence:TimeDeviation offset:Time
ArrivalCurveStimulus <Stimulus entries:ArrivalCurveEntry*
ArrivalCurveEntry <Object numberOfOccurrences lowerTimeBorder:Time upperTimeBorder:Time
InterProcessStimulus <Stimulus counter:Counter
VariableRateStimulus <Stimulus (open)
CustomStimulus <Stimulus (open)
SingleStimulus <Stimulus (open)
EventStimulus <Stimulus triggeringEvents>Event* counter:Counter

EventModel <Object events:Event*
Event (abstract) (deferred) <Tagged description
CustomEvent <Event eventType
StimulusEvent <Event entity>Stimulus
ProcessEvent <Event eventType=ProcessEventType entity>Process processingUnit>
ProcessEventType _all_ activate deadline[-0.9.9] start resume preempt poll run wait poll_parking
  park release_parking release terminate
RunnableEvent <Event eventType=RunnableEventType entity>Runnable process>Process processingUnit>
RunnableEventType _all_ start suspend resume terminate
LabelEvent <Event eventType=LabelEventType entity>Label runnable>Runnable process>Process
LabelEventType _all_ read write
ChannelEvent <Event eventType=ChannelEventType entity>Channel runnable>Runnable process>Process
ChannelEventType _all_ send receive
EventSet <Event (open)
ProcessChainEvent <Event (open)
SemaphoreEvent <Event (open)
ComponentEvent <Event (open)
ModeLabelEvent[3.0.0-] <Event (open)

ConstraintsModel <Object eventChains:EventChain* timingConstraints:TimingConstraint*
  affinityConstraints:AffinityConstraint* requirements:Requirement* runnableSequencingConstraints:*
  dataAgeConstraints:* dataCoherencyGroups:* dataStabilityGroups:* physicalSectionConstraints:*
AbstractEventChain (abstract) <Named stimulus>Event! response>Event!
  segments:EventChainItem*[-0.9.5] strands:EventChainItem*[-0.9.5] items:EventChainItem*[0.9.9-]
  itemType=EventChainItemType[0.9.9-] minItemsCompleted[0.9.9-]
EventChainItemType[0.9.9-] _undefined_ sequence parallel
EventChain <AbstractEventChain
SubEventChain <AbstractEventChain
EventChainItem (abstract) <Object
EventChainReference <EventChainItem eventChain>EventChain!
EventChainContainer <EventChainItem eventChain:SubEventChain!
TimingConstraint (abstract) <Named
EventChainLatencyConstraint <TimingConstraint scope>EventChain type=LatencyType minimum:Time
  maximum:Time
LatencyType _undefined_ Age Reaction
EventSynchronizationConstraint <TimingConstraint (open)
EventChainSynchronizationConstraint <TimingConstraint (open)
DelayConstraint <TimingConstraint (open)
RepetitionConstraint <TimingConstraint (open)
Requirement (abstract) <Named severity=Severity limit:RequirementLimit!
Severity _undefined_ Cosmetic Minor Major Critical
ProcessRequirement <Requirement process>AbstractProcess!
ProcessChainRequirement <Requirement processChain>ProcessChain!
RunnableRequirement <Requirement (open)
ArchitectureRequirement <Requirement (open)
RequirementLimit (abstract) limitType=LimitType
LimitType _undefined_ UpperLimit LowerLimit
TimeRequirementLimit <RequirementLimit metric=TimeMetric limitValue:Time!
TimeMetric _undefined_ ActivateToActivate CoreExecutionTime EndToEnd EndToStart GrossExecutionTime
  Lateness MemoryAccessTime NetExecutionTime OsOverhead ParkingTime PollingTime ReadyTime
  ResponseTime RunningTime StartDelay StartToStart WaitingTime
CPUPercentageRequirementLimit <RequirementLimit (open)
FrequencyRequirementLimit <RequirementLimit (open)
PercentageRequirementLimit <RequirementLimit (open)
CountRequirementLimit <RequirementLimit (open)

AffinityConstraint (abstract) <Named
ProcessPairingConstraint <AffinityConstraint target:Target group:ProcessGroup!
ProcessSeparationConstraint <AffinityConstraint target:Target groups:ProcessGroup*!
RunnablePairingConstraint <AffinityConstraint target:Target group:RunnableGroup!
RunnableSeparationConstraint <AffinityConstraint target:Target groups:RunnableGroup*!
DataPairingConstraint <AffinityConstraint (open)
DataSeparationConstraint <AffinityConstraint (open)
Target (abstract) <Object
TargetCore <Target cores>ProcessingUnit*
TargetScheduler <Target schedulers>Scheduler*
ProcessGroup (abstract)
RunnableGroup (abstract)
ProcessEntityGroup <Object <ProcessGroup processes>Process*!
RunnableEntityGroup <Object <RunnableGroup runnables>Runnable*!
TagGroup <Object <ProcessGroup <RunnableGroup tag>Tag!
PropertyConstraintsModel <Object allocationConstraints:CoreAllocationConstraint*
  mappingConstraints:*
CoreAllocationConstraint (abstract) <Object coreClassification:CoreClassification
ProcessAllocationConstraint <CoreAllocationConstraint process>Process
RunnableAllocationConstraint <CoreAllocationConstraint runnable>Runnable
ProcessPrototypeAllocationConstraint <CoreAllocationConstraint (open)
CoreClassification <Object condition=Condition grouping=GroupingType classifiers>CoreClassifier*
Condition _undefined_ requires excludes
GroupingType _undefined_ allOfThem atLeastOneOfThem

MappingModel <Object schedulerAllocation:SchedulerAllocation* taskAllocation:TaskAllocation*
  isrAllocation:ISRAllocation* memoryMapping:MemoryMapping* runnableAllocation:*
  physicalSectionMapping:* addressMappingType
SchedulerAllocation <Object scheduler>Scheduler! responsibility>ProcessingUnit* executingPU>
TaskAllocation <Object <Scheduled task>Task scheduler>TaskScheduler affinity>ProcessingUnit*
ISRAllocation <Object isr>ISR controller>InterruptController priority
MemoryMapping (deferred) <Object abstractElement> memory>Memory memoryPositionAddress
)";

}  // namespace taktmap::amalthea
