export { anyType } from "./builders/wildcard.js";
export * from "./restrictions/xs.js";
