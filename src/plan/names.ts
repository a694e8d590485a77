import type { Names } from "../builders/binding.js";
import { isNCName, mayBind } from "../text/names.js";
import { internalize } from "../text/reader/qname.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { type Context, schemaError } from "./context.js";

/** A name as a schema gives it. `uri` is undefined where the schema says nothing of it. */
export interface GivenName {
  readonly uri: string | undefined;
  readonly local: string;
  /** The prefix that it is spelt with. */
  readonly prefix: string | undefined;
}

/** The XML name of a field: the one that it was given, or its key in the style of `names`. */
export function xmlName(
  role: "element" | "attribute",
  { name: given, namespace }: { name?: string; namespace?: string },
  key: string | undefined,
  context: Context,
): GivenName {
  if (given === undefined && key === undefined) {
    throw schemaError(context, 'needs a name: wrap it in xml.element("name", schema)');
  }
  const name = given ?? rename(key as string, role, context.names);
  const refuse = (problem: string): never => {
    throw schemaError(context, `has the name ${JSON.stringify(name)}, ${problem}`);
  };
  if (namespace != null && typeof namespace !== "string") {
    const cure = Array.isArray(namespace) ? ". To read others as that one, use the read option namespaceAliases" : "";
    throw schemaError(context, `has a namespace option that is not one string${cure}`);
  }
  const [, clark, prefix, local = ""] = QUALIFIED.exec(name) ?? [];
  if (!isNCName(local) || (prefix !== undefined && !isNCName(prefix))) {
    refuse("which is not an XML name: give it one that is");
  }
  if (prefix === "xmlns") refuse("which declares a namespace: use the option namespaces of xml.element");
  const advice = `add { namespaces: { ${prefix}: "…" } } to this or an enclosing xml.element`;
  const uri =
    prefix === undefined ? clark : (context.namespaces.get(prefix) ?? refuse(`whose prefix is unknown: ${advice}`));
  if (prefix !== undefined && !mayBind(prefix, uri as string))
    refuse(`whose prefix cannot stand for "${uri}": use another prefix`);
  if (uri !== undefined && namespace !== undefined && uri !== namespace) {
    refuse(`which is in the namespace "${uri}", but its namespace option is "${namespace}": leave the option out`);
  }
  return { uri: uri ?? namespace, local: internalize(local), prefix };
}

/** `{uri}local`, `prefix:local` or `local`. */
const QUALIFIED = /^(?:\{(.*)\}|([^:]*):)?(.*)$/s;

function rename(key: string, role: "element" | "attribute", names: Names | undefined): string {
  if (names === undefined) return key;
  if (typeof names === "function") return names(key, role);
  const local = QUALIFIED.exec(key)?.[3] ?? key;
  return key.slice(0, key.length - local.length) + restyle(local, names);
}

/** A local name in one of the named styles. */
function restyle(local: string, style: Names & string): string {
  const words = local.match(/\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[^\p{Lu}_\-\s]+/gu) ?? [local];
  if (style === "kebab" || style === "snake") return words.join(style === "kebab" ? "-" : "_").toLowerCase();
  const [first = "", ...others] = words.map((word) => word.replace(/^./u, (initial) => initial.toUpperCase()));
  if (style === "camel" || style === "pascal")
    return (style === "camel" ? first.toLowerCase() : first) + others.join("");
  throw new XmlSchemaError(`names must be "kebab", "snake", "camel", "pascal" or a function, found "${style}"`);
}
