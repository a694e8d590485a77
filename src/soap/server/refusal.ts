import * as z from "zod";
import type { AnyElement } from "../../index.js";
import { show } from "../../restrictions/messages.js";
import { toClark, XML_NAMESPACE } from "../../text/names.js";
import * as xml from "../../xml.js";
import * as xs from "../../xs.js";
import type { Message } from "../../xsd/wsdl/service.js";
import { enclosing } from "../message/envelope.js";
import type { FaultDetail } from "../message/fault.js";
import { type HeaderBlock, headerBlock, isMandatory } from "../message/header-block.js";
import { UNWRITABLE } from "../message/security.js";
import { type Version, versions } from "../message/versions.js";

type Schema = z.core.$ZodType;

/** How many headers a fault names as not understood. */
const MAX_NAMED = 20;

/** By their names in SOAP 1.2. */
type Code = "Sender" | "Receiver" | "MustUnderstand" | "VersionMismatch";

interface Particulars {
  /** Outermost first. SOAP 1.1 has none, so WS-Security and WS-Addressing make the last one its code. */
  readonly subcodes?: readonly string[];
  readonly detail?: FaultDetail;
  readonly blocks?: readonly HeaderBlock[];
  /** The version to answer in, if not the port's. */
  readonly version?: Version;
  /** The HTTP status, if HTTP has a better one than SOAP. */
  readonly status?: number;
}

/** A fault to answer with. It is no `SoapFault`, since one that another service threw must not reach our caller. */
export class Refusal extends Error {
  constructor(
    readonly code: Code,
    reason: string,
    readonly particulars: Particulars = {},
  ) {
    super(reason);
  }
}

/** One of SOAP 1.2's header blocks, or a part of one, that names an element. */
function naming(local: string) {
  return xml.element(local, z.object({ qname: xml.attribute(xs.QName()) }), { namespace: versions["1.2"].namespace });
}

/** SOAP 1.2 Part 1 §5.4.7. A sender of 1.1 is answered in 1.1: Appendix A. */
export function versionMismatch(expected: Version, found: string): Refusal {
  const qname = toClark(expected.namespace, "Envelope");
  const content = z.object({ supported: naming("SupportedEnvelope") });
  const Upgrade = xml.element("Upgrade", content, { namespace: versions["1.2"].namespace });
  return new Refusal("VersionMismatch", `Expected an envelope of SOAP ${expected.name}, ${qname}, found ${found}`, {
    blocks: [headerBlock(Upgrade, { supported: { qname } })],
    version: found === toClark(versions["1.1"].namespace, "Envelope") ? versions["1.1"] : expected,
  });
}

/** Throws unless each block for us is either optional or known: SOAP 1.2 Part 1 §5.2.3 and §5.4.8. */
export function checkUnderstood(
  blocks: readonly AnyElement[],
  isKnown: (name: string) => boolean,
  version: Version,
): void {
  const unknown = blocks.filter(({ qname }) => !isKnown(qname));
  for (const { qname, attributes } of unknown) {
    const flag = attributes[toClark(version.namespace, "mustUnderstand")]?.trim() ?? "0";
    if (/^(0|1|false|true)$/.test(flag)) continue;
    throw new Refusal("Sender", `Expected 0, 1, false or true as the mustUnderstand of ${qname}, found ${show(flag)}`);
  }
  const names = unknown
    .filter((block) => isMandatory(block, version))
    .map(({ qname }) => qname)
    .slice(0, MAX_NAMED);
  if (names.length === 0) return;
  const schema = naming("NotUnderstood");
  throw new Refusal("MustUnderstand", `Headers with mustUnderstand are not understood: ${names.join(", ")}`, {
    blocks: version.name === "1.2" ? names.map((qname) => headerBlock(schema, { qname })) : [],
  });
}

interface CodeValue {
  Value: string;
  Subcode?: CodeValue;
}

/** SOAP 1.1 §4.4, and SOAP 1.2 Part 1 §5.4. */
export function faultMessage({ name, namespace }: Version, element?: Schema): Message {
  const detail =
    element && enclosing(name === "1.1" ? "detail" : "Detail", name === "1.1" ? "" : namespace, z.object({ element }));
  const last = detail ? { detail } : {};
  if (name === "1.1") {
    const content = z.object({ faultcode: xs.QName(), faultstring: z.string(), ...last });
    return { element: enclosing("Fault", namespace, content) };
  }
  const Code: z.ZodType<CodeValue> = z.object({ Value: xs.QName(), Subcode: z.lazy(() => Code).optional() });
  const Text = z.object({
    lang: xml.attribute("lang", z.string(), { namespace: XML_NAMESPACE }),
    text: xml.text(z.string()),
  });
  return { element: xml.element("Fault", z.object({ Code, Reason: z.object({ Text }), ...last }), { namespace }) };
}

/** The value for `faultMessage`. */
export function faultValue({ code, message, particulars }: Refusal, { name, namespace }: Version): object {
  const { subcodes = [], detail } = particulars;
  const text = message.replace(new RegExp(UNWRITABLE, "gu"), "\uFFFD");
  const last = detail && { detail: { element: detail.value } };
  if (name === "1.1") {
    const local = code === "Sender" ? "Client" : code === "Receiver" ? "Server" : code;
    return { faultcode: subcodes.at(-1) ?? toClark(namespace, local), faultstring: text, ...last };
  }
  const Subcode = subcodes.reduceRight<CodeValue | undefined>((Subcode, Value) => ({ Value, Subcode }), undefined);
  return { Code: { Value: toClark(namespace, code), Subcode }, Reason: { Text: { lang: "en", text } }, ...last };
}

/** SOAP 1.1 §6.2, and SOAP 1.2 Part 2 §7.5.2.2. */
export function faultStatus({ code, particulars }: Refusal, version: Version): number {
  return particulars.status ?? (version.name === "1.2" && code === "Sender" ? 400 : 500);
}
