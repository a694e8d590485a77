import { tokens } from "../../restrictions/strings/white-space.js";
import { toClark, XSD_NAMESPACE } from "../../text/names.js";
import { describePlace, PASSED_OVER, passOver, refuse, tolerate } from "../documents/faults.js";
import { expandQName, type SourceElement } from "../documents/source-element.js";
import { type Sources, Unreadable } from "../documents/sources.js";

const WSDL_NAMESPACE = "http://schemas.xmlsoap.org/wsdl/";
const WSDL_2_NAMESPACE = "http://www.w3.org/ns/wsdl";

/** The symbol spaces of WSDL 1.1 §2.1.1. */
type Kind = "message" | "portType" | "binding" | "service";

export function elementsOf({ children }: SourceElement): SourceElement[] {
  return children.filter((child) => typeof child !== "string");
}

/** The children that have a name, by default in WSDL's namespace. */
export function childrenOf(parent: SourceElement, local: string, uri = WSDL_NAMESPACE): SourceElement[] {
  return elementsOf(parent).filter((child) => child.local === local && child.uri === uri);
}

export function attributeOf(element: SourceElement | undefined, name: string): string | undefined {
  return element?.attributes.get(name)?.trim();
}

export function requiredAttribute(element: SourceElement, name: string): string {
  return attributeOf(element, name) || refuse(element, `Expected <${element.local}> to have "${name}"`);
}

export function nameOf(element: SourceElement): string {
  return requiredAttribute(element, "name");
}

export function documentationOf(element: SourceElement): string | undefined {
  const textOf = (node: SourceElement | string): string =>
    typeof node === "string" ? node : node.children.map(textOf).join(" ");
  return tokens(childrenOf(element, "documentation").map(textOf).join(" ")).join(" ") || undefined;
}

/** The top-level elements of some WSDL documents and of all that they import. */
export class Definitions {
  /** The `<definitions>` elements, those that were asked for first. */
  readonly roots: SourceElement[] = [];
  readonly schemas: SourceElement[] = [];
  /** Why an import could not be read, by its namespace. That matters only once something from it is needed. */
  private readonly unread = new Map<string, string>();
  private readonly named = new Map<string, SourceElement>();

  static async read(entries: readonly SourceElement[], sources: Sources): Promise<Definitions> {
    const definitions = new Definitions();
    for (const entry of entries) definitions.add(entry);
    for (const root of definitions.roots) {
      const inTypes = childrenOf(root, "types").flatMap((types) => childrenOf(types, "import", XSD_NAMESPACE));
      for (const each of [...childrenOf(root, "import"), ...inTypes])
        await definitions.follow(each, sources).catch(passOver);
    }
    return definitions;
  }

  all(kind: Kind): SourceElement[] {
    return [...this.named.values()].filter(({ local }) => local === kind);
  }

  /** The definition that an attribute refers to. */
  find(kind: Kind, from: SourceElement, attribute: string): SourceElement {
    const { uri, local } = expandQName(from, requiredAttribute(from, attribute));
    const found = this.named.get(`${kind} ${toClark(uri, local)}`);
    if (found) return found;
    const reason = `There is no ${kind} ${toClark(uri, local)}`;
    const [namesake, another] = this.all(kind).filter((other) => nameOf(other) === local);
    const unread = this.whyUnread(uri);
    if (unread || !namesake) refuse(from, reason, unread);
    const hint = `There is one of that name in "${this.namespaceOf(namesake)}"`;
    if (another) refuse(from, reason, hint);
    tolerate(from, `${reason}. ${hint}`, "That one is used");
    return namesake;
  }

  /** The target namespace of the document that an element is in. */
  namespaceOf({ source }: SourceElement): string {
    const root = this.roots.find((each) => each.source === source);
    return attributeOf(root, "targetNamespace") ?? "";
  }

  /** What became of the import of a namespace, if it failed. */
  whyUnread(namespace: string): string | undefined {
    return this.unread.get(namespace);
  }

  private add(root: SourceElement): void {
    if (this.roots.includes(root) || this.schemas.includes(root)) return;
    if (root.local === "schema") return void this.schemas.push(root);
    if (root.uri === WSDL_2_NAMESPACE) refuse(root, "WSDL 2.0 is not supported: only WSDL 1.1 is");
    if (root.uri !== WSDL_NAMESPACE || root.local !== "definitions") {
      const found = `<${root.local}> in ${root.uri || "no namespace"}`;
      refuse(root, `Expected <definitions> in ${WSDL_NAMESPACE}, found ${found}`);
    }
    this.roots.push(root);
    for (const types of childrenOf(root, "types")) {
      this.schemas.push(...elementsOf(types).filter(({ local }) => local === "schema"));
    }
    for (const kind of ["message", "portType", "binding", "service"]) {
      for (const element of childrenOf(root, kind)) {
        const key = `${kind} ${toClark(this.namespaceOf(root), nameOf(element))}`;
        const first = this.named.get(key);
        if (first) tolerate(element, `The ${key} is already defined at ${describePlace(first)}`, "The first one holds");
        else this.named.set(key, element);
      }
    }
  }

  private async follow(element: SourceElement, sources: Sources): Promise<void> {
    const namespace = attributeOf(element, "namespace") ?? "";
    const location = attributeOf(element, element.uri === XSD_NAMESPACE ? "schemaLocation" : "location");
    const located = location
      ? await sources.referenced(location, element.source, namespace)
      : new Unreadable("It has no location");
    const root = located instanceof Unreadable ? ((await sources.forNamespace(namespace)) ?? located) : located;
    if (root instanceof Unreadable) {
      this.unread.set(namespace, `The import at ${describePlace(element)} failed. ${root.cause}`);
      if (location && element.source.warn) tolerate(element, root.cause, PASSED_OVER);
    } else this.add(root);
  }
}
