export { describe } from "./builders/describe.js";
export { anyType } from "./builders/wildcard.js";
export * from "./restrictions/xs.js";
