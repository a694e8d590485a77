import type * as z from "zod";
import type { Change } from "../index.js";
import * as xml from "../xml.js";
import type { ParseFileOptions } from "./parse-file.js";
import { openDocument } from "./parse-file.js";
import { replaceFile } from "./write-file.js";

/**
 * `xml.edit` on a file, atomically: whatever fails, the file has either its old content or all of the new. Says whether
 * anything changed; if not, the file is not written.
 */
export async function editFile<S extends z.core.$ZodType, Given = z.output<S>>(
  schema: S,
  file: string | URL,
  change: Change<S, Given>,
  options: ParseFileOptions = {},
): Promise<boolean> {
  const [bytes, readOptions] = await openDocument(file, options);
  const edited = xml.edit<S, Given>(schema, bytes, change, readOptions);
  if (edited === bytes) return false;
  await replaceFile(file, () => new Blob([edited]).stream(), options);
  return true;
}
