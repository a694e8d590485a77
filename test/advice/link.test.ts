import { Duplex } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { test } from "vitest";
import { xml } from "xmlzod";
import { accept } from "xmlzod/node";
import * as z from "zod";
import { expectCure } from "./follow.js";

const Text = xml.element("m", z.string());
const both = { incoming: Text, outgoing: Text, write: { declaration: false } };

test("a longer heartbeat.timeout waits for a slow peer's message", () => {
  const attempt = async (options) => {
    const stream = new Duplex({ read() {}, write: (_chunk, _encoding, done) => done() });
    setTimeout(50).then(() => stream.push("<m>a</m>"));
    const link = accept(stream, { ...both, heartbeat: { timeout: 1 }, ...options });
    return link.receive().finally(() => stream.destroy());
  };
  return expectCure("raise it with heartbeat.timeout", attempt, { heartbeat: { timeout: 60_000 } }, "a");
});

test("a longer timeout gets the whole of a message to a slow peer", () => {
  const text = "a".repeat(100_000);
  const attempt = async (options) => {
    let sent = "";
    const write = async (chunk, _encoding, done) => {
      await setTimeout(50);
      sent += chunk;
      done();
    };
    const stream = new Duplex({ read() {}, write });
    await accept(stream, { ...both, timeout: 1, ...options }).send(text);
    stream.destroy();
    return sent;
  };
  return expectCure("raise it with the timeout option", attempt, { timeout: 60_000 }, `<m>${text}</m>`);
});
