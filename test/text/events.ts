import { TextError } from "../../src/text/error.js";
import { resolveLimits } from "../../src/text/limits.js";
import { toClark } from "../../src/text/names.js";
import { openText } from "../../src/text/reader/reader.js";

export const withLimits = ({ limits, ...rest } = {}) => ({ ...rest, limits: resolveLimits(limits) });

export const open = (input, options) => openText(input, withLimits(options));

const escapes = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;" };
const escaped = (text) => text.replace(/[&<>"\t\n\r]/g, (character) => escapes[character]);
const prefixed = (prefix, local) => (prefix ? `${prefix}:${local}` : local);

/** All that a cursor gives, in the conformance suite's canonical form, or with `clark` names and no declarations. */
export function canonical(cursor, { clark = false, keepBlank = true } = {}) {
  const name = (uri, prefix, local) => (clark ? toClark(uri, local) : prefixed(prefix, local));
  const names = [];
  let out = "";
  do {
    const isStart = cursor.next(keepBlank);
    out += escaped(cursor.text);
    if (!isStart) {
      out += `</${names.pop()}>`;
      continue;
    }
    const attributes = clark ? [] : cursor.declarations().map(([p, uri]) => [p ? `xmlns:${p}` : "xmlns", uri]);
    for (let i = 0; i < cursor.attributeCount; i++) {
      const key = name(cursor.attributeUris[i], cursor.attributePrefixes[i], cursor.attributeLocals[i]);
      attributes.push([key, cursor.attributeValues[i]]);
    }
    attributes.sort(([a], [b]) => (a < b ? -1 : 1));
    names.push(name(cursor.uri, cursor.prefix, cursor.local));
    out += `<${names.at(-1)}${attributes.map(([key, value]) => ` ${key}="${escaped(value)}"`).join("")}>`;
  } while (names.length > 0);
  cursor.finish();
  return out;
}

export const read = (input, options) => canonical(open(input, options), { clark: true });

/** The TextError that `action` throws, as plain data, or undefined. */
export function faultOf(action) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    return { rule: error.rule, message: error.message, path: error.path, ...error.position };
  }
}

export const fault = (input, options) => faultOf(() => open(input, options).finish());

/** Where each start tag and attribute is, as `name line:column`. */
export function positions(cursor) {
  const found = [];
  const note = (name, { line, column }) => found.push(`${name} ${line}:${column}`);
  let depth = 0;
  do {
    if (!cursor.next(false)) depth--;
    else {
      depth++;
      note(cursor.local, cursor.position());
      for (let i = 0; i < cursor.attributeCount; i++) note(`@${cursor.attributeLocals[i]}`, cursor.position(i));
    }
  } while (depth > 0);
  return found;
}

export const steps = (path) => path.split("/").map((local) => ({ uri: undefined, local }));

export function split(input, size) {
  const chunks = [];
  for (let i = 0; i < input.length; ) {
    const length = typeof size === "function" ? size() : size;
    chunks.push(input.slice(i, i + length));
    i += length;
  }
  return chunks;
}

/** What a stream reader makes of the chunks: each part as `view` shows it, or its fault, and then any `fatal` fault. */
export function drain(reader, chunks, view = (part) => canonical(part.open(), { clark: true })) {
  const results = [];
  const collect = () => {
    for (let part = reader.next(); part; part = reader.next()) {
      const failed = faultOf(() => results.push(view(part)));
      if (failed) results.push(failed);
    }
  };
  const fatal = faultOf(() => {
    for (const chunk of chunks) {
      reader.push(chunk);
      collect();
    }
    reader.end();
    collect();
  });
  return fatal ? [...results, { fatal }] : results;
}
