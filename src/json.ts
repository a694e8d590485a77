// As in xml.ts, the root entry is loaded for the names of its types.
export type {} from "./index.js";
export * from "./json/index.js";
