import { readFileSync } from "node:fs";
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { xmlRegisterFsInputProviders } from "libxml2-wasm/lib/nodejs.mjs";
import { SaxesParser } from "saxes";
import * as z from "zod";

xmlRegisterFsInputProviders();

/** A function that has libxml2 parse and validate a text, and throws if it is invalid. */
export function libxml2({ path, text, ambiguous }) {
  if (ambiguous) return undefined;
  const schema = path ? XmlDocument.fromBuffer(readFileSync(path), { url: path }) : XmlDocument.fromString(text);
  const validator = XsdValidator.fromDoc(schema);
  return (source) => {
    const document = XmlDocument.fromString(source);
    try {
      validator.validate(document);
    } finally {
      document.dispose();
    }
  };
}

/** How many elements saxes sees in these chunks of UTF-8. */
export function saxes(chunks) {
  const parser = new SaxesParser({ xmlns: true });
  const decoder = new TextDecoder();
  let elements = 0;
  parser.on("opentag", () => elements++);
  parser.on("text", () => {});
  for (const chunk of chunks) parser.write(decoder.decode(chunk, { stream: true }));
  parser.close();
  return elements;
}

/**
 * A Zod schema for just the shapes that these JSON values have. It has no recursion, so it compiles, and no facets or
 * unused fields, so it is the least that Zod could be asked to do.
 */
export function shapeOf(values) {
  const objects = values.filter((value) => typeof value === "object" && value !== null && !Array.isArray(value));
  const arrays = values.filter(Array.isArray);
  const options = [z.string(), z.number(), z.boolean()].filter(({ type }) =>
    values.some((value) => typeof value === type),
  );
  if (values.includes(null)) options.push(z.null());
  if (arrays.length > 0) options.push(shapeOf(arrays.flat()).array());
  if (objects.length > 0) {
    const fields = [...new Set(objects.flatMap(Object.keys))].map((key) => {
      const found = objects.filter((object) => key in object).map((object) => object[key]);
      return [key, found.length < objects.length ? shapeOf(found).optional() : shapeOf(found)];
    });
    options.push(z.object(Object.fromEntries(fields)));
  }
  return options.length > 1 ? z.union(options) : (options[0] ?? z.never());
}
