import type { ReadOptions } from "../../read/options.js";
import { aliasOf } from "../../text/aliases.js";
import { declaresXml11, decodeXml, withoutBom } from "../../text/encoding/decode.js";
import { TextError } from "../../text/error.js";
import type { Limits } from "../../text/limits.js";
import { START } from "../../text/locator.js";
import { usesDefault } from "../../text/markup.js";
import type { Name } from "../../text/names.js";
import { Reader } from "../../text/reader/reader.js";

/** A document's root element as it is spelt, with what decides where it can stand. */
export interface RootText {
  readonly text: string;
  /** As the schema has it. */
  readonly name: Name;
  readonly prefix: string;
  readonly xml11: boolean;
  /** Whether it has a name that a default namespace around it would change. */
  readonly needsNoDefault: boolean;
}

/** Reads strictly, whatever the options: a text that needs repairs would spoil the document that it is put in. */
export function rootTextOf(input: string | Uint8Array, options: ReadOptions, limits: Limits): RootText {
  const whole = typeof input === "string" ? withoutBom(input) : decodeXml(input, options.encoding);
  const reader = new Reader({ limits }, false);
  reader.feed(whole, START);
  reader.next(false);
  if (reader.dtd !== undefined) {
    throw new TextError(
      "syntax",
      "xml.verbatim takes no DOCTYPE, as the element may not mean the same without it",
      START,
    );
  }
  const { tagStart, uri, local, prefix } = reader;
  let needsNoDefault = false;
  /** For each open element, whether it or one around it says what the default namespace is. */
  const open: boolean[] = [];
  for (let isStart = true; ; isStart = reader.next(false)) {
    if (!isStart) open.pop();
    else {
      const declares = open.at(-1) || reader.declarations().some(([declared]) => declared === "");
      needsNoDefault ||= !declares && (reader.prefix === "" || usesDefault(reader, reader.attributeCount));
      open.push(declares);
    }
    if (open.length === 0) break;
  }
  const name = { uri: aliasOf(options.namespaceAliases, uri), local };
  return { text: whole.slice(tagStart, reader.offset), name, prefix, xml11: declaresXml11(whole), needsNoDefault };
}
