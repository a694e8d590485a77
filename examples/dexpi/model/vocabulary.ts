import { each, list } from "../list.js";

// The attributes of DEXPI 1.3: which classes have them, and what they hold.

/** Each row has some classes, and attributes that those and their subclasses have. */
export const OWNERS = [
  [list("TaggedPlantItem"), list("tagName, tagNamePrefix, tagNameSequenceNumber, tagNameSuffix")],
  [list("Equipment"), list("equipmentDescription")],
  [
    list(`Agglomerator, Agitator, AirCoolingSystem, AxialCompressor, Blower, CentrifugalCompressor, CentrifugalPump,
      Centrifuge, CustomCompressor, CustomCoolingTower, CustomFilter, CustomHeatExchanger, CustomMixer, CustomPump,
      DryCoolingTower, Dryer, Extruder, Fan, Feeder, GasFilter, Kneader, LiquidFilter, Mill, ReciprocatingCompressor,
      ReciprocatingPump, RotaryCompressor, RotaryMixer, RotaryPump, ThinFilmEvaporator, WetCoolingTower`),
    list("designShaftPower, designRotationalSpeed"),
  ],
  [list("RevolvingSieve, CustomSieve"), list("designShaftPower, designRotationalFrequency")],
  [list("Turbine"), list("designRotationalFrequency")],
  [
    list("Conveyor, CustomStationaryTransportSystem, GravitationalSeparator, CustomSeparator"),
    list("designRotationalSpeed"),
  ],
  [
    list(`AirCoolingSystem, Burner, CustomHeatExchanger, CustomSeparator, CustomSieve, ElectricalSeparator,
      ElectricHeater, GravitationalSeparator, MechanicalSeparator, PackagingSystem, StationaryTransportSystem,
      ThinFilmEvaporator, Turbine, VibratingSieve, Weigher`),
    list("designPower"),
  ],
  [
    list(`Agglomerator, Blower, Centrifuge, Compressor, CoolingTower, Dryer, Fan, Heater, Pump, Separator, SprayNozzle,
      WasteGasEmitter`),
    list("designVolumeFlowRate"),
  ],
  [list("Agglomerator, Dryer, Extruder, Feeder, Heater, Sieve, Weigher"), list("designMassFlowRate")],
  [list("Pump"), list("designPressureHead")],
  [list("Pump, Compressor"), list("differentialPressure")],
  [list("Blower, Fan"), list("designDifferentialPressure")],
  [list("HeatExchanger, Heater, CoolingTower"), list("designHeatFlowRate")],
  [list("HeatExchanger, ElectricHeater"), list("designHeatTransferArea")],
  [list("PlateHeatExchanger, CustomHeatExchanger"), list("plateHeight, plateWidth")],
  [list("Heater"), list("designOutletPressure, designOutletTemperature")],
  [list("Motor, MotorAsComponent"), list("nominalPower, nominalRotationalFrequency")],
  [list("Vessel, ProcessColumn"), list("nominalCapacityVolume")],
  [list("Tank, PressureVessel, CustomVessel"), list("cylinderLength")],

  // DEXPI gives these to chambers alone. Proteus lets any equipment state them, and stored plants do.
  [
    list("Chamber, Equipment"),
    list(
      "lowerLimitDesignPressure, upperLimitDesignPressure, lowerLimitDesignTemperature, upperLimitDesignTemperature",
    ),
  ],
  [list("Chamber"), list("nominalDiameter, nominalDiameterTypeRepresentation, length, width")],
  [list("Chamber, TaggedColumnSection, SubTaggedColumnSection"), list("height, insideDiameter")],
  [list("ColumnPackingsArrangement"), list("height")],
  [list("Impeller, AgitatorRotor, Screw"), list("diameter")],
  [list("TubeBundle"), list("tubeLength, tubeMaterialOfConstructionCode")],
  [
    list(`Chamber, Impeller, Displacer, AgitatorRotor, FilterUnit, ColumnPackingsArrangement, ColumnTraysArrangement,
      MixingElementAssembly, Screw`),
    list("materialOfConstructionCode"),
  ],
  [
    list(`Nozzle, Chamber, SubTaggedColumnSection, SprayNozzle, GearBox, MotorAsComponent, ControlledActuator,
      OperatedValveReference, Positioner, ElectronicFrequencyConverter, Transmitter, OfflinePrimaryElement,
      InlinePrimaryElementReference`),
    list("subTagName"),
  ],
  [list("Nozzle"), list("nominalPressureRepresentation")],

  [list("PipingNetworkSystem"), list("lineNumber")],
  [
    list("PipingNetworkSegment"),
    list("segmentNumber, operatingTemperature, primarySecondaryPipingNetworkSegment, flowDirection, slope"),
  ],
  [
    list("PipingNetworkSystem, PipingNetworkSegment"),
    list(`nominalDiameterRepresentation, nominalDiameterNumericalValueRepresentation, nominalDiameterTypeRepresentation,
      nominalDiameterStandard`),
  ],
  [list("PipingNetworkSystem, PipingNetworkSegment, PipingComponent, OfflinePrimaryElement"), list("fluidCode")],
  [
    list("PipingNetworkSystem, PipingNetworkSegment, OperatedValve, CheckValve, PipeFitting, CustomPipingComponent"),
    list("pipingClassCode, insulationType, insulationThickness"),
  ],
  [list("InlinePrimaryElement, OfflinePrimaryElement"), list("insulationType, insulationThickness")],
  [
    list("OperatedValve, CheckValve, PipeFitting, InlinePrimaryElement, CustomPipingComponent"),
    list("pipingComponentName, pipingComponentNumber"),
  ],
  [list("SafetyValveOrFitting, CustomPipingComponent"), list("positionNumber, setPressureHigh, setPressureLow")],
  [list("PipeOffPageConnector"), list("pipeConnectorNumber, pipeConnectorDescription")],

  [
    list("ProcessInstrumentationFunction"),
    list(`processInstrumentationFunctionCategory, processInstrumentationFunctions, processInstrumentationFunctionNumber,
      processInstrumentationFunctionModifier, deviceInformation, location`),
  ],
  [list("ProcessSignalGeneratingFunction"), list("processSignalGeneratingFunctionNumber, sensorType")],
  [list("SignalConveyingFunction"), list("signalConveyingType")],
  [list("ActuatingFunction"), list("actuatingFunctionNumber")],
  [list("ActuatingSystem"), list("actuatingSystemNumber")],
  [list("ControlledActuator"), list("failAction, failActionRepresentation")],
  [list("ControlledActuator, Positioner, Transmitter"), list("deviceTypeName")],
  [list("InstrumentationLoopFunction"), list("instrumentationLoopFunctionNumber")],

  [list("MetaData"), list("drawingName, drawingNumber, revisionNumber, sheetNumber, projectName, projectNumber")],
  [list("Note"), list("localNoteIdentifier, noteText, noteRegistrationNumber, noteClassification")],
] as const;

/** The dimension of each quantity, and the attributes whose value is one of a list. The rest are text. */
export const TYPES = {
  ...each(
    `cylinderLength, designPressureHead, diameter, height, insideDiameter, insulationThickness, length, nominalDiameter,
    plateHeight, plateWidth, tubeLength, width`,
    "length",
  ),
  ...each(
    `lowerLimitDesignPressure, upperLimitDesignPressure, differentialPressure, designDifferentialPressure,
    designOutletPressure, setPressureHigh, setPressureLow`,
    "pressure",
  ),
  ...each(
    "lowerLimitDesignTemperature, upperLimitDesignTemperature, designOutletTemperature, operatingTemperature",
    "temperature",
  ),
  ...each("designHeatFlowRate, designShaftPower, designPower, nominalPower", "power"),
  ...each("designRotationalSpeed, designRotationalFrequency, nominalRotationalFrequency", "rotation"),
  designHeatTransferArea: "area",
  designMassFlowRate: "massFlow",
  designVolumeFlowRate: "volumeFlow",
  nominalCapacityVolume: "volume",
  ...each(
    `nominalDiameterStandard, primarySecondaryPipingNetworkSegment, flowDirection, slope, location, signalConveyingType,
    failAction, noteClassification`,
    "choice",
  ),
} as const;
