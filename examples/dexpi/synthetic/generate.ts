import { createHash } from "node:crypto";
import { add } from "../model/add.js";
import { connect, type PipeEnd, systemOf } from "../model/connect.js";
import { Plant } from "../model/plant.js";
import { type Medium, PATTERNS, type Pattern } from "./patterns.js";
import { catalogue } from "./shapes.js";
import { type Random, Site } from "./site.js";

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

/** Any pattern that fits any connector, unless it is one of the last two upstream. */
export const anyThatFits: Rule = ({ open, patterns, random }) => {
  const fitting = open.flatMap((connector) =>
    patterns.filter(({ inlet }) => inlet === connector.medium).map((pattern) => ({ connector, pattern })),
  );
  const fresh = fitting.filter(({ connector, pattern }) => !connector.upstream.slice(-2).includes(pattern));
  const choices = fresh.length > 0 ? fresh : fitting;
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
  next?: { pattern: Pattern; outlets: Joint[] };
}

/** The distance between sites, in millimetres. */
const GRID = { x: 60, y: 50 };

function seeded(seed: number | string): Random {
  let count = 0;
  return () => createHash("sha256").update(`${seed} ${count++}`).digest().readUInt32BE() / 2 ** 32;
}

/** Decides what is joined to what. Nothing is built yet, since a branch's row depends on all that is above it. */
function grow({ size = 8, patterns = PATTERNS, rule = anyThatFits }: GenerateOptions, random: Random): Joint {
  if (!Number.isSafeInteger(size) || size < 0) throw new RangeError(`Expected a whole number as size, found ${size}`);
  const feed: Joint = { medium: patterns[0]?.inlet ?? "liquid", upstream: [] };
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
    const outlets = pattern.outlets.map((medium) => ({ medium, upstream: [...joint.upstream, pattern] }));
    joint.next = { pattern, outlets };
    open.splice(open.indexOf(joint), 1, ...outlets);
  }
  return feed;
}

/** A made-up plant, which is the same for the same options. What is left open leaves by an off-page connector. */
export function generate(options: GenerateOptions): Plant {
  const random = seeded(options.seed);
  const plant = Plant.create(new Date(0));
  plant.element.items.push({ kind: "shapeCatalogue", value: catalogue() });

  let [number, rows] = [100, 0];
  const pending: [joint: Joint, from: PipeEnd | undefined, column: number, isBranch: boolean][] = [
    [grow(options, random), undefined, 1, false],
  ];
  for (let step = pending.pop(); step; step = pending.pop()) {
    const [{ medium, next }, from, column, isBranch] = step;
    if (isBranch) rows++;
    const attributes = { lineNumber: String(++number), fluidCode: medium };
    const line = (from && systemOf(from)) ?? add(plant, "PipingNetworkSystem", { attributes });
    const site = new Site(plant, { x: column * GRID.x, y: 0 - rows * GRID.y }, line, number, random);

    const source = from ?? site.component("FlowInPipeOffPageConnector", "arrow", -40, [[6, 0]]);
    const { inlet, outlets } = next?.pattern.build(site) ?? {
      inlet: site.component("FlowOutPipeOffPageConnector", "arrow", -20, [[-6, 0]]),
      outlets: [],
    };
    connect(source, inlet, { system: line });
    if (!next) continue;
    if (outlets.length !== next.outlets.length) {
      throw new Error(`${next.pattern.name} declares ${next.outlets.length} outlets, but built ${outlets.length}`);
    }
    for (let index = outlets.length - 1; index >= 0; index--) {
      pending.push([next.outlets[index], outlets[index], column + 1, index > 0]);
    }
  }
  return plant;
}
