export { choice, derived, mixed } from "./builders/choice.js";
export { innerXml } from "./builders/inner-xml.js";
export { attribute, element, text } from "./builders/placement.js";
export { sequence } from "./builders/sequence.js";
export { any, anyAttributes } from "./builders/wildcard.js";
export { edit } from "./edit/edit.js";
// A user's declarations name our types through the root entry, so it must be loaded even where only xmlzod/xml is used.
export type {} from "./index.js";
export { parse, parseAsync, parseLenient, safeParse, safeParseAsync } from "./read/document/parse.js";
export { messages, stream } from "./read/document/stream.js";
export { entries } from "./spread/entries.js";
export { group } from "./spread/group.js";
export { prettifyError } from "./validation/prettify.js";
export { codec } from "./write/codec.js";
export { stringify, toBytes } from "./write/stringify.js";
export { toDom } from "./write/to-dom.js";
export { toStream } from "./write/to-stream.js";
export { verbatim } from "./write/verbatim/verbatim.js";
export { xpath } from "./xpath/fields/xpath.js";
