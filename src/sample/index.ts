export { type SampleOptions, sample } from "./sample.js";
