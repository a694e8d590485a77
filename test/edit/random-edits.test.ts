import { inspect, isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { XmlSchemaError, xml } from "xmlzod";
import * as z from "zod";
import { chooser } from "../support/zod-cases.js";
import { inhabited } from "./random-documents.js";
import { randomSchema } from "./random-schemas.js";

// For a long run: XMLZOD_EDITS=100000 npx vitest run test/edit/random-edits. XMLZOD_EDIT_SEED says where to start.
const EDITS = Number(process.env.XMLZOD_EDITS ?? 2000);
const FIRST_SEED = Number(process.env.XMLZOD_EDIT_SEED ?? 1);
const EDITS_PER_SCHEMA = 8;

const seeded = (seed) => chooser(Math.imul(seed ^ (seed >>> 7), 2654435761) >>> 0);

function attempt(run) {
  try {
    return { result: run() };
  } catch (error) {
    // Two XPath fields may turn out to have one place.
    if (error instanceof z.ZodError || error instanceof XmlSchemaError) return { error };
    throw error;
  }
}

const readsAs = (schema, source, value, options?) =>
  isDeepStrictEqual(xml.safeParse(schema, source, options).data, value);

/** A nil element with more in it than comments and instructions. */
const FILLED_NIL = /:nil=["']true["'][^>]*(?<!\/)>(?!(?:<!--(?:(?!-->).)*-->|<\?[^>]*>)*<\/)/s;

/** Whether an edit may be refused though a new document could have the value: what is kept then bears on what is read. */
function mayBeRefused({ source }, { habits }) {
  // An element cannot be put among the words of one that is skipped.
  if (source.includes("mixed") && habits.includes("skippedChildren")) return true;
  // A child that stays may have an attribute that the new, strict type of its parent refuses.
  if (source.includes("strict") && habits.includes("skippedAttributes")) return true;
  return /xpath|openAny/.test(source) || habits.some((habit) => /xinclude|loadDtd|ignore|emptyAsAbsent/.test(habit));
}

/** Makes one edit. Gives what became of it, or `{ fault }`; or undefined where there is no document or no change. */
function tryEdit(model, seed) {
  const { schema } = model;
  const random = seeded(seed);
  const written = attempt(() =>
    xml.stringify(schema, model.make(random), { declaration: false, indent: random.pick([undefined, 2]) }),
  );
  if (written.error) return undefined;
  const document = inhabited(written.result, random);
  const { text, source, options, told } = document;
  const old = xml.safeParse(schema, source, options).data;
  if (old === undefined) return undefined;
  const skipped = told.splice(0);

  const change = (value) => void model.change(value, seeded(-seed));
  const wanted = structuredClone(old);
  change(wanted);
  if (isDeepStrictEqual(old, wanted)) return undefined;
  const { result, error } = attempt(() => xml.edit(schema, source, random.pick([change, wanted]), options));
  const edited = typeof result === "object" ? Buffer.from(result).toString(options.encoding) : result;
  const fault = (law) => ({
    fault: { law, schema: model.source, text, options, wanted, edited, error: error?.message },
  });
  if (!isDeepStrictEqual(told, skipped)) return fault("a function is told of each skip once");

  const isWritable = (readOptions?) => {
    const anew = attempt(() => xml.stringify(schema, wanted));
    return !anew.error && readsAs(schema, anew.result, wanted, readOptions);
  };
  if (error) {
    if (!isWritable(options)) return { outcome: "unwritable" };
    return mayBeRefused(model, document) ? { outcome: "refused" } : fault("what can be written can be edited");
  }
  if (!readsAs(schema, result, wanted, options)) return fault("the result reads back as the whole new value");
  const strictly = { encoding: options.encoding };
  const becameInvalid =
    !document.habits.some((habit) => /skipped|Aliases/.test(habit)) &&
    !xml.safeParse(schema, result, strictly).success &&
    readsAs(schema, source, old, strictly);
  if (becameInvalid && isWritable()) return fault("a valid document stays valid");
  if (FILLED_NIL.test(edited) && !FILLED_NIL.test(text)) return fault("a nil element is empty");
  const isAliased = options.namespaceAliases?.["urn:old-s"] && /urn:old/.test(text);
  if (isAliased && /urn:[st]/.test(edited)) return fault("the document keeps its own namespaces");
  return { outcome: "edited", habits: document.habits };
}

test("an edit reads back as the whole new value, or is an issue", { timeout: 120_000 + 50 * EDITS }, () => {
  const counts = { edited: 0, unwritable: 0, refused: 0 };
  const byFeature = new Map();
  const faults = [];
  for (let seed = FIRST_SEED; counts.edited + counts.unwritable + counts.refused < EDITS && faults.length < 5; seed++) {
    const model = randomSchema(seeded(seed));
    for (let round = 0; round < EDITS_PER_SCHEMA; round++) {
      const { outcome, fault, habits } = tryEdit(model, seed * EDITS_PER_SCHEMA + round) ?? {};
      if (outcome !== undefined) counts[outcome]++;
      if (fault !== undefined) faults.push(inspect({ seed, ...fault }, { depth: 20, breakLength: 200, compact: 20 }));
      const features =
        outcome === "edited"
          ? [...habits, ...new Set(model.source.match(/xpath|any|derived|union|record|mixed|nullable|constructor/g))]
          : [];
      for (const feature of features) byFeature.set(feature, (byFeature.get(feature) ?? 0) + 1);
    }
  }
  if (process.env.XMLZOD_EDITS) console.log(counts, byFeature);
  expect(faults.join("\n\n")).toBe("");
  // Refusing everything would keep the law too.
  expect(counts.edited).toBeGreaterThan(0.85 * EDITS);
  expect(counts.refused).toBeLessThan(0.05 * EDITS);
  expect(byFeature.size).toBe(23);
});
