import { xs } from "xmlzod";
import { list } from "../list.js";

// The units that Proteus allows in its own elements. A generic attribute may have any: see ../quantity.ts.

export const AreaUnit = xs.string({
  enumeration: list(`sq mm, sq cm, sq dm, sq m, sq km, sq in, sq ft, sq yd, MillimetreSquared, CentimetreSquared,
    DecimetreSquared, MetreSquared, KilometreSquared, InchSquared, FootSquared, YardSquared, MileSquared, Barn,
    MicrometreSquared, Are, Hectare, Acre, HundredFootSquared, UsSurveyMileSquared`),
});

export const AngleUnit = xs.NMTOKEN({
  enumeration: list(`rad, deg, Radian, Degree-angle, CentesimalSecond, CentesimalMinute, Second-angle, Minute-angle,
    Microradian, Milliradian, Kiloradian, Megaradian, Gigaradian, Mil_6400Radian, Cycle, Iso2041Cycle, DecimalDegree`),
});

export const LengthUnit = xs.NMTOKEN({
  enumeration: list(`mm, cm, dm, m, km, in, ft, yd, Millimetre, Centimetre, Decimetre, Metre, Kilometre, Inch, Yard,
    Mile, Foot, Picometre, Micrometre, Megametre, Nanometre, Femtometre, Fathom, Mil, Parsec, Angstrom, TenthOfAnInch,
    NauticalMile, 16thOfAnInch, 32ndOfAnInch, 64thOfAnInch, ImperialYard, ImperialFoot, UsSurveyInch, UsSurveyFoot,
    UsSurveyMile, UsSurveyChain, UsSurveyLink, ClarkeChain, ClarkeLink, ClarkeYard, SearsChain, SearsLink, SearsFoot,
    SearsYard, GermanLegalMetre, GoldCoastFoot, ModifiedAmericanFoot, IndianGeodeticFoot, IndianYard`),
});

export const MassUnit = xs.NMTOKEN({
  enumeration: list(`mg, g, kg, Mg, lb, oz, Microgram, Milligram, Gram, Kilogram, Megagram, PoundMass, OunceMass,
    Attogram, MillionPoundMass, OunceTroy, UkHundredweight, UnifiedAtomicMassUnit, KilopoundMass, UsHundredweight,
    94PoundSack, AvoirdupoisOunce, UkTon, Tonne, OunceMassAv, Grain, UsTon, Carat`),
});

export const PressureUnit = xs.NMTOKEN({
  enumeration: list(`bar, bara, barg, mPa, Pa, kPa, MPa, at, atm, psi, Kilopascal, Gigapascal, Micropascal, Megapascal,
    Picopascal, Bar, Pascal, Millipascal, Kilobar, Hectobar, KilonewtonPerMetreSquared, NewtonPerMetreSquared,
    NewtonPerMillimetreSquared, BarGauge, BarAbsolute, PascalGauge, MegapascalGauge, Hectopascal,
    KilogramForcePerCentimetreSquared, KilogramForcePerMillimetreSquared, KilopoundPerInchSquared, MetreLiquidColumn,
    MegapoundPerInchSquared, MicropoundPerSquareInch, PoundalPerInchSquared, PoundalPerFootSquared, MillibarGauge,
    Millibar, Microbar, KilogramForcePerMetreSquared, StandardAtmosphere, PhysicalAtmosphere, TechnicalAtmosphere,
    PoundForcePerInchSquared, PoundForcePerInchSquaredGauge, PoundForcePerInchSquaredAbsolute, PoundForcePerFootSquared,
    UsTonForcePerInchSquared, UsTonForcePerFootSquared, Torr`),
});

export const TemperatureUnit = xs.NMTOKEN({
  enumeration: list(`degC, degF, degK, K, DegreeCelsius, DegreeRankine, DegreeFahrenheit, Kelvin, MilliKelvin`),
});

export const VolumeUnit = xs.string({
  enumeration: list(`cc, MicrometreSquaredMetre, MillimetreCubed, CentimetreCubed, DecimetreCubed, MetreCubed,
    StandardMetreCubed, KilometreCubed, MillionMetreCubed, Millilitre, Centilitre, Decilitre, Litre, Hectolitre,
    InchCubed, StandardFootCubed, FootCubed, HundredFootCubed, ThousandFootCubed, MillionFootCubed, BillionFootCubed,
    YardCubed, MileCubed, AcreFoot, UkBushel, UkFluidOunce, UkGallon, ThousandUkGallon, UkPint, UkQuart, UsBarrel,
    UsBushel, UsDryBarrel, UsDryPint, UsFluidOunce, UsGallon, ThousandUsGallon, UsLiquidPint, UsPint, UsQuart, Barrel,
    ThousandBarrel, MillionBarrel, Cubem, HectareMetre`),
});
