import { list } from "../list.js";

/** Equipment that has a tag of its own. */
const EQUIPMENT = list(`CustomEquipment, TaggedColumnSection, Agglomerator, ReciprocatingPressureAgglomerator,
  RotatingGrowthAgglomerator, RotatingPressureAgglomerator, Agitator, Blower, AxialBlower, CentrifugalBlower, Burner,
  Centrifuge, FilteringCentrifuge, SedimentalCentrifuge, Compressor, AirEjector, AxialCompressor, CentrifugalCompressor,
  ReciprocatingCompressor, RotaryCompressor, CoolingTower, DryCoolingTower, SprayCooler, WetCoolingTower, Dryer,
  ConvectionDryer, HeatedSurfaceDryer, ElectricGenerator, AlternatingCurrentGenerator, DirectCurrentGenerator, Extruder,
  ReciprocatingExtruder, RotatingExtruder, Fan, AxialFan, RadialFan, Feeder, Filter, GasFilter, LiquidFilter, Heater,
  Boiler, ElectricHeater, Furnace, SteamGenerator, HeatExchanger, AirCoolingSystem, PlateHeatExchanger,
  SpiralHeatExchanger, ThinFilmEvaporator, TubularHeatExchanger, Mill, Crusher, Grinder, Mixer, Kneader, RotaryMixer,
  StaticMixer, MobileTransportSystem, ForkliftTruck, RailWaggon, Ship, TransportableContainer, Truck, Motor,
  AlternatingCurrentMotor, CombustionEngine, DirectCurrentMotor, PackagingSystem, ProcessColumn, Pump, CentrifugalPump,
  EjectorPump, ReciprocatingPump, RotaryPump, Separator, ElectricalSeparator, GravitationalSeparator,
  MechanicalSeparator, ScrubbingSeparator, Sieve, RevolvingSieve, StationarySieve, VibratingSieve,
  StationaryTransportSystem, Conveyor, Lift, LoadingUnloadingSystem, Turbine, GasTurbine, SteamTurbine, Vessel,
  PressureVessel, Silo, Tank, WasteGasEmitter, Chimney, Flare, Weigher, BatchWeigher, ContinuousWeigher`);

const EQUIPMENT_PARTS = list(`Chamber, Impeller, Displacer, TubeBundle, AgitatorRotor, FilterUnit,
  SubTaggedColumnSection, ColumnPackingsArrangement, ColumnTraysArrangement, MixingElementAssembly, Screw, SprayNozzle,
  GearBox, MotorAsComponent, AlternatingCurrentMotorAsComponent, DirectCurrentMotorAsComponent,
  CombustionEngineAsComponent`);

const PIPING_COMPONENTS = list(`CustomPipingComponent, OperatedValve, AngleBallValve, AngleGlobeValve, AnglePlugValve,
  AngleValve, BallValve, ButterflyValve, GateValve, GlobeValve, NeedleValve, PlugValve, StraightwayValve, CheckValve,
  GlobeCheckValve, SwingCheckValve, SafetyValveOrFitting, BreatherValve, FlameArrestor, RuptureDisc,
  SpringLoadedAngleGlobeSafetyValve, SpringLoadedGlobeSafetyValve, PipeFitting, BlindFlange, ClampedFlangeCoupling,
  Compensator, ConicalStrainer, Flange, FlangedConnection, Funnel, Hose, IlluminatedSightGlass, InLineMixer, LineBlind,
  Penetration, PipeCoupling, PipeFlangeSpacer, PipeFlangeSpade, PipeReducer, PipeTee, RestrictionOrifice, SightGlass,
  Silencer, SteamTrap, Strainer, VentilationDevice, InlinePrimaryElement, ElectromagneticFlowMeter,
  FlowMeasuringElement, FlowNozzle, MassFlowMeasuringElement, PositiveDisplacementFlowMeter, TurbineFlowMeter,
  VariableAreaFlowMeter, VenturiTube, VolumeFlowMeasuringElement`);

/** DEXPI's classes: by what holds them, then by the element that stands for them. */
export const CLASSES = {
  plant: {
    equipment: EQUIPMENT,
    pipingNetworkSystem: list("PipingNetworkSystem"),
    processInstrumentationFunction: list("ProcessInstrumentationFunction, ProcessControlFunction"),
    instrumentationLoopFunction: list("InstrumentationLoopFunction"),
    actuatingSystem: list("ActuatingSystem"),
    actuatingElectricalSystem: list("ActuatingElectricalSystem"),
    processSignalGeneratingSystem: list("ProcessSignalGeneratingSystem"),
    plantStructureItem: list(`Enterprise, Site, IndustrialComplex, ProcessPlant, PlantSection, PlantArea, PlantSystem,
      PlantTrain`),
  },
  equipment: { nozzle: list("Nozzle"), equipment: EQUIPMENT_PARTS },
  pipingNetworkSystem: { pipingNetworkSegment: list("PipingNetworkSegment") },
  pipingNetworkSegment: {
    pipingComponent: PIPING_COMPONENTS,
    pipeOffPageConnector: list("FlowInPipeOffPageConnector, FlowOutPipeOffPageConnector"),
    propertyBreak: list("PropertyBreak"),
  },
  processInstrumentationFunction: {
    processSignalGeneratingFunction: list("ProcessSignalGeneratingFunction"),
    actuatingFunction: list("ActuatingFunction"),
    actuatingElectricalFunction: list("ActuatingElectricalFunction"),
    informationFlow: list("SignalConveyingFunction, MeasuringLineFunction, SignalLineFunction"),
    signalOffPageConnector: list("FlowInSignalOffPageConnector, FlowOutSignalOffPageConnector"),
  },
  actuatingSystem: { actuatingSystemComponent: list("ControlledActuator, OperatedValveReference, Positioner") },
  actuatingElectricalSystem: { actuatingElectricalSystemComponent: list("ElectronicFrequencyConverter") },
  processSignalGeneratingSystem: {
    processSignalGeneratingSystemComponent: list("Transmitter, OfflinePrimaryElement, InlinePrimaryElementReference"),
  },
};

type Table = typeof CLASSES;
type Row = {
  [Parent in keyof Table]: {
    [Kind in keyof Table[Parent]]: { parent: Parent; kind: Kind; classes: Table[Parent][Kind] };
  }[keyof Table[Parent]];
}[keyof Table];
type Names<Rows> = Rows extends { classes: (infer Name extends string)[] } ? Name : never;

/** The name of a class of DEXPI 1.3. */
export type ClassName = Names<Row>;
/** The classes that an element can stand for. */
export type ClassOf<Kind> = Names<Extract<Row, { kind: Kind }>>;
/** The classes that the plant, or an element, can hold. */
export type ClassIn<Parent> = Names<Extract<Row, { parent: Parent }>>;
/** The element that stands for a class. */
export type KindOf<Class extends ClassName> = Kinds[Class];
type Kinds = { [Each in Row as Names<Each>]: Each["kind"] };

type Place = Pick<Row, "parent" | "kind">;

/** Where each class belongs. */
export const PLACES: ReadonlyMap<string | undefined, Place> = new Map(
  Object.entries<Record<string, string[]>>(CLASSES).flatMap(([parent, kinds]) =>
    Object.entries(kinds).flatMap(([kind, names]) => names.map((name) => [name, { parent, kind } as Place])),
  ),
);
