export { TransportError } from "../http/transport-error.js";
export { type ConnectOptions, connect } from "./connect.js";
export { editFile } from "./edit-file.js";
export { folderResolver } from "./folder-resolver.js";
export type { Heartbeat } from "./heartbeat.js";
export { accept, type Link, type LinkOptions } from "./link.js";
export { type ParseFileOptions, type ParseJsonFileOptions, parseFile, parseJsonFile } from "./parse-file.js";
export { type WriteFileOptions, writeFile } from "./write-file.js";
