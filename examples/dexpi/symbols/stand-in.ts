import { bearing, type Point, placement, type Transform } from "../geometry.js";
import { each } from "../list.js";
import { lineageOf } from "../model/classes.js";
import { caption, position, rectangle } from "../model/figures.js";
import type { AnyItem } from "../model/item.js";
import type { Plant } from "../model/plant.js";
import { xmlName } from "../proteus/document.js";
import { descend, type Part, valuesOf } from "../proteus/parts.js";
import { type Pose, posesOf } from "./fit.js";
import { SYMBOL_NAMES, SYMBOLS, type SymbolName } from "./standard.js";

// Some operators keep their symbols in a library of their own, and their catalogue only names them.

/** A part, with what takes it to the page. */
type Placed = [Part, Transform];

/** What is drawn in the place of an item's shape. */
export interface StandIn {
  description: string;
  parts: Placed[];
}

const MILLIMETRES: Partial<Record<string, number>> = {
  ...each("cm, Centimetre", 10),
  ...each("dm, Decimetre", 100),
  ...each("m, Metre", 1000),
  ...each("in, Inch", 25.4),
  ...each("ft, Foot", 304.8),
};

/** A millimetre, in the units of a plant's drawing. */
export const millimetreOf = (plant: Plant): number => 1 / (MILLIMETRES[plant.element.plantInformation.units] ?? 1);

/** The height of a caption in millimetres, and about the width of a letter as a share of that. */
const FONT = { height: 2.5, width: 0.6 };

const INSTRUMENTS = new Set(["processInstrumentationFunction", "processInstrument"]);

const hasWords = ({ element }: AnyItem): boolean =>
  [...descend(element)].some(([{ kind, value }]) => kind === "text" && value.string !== "");

/** Whether something else says what an item is called: its own text, or a label that has words or will get them. */
const isLabelled = (item: AnyItem): boolean =>
  valuesOf(item.element, "text").length > 0 ||
  item.children("label").some((label) => hasWords(label) || label.element.componentName);

/** Operators' profiles have attributes of their own for tags. */
const nameOf = (item: AnyItem): string | undefined =>
  item.text("ItemTag") || item.tag || item.text("ObjectDisplayName") || item.text("LineNumber");

const classNameOf = ({ element, kind }: AnyItem): string => element.componentClass ?? xmlName(kind);

/** Upright words, some millimetres above an item's position. */
function words(text: string, { at, scale }: Pose, above = 0, height = FONT.height): Placed {
  return [caption(text, { x: 0, y: above }, height), placement(position(at), scale)];
}

function standardSymbol(item: AnyItem, symbolName: SymbolName, natural: Pose): StandIn {
  const symbol = SYMBOLS[symbolName];
  const poses = posesOf(item, symbol, natural);
  const parts = poses.flatMap(({ at, angle, scale }) =>
    symbol.figures.map((figure): Placed => [figure, placement(position(at, angle), scale)]),
  );

  const name = isLabelled(item) ? undefined : nameOf(item);
  if (name && INSTRUMENTS.has(item.kind)) {
    // Its letters go above its number.
    parts.push(words((item.tag ?? name).replace(/(?<=\D)(?=\d)/, "\n"), natural));
  } else if (name && item.kind === "equipment") {
    const [{ angle, scale }] = poses;
    const depth = (angle % 180 === 0 ? symbol.reach.y * scale.y : symbol.reach.x * scale.x) / natural.scale.y;
    const fitsInside = symbol.fit === "body" && depth > 12;
    parts.push(words(name, natural, fitsInside ? 0 : -depth - 3.5));
  }
  return { description: `the standard symbol for ${classNameOf(item)}`, parts };
}

function labelledBox(item: AnyItem, natural: Pose): StandIn {
  const text = nameOf(item) ?? classNameOf(item);
  // What is no equipment may be on a pipe among others, so its box is small.
  const [height, depth] = item.kind === "equipment" ? [FONT.height, 6] : [1.5, 1.5];
  const reach = { x: ((text.length * FONT.width + 1) * height) / 2, y: depth };
  const [{ scale }] = posesOf(item, { fit: "body", reach }, natural);
  const place = placement(position(natural.at), { x: Math.max(scale.x, natural.scale.x), y: scale.y });
  const parts: Placed[] = [[rectangle(-reach.x, -reach.y, reach.x, reach.y), place], words(text, natural, 0, height)];
  return { description: `a labelled box for ${classNameOf(item)}`, parts };
}

/** A label of the drawing itself that is placed at a corner of the sheet is its frame. */
function frame({ plant, parent }: AnyItem, at: Point): StandIn | undefined {
  const { min, max } = valuesOf(plant.element, "drawing")[0]?.extent ?? {};
  if (parent || !min || !max || ![min.x, max.x].includes(at.x) || ![min.y, max.y].includes(at.y)) return undefined;
  const margin = 10 * millimetreOf(plant);
  const figure = rectangle(min.x + margin, min.y + margin, max.x - margin, max.y - margin);
  return { description: "a plain frame", parts: [[figure, (point) => point]] };
}

/** Whether an item is worth drawing even if it names no shape. */
const isEssential = ({ kind, parent }: AnyItem): boolean =>
  INSTRUMENTS.has(kind) || kind === "pipingComponent" || (kind === "equipment" && parent?.kind !== "equipment");

/** The standard symbol for an item's class, or else a labelled box. A label gets the tag of what it labels. */
export function standInFor(item: AnyItem): StandIn | undefined {
  const [placed] = valuesOf(item.element, "position");
  if (!placed || (item.element.componentName === undefined && !isEssential(item))) return undefined;
  const [at, millimetre] = [placed.location, millimetreOf(item.plant)];
  const natural = {
    at,
    angle: bearing(at, placement(placed)({ x: 1, y: 0 })),
    scale: { x: millimetre, y: millimetre },
  };

  if (item.kind === "label" || item.kind === "note") {
    if (hasWords(item)) return undefined;
    const name = item.parent ? nameOf(item.parent) : item.text("NoteText");
    if (name) return { description: "its words alone", parts: [words(name, natural)] };
    return frame(item, at) ?? labelledBox(item, natural);
  }
  const [symbolName] = [...lineageOf(item.class), item.kind].flatMap((key) => SYMBOL_NAMES[key] ?? []);
  return symbolName ? standardSymbol(item, symbolName, natural) : labelledBox(item, natural);
}
