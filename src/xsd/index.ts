export type { XsdLoss } from "./export/context.js";
export { type ToXsdOptions, toXsd } from "./export/to-xsd.js";
export type { XsdOptions } from "./files.js";
export { loadXsd, type SchemaSet } from "./load.js";
export { loadSchematron } from "./schematron.js";
export { loadWsdl } from "./wsdl/load.js";
export type { Service } from "./wsdl/service.js";
