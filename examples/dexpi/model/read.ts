import { json, type XmlIssue, xml } from "xmlzod";
import * as z from "zod";
import { PlantModel, xmlName } from "../proteus/document.js";
import { pathTo, valuesOf } from "../proteus/parts.js";
import { salvage, warningFor } from "../proteus/salvage.js";
import { wrongAttributes } from "./attributes.js";
import { PLACES } from "./classes.js";
import { Plant } from "./plant.js";

const KINDS = new Set<string>([...PLACES.values()].map(({ kind }) => kind));

/** Where a plant breaks the rules that DEXPI adds to Proteus. A class that DEXPI lacks may be anywhere. */
function* problemsOf(plant: Plant): Generator<[place: object, message: string]> {
  for (const { id, kind, element } of plant.byId.values()) {
    const place = PLACES.get(element.componentClass);
    // Older Proteus has elements of its own for instruments, and those may take DEXPI's classes.
    if (place && place.kind !== kind && KINDS.has(kind)) {
      yield [element, `A ${element.componentClass} cannot be a <${xmlName(kind)}>: it is a <${xmlName(place.kind)}>`];
    }
    yield* wrongAttributes(kind, element);

    for (const connection of valuesOf(element, "connection")) {
      const { fromId, fromNode, toId, toNode } = connection;
      for (const [end, node] of [
        [fromId, fromNode],
        [toId, toNode],
      ] as const) {
        if (end === undefined) continue;
        const points = plant.byId.get(end)?.points.length;
        if (points === undefined) {
          yield [connection, `${id} is connected to ${JSON.stringify(end)}, which is not in the plant`];
        } else if (points > 0 && node !== undefined && node > points) {
          yield [connection, `${id} is connected to point ${node} of ${JSON.stringify(end)}, which has ${points}`];
        }
      }
    }
  }
}

/** A Proteus document that also keeps DEXPI's rules. */
export const Dexpi = PlantModel.superRefine((document, context) => {
  for (const [place, message] of problemsOf(new Plant(document))) {
    context.addIssue({ code: "custom", message, path: pathTo(document, place), params: { dexpi: true } });
  }
});

/** Whether an error is about DEXPI's rules alone. */
export const breaksOnlyDexpi = (error: unknown): boolean =>
  error instanceof z.ZodError && error.issues.every((issue) => issue.code === "custom" && issue.params?.dexpi);

type Warn = (warning: string) => void;

export interface ReadPlantOptions {
  /** Passes over what Proteus does not know or allow, lets the plant break DEXPI's rules, and is told of each. */
  lax?: Warn;
  /** Only lets it break DEXPI's rules, so that nothing is left out. */
  onBrokenRule?: Warn;
}

/** The options that skip unknown elements and attributes, with a warning for each. */
function skipping(warn: Warn) {
  const skip = (issue: XmlIssue): void => warn(warningFor(issue));
  return { unknownElements: skip, unknownAttributes: skip };
}

/** Whether a file is JSON, and not XML. Any byte order mark and the zeros of UTF-16 are passed over. */
export function isJson(source: string | Uint8Array): boolean {
  if (typeof source === "string") return source.trimStart().startsWith("{");
  return source.find((byte) => byte > 0x20 && byte < 0x80) === "{".charCodeAt(0);
}

function readDocument(schema: z.ZodType<PlantModel>, source: string | Uint8Array, lax?: Warn): PlantModel {
  if (isJson(source)) {
    // IDs and references to them are only checked in XML, and DEXPI's rules rest on them.
    xml.stringify(PlantModel, json.parse(PlantModel, source));
    return json.parse(schema, source);
  }
  if (!lax) return xml.parse(schema, source);
  const { value, issues } = xml.parseLenient(schema, source, { ...skipping(lax), limits: { issues: Infinity } });
  return salvage(value, issues, lax);
}

/** Reads a plant from Proteus XML, or from its JSON. Throws a `ZodError` if it is not valid. */
export function readPlant(source: string | Uint8Array, { lax, onBrokenRule = lax }: ReadPlantOptions = {}): Plant {
  const plant = new Plant(readDocument(onBrokenRule ? PlantModel : Dexpi, source, lax));
  if (onBrokenRule) for (const [, message] of problemsOf(plant)) onBrokenRule(message);
  return plant;
}

/**
 * Changes a plant in its XML, and leaves all else there as it was, with its comments and its layout. With `lax`, unknown
 * elements and attributes and empty values stay too.
 */
export function editPlant(source: string, change: (plant: Plant) => void, { lax }: { lax?: Warn } = {}): string {
  const options = lax && ({ ...skipping(lax), emptyAsAbsent: "invalid" } as const);
  return xml.edit(PlantModel, source, (document) => void change(new Plant(document)), options);
}
