import { readFile } from "node:fs/promises";
import { json, xml } from "xmlzod";
import { demo } from "./demo.js";
import { Alert } from "./schema.js";

/** Prints an alert in its other form, XML or JSON. */
async function convert(file: string): Promise<void> {
  const source = await readFile(file);
  const isJson = file.endsWith(".json");
  const { data, error } = isJson ? json.safeParse(Alert, source) : xml.safeParse(Alert, source);
  if (error) throw new Error(xml.prettifyError(error, source));
  console.log((isJson ? xml : json).stringify(Alert, data, { indent: 2 }));
}

// npm runs scripts in the project's folder, but paths are meant from the user's.
process.chdir(process.env.INIT_CWD ?? ".");
const files = process.argv.slice(2);
if (files.length === 0) await demo(console.log);
for (const file of files) {
  await convert(file).catch((error: Error) => {
    console.error(`${file}\n${error.message}`);
    process.exitCode = 1;
  });
}
