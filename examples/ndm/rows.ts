import { ABSOLUTE_TIME } from "./schema/common.js";
import { Message, type ValueOf } from "./schema/index.js";
import { NUMBER } from "./units.js";

/** How many values each set in SANA's registry of orbital elements has. The registry is open, so others may occur. */
const ORBIT_SIZES = sizes({
  3: "CARTP",
  6: "ADBARV CARTPV DELAUNAY DELAUNAYMOD GEODETIC KEPLERIAN KEPLERIANMEAN LDBARV ONSTATION POINCARE",
  7: "EQUINOCTIAL EQUINOCTIALMOD",
  9: "CARTPVA",
  12: "EIGVAL3EIGVEC3",
});

/** The same for the ACM's attitudes and rates. The name of a covariance joins two: `ANGLE_GYROBIAS`. */
const ATTITUDE_SIZES = sizes({
  3: "ANGLE ANGVEL EULER_ANGLES EULER_RATE GYRO_BIAS GYROBIAS",
  4: "QUATERNION Q_DOT",
  9: "DCM",
});

function sizes(table: Record<number, string>): Map<string, number> {
  return new Map(Object.entries(table).flatMap(([size, names]) => names.split(" ").map((name) => [name, +size])));
}

const absolute = new RegExp(`^${ABSOLUTE_TIME}$`);

/** What a column may hold. */
const CELLS = {
  "a time": (cell: string) => absolute.test(cell) || NUMBER.test(cell),
  "a date and time": (cell: string) => absolute.test(cell),
  "a number": (cell: string) => NUMBER.test(cell),
  "ON or OFF": (cell: string) => /^(ON|OFF)$/i.test(cell),
  "any text": () => true,
};
type Column = keyof typeof CELLS;

/** A maneuver's columns, by their names in `MAN_COMPOSITION`. `DEPLOY_ID`, and any name not known, may hold any text. */
const MANEUVER_COLUMNS: readonly (readonly [RegExp, Column])[] = [
  [/^TIME_ABSOLUTE$/, "a date and time"],
  [/^(ACC|THR)_INTERP$/, "ON or OFF"],
  [/^(TIME_RELATIVE|MAN_DURA|DELTA_MASS|(ACC|DV|THR|DEPLOY(?!_ID))_\w+)$/, "a number"],
];

/** The rows of a block, with the declaration that says what their columns are. Without `columns`, any number will do. */
interface Table {
  path: [block: string, index: number, rows: string];
  rows: string[];
  declared: string;
  columns?: Column[];
}

function timeAnd(size: number | undefined): Column[] | undefined {
  return size === undefined ? undefined : ["a time", ...Array<Column>(size).fill("a number")];
}

function ocmTables({ traj, cov, man }: ValueOf<"ocm">["body"]["segment"]["data"]): Table[] {
  const sizeOf = (type: string) => ORBIT_SIZES.get(type.trim().toUpperCase());
  return [
    ...traj.map(({ TRAJ_TYPE, trajLine }, index): Table => {
      const columns = timeAnd(sizeOf(TRAJ_TYPE));
      return { path: ["traj", index, "trajLine"], rows: trajLine, declared: `TRAJ_TYPE = ${TRAJ_TYPE}`, columns };
    }),
    ...cov.map(({ COV_TYPE, COV_ORDERING, covLine }, index): Table => {
      const size = sizeOf(COV_TYPE);
      // The orderings "with cross-correlations" fill the other triangle with them.
      const columns = timeAnd(size && (/^[LU]TM$/.test(COV_ORDERING) ? (size * (size + 1)) / 2 : size * size));
      const declared = `COV_TYPE = ${COV_TYPE} in ${COV_ORDERING} order`;
      return { path: ["cov", index, "covLine"], rows: covLine, declared, columns };
    }),
    ...man.map(({ MAN_COMPOSITION, manLine }, index): Table => {
      const names = MAN_COMPOSITION.toUpperCase().match(/[^\s,]+/g) ?? [];
      const columns = names.map((name) => MANEUVER_COLUMNS.find(([known]) => known.test(name))?.[1] ?? "any text");
      return { path: ["man", index, "manLine"], rows: manLine, declared: "MAN_COMPOSITION", columns };
    }),
  ];
}

function acmTables({ att, cov }: ValueOf<"acm">["body"]["segment"]["data"]): Table[] {
  const columnsOf = (types: string[]) =>
    timeAnd(types.reduce((sum, type) => sum + (ATTITUDE_SIZES.get(type.toUpperCase()) ?? 0), 0));
  return [
    ...att.map(({ ATT_TYPE, RATE_TYPE, attLine }, index): Table => {
      const types = RATE_TYPE ? [ATT_TYPE, RATE_TYPE] : [ATT_TYPE];
      const declared = `ATT_TYPE = ${types.join(" and RATE_TYPE = ")}`;
      return { path: ["att", index, "attLine"], rows: attLine, declared, columns: columnsOf(types) };
    }),
    ...cov.map(({ COV_TYPE, covLine }, index): Table => {
      const columns = columnsOf(COV_TYPE.split("_"));
      return { path: ["cov", index, "covLine"], rows: covLine, declared: `COV_TYPE = ${COV_TYPE}`, columns };
    }),
  ];
}

function faultOf(row: string, { declared, columns }: Table): string | undefined {
  const cells = row.match(/\S+/g) ?? [];
  const expected = columns ?? timeAnd(Math.max(cells.length - 1, 1)) ?? [];
  if (cells.length !== expected.length) {
    return `Expected ${expected.length} values, the time included, for ${declared}, found ${cells.length}`;
  }
  const index = cells.findIndex((cell, index) => !CELLS[expected[index]](cell));
  if (index >= 0) return `Expected ${expected[index]} in column ${index + 1}, found ${JSON.stringify(cells[index])}`;
}

function* rowIssues(message: Message, at: PropertyKey[]): Generator<{ path: PropertyKey[]; message: string }> {
  if (message.kind === "ndm") {
    for (const [index, item] of message.value.items.entries()) yield* rowIssues(item, [...at, "value", "items", index]);
  }
  if (message.kind !== "ocm" && message.kind !== "acm") return;
  const { kind, value } = message;
  for (const table of kind === "ocm" ? ocmTables(value.body.segment.data) : acmTables(value.body.segment.data)) {
    for (const [index, row] of table.rows.entries()) {
      const fault = faultOf(row, table);
      if (!fault) continue;
      const path = [...at, "value", "body", "segment", "data", ...table.path, index];
      yield { path, message: `${fault}. To keep rows as they are, set uncheckedRows (--unchecked-rows)` };
    }
  }
}

/** A `Message` whose OCM and ACM rows, which are mere text to the XSDs, are what their blocks declare. */
export const CheckedMessage = Message.superRefine(
  (message, context) => {
    for (const issue of rowIssues(message, [])) context.addIssue({ code: "custom", ...issue });
  },
  { when: ({ issues }) => issues.length === 0 },
);
