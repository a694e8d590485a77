import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";

/**
 * A program may load both the ES modules and the CommonJS build. A schema carries code of the build that made it, so
 * these must be the same in both: what users test with `instanceof`, and what a schema's code and a reader or a writer
 * hand each other. Whichever build loads first supplies them, which leaves `instanceof` as fast as it is.
 */
const SHARED = {
  "zod/schema-error.js": ["XmlSchemaError"],
  "restrictions/dates/date-time.js": ["CalendarValue", "XmlDate", "XmlTime", "XmlDateTime", "XmlPeriod"],
  "restrictions/dates/duration.js": ["XmlDuration"],
  "http/body-error.js": ["BodyError"],
  "http/resource-errors.js": ["NoFinderError", "NotFoundError", "MultipleFoundError", "HttpError"],
  "http/transport-error.js": ["TransportError"],
  "soap/message/fault.js": ["SoapFault"],
  "soap/client/protocol-error.js": ["SoapProtocolError"],
  "signature/error.js": ["SignatureError"],

  "restrictions/datatype.js": ["Invalid"],
  "text/error.js": ["TextError"],
  "text/tree.js": ["TreeCursor"],
  "validation/encode/encoded.js": ["Typed", "Pending"],
  "validation/encode/verbatim.js": ["verbatims"],
  "write/verbatim/support.js": ["keptTexts"],
  "validation/cause.js": ["causes"],
  "read/order.js": ["NeedsTree"],
  "plan/named-type.js": ["undeferred", "typeScopes"],
  "plan/slots.js": ["UNDEFINED"],

  // Calls on one file take turns, whichever build they are made through.
  "node/turns.js": ["queues"],
};

const REGISTRY = "\0shared";

/** A plugin for rolldown that wraps those declarations, in the modules that TypeScript has compiled into `folder`. */
export function shareBetweenBuilds(folder) {
  const sources = new Map(
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith(".js"))
      .map((name) => [name.replaceAll(sep, "/"), readFileSync(join(folder, name), "utf8")])
      .sort(),
  );
  // Only builds of the very same code may share: two versions in one program each keep their own classes.
  const hash = createHash("sha256")
    .update([...sources.values()].join(""))
    .digest("hex");
  const registry = `export function shared(name, own) {
    return ((globalThis[Symbol.for("xmlzod ${hash.slice(0, 12)}")] ??= {})[name] ??= own);
  }`;

  for (const [path, names] of Object.entries(SHARED)) {
    const code = names.reduce((code, name) => share(code, name, path), sources.get(path) ?? "");
    sources.set(path, `import { shared } from ${JSON.stringify(REGISTRY)};\n${code}`);
  }
  return {
    name: "share-between-builds",
    resolveId: (id) => (id === REGISTRY ? id : undefined),
    load: (id) => (id === REGISTRY ? registry : sources.get(relative(folder, id).replaceAll(sep, "/"))),
  };
}

/** TypeScript ends a class of the top level with the first brace that is not indented. */
function share(code, name, path) {
  const declaration = new RegExp(`^(export )?(?:(class ${name}\\b[^]*?^})|const ${name} = (.*);)`, "m");
  if (!declaration.test(code)) throw new Error(`${path} does not declare ${name}: see scripts/shared.js`);
  return code.replace(
    declaration,
    (_, exported = "", type, value) =>
      `${exported}const ${name} = /* @__PURE__ */ shared("${name}", ${type ?? value});`,
  );
}
