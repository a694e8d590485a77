import type { XsdPaths } from "../files.js";
import type { GenerateOptions } from "../generate.js";
import { print } from "../printing/print.js";
import { describeWsdl } from "./compile.js";

/**
 * The TypeScript modules for some WSDL files, and any XSD files beside them, by file name. `index.ts` exports `service`
 * and `document`. Whatever `roots` says, the elements that the service needs are there.
 */
export async function generateWsdl(paths: XsdPaths, options: GenerateOptions = {}): Promise<Record<string, string>> {
  return print((await describeWsdl(paths, options, "generate")).description, options);
}
