import type * as z from "zod";
import type { MessagesOptions, XmlError, XmlIssue } from "../index.js";
import { declaredNames } from "../plan/node.js";
import { readAsync } from "../read/document/parse.js";
import { foundTag, isHtml, namesakeOf, wrongRoot } from "../read/tolerance/hints.js";
import { isTolerated, told } from "../read/tolerance/skipped.js";
import { causeOf } from "../validation/cause.js";
import { resultOf } from "../validation/issue.js";
import * as xml from "../xml.js";

/** The records in a document: its root if that is one, else the elements at `path`, else the root's children. */
export async function recordsOf<S extends z.core.$ZodType>(
  schema: S,
  bytes: Uint8Array,
  options: MessagesOptions & { path?: string },
): Promise<z.output<S>[]> {
  const { recover } = options;
  // A collection is read again, as a stream, and it is that reading which tells of the repairs.
  const repairs: XmlIssue[] = [];
  const held = typeof recover === "function" ? (repair: XmlIssue): number => repairs.push(repair) : recover;
  const reading = await readAsync(schema, bytes, { ...options, recover: held });
  const { data, error } = resultOf<z.output<S>>(reading);
  if (!error || !isCollection(error, options.path)) {
    if (typeof recover === "function") for (const repair of repairs) recover(repair);
    told(reading);
    if (error) throw error;
    return [data];
  }

  const { path = `${error.issues[0].xml.path}/*`, unknownElements } = options;
  const onError = (error: XmlError): void => {
    const [issue] = error.issues;
    const other = causeOf(issue).root;
    if (options.path !== undefined || other === undefined) throw error;
    if (typeof unknownElements === "function") {
      unknownElements({ ...issue, message: `Skipped the unknown element ${foundTag(other.found)}` });
    }
    if (isTolerated(unknownElements)) return;
    // A record in another namespace or case would be lost by passing over it, and its error says what to set.
    if (namesakeOf(other.found, declaredNames(other.body))) throw error;
    const found = wrongRoot(other.found, other.body, "the record").replace(/[^.?]$/, "$&.");
    Object.assign(issue, { message: `${found} To pass over other elements, set path or unknownElements: "ignore"` });
    throw error;
  };
  const records: z.output<S>[] = [];
  for await (const record of xml.stream(schema, [bytes], { ...options, path, onError })) records.push(record);
  // Such as <error>Try later</error>, which is no empty collection.
  if (records.length === 0 && options.path === undefined && (await holdsText(bytes, options))) throw error;
  return records;
}

/** Whether the error of reading a document as one record says only that its root is something else. */
function isCollection({ issues: [first] }: XmlError, path: string | undefined): boolean {
  const { root } = causeOf(first);
  if (root === undefined) return false;
  // The record's element but for its namespace or case, or a page: either way no collection.
  return path !== undefined || !(isHtml(root.found) || namesakeOf(root.found, declaredNames(root.body)));
}

async function holdsText(bytes: Uint8Array, options: MessagesOptions): Promise<boolean> {
  const silent = { ...options, recover: Boolean(options.recover) };
  const { data: root } = await xml.safeParseAsync(xml.any({ processContents: "skip" }), bytes, silent);
  return root !== undefined && "text" in root && root.children.length === 0 && root.text.trim() !== "";
}
