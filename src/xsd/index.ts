export type { XsdOptions } from "./files.js";
export { loadXsd, type SchemaSet } from "./load.js";
