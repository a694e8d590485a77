import { once } from "node:events";
import { createReadStream } from "node:fs";
import { connect, createServer } from "node:net";
import { Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { xml } from "xmlzod";
import { writeFile } from "xmlzod/node";
import * as z from "zod";

const List = xml.element("r", z.object({ i: z.int().array(), j: z.int().array() }));

/** Sources that never end by themselves, each with a function that tells whether it was closed. */
const SOURCES = {
  "a Node stream"(first) {
    const stream = new Readable({ objectMode: true, read() {} });
    stream.push(first);
    return [stream, () => stream.destroyed];
  },
  "a web stream"(first) {
    const cancel = vi.fn();
    return [new ReadableStream({ start: (queue) => queue.enqueue(first), cancel }), () => cancel.mock.calls.length > 0];
  },
  "an iterator": (first) => iterator(Symbol.iterator, first),
  "an asynchronous iterator": (first) => iterator(Symbol.asyncIterator, first),
};

function iterator(symbol, value) {
  const source = { [symbol]: () => source, next: () => ({ value }), return: vi.fn(() => ({ done: true })) };
  return [source, () => source.return.mock.calls.length > 0];
}

async function drain(iterable, body = () => true) {
  for await (const item of iterable) if (!body(item)) break;
}

const READERS = {
  "xml.stream": [(source, options) => xml.stream(z.int(), source, { path: "/r/i", ...options }), "<r><i>1</i>"],
  "xml.records": [(source, options) => xml.records(List, source, "i", options), "<r><i>1</i>"],
  "xml.messages": [(source, options) => xml.messages(List, source, options), "<r><i>1</i></r>"],
};

describe.each(Object.entries(READERS))("%s", (_, [read, text]) => {
  const endings = {
    break: [text, (source) => drain(read(source), () => false)],
    throw: [text, (source) => expect(drain(read(source), () => expect.unreachable())).rejects.toThrow()],
    "an issue": [text.replace("1", "x"), (source) => expect(drain(read(source))).rejects.toThrow("integer")],
    "a chunk that is no text": [7, (source) => expect(drain(read(source))).rejects.toThrow(TypeError)],
    "a signal that is aborted already": [
      text,
      (source) => expect(drain(read(source, { signal: AbortSignal.abort() }))).rejects.toThrow("abort"),
    ],
    "bad options": [text, (source) => expect(() => read(source, { order: "odd" })).toThrow("order")],
    "return before the first step": [text, (source) => read(source).return()],
  };

  test.each(Object.entries(SOURCES))("closes %s, however it ends", async (_, make) => {
    for (const [ending, [first, end]] of Object.entries(endings)) {
      const [source, isClosed] = make(first);
      await end(source);
      await setImmediate();
      expect(isClosed(), ending).toBe(true);
    }
  });

  test("closes a file and a socket that it has not begun", async () => {
    const server = createServer().listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const file = new URL(import.meta.url);
    for (const source of [
      createReadStream(file),
      createReadStream(new URL("none", file)),
      connect(server.address().port, "127.0.0.1"),
    ]) {
      await expect(drain(read(source, { signal: AbortSignal.abort() }))).rejects.toThrow("abort");
      expect(source.destroyed).toBe(true);
    }
  });
});

describe("xml.toStream", () => {
  const endings = {
    "an issue in an earlier iterable": (j) =>
      expect(drain(xml.toStream(List, { i: Readable.from([0.5]), j }))).rejects.toThrow("expected int"),
    "an issue in the rest of the value": (j) =>
      expect(drain(xml.toStream(List, { i: [0.5], j }))).rejects.toThrow("expected int"),
    "a signal that is aborted already": (j) =>
      expect(drain(xml.toStream(List, { j }, { signal: AbortSignal.abort() }))).rejects.toThrow("abort"),
    "bad options": (j) => expect(() => xml.toStream(List, { j }, { encoding: "odd" })).toThrow("odd"),
    "a file that cannot be written": (j) =>
      expect(writeFile(List, { j }, new URL("none/a.xml", import.meta.url))).rejects.toThrow("ENOENT"),
    "cancelling before the first read": (j) => xml.toStream(List, { j }).cancel(),
    break: (j) => drain(xml.toStream(List, { j }), () => false),
  };

  test.each(Object.entries(SOURCES).filter(([name]) => name !== "an iterator"))(
    "closes %s, however it ends",
    async (_, make) => {
      for (const [ending, end] of Object.entries(endings)) {
        const [source, isClosed] = make(1);
        await end(source);
        await setImmediate();
        expect(isClosed(), ending).toBe(true);
      }
    },
  );
});
