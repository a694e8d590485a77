import { expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { MessageReader } from "../../src/text/stream/messages.js";
import { RecordReader } from "../../src/text/stream/records.js";
import { canonical, drain, fault, positions, split, steps, withLimits } from "./events.js";
import { disagreement, fixtures, mutant, seeded } from "./mutations.js";
import { inputFor, targets, trial } from "./trials.js";

function* mutants(seed, count) {
  const random = seeded(seed);
  for (const fixture of fixtures) yield [new TextEncoder().encode(fixture), random];
  for (let i = 0; i < count; i++) yield [mutant(random), random];
}

test("the reader agrees with libxml2 on what is well-formed", () => {
  let accepted = 0;
  for (const [bytes] of mutants(1, 5000)) {
    const ours = fault(bytes)?.message;
    if (ours === undefined) accepted++;
    expect(disagreement(bytes, ours)).toBeUndefined();
  }
  expect(accepted).toBeGreaterThan(250);
});

test.each(targets)("safeParse with $name gives a result, and agrees with libxml2 on what is well-formed", (target) => {
  const random = seeded(4);
  const counts = { valid: 0, invalid: 0, malformed: 0 };
  for (let i = 0; i < 3000; i++) {
    const { verdict, failure } = trial(target.schema, inputFor(target, random));
    expect(failure).toBeUndefined();
    counts[verdict]++;
  }
  for (const verdict in counts) expect(counts[verdict], verdict).toBeGreaterThan(10);
});

test("a trial fails when safeParse throws or never ends", () => {
  const failureOf = (check, patience) =>
    trial(xml.element("a", z.string().refine(check)), Buffer.from("<a/>"), patience).failure;
  const throwing = () => {
    throw new RangeError();
  };
  const endless = () => {
    for (;;);
  };
  expect(failureOf(throwing)).toMatchObject({ text: "<a/>", error: { name: "RangeError" } });
  expect(failureOf(endless, 500)).toMatchObject({ text: "<a/>", error: { code: "ERR_SCRIPT_EXECUTION_TIMEOUT" } });
});

test("a stream with no records has the fault of the whole document", () => {
  for (const [bytes, random] of mutants(2, 2000)) {
    const text = Buffer.from(bytes).toString();
    const chunks = split(text, () => 1 + random(60));
    expect(drain(new RecordReader(steps("no/match"), withLimits()), chunks)[0]?.fatal, text).toEqual(fault(text));
  }
});

test.each([
  ["records", () => new RecordReader(steps("*/*"), withLimits())],
  ["records of a limited size", () => new RecordReader(steps("*/a"), withLimits({ limits: { recordSize: 60 } }))],
  ["messages", () => new MessageReader(withLimits())],
])("%s, their positions and their faults do not depend on the chunks", (_, make) => {
  const view = (part) => [canonical(part.open()), positions(part.open())];
  const seen = (chunks) => {
    const reader = make();
    const results = drain(reader, chunks, view);
    // A malformed record ends its stream, where a malformed message does not.
    const fault = reader instanceof RecordReader ? results.findIndex((result) => result.rule === "syntax") : -1;
    return fault < 0 ? results : results.slice(0, fault + 1);
  };
  for (const [bytes, random] of mutants(3, 1000)) {
    for (const input of [bytes, Buffer.from(bytes).toString()]) {
      const size = random(2) ? 1 : () => 1 + random(20);
      expect(seen(split(input, size))).toEqual(seen([input]));
    }
  }
});
