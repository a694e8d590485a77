import { readFileSync } from "node:fs";
import { createContext, Script } from "node:vm";
import { xml } from "xmlzod";
import { Alert } from "../../examples/cap/schema.js";
import { Order, order } from "../support/shop.js";
import { disagreement, fixtures, mutant, rearranged } from "./mutations.js";

const alert = readFileSync(new URL("../../examples/cap/flood.xml", import.meta.url), "utf8");

/** Schemas to fuzz, each with documents that it accepts. */
export const targets = [
  { name: "xml.any()", schema: xml.any(), documents: fixtures },
  { name: "the shop's order", schema: Order, documents: [order] },
  { name: "a CAP alert", schema: Alert, documents: [alert] },
];

/** One of a target's documents, or now and then a stranger, with its structure or its bytes edited, or both. */
export function inputFor({ documents }, random) {
  const from = random(10) === 0 ? fixtures : documents;
  let text = from[random(from.length)];
  const edits = random(4);
  for (let i = 0; i < edits; i++) text = rearranged(random, text);
  return edits === 0 || random(3) === 0 ? mutant(random, text) : new TextEncoder().encode(text);
}

// No timer can end a loop that never yields, but a script's timeout can.
const context = createContext({});
const call = new Script("action()");

/**
 * Gives `xml.safeParse` a document as bytes and as text, without `recover` and with. It is a `failure` if that throws,
 * is still running after `patience` milliseconds, or without differs from libxml2 on whether the bytes are well-formed.
 */
export function trial(schema, bytes, patience = 30_000) {
  const text = Buffer.from(bytes).toString();
  context.action = () =>
    [{}, { recover: true }].flatMap((options) => [bytes, text].map((input) => xml.safeParse(schema, input, options)));
  try {
    const [{ success, error }] = call.runInContext(context, { timeout: patience });
    const syntax = error?.issues.find((issue) => issue.xml.rule === "syntax")?.message;
    const verdict = success ? "valid" : syntax === undefined ? "invalid" : "malformed";
    return { verdict, failure: disagreement(bytes, syntax) };
  } catch (error) {
    return { failure: { text, error } };
  }
}
