export { describe } from "./builders/describe.js";
export * from "./restrictions/xs.js";
export { anyType } from "./structures/wildcard.js";
