import { type Name, XSD_NAMESPACE } from "../../text/names.js";
import type { NodeTest, SequenceType, SingleType, Variable } from "./expression.js";
import type { Library } from "./signature.js";
import { StaticError, Tokens } from "./tokens.js";

/** What the parser needs to know of a version of XPath. */
export interface Vocabulary {
  readonly version: 1 | 2;
  readonly libraries: readonly Library[];
  /** A built-in type and those that it derives from, by local name. Empty if there is no such type. */
  lineageOf(type: string): readonly string[];
}

/** What the names in an expression mean where it is written. */
export interface Scope {
  /** For `""`, the namespace of elements and types that have no prefix. */
  readonly lookup: (prefix: string) => string | undefined;
  /** By Clark name. */
  readonly variableNamed?: (name: string) => Variable | undefined;
  /** Makes a wrong call an error only once it is reached, as in `a[unknown()]` with an `a`. */
  readonly defersErrors?: boolean;
}

const KIND_TESTS = {
  1: /^(node|text|comment|processing-instruction)$/,
  2: /^(node|text|comment|processing-instruction|document-node|(schema-)?(element|attribute))$/,
};

/** The productions of XPath 2.0 for names and types. Each method is named after the one that it reads. */
export class TypeParser extends Tokens {
  constructor(
    source: string,
    protected readonly vocabulary: Vocabulary,
    protected readonly scope: Scope,
  ) {
    super(source, vocabulary.version);
  }

  private namespaceOf(prefix: string): string {
    const uri = this.scope.lookup(prefix);
    if (uri === undefined) throw new StaticError(`the prefix "${prefix}" is not declared`);
    return uri;
  }

  /** `unprefixed` is the namespace that it has without a prefix. */
  protected qName(unprefixed = this.namespaceOf("")): Name {
    if (this.peek().kind !== "name" || this.peek().text.includes("*")) this.fail("a name");
    const [local = "", prefix] = this.take().split(":").reverse();
    return { uri: prefix === undefined ? unprefixed : this.namespaceOf(prefix), local };
  }

  protected nameTest(kind: "element" | "attribute" | "namespace"): NodeTest {
    const { text } = this.peek();
    if (this.accept("*")) return { kind };
    if (this.peek().kind === "name" && text.includes("*")) {
      const [prefix = "", local] = this.take().split(":");
      return prefix === "*" ? { kind, local } : { kind, uri: this.namespaceOf(prefix) };
    }
    return { kind, ...this.qName(kind === "element" ? undefined : "") };
  }

  protected atKindTest(): boolean {
    return this.peek(1).text === "(" && KIND_TESTS[this.vocabulary.version].test(this.peek().text);
  }

  protected kindTest(): NodeTest {
    const name = this.take();
    this.expect("(");
    const test = this.kindTestNamed(name);
    this.expect(")");
    return test;
  }

  private kindTestNamed(kind: string): NodeTest {
    switch (kind) {
      case "node":
        return {};
      case "text":
      case "comment":
        return { kind };
      case "element":
      case "attribute":
        return this.elementTest(kind);
      case "document-node":
        return {
          kind: "document",
          element: /^(schema-)?element$/.test(this.peek().text) ? this.kindTest() : undefined,
        };
      case "processing-instruction":
        return { kind, local: /name|string/.test(this.peek().kind) ? this.take().replace(/["'\s]/g, "") : undefined };
      default:
        throw new StaticError(`${kind}() needs a declaration, and a test can name none`);
    }
  }

  private elementTest(kind: "element" | "attribute"): NodeTest {
    if (this.peek().text === ")") return { kind };
    const name = this.accept("*") ? {} : this.qName(kind === "element" ? undefined : "");
    if (!this.accept(",")) return { kind, ...name };
    return { kind, ...name, type: this.typeName(), nillable: kind === "element" && this.accept("?") };
  }

  private typeName(): string {
    const { text } = this.peek();
    const { uri, local } = this.qName();
    if (uri === XSD_NAMESPACE && this.vocabulary.lineageOf(local).length > 0) return local;
    throw new StaticError(`${text} is not one of XSD's built-in types, which are all that a test can name`);
  }

  private isAtomic(type: string): boolean {
    return this.vocabulary.lineageOf(type).includes("anyAtomicType");
  }

  protected isCastTarget(type: string): boolean {
    return this.isAtomic(type) && type !== "anyAtomicType" && type !== "NOTATION";
  }

  private atomicType(): string {
    const type = this.typeName();
    if (!this.isAtomic(type)) throw new StaticError(`xs:${type} is not an atomic type`);
    return type;
  }

  protected singleType(): SingleType {
    const name = this.atomicType();
    if (!this.isCastTarget(name)) throw new StaticError(`nothing can be cast to xs:${name}`);
    return { name, optional: this.accept("?"), lookup: this.scope.lookup };
  }

  protected sequenceType(): SequenceType {
    if (this.accept("empty-sequence", "(", ")")) return { item: "empty-sequence", occurrence: "?" };
    const item = this.accept("item", "(", ")") ? "item" : this.atKindTest() ? this.kindTest() : this.atomicType();
    return { item, occurrence: /^[?*+]$/.test(this.peek().text) ? this.take() : "" };
  }
}
