import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Program } from "../schematron/compile.js";
import { programOf, ruleSetOf, type Schematron, type SchematronOptions } from "../schematron/rule-set.js";
import { resolveLimits } from "../text/limits.js";
import { isUrl } from "../text/realm.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { folderReader } from "./documents/folder-reader.js";
import { readLocalFile } from "./documents/local-files.js";
import { whyUnreadable } from "./documents/source-element.js";
import { labelOf, urlOf } from "./documents/sources.js";

type Options = Pick<SchematronOptions, "phase" | "params">;

function readRuleFile(url: string): Uint8Array {
  if (!url.startsWith("file:")) throw new Error("only files are read");
  try {
    return readLocalFile(fileURLToPath(url));
  } catch (error) {
    throw new Error(whyUnreadable(error));
  }
}

export function loadProgram(path: string | URL, { phase, params }: Options): Program {
  if ((typeof path !== "string" && !isUrl(path)) || /^\s*</.test(String(path))) {
    throw new TypeError('Expected the path of a rule file. For its text, use schematron from "xmlzod/schematron"');
  }
  const given = urlOf(path);
  let content: Uint8Array;
  try {
    content = readRuleFile(given);
  } catch (error) {
    throw new XmlSchemaError(`Cannot read ${labelOf(given)}: ${(error as Error).message}`);
  }
  // Includes are the rules' own word, and may be anywhere. A URL for `document()` may be the document's.
  const inFolder = folderReader(dirname(fileURLToPath(given)), resolveLimits(undefined).inputSize);
  // The base of a document may be a path from the working directory.
  const forDocuments = (url: string) => inFolder(URL.canParse(url) ? url : resolve(url));
  return programOf(content, { baseUrl: given, phase, params }, { resolve: readRuleFile, labelOf }, forDocuments);
}

/** Loads a Schematron file with its includes. Its rules may read the documents in its folder and below, and no others. */
export async function loadSchematron(path: string | URL, options: Options = {}): Promise<Schematron> {
  return ruleSetOf(loadProgram(path, options));
}
