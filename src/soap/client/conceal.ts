import { decodeLatin1 } from "../../text/encoding/decode.js";
import { isError, isPlain } from "../../text/realm.js";
import { SoapProtocolError } from "./protocol-error.js";

const MASK = "***";

/** Less than this of a password's start, where a text was cut short, is taken for chance. */
const SHORTEST_START = 4;

/** What a program goes by, and no server fills with what it was sent. */
const IDENTIFIERS = new Set(["name", "code", "subcodes", "kind", "qname", "rule", "path"]);

/** A password as it is, as a server may quote a request, and as a message shows either. The longest come first. */
function spellingsOf(password: string): string[] {
  const inXml = (text: string): string[] => {
    const least = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const usual = least.replaceAll(">", "&gt;");
    const quoted = usual.replaceAll('"', "&quot;");
    return [text, least, usual, quoted, ...["&apos;", "&#39;", "&#x27;"].map((each) => quoted.replaceAll("'", each))];
  };
  const shown = (text: string): string[] => [text, JSON.stringify(text).slice(1, -1), text.replace(/\s+/g, " ").trim()];
  const all = new Set(inXml(password).flatMap(inXml).flatMap(shown));
  return [...all].filter(Boolean).sort((a, b) => b.length - a.length);
}

/** Hides the start of a password at the end of a text. */
function maskEnd(text: string, spellings: readonly string[]): string {
  for (let length = Math.min(text.length, spellings[0].length); length >= SHORTEST_START; length--) {
    const end = text.slice(-length);
    if (spellings.some((spelling) => spelling.startsWith(end))) return text.slice(0, -length) + MASK;
  }
  return text;
}

/** A message cuts a long value with an ellipsis, and an excerpt just ends, at any point. */
function mask(text: string, spellings: readonly string[], isExcerpt: boolean): string {
  const pieces = spellings.reduce((rest, spelling) => rest.replaceAll(spelling, MASK), text).split("…");
  return pieces.map((piece, at) => (isExcerpt || at < pieces.length - 1 ? maskEnd(piece, spellings) : piece)).join("…");
}

/** Takes a password out of an error about a reply, and out of all that it holds: servers quote requests. */
export function conceal(error: unknown, password: string): void {
  const spellings = spellingsOf(password);
  const holders = new Set(spellings.length > 0 ? [error] : []);
  for (const holder of holders) {
    if (!isError(holder) && !Array.isArray(holder) && !(holder && isPlain(holder))) continue;
    const hide = (text: string): string => mask(text, spellings, holder instanceof SoapProtocolError);
    // A stack repeats the message.
    if (isError(holder)) holder.stack &&= holder.stack.replace(holder.message, hide);
    const fields = holder as Record<string, unknown>;
    const keys = new Set([...Object.keys(fields), ...(isError(holder) ? ["message", "cause", "issues"] : [])]);
    for (const key of keys) {
      const value = IDENTIFIERS.has(key) ? undefined : fields[key];
      if (typeof value === "string") Reflect.set(fields, key, hide(value));
      else if (typeof value === "object") holders.add(value);
    }
  }
}

/**
 * The start tag and the text of an element named `Password`, among bytes that are taken for characters. In UTF-16, a zero
 * stands beside each character of the markup.
 */
const PASSWORD =
  /(<(?:[\w.\0-]+:)?\0?P\0?a\0?s\0?s\0?w\0?o\0?r\0?d(\0?)(?:\s[^<>]*)?(?<!\/\0?)>)(.*?)(?=<\0?[/\w]|$)/gs;

/** The bytes of a text in UTF-8, in ISO-8859-1 and in UTF-16, each as a character. */
function encodingsOf(text: string): string[] {
  return [decodeLatin1(new TextEncoder().encode(text)), text, [...text].join("\0")];
}

/**
 * A copy of an HTTP body with no password in it, and none of the `secrets`. It goes by bytes, since the body may be in
 * MIME's parts, or no XML at all.
 */
export function masked(body: Uint8Array, secrets: readonly (string | undefined)[] = []): Uint8Array {
  const masks = encodingsOf(MASK);
  let text = decodeLatin1(body).replace(PASSWORD, (element, tag, zero, content) =>
    /[^\s\0]/.test(content) ? tag + (zero ? `\0${masks[2]}\0` : MASK) : element,
  );
  for (const spelling of secrets.flatMap((secret = "") =>
    secret.length < SHORTEST_START ? [] : spellingsOf(secret),
  )) {
    for (const [at, bytes] of encodingsOf(spelling).entries()) text = text.replaceAll(bytes, masks[at]);
  }
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}
