import { readFile, writeFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { xml } from "xmlzod";
import { forEachFile, runProgram } from "../shared/program.js";
import { demo } from "./demo.js";
import { signAlert, verifyAlert } from "./signing.js";
import { AnyAlert, alertFromJson, alertToJson } from "./versions.js";

const USAGE = `Usage: npm run example:cap -- [<file>...]
       npm run example:cap -- sign --key <private.pem> [--certificate <pem>] [--out <file>] <file>
       npm run example:cap -- verify --key <trusted.pem>... [--allow-sha1] <file>...

Validates each CAP 1.2 or 1.1 alert, and prints XML as JSON and a .json file as XML. With no file, it runs a demo.
sign adds an enveloped signature. verify checks one, and prints as JSON only what was signed.

  --key <pem>          To sign, a private key in PKCS #8. To verify, a certificate or a public key to trust
  --certificate <pem>  The signer's certificate, to go in the signature
  --out <file>         Write the signed alert there, and not to stdout
  --allow-sha1         Accept a signature that uses SHA-1
  --empty-as-absent    With any command, read an empty element as missing where it would be an issue`;

const FLAGS = { allowSha1: "--allow-sha1", emptyAsAbsent: "--empty-as-absent" };

const [string, boolean] = [{ type: "string" }, { type: "boolean" }] as const;

/** Reads the flags of one command, and the one that all have. */
function readArguments<const Options extends Record<string, { type: "string" | "boolean" }>>(
  args: string[],
  options: Options,
) {
  const all = { ...options, "empty-as-absent": boolean };
  const { values, positionals: files } = parseArgs({ args, options: all, allowPositionals: true });
  return { values, files, emptyAsAbsent: "empty-as-absent" in values && ("invalid" as const) };
}

const readPem = (path: string): Promise<string> => readFile(path, "utf8");
const xmlOfJson = (source: Uint8Array): string => xml.stringify(AnyAlert, alertFromJson(source), { indent: 2 });

async function convert(args: string[]): Promise<void> {
  const { files, emptyAsAbsent } = readArguments(args, {});
  if (files.length === 0) return demo(console.log);
  await forEachFile(
    files,
    (source, file) => {
      if (file.endsWith(".json")) return console.log(xmlOfJson(source));
      const alert = xml.parse(AnyAlert, source, { emptyAsAbsent });
      // The standard has a reader go on without verifying, and say so.
      if (alert.value.signatures.length > 0) console.error(`${file}: its signature was not checked: verify does that`);
      console.log(alertToJson(alert));
    },
    FLAGS,
  );
}

async function sign(args: string[]): Promise<void> {
  const { values, files, emptyAsAbsent } = readArguments(args, { key: string, certificate: string, out: string });
  if (values.key === undefined || files.length !== 1) throw new Error("sign needs --key and exactly one file");
  const key = await readPem(values.key);
  const certificate = values.certificate === undefined ? undefined : await readPem(values.certificate);
  await forEachFile(
    files,
    async (source, file) => {
      const alert = file.endsWith(".json") ? Buffer.from(`${xmlOfJson(source)}\n`) : source;
      const signed = await signAlert(alert, { key, certificate, emptyAsAbsent });
      if (values.out) await writeFile(values.out, signed);
      else process.stdout.write(signed);
    },
    FLAGS,
  );
}

async function verify(args: string[]): Promise<void> {
  const flags = { key: { ...string, multiple: true }, "allow-sha1": boolean } as const;
  const { values, files, emptyAsAbsent } = readArguments(args, flags);
  if (values.key === undefined || files.length === 0) throw new Error("verify needs --key and a file");
  const options = { keys: await Promise.all(values.key.map(readPem)), allowSha1: values["allow-sha1"], emptyAsAbsent };
  await forEachFile(files, async (source) => console.log(alertToJson(await verifyAlert(source, options))), FLAGS);
}

await runProgram(USAGE, () => {
  const [command, ...rest] = process.argv.slice(2);
  if (command === "sign") return sign(rest);
  return command === "verify" ? verify(rest) : convert(process.argv.slice(2));
});
