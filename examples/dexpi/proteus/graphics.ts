import { xml, xs } from "xmlzod";
import type * as z from "zod";
import { each, list } from "../list.js";
import { count, double, flag, oneOf, optional, record, required, share, simple, text } from "./fields.js";
import { dependantAttributeContents, GenericAttributes, itemReference } from "./properties.js";

export const Coordinate = record({ x: double, y: double, z: double.optional() });
const Direction = record({ x: double, y: double, z: double });
const Corner = record({ x: double, y: double, z: double.default(0) });

/** Where something is, how it is turned and whether it is mirrored. */
export const Position = record({ location: Coordinate, axis: Direction, reference: Direction });
export type Position = z.infer<typeof Position>;

export const Extent = record({ min: Corner, max: Corner });

/** Colour and line style. */
export const Presentation = record({
  ...each("layer, color, lineType, lineWeight", text),
  ...each("r, g, b", optional(share)),
});
export type Presentation = z.infer<typeof Presentation>;

const genericAttributes = GenericAttributes.array();
const filled = optional(oneOf("Solid, Hatch"));
const integer = required(xs.integer());
const styled = { presentation: Presentation, extent: Extent.optional() };
const placed = { ...styled, position: Position, genericAttributes };

/** The children that are free to come in any order, wherever a figure has such. */
const common = { presentation: Presentation, extent: Extent, genericAttributes: GenericAttributes };

const Circle = record({ radius: double, filled, ...placed });
const Ellipse = record({ primaryAxis: double, secondaryAxis: double, filled, ...placed });

const ControlPoints = record({ coordinate: Coordinate.array().min(1) }, "ControlPoints");
const Multiplicities = record({ multiplicity: simple(xs.nonNegativeInteger()).array().min(1) }, "KnotMultiplicities");
const Knot = simple(xs.double({ minInclusive: 0 }));
const Knots = record({ knot: Knot.array().min(1) }, "Knots");
const WeightsData = record({ controlPointWeight: simple(share).array().min(1) }, "WeightsData");

const simpleCurves = {
  circle: Circle,
  ellipse: Ellipse,
  line: record({ ...styled, coordinate: Coordinate.array().min(2).max(2), genericAttributes }),
  polyLine: record({ numPoints: count, ...styled, coordinate: Coordinate.array().min(2), genericAttributes }),
  shape: record({ numPoints: count, filled, ...styled, coordinate: Coordinate.array().min(1), genericAttributes }),
  trimmedCurve: xml.sequence(
    {
      ...each("startAngle, endAngle", double),
      circle: Circle.optional(),
      ellipse: Ellipse.optional(),
      genericAttributes: GenericAttributes.optional(),
    },
    { strict: true, content: { choice: ["circle", "ellipse"] } },
  ),
  bsplineCurve: record(
    {
      degree: integer,
      curveType: required(oneOf("BsplineCurve, BsplineCurveWithKnots, RationalBsplineCurve")),
      curveForm: optional(oneOf("PolyLine, CircularArc, EllipticArc, ParabolicArc, HyperbolicArc")),
      numControlPoints: integer,
      numKnots: integer.optional(),
      ...each("closed, selfIntersect", flag),
      items: xml
        .choice({
          ...common,
          controlPoints: ControlPoints,
          knotMultiplicities: Multiplicities,
          knots: Knots,
          weightsData: WeightsData,
        })
        .array(),
    },
    "BsplineCurve",
  ),
};

const CompositeCurve = record({
  get items() {
    return xml.choice({ ...common, ...simpleCurves, compositeCurve: CompositeCurve }).array();
  },
});

export const curves = { ...simpleCurves, compositeCurve: CompositeCurve };

const simpleSurfaces = {
  plane: record({ presentation: Presentation, position: Position, genericAttributes }),
  bsplineSurface: record(
    {
      ...each("degreeU, degreeV", integer),
      surfaceType: required(oneOf("BsplineSurface, BsplineSurfaceWithKnots, RationalBsplineSurface")),
      surfaceForm: optional(oneOf("Plane, RuledSurface, SurfaceOfLinearExtrusion")),
      ...each("numControlPointsU, numControlPointsV", integer),
      ...each("numKnotsU, numKnotsV", integer.optional()),
      ...each("closedU, closedV, selfIntersect", flag),
      items: xml
        .choice({
          ...common,
          controlPointArray: record({ controlPoints: ControlPoints.array().min(1) }, "ControlPointArray"),
          ...each("knotMultiplicitiesU, knotMultiplicitiesV", Multiplicities),
          ...each("knotsU, knotsV", Knots),
          weights: record({ weightsData: WeightsData.array().min(1) }, "Weights"),
        })
        .array(),
    },
    "BsplineSurface",
  ),
};

const Boundary = record({ curve: xml.choice(curves) });
const CurveBoundedSurface = record({
  get surface() {
    return xml.choice({ ...simpleSurfaces, curveBoundedSurface: CurveBoundedSurface });
  },
  outerBoundary: Boundary.optional(),
  innerBoundary: Boundary.array(),
});

export const surfaces = { ...simpleSurfaces, curveBoundedSurface: CurveBoundedSurface };

const ObjectAttributesReference = record({
  dependantAttribute: required(xs.string()),
  ...itemReference,
  dependantAttributeContents,
  content: xml.mixed({}),
});

const justifications = list(`LeftTop, LeftCenter, LeftBottom, CenterTop, CenterCenter, CenterBottom, RightTop,
  RightCenter, RightBottom`);

export const Text = record({
  numLines: count.optional(),
  string: text,
  font: required(xs.string()),
  justification: required(xs.NMTOKEN({ enumeration: justifications })).default("LeftBottom"),
  ...each("width, height", double),
  ...each("textAngle, slantAngle", double.optional()),
  itemId: optional(xs.IDREF()),
  ...each("set, dependantAttribute", text),
  dependantAttributeContents,
  items: xml
    .choice({
      ...common,
      position: Position,
      string: record({ value: text, content: xml.mixed({}) }),
      textStringFormatSpecification: record({ objectAttributesReference: ObjectAttributesReference.array().min(1) }),
    })
    .array(),
});
export type Text = z.infer<typeof Text>;
