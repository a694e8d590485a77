import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { xml } from "xmlzod";
import { loadXsd, toXsd } from "xmlzod/xsd";
import { libxml2Validator } from "../libxml2.js";

/** Exports a schema, and has libxml2 and `loadXsd` compile the files. */
export async function exported(schema) {
  const losses = [];
  const files = toXsd(schema, { onLoss: (loss) => losses.push(loss) });
  const folder = mkdtempSync(join(tmpdir(), "xmlzod-export-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const entry = join(folder, Object.keys(files)[0]);
  const libxml2 = libxml2Validator(entry);
  onTestFinished(() => libxml2.dispose());
  const { document } = await loadXsd(entry);
  const verdicts = (text) => ({
    source: xml.safeParse(schema, text, { unknownAttributes: "error" }).success,
    libxml2: libxml2.accepts(text),
    loaded: xml.safeParse(document, text).success,
  });
  return {
    files,
    text: Object.values(files).join(""),
    losses,
    verdicts,
    /** The schema, libxml2 and the XSD read back all give these verdicts. */
    agree(valid, invalid) {
      for (const text of [...valid, ...invalid]) {
        const verdict = valid.includes(text);
        expect(verdicts(text), text).toEqual({ source: verdict, libxml2: verdict, loaded: verdict });
      }
    },
  };
}

/** As `agree`, for a schema of which XSD can say everything. */
export async function expectExact(schema, valid, invalid) {
  const result = await exported(schema);
  expect(result.losses).toEqual([]);
  result.agree(valid, invalid);
  return result;
}
