/** Each unit by its name in DEXPI, with its size in the first unit of its dimension. */
const UNITS = {
  length: {
    Metre: 1,
    Nanometre: 1e-9,
    Micrometre: 1e-6,
    Millimetre: 1e-3,
    Centimetre: 0.01,
    Kilometre: 1e3,
    Inch: 0.0254,
    Foot: 0.3048,
  },
  area: {
    MetreSquared: 1,
    MillimetreSquared: 1e-6,
    CentimetreSquared: 1e-4,
    InchSquared: 0.0254 ** 2,
    FootSquared: 0.3048 ** 2,
  },
  volume: {
    MetreCubed: 1,
    CentimetreCubed: 1e-6,
    DecimetreCubed: 1e-3,
    Litre: 1e-3,
    FootCubed: 0.3048 ** 3,
    UsGallon: 0.003785411784,
  },
  pressure: {
    Pascal: 1,
    Millibar: 100,
    Kilopascal: 1e3,
    Bar: 1e5,
    Megapascal: 1e6,
    PoundForcePerInchSquared: 4.4482216152605 / 0.0254 ** 2,
  },
  temperature: { Kelvin: 1, DegreeCelsius: 1, DegreeFahrenheit: 5 / 9 },
  power: { Watt: 1, Kilowatt: 1e3, Megawatt: 1e6 },
  volumeFlow: {
    MetreCubedPerHour: 1,
    MetreCubedPerSecond: 3600,
    MetreCubedPerMinute: 60,
    MetreCubedPerDay: 1 / 24,
    LitrePerSecond: 3.6,
  },
  massFlow: { KilogramPerHour: 1, KilogramPerMinute: 60, KilogramPerSecond: 3600 },
  rotation: { ReciprocalMinute: 1, ReciprocalSecond: 60 },
};

/** Where a scale starts above absolute zero, in its own degrees. */
const ZEROS: Partial<Record<Unit, number>> = { DegreeCelsius: 273.15, DegreeFahrenheit: 459.67 };

export type Dimension = keyof typeof UNITS;
type Units = { [Of in Dimension]: keyof (typeof UNITS)[Of] };
export type Unit<Of extends Dimension = Dimension> = Units[Of];
type DimensionOf<U> = { [D in Dimension]: U extends Unit<D> ? D : never }[Dimension];

/** A number with its unit. */
export interface Quantity<Of extends Dimension = Dimension> {
  value: number;
  unit: Unit<Of>;
}

const KNOWN = new Map(
  Object.entries(UNITS).flatMap(([dimension, units]) =>
    Object.entries(units).map(([unit, size]) => [unit, { dimension: dimension as Dimension, size }]),
  ),
);

/** What a unit measures, if it is known. */
export const dimensionOf = (unit = ""): Dimension | undefined => KNOWN.get(unit)?.dimension;

/** A quantity in another unit of its dimension. */
export function convert<From extends Unit, To extends Unit<DimensionOf<From>> & Unit>(
  { value, unit: from }: { value: number; unit: From },
  unit: To,
): { value: number; unit: To } {
  const [source, target] = [KNOWN.get(from), KNOWN.get(unit)];
  if (!source || source.dimension !== target?.dimension) throw new RangeError(`Cannot convert ${from} to ${unit}`);
  const exact = ((value + (ZEROS[from] ?? 0)) * source.size) / target.size - (ZEROS[unit] ?? 0);
  // The last digits are the noise of binary fractions: 0.7 km is 700 m.
  const isShifted = from in ZEROS || unit in ZEROS;
  return { value: Number(isShifted ? exact.toFixed(10) : exact.toPrecision(14)) + 0, unit };
}
