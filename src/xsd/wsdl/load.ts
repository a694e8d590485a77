import type { XsdOptions, XsdPaths } from "../files.js";
import { describeWsdl } from "./compile.js";
import type { Service } from "./service.js";

/**
 * Reads a WSDL 1.1 file, with all that it imports, as a service for `createClient`. A broken or unsupported one is
 * refused with an `XmlSchemaError` that gives the file, the line and the cause.
 */
export async function loadWsdl(paths: XsdPaths, options: XsdOptions = {}): Promise<Service> {
  const { service, runner } = await describeWsdl(paths, options, "load");
  return runner.declared(service) as Service;
}
