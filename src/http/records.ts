import type * as z from "zod";
import type { MessagesOptions, XmlError } from "../index.js";
import * as xml from "../xml.js";

/** Whether the schema is for an element of another name, which says nothing of whether this one is valid. */
function isOtherElement({ issues: [{ message, xml }] }: XmlError): boolean {
  return xml.rule === "unexpected" && message.startsWith("Expected the root element");
}

/** Whether the root is the record's element but for its namespace or case, or a page: either way no collection. */
function isNearMiss({ issues: [{ message, xml }] }: XmlError): boolean {
  const name = xml.path.slice(1).toLowerCase();
  const [expected] = message.toLowerCase().split(", found ");
  return name === "html" || expected.includes(`<${name}>`) || expected.includes(`}${name}>`);
}

/** The records in a document: its root if that is one, else the elements at `path`, else the root's children. */
export async function recordsOf<S extends z.core.$ZodType>(
  schema: S,
  bytes: Uint8Array,
  options: MessagesOptions & { path?: string },
): Promise<z.output<S>[]> {
  const { data, error } = await xml.safeParseAsync(schema, bytes, options);
  if (!error) return [data];
  const [{ xml: root }] = error.issues;
  if (!isOtherElement(error) || (options.path === undefined && isNearMiss(error))) throw error;

  const { path = `${root.path}/*`, unknownElements } = options;
  const onError = (error: XmlError): void => {
    if (options.path !== undefined || !isOtherElement(error)) throw error;
    if (unknownElements === "ignore") return;
    const [issue] = error.issues;
    const found = issue.message.replace("the root element", "the record").replace(/[^.?]$/, "$&.");
    Object.assign(issue, { message: `${found} To pass over other elements, set path or unknownElements: "ignore"` });
    throw error;
  };
  const records: z.output<S>[] = [];
  for await (const record of xml.stream(schema, [bytes], { ...options, path, onError })) records.push(record);
  // Such as <error>Try later</error>, which is no empty collection.
  if (records.length === 0 && options.path === undefined && (await holdsText(bytes, options))) throw error;
  return records;
}

async function holdsText(bytes: Uint8Array, options: MessagesOptions): Promise<boolean> {
  const root = await xml.parseAsync(xml.any({ processContents: "skip" }), bytes, options);
  return "text" in root && root.children.length === 0 && root.text.trim() !== "";
}
