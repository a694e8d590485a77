export { choice, derived, mixed } from "./builders/choice.js";
export { attribute, element, text } from "./builders/placement.js";
export { sequence } from "./builders/sequence.js";
export { any, anyAttributes } from "./builders/wildcard.js";
export { codec } from "./dom/codec.js";
export { prettifyError } from "./dom/prettify.js";
export { parse, parseAsync, parseLenient, safeParse, safeParseAsync } from "./dom/read/parse.js";
export { messages, stream } from "./dom/read/stream.js";
export { stringify, toBytes } from "./dom/write/stringify.js";
export { toDom } from "./dom/write/to-dom.js";
export { toStream } from "./dom/write/to-stream.js";
export { xpath } from "./dom/xpath/xpath.js";

// A user's declarations name our types through the root entry, so it must be loaded even where only xmlzod/xml is used.
export type {} from "./index.js";
