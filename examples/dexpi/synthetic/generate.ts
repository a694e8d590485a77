import { createHash } from "node:crypto";
import { type PipeEnd, systemOf } from "../model/connect.js";
import { Plant } from "../model/plant.js";
import { catalogue } from "../symbols/standard.js";
import { FLUIDS } from "./fluids.js";
import { arrange, type Cell, GRID, laneRoute } from "./layout.js";
import { type Medium, PATTERNS, type Pattern } from "./patterns.js";
import { addSheet, firstOrigin, type Sheet, sheets } from "./sheet.js";
import { addLine, type Random, Site } from "./site.js";

/** An outlet that is not joined to anything yet. */
export interface Connector {
  readonly medium: Medium;
  /** The patterns between the feed and here, in the direction of flow. */
  readonly upstream: readonly Pattern[];
}

/** Chooses the next pattern, and the open connector to join it to; or nothing, to stop early. */
export type Rule = (state: {
  open: readonly Connector[];
  patterns: readonly Pattern[];
  random: Random;
}) => { connector: Connector; pattern: Pattern } | undefined;

/** Any pattern that fits any connector, if possible one that makes sense after what is upstream. */
export const anyThatFits: Rule = ({ open, patterns, random }) => {
  const fitting = open.flatMap((connector) =>
    patterns.filter(({ inlet }) => inlet === connector.medium).map((pattern) => ({ connector, pattern })),
  );
  const sensible = fitting.filter(({ connector: { upstream }, pattern }) =>
    pattern.follows ? pattern.follows.includes(upstream.at(-1)?.name ?? "feed") : !upstream.slice(-2).includes(pattern),
  );
  const choices = sensible.length > 0 ? sensible : fitting;
  return choices[Math.floor(random() * choices.length)];
};

export interface GenerateOptions {
  seed: number | string;
  /** How many patterns to join. The default is 8. */
  size?: number;
  patterns?: readonly Pattern[];
  rule?: Rule;
}

/** A connector, and what came to be joined to it. */
interface Joint extends Connector {
  pattern?: Pattern;
  outlets: Joint[];
}

function seeded(seed: number | string): Random {
  let count = 0;
  return () => createHash("sha256").update(`${seed} ${count++}`).digest().readUInt32BE() / 2 ** 32;
}

/** Decides what is joined to what. Nothing is built yet, since a branch's row depends on all that is above it. */
function grow({ size = 8, patterns = PATTERNS, rule = anyThatFits }: GenerateOptions, random: Random): Joint {
  if (!Number.isSafeInteger(size) || size < 0) throw new RangeError(`Expected a whole number as size, found ${size}`);
  const feed: Joint = { medium: patterns[0]?.inlet ?? "liquid", upstream: [], outlets: [] };
  const open = [feed];
  for (let count = 0; count < size && open.length > 0; count++) {
    const choice = rule({ open, patterns, random });
    if (!choice) break;
    const { pattern } = choice;
    const joint = open.find((each) => each === choice.connector);
    if (!joint) throw new Error(`The rule chose a connector for ${pattern.name} that is not open`);
    if (joint.medium !== pattern.inlet) {
      throw new Error(`The rule joined ${pattern.name}, which takes ${pattern.inlet}, to ${joint.medium}`);
    }
    joint.pattern = pattern;
    joint.outlets = pattern.outlets.map((medium) => ({ medium, upstream: [...joint.upstream, pattern], outlets: [] }));
    open.splice(open.indexOf(joint), 1, ...joint.outlets);
  }
  return feed;
}

/** The smallest sheet that has room for a plant, and where its sites go. */
function layOut(feed: Joint): { sheet: Sheet; cells: Cell<Joint>[]; used: Pick<Sheet, "columns" | "rows"> } {
  for (const larger = sheets(); ; ) {
    const sheet = larger.next().value;
    const cells = arrange(feed, sheet.columns);
    const count = (axis: "column" | "row"): number => 1 + Math.max(...cells.map((cell) => cell[axis]));
    const used = { columns: count("column"), rows: count("row") };
    if (used.columns <= sheet.columns && used.rows <= sheet.rows) return { sheet, cells, used };
  }
}

/** A made-up plant, which is the same for the same options. What is left open leaves by an off-page connector. */
export function generate(options: GenerateOptions): Plant {
  const random = seeded(options.seed);
  const { sheet, cells, used } = layOut(grow(options, random));
  const plant = Plant.create(new Date(0));
  // The drawings that connectors lead to have numbers below 5000.
  addSheet(plant, sheet, `PID-${5000 + Math.floor(random() * 5000)}`);
  const shapes = catalogue();
  plant.element.items.push({ kind: "shapeCatalogue", value: shapes });

  const first = firstOrigin(sheet, used);
  const originOf = ({ column, row }: Cell<Joint>) => ({ x: first.x + column * GRID.x, y: first.y - row * GRID.y });
  const built = new Map<Cell<Joint>, PipeEnd[]>();
  for (const [index, cell] of cells.entries()) {
    const { node, from } = cell;
    const { medium, pattern } = node;
    const outlet = from && built.get(from.cell)?.[from.outlet];
    // A line runs on through valves. A new one begins at equipment, and at a branch.
    const line = (outlet && from.outlet === 0 && systemOf(outlet)) || addLine(plant, medium);
    const site = new Site(plant, originOf(cell), line, 101 + index, random);

    const { name } = FLUIDS[medium];
    const { inlet, outlets } = pattern?.build(site) ?? {
      inlet: site.shifted(-25, 0).connector("out", name),
      outlets: [],
    };
    if (outlets.length !== node.outlets.length) {
      throw new Error(`${pattern?.name} declares ${node.outlets.length} outlets, but built ${outlets.length}`);
    }
    const level = (inlet.at?.y ?? site.origin.y) - site.origin.y;
    const source = outlet ?? site.shifted(-64, level).connector("in", name);
    const before = originOf(from?.cell ?? { ...cell, column: -1 });
    site.pipe(source, inlet, laneRoute(before, from?.outlet ?? 0, site.origin));
    built.set(cell, outlets);
  }

  const names = new Set(plant.descendants().map(({ element }) => element.componentName));
  shapes.items = shapes.items.filter(({ value }) => names.has(value.componentName));
  return plant;
}
