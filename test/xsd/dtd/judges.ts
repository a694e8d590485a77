import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ParseOption, XmlDocument, XmlParseError } from "libxml2-wasm";
import { onTestFinished } from "vitest";
import "../libxml2.js";

/** Writes files to a new folder, and gives the path of the first. */
export function written(files) {
  const folder = mkdtempSync(join(tmpdir(), "xmlzod-dtd-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, Object.keys(files)[0]);
}

/** libxml2's verdict on a document that has no DOCTYPE, by the DTD in a file. */
export function isValidByLibxml2(text, path) {
  const body = text.replace(/^<\?xml.*?\?>/, "");
  const doctype = `<!DOCTYPE ${/<([^\s/>!?]+)/.exec(body)[1]} SYSTEM "${path}">`;
  try {
    XmlDocument.fromString(doctype + body, { option: ParseOption.XML_PARSE_DTDVALID }).dispose();
    return true;
  } catch (error) {
    if (error instanceof XmlParseError) return false;
    throw error;
  }
}
