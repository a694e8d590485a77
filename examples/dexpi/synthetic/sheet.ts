import type { Point } from "../geometry.js";
import { add } from "../model/add.js";
import { caption, line, PEN, rectangle } from "../model/figures.js";
import type { Plant } from "../model/plant.js";
import { FLUIDS } from "./fluids.js";
import { GRID } from "./layout.js";

/** In millimetres: the margin around the frame, and the title block in its lower right corner. */
const MARGIN = 10;
const BLOCK = { x: 170, y: 30 };

/** The room that the outermost sites need, from their origins to the frame. */
const ROOM = { left: 89, right: 30, top: 40, bottom: 26 };

/** A sheet of paper, lying. */
export interface Sheet {
  name: string;
  size: Point;
  /** How many sites it has room for. */
  columns: number;
  rows: number;
}

/** The sheets of ISO 216 from A3 up, and on beyond A0 in the same way. */
export function* sheets(): Generator<Sheet, never> {
  for (let number = 3; ; number--) {
    const side = (exponent: number): number => Math.floor(1000 * 2 ** (exponent - number / 2) + 0.2);
    const size = { x: side(0.25), y: side(-0.25) };
    const columns = 1 + Math.floor((size.x - 2 * MARGIN - ROOM.left - ROOM.right) / GRID.x);
    const rows = 1 + Math.floor((size.y - 2 * MARGIN - BLOCK.y - ROOM.top - ROOM.bottom) / GRID.y);
    yield { name: number >= 0 ? `A${number}` : `${2 ** -number}A0`, size, columns, rows };
  }
}

/** The origin of the first site, such that those in use are in the middle of the sheet. */
export function firstOrigin({ size }: Sheet, used: Pick<Sheet, "columns" | "rows">): Point {
  const width = ROOM.left + (used.columns - 1) * GRID.x + ROOM.right;
  const height = ROOM.top + (used.rows - 1) * GRID.y + ROOM.bottom;
  return { x: Math.round((size.x - width) / 2) + ROOM.left, y: Math.round((size.y + BLOCK.y + height) / 2) - ROOM.top };
}

/** Gives a plant its frame, a title block and a key to its line numbers, and says the same in its metadata. */
export function addSheet(plant: Plant, { name, size }: Sheet, drawingNumber: string): void {
  const attributes = {
    projectName: "Generated plant, not for construction",
    drawingName: "Piping and instrumentation diagram",
    drawingNumber,
    sheetNumber: "1",
    revisionNumber: "A",
  };
  add(plant, "MetaData", { attributes });

  const left = size.x - MARGIN - BLOCK.x;
  const field = (title: string, value: string, x: number, row: number, width: number) => {
    const corner = { x: left + x, y: MARGIN + 10 * row };
    return [
      rectangle(corner.x, corner.y, corner.x + width, corner.y + 10),
      caption(title, { x: corner.x + 1.5, y: corner.y + 7 }, 2, "LeftBottom"),
      caption(value, { x: corner.x + 1.5, y: corner.y + 1.8 }, 3.5, "LeftBottom"),
    ];
  };
  const key = Object.values(FLUIDS).map(({ code, name }, index) => {
    const at = { x: left - 78 + 40 * Math.floor(index / 4), y: MARGIN + 18 - 5 * (index % 4) };
    return caption(`${code}: ${name}`, at, 2.8, "LeftBottom");
  });
  const items = [
    rectangle(MARGIN, MARGIN, size.x - MARGIN, size.y - MARGIN),
    ...field("Project", attributes.projectName, 0, 2, BLOCK.x),
    ...field("Title", attributes.drawingName, 0, 1, BLOCK.x),
    ...field("Drawing number", drawingNumber, 0, 0, 50),
    ...field("Revision", attributes.revisionNumber, 50, 0, 20),
    ...field("Sheet", "1 of 1", 70, 0, 25),
    ...field("Size", name, 95, 0, 20),
    ...field("Scale", "None", 115, 0, 25),
    ...field("Drawn by", plant.element.plantInformation.originatingSystem, 140, 0, 30),
    line(left - 80, MARGIN, left - 80, MARGIN + BLOCK.y, left, MARGIN + BLOCK.y),
    caption("Line numbers: size - fluid - sequence", { x: left - 78, y: MARGIN + 24 }, 2.8, "LeftBottom"),
    ...key,
  ];
  const extent = { min: { x: 0, y: 0, z: 0 }, max: { ...size, z: 0 } };
  const border = { kind: "drawingBorder", value: { items } } as const;
  const heading = { name: drawingNumber, type: "PID", title: attributes.drawingName, size: name } as const;
  plant.element.items.push({
    kind: "drawing",
    value: { ...heading, presentation: { ...PEN }, extent, items: [border] },
  });
}
