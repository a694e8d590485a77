export { describe } from "./builders/describe.js";
// As in xml.ts, the root entry is loaded for the names of its types.
export type {} from "./index.js";
export * from "./restrictions/xs.js";
export { anyType } from "./structures/wildcard.js";
