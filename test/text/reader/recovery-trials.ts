import { isDeepStrictEqual } from "node:util";
import { openText } from "../../../src/text/reader/reader.js";
import { comparePositions } from "../../../src/text/reader/repair.js";
import { MessageReader } from "../../../src/text/stream/messages.js";
import { RecordReader } from "../../../src/text/stream/records.js";
import { canonical, drain, faultOf, split, steps, withLimits } from "../events.js";
import { fixtures, mutant } from "../mutations.js";

const strict = withLimits();
const recovering = withLimits({ recovery: { namespaces: new Map([["known", "urn:known"]]) } });

const dirt = [
  ..."& &nbsp; &euro; &what; &#; &#1; &#xD800; < <3 </ <! <? <£ </“ <😀 <\u{f0000} \0 \x0b \uffff junk \r\n".split(" "),
  ..."<known:k/> <unknown:u/> <a>&</a>".split(" "),
  " < ",
  ' known:k="&" unknown:k="<b>x</b>" other:k="1 > 0 < 1"',
]
  .map((text) => Buffer.from(text))
  .concat([[0xe9], [0x80], [0xe2, 0x82], [0x3c, 0xa3]].map((bytes) => Buffer.from(bytes)));

const labels = ["US-ASCII", "utf-16", "Shift_JIS", "windows-1253", "ISO-8859-1", "klingon"];

/** A document with some of the faults that `recover` is for, and now and then with others. */
export function dirtyDocument(random) {
  let text = fixtures[random(fixtures.length)];
  if (random(3) === 0) text = text.replace("UTF-8", labels[random(labels.length)]);
  if (random(8) === 0) text = text.replace('"1.0"', '"1.1"').replace("Fish", "\x84\x85");
  let bytes = Buffer.from(random(4) === 0 ? mutant(random, text) : text);
  for (let left = random(5); left > 0; left--) {
    const near = random(bytes.length);
    const at = [0, bytes.length, near, bytes.indexOf('"', near) + 1][random(10)] ?? bytes.indexOf(">", near) + 1;
    bytes = Buffer.concat([bytes.subarray(0, at), dirt[random(dirt.length)], bytes.subarray(at)]);
  }
  return bytes;
}

function readWhole(input, options) {
  const repairs = [];
  let content: string | undefined;
  const fault = faultOf(() => {
    content = canonical(
      openText(input, options, (repair) => repairs.push(repair)),
      { clark: true },
    );
  });
  return { content, fault, repairs };
}

function readStream(chunks, path) {
  const repairs = [];
  const listener = (repair) => repairs.push(repair);
  const reader = path
    ? new RecordReader(steps(path), recovering, false, listener)
    : new MessageReader(recovering, listener);
  const parts = drain(reader, chunks, (part) => canonical(part.open(listener), { clark: true }));
  return { parts, repairs, passed: parts.every((part) => typeof part === "string") };
}

/** Which of the promises of `recover` does not hold for this input, if any. */
function brokenPromise(input, whole, random) {
  const plain = readWhole(input, strict);
  if (plain.fault === undefined && !isDeepStrictEqual(whole, plain)) return "it changes a well-formed document";
  const { fault, repairs } = whole;
  if (fault?.message.includes("set recover")) return "its own error names it";
  if (repairs.some((repair, at) => at > 0 && comparePositions(repairs[at - 1].position, repair.position) > 0)) {
    return "its repairs are out of order";
  }
  if (plain.fault !== undefined && fault === undefined && repairs.length === 0) return "it repairs in silence";
  if (plain.fault?.message.includes("set recover") && isDeepStrictEqual(fault?.message, plain.fault.message)) {
    return "a strict error names it in vain";
  }

  const chunks = () => split(input, random(3) === 0 ? 1 : () => 1 + random(40));
  for (const path of ["*", "*/*", "no/match"]) {
    const stream = readStream(chunks(), path);
    if (stream.passed !== (fault === undefined)) return `a stream of ${path} has another verdict`;
    if (fault !== undefined) continue;
    if (!isDeepStrictEqual(stream.repairs, repairs)) return `a stream of ${path} has other repairs`;
    if (!stream.parts.every((part) => whole.content.includes(part))) return `a stream of ${path} has other content`;
  }
  const messages = readStream(chunks());
  return isDeepStrictEqual(messages, readStream([input])) ? undefined : "messages depend on the chunks";
}

/** Reads bytes or text with `recover`: whole, as records and as messages. */
export function recoveryTrial(input, random) {
  const whole = readWhole(input, recovering);
  const broken = brokenPromise(input, whole, random);
  return {
    verdict: whole.fault ? "malformed" : whole.repairs.length > 0 ? "repaired" : "clean",
    failure: broken && { broken, input: typeof input === "string" ? input : input.toString("latin1") },
  };
}
