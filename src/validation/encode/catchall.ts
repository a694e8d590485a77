import { isRecord } from "../../builders/any-element.js";
import type { Body, Catchall } from "../../plan/node.js";
import { extrasOf } from "../../plan/shapes/catchall.js";
import { show } from "../../restrictions/messages.js";
import { fromClark, type Name } from "../../text/names.js";
import type { Validation } from "../validation.js";

/** The entries of an object that are its catchall's, less those that could not be read back. Those are reported. */
export function writableExtras(run: Validation, body: Body, object: object): Record<string, unknown> {
  const extras = extrasOf(body, object);
  for (const [key, value] of Object.entries(extras)) {
    const fault = value === undefined ? undefined : faultOf(body, key, value);
    if (fault === undefined) continue;
    run.reportAt([key], fault);
    delete extras[key];
  }
  return extras;
}

function faultOf(body: Body, key: string, value: unknown): string | undefined {
  const { loose, uri } = body.catchall as Catchall;
  if (body.text !== undefined) return `Expected no other key, as an element cannot stand beside "${body.text.key}"`;
  if (!loose) return rivalOf(body, { uri, local: key });
  for (const item of [value].flat()) {
    if (!isRecord(item) || typeof item.qname !== "string")
      return `Expected a string, a number, a boolean or an element such as { qname, text }, found ${show(item)}`;
    const name = fromClark(item.qname);
    if (name.local !== key) return `Expected an element with the local name ${show(key)}, found ${show(item.qname)}`;
    const rival = rivalOf(body, name);
    if (rival !== undefined) return rival;
  }
  return undefined;
}

function rivalOf({ named, wildcards }: Body, { uri, local }: Name): string | undefined {
  const rival = [...(named.get(local) ?? []), ...wildcards].find(({ node }) =>
    node.kind === "element" ? node.declaration.uri === uri : node.wildcard.allows(uri, local),
  );
  return rival && `The element <${local}> would be read back as "${rival.field.key}"`;
}
