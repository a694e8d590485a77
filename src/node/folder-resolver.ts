import { boundOf } from "../http/deadline.js";
import { MAX_BYTES, sizeLimit } from "../http/gather.js";
import { folderReader } from "../xsd/documents/folder-reader.js";
import { pathOf } from "./parse-file.js";

/**
 * A `resolve` that reads the files in one folder and below it, and refuses all else: other paths, symbolic links that
 * lead out, and the network. A relative path starts at the folder. A file may have 10 MiB unless `maxBytes` is set.
 */
export function folderResolver(
  folder: string | URL,
  options: { maxBytes?: number } = {},
): (url: string) => Uint8Array | undefined {
  const maxBytes = boundOf("maxBytes", options.maxBytes, MAX_BYTES);
  return folderReader(pathOf(folder), maxBytes, sizeLimit(maxBytes));
}
