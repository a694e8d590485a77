import { deepStrictEqual, equal } from "node:assert/strict";
import { xml, xs } from "xmlzod";
import { createClient, SoapFault, SoapProtocolError } from "xmlzod/soap";
import * as z from "zod";
import { MimeError, parseMultipart, writeMultipart } from "../../src/soap/mime/multipart.js";
import { damaged, pick, some, words } from "./edits.js";
import { unless } from "./trial.js";

// Bytes are kept as Latin-1 text, so that they can be edited and shown like any other input.
const bytesOf = (text) => Buffer.from(text, "latin1");
const textOf = (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");

/** Pieces of content that come close to a delimiter, a header or an escape. */
const PIECES = [
  "",
  "a",
  "\r\n",
  "\n",
  "\r",
  " ",
  "--",
  "\r\n--bx",
  "x--b",
  "\n--b-x",
  "=",
  "=41",
  "k: v",
  "\0",
  "\xff",
];

const hex = (character) => `=${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

/** The transfer encodings of RFC 2045 §6. */
const ENCODINGS = Object.entries({
  binary: (content) => content,
  "8BIT": (content) => content,
  base64: (content) => btoa(content).replace(/.{6}/g, "$&\r\n"),
  "Quoted-Printable": (content) => content.replace(/[^a-z]/g, hex).replaceAll("a", "a=\r\n"),
});

/** A message whose boundary is `b`, in one of the layouts that RFC 2046 §5.1.1 allows. */
function messageOf(random, contents) {
  const parts = contents.map((content, index) => {
    const [name, encode] = pick(random, ENCODINGS);
    const headers = `Content-ID:${pick(random, ["", " ", "\r\n\t"])}<${index}>\r\ncontent-transfer-encoding: ${name}\r\n`;
    return `--b${pick(random, ["", "", " \t"])}\r\n${headers}\r\n${encode(content)}\r\n`;
  });
  return `${pick(random, ["", "\r\n", "A preamble\r\n"])}${parts.join("")}--b--${pick(random, ["", "\r\n", "\r\n--b\r\n"])}`;
}

const contentOf = (random) => some(random, 4, () => pick(random, PIECES)).join("");

const VOCABULARY = [
  ...["\r\n", "\r\n\r\n", "\n", "\r\n--b\r\n", "\n--b\n", "\r\n--b--", "--b", "=\r\n", "\xff", "\xef\xbb\xbf"],
  ...'-=:;<>"% ',
  ...words(
    "b 0 1 =4 == base64 quoted-printable 7bit Content-Type Content-Location charset=utf-16 __proto__ cid: start",
  ),
];

/** Content-Transfer-Encoding is left out, since it was undone on reading. */
const otherHeaders = (headers) => new Map([...headers].filter(([name]) => name !== "content-transfer-encoding"));

const viewOf = (parts) => JSON.stringify(parts.map(({ headers, bytes }) => [[...headers], textOf(bytes)]));

/** A sound message gives the parts that it was made of. A damaged one is refused, or its parts can be written and read. */
export function multipartTrial(random, note) {
  const contents = some(random, 3, () => contentOf(random));
  const sound = messageOf(random, contents);
  if (random(5) === 0) {
    const found = parseMultipart(bytesOf(note(sound)), "b");
    deepStrictEqual(
      found.map(({ headers, bytes }) => [headers.get("content-id"), textOf(bytes)]),
      contents.map((content, index) => [`<${index}>`, content]),
    );
    return "sound";
  }
  const found = unless([MimeError], () => parseMultipart(bytesOf(note(damaged(random, sound, VOCABULARY))), "b"));
  if (found === undefined) return "refused";
  const parts = found.map(({ headers, bytes }) => ({ headers: otherHeaders(headers), bytes }));
  const { bytes, boundary } = writeMultipart(parts);
  equal(viewOf(parseMultipart(bytes, boundary)), viewOf(parts));
  return "written";
}

const File = xml.element("File", z.object({ data: xs.base64Binary().array() }));
const operations = { Get: { action: "urn:get", input: { element: File }, output: { element: File } } };
const service = { format: 1, defaultPort: "Files", ports: { Files: { soap: "1.1", operations } } };

const ENVELOPE = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><File><data><Include
  xmlns="http://www.w3.org/2004/08/xop/include" href="cid:1"/></data></File></e:Body></e:Envelope>`;
const TYPE = 'multipart/related; type="application/xop+xml"; boundary="b"; start="<0>"';

let reply: Response;
const client = createClient(service, { endpoint: "http://127.0.0.1/", fetch: async () => reply });

/** The client gives a sound reply's attachment, and refuses a damaged one only with the errors that it documents. */
export async function attachmentTrial(random, note) {
  const content = contentOf(random);
  const sound = messageOf(random, [ENVELOPE, content]);
  const victim = pick(random, ["none", "type", "body", "body", "body"]);
  const body = victim === "body" ? damaged(random, sound, VOCABULARY) : sound;
  // No header can hold other characters.
  const type = victim === "type" ? damaged(random, TYPE, VOCABULARY).replace(/[^\t -~\x80-\xff]/g, "") : TYPE;
  note(`${type}\n${body}`);
  reply = new Response(bytesOf(body), { headers: { "content-type": type } });
  try {
    const { data } = await client.Get({ data: [] });
    if (victim !== "body") deepStrictEqual(data.map(textOf), [content]);
    return "read";
  } catch (error) {
    const isDocumented = [SoapProtocolError, SoapFault, z.ZodError].some((refusal) => error instanceof refusal);
    if (victim === "none" || !isDocumented) throw error;
    return "refused";
  }
}
