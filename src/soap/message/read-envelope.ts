import type * as z from "zod";
import type { ReadOptions, XmlIssue } from "../../index.js";
import type { Reading } from "../../read/tolerance/skipped.js";
import { causeOf } from "../../validation/cause.js";
import type { Message } from "../../xsd/wsdl/service.js";
import { type Envelope, envelopeOf, errorIn, isRpc, issueIn } from "./envelope.js";
import { type MessageSource, readMessage } from "./source.js";
import { type Version, versions } from "./versions.js";

/** Reads and validates a message that is no fault, or throws a `ZodError`. */
export type EnvelopeReader = (source: MessageSource, options: ReadOptions) => Envelope;

export function envelopeReader(message: Message, version: Version): EnvelopeReader {
  const schema = envelopeOf(message, version, "read");
  // Some senders put the parts of an rpc message in their wrapper's namespace, which leaves no doubt about their meaning.
  const qualified =
    isRpc(message) && !message.encoded ? envelopeOf(message, version, "read with qualified parts") : undefined;
  return (source, options) => {
    let outcome = read(schema, source, options);
    if (qualified && outcome.issues.some(isAboutPart)) {
      const other = read(qualified, source, silently(options));
      if (other.issues.filter(isAboutPart).length < outcome.issues.filter(isAboutPart).length) outcome = other;
    }
    for (const { listener, issue, attribute } of outcome.skipped ?? []) {
      if (!isAboutSoapAttribute(issue, attribute)) listener(issueIn(message, issue));
    }
    if (outcome.issues.length > 0) throw errorIn(message, qualified ? blamingWrapper(outcome.issues) : outcome.issues);
    return outcome.value as Envelope;
  };
}

/** The options for reading a message again, once its repairs have been told of. */
function silently(options: ReadOptions): ReadOptions {
  return { ...options, recover: Boolean(options.recover) };
}

function read(schema: z.ZodType, source: MessageSource, options: ReadOptions): Reading {
  const first = readMessage(schema, source, options);
  const issues = first.issues.filter((issue) => !isAboutSoapAttribute(issue));
  if (first.issues.length === 0 || issues.length > 0) return { ...first, issues };
  // Read again, since an issue keeps the checks of the elements around it from running.
  const again = readMessage(schema, source, { ...silently(options), unknownAttributes: "ignore" }, true);
  return { ...again, issues: again.issues.filter((issue) => !isAboutSoapAttribute(issue)) };
}

/** Where an rpc reply has another element in place of its wrapper, passing over that one would be no cure. */
function blamingWrapper(issues: readonly XmlIssue[]): XmlIssue[] {
  const inBody = issues.filter(({ xml }) => /^(\/[^/@]+){3}$/.test(xml.path));
  const [missing, found] = ["required", "unexpected"].map((rule) => inBody.find(({ xml }) => xml.rule === rule));
  const [wanted, given] = [missing, found].map((issue) => issue?.xml.path.replace(/.*[/:]|\[\d+\]$/g, ""));
  const cure = "To take a wrapper of any name, load the WSDL with lax";
  return issues.map((issue) =>
    missing && issue === found && wanted !== given
      ? { ...issue, message: `The reply's wrapper has another name than the WSDL gives it. ${cure}` }
      : issue,
  );
}

/** Whether a child of an rpc wrapper is missing or unknown. */
function isAboutPart({ xml: { rule, path } }: XmlIssue): boolean {
  return (rule === "required" || rule === "unexpected") && /^(\/[^/@]+){4}$/.test(path);
}

/** SOAP lets these attributes onto a header block, and `encodingStyle` onto a body's child, whatever their types say. */
function isAboutSoapAttribute(issue: XmlIssue, attribute = causeOf(issue).attribute): boolean {
  const { uri, local = "" } = attribute ?? {};
  return (
    Object.values(versions).some(({ namespace }) => namespace === uri) &&
    /^(mustUnderstand|actor|role|relay|encodingStyle)$/.test(local) &&
    /^(\/[^/]+){2,3}\/@/.test(issue.xml.path)
  );
}
