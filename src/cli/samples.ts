import { sourceOf } from "../read/document/source.js";
import { TextError } from "../text/error.js";
import { issueOfError } from "../validation/issue.js";
import { readSample, type Sample } from "../xsd/infer/sample.js";
import { withFlags } from "./failure.js";
import { documentPaths, expand, headOf, readInput, STDIN } from "./files/inputs.js";
import type { Reading } from "./reading.js";
import { codeFrames } from "./report.js";
import { type Host, painter, printable } from "./terminal.js";

export interface SampleFile {
  readonly path: string;
  readonly source: Uint8Array;
  readonly sample: Sample;
}

/** Whether a file says that it is an XML document. A DTD may begin with the same declaration. */
function claimsToBeXml(path: string): boolean {
  return /\.xml$/i.test(path) || (!/\.(dtd|ent|mod)$/i.test(path) && /^\s*<\?xml\s/.test(headOf(path)));
}

/**
 * Reads the documents that a schema is to be inferred from. If any is not well-formed, that is printed and the result is
 * undefined. `check` sees the bytes of such a one first.
 */
export async function readSamples(
  operands: readonly string[],
  reading: (path: string) => Reading,
  host: Host,
  check?: (source: Uint8Array) => void,
): Promise<SampleFile[] | undefined> {
  const named = new Set([STDIN, ...operands.flatMap(expand)]);
  const files: SampleFile[] = [];
  let failed = false;
  for (const path of documentPaths(operands, undefined, host)) {
    const options = reading(path);
    const source = await readInput(path, options.limits.inputSize, host);
    try {
      files.push({ path, source, sample: readSample(sourceOf(source, options, options.limits, false)()) });
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
      const issue = issueOfError(error);
      if (named.has(path) || claimsToBeXml(path)) {
        check?.(source);
        const rejection = { path, issues: [issue], source, encoding: options.encoding };
        host.stderr.write(codeFrames(rejection, painter(host.stderr, host)));
        failed = true;
      } else host.stderr.write(printable(`${path}: passed over, as it is not XML: ${withFlags(issue.message)}\n`));
    }
  }
  return failed || files.length === 0 ? undefined : files;
}
