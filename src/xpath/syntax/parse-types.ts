import { type Name, XSD_NAMESPACE } from "../../text/names.js";
import type { SingleType } from "../evaluate/expressions.js";
import { derivesFrom, lineageOf } from "../functions/types/atomic.js";
import { type NodeTest, ofKind, ofType, type SequenceType } from "../functions/types/sequence-types.js";
import { StaticError, Tokens } from "./tokens.js";

const KIND_TEST = /^(node|text|comment|processing-instruction|document-node|(schema-)?(element|attribute))$/;

/** The productions of XPath 2.0 for names and types. Each method is named after the one that it reads. */
export class TypeParser extends Tokens {
  constructor(
    source: string,
    /** For `""`, the namespace of elements and types that have no prefix. */
    protected readonly lookup: (prefix: string) => string | undefined,
  ) {
    super(source);
  }

  private namespaceOf(prefix: string): string {
    const uri = this.lookup(prefix);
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
    return this.peek(1).text === "(" && KIND_TEST.test(this.peek().text);
  }

  protected kindTest(): NodeTest {
    const name = this.take();
    this.expect("(");
    if (name.startsWith("schema-")) throw new StaticError(`${name}() needs a declaration, and a test can name none`);
    let test: NodeTest = name === "node" ? {} : { kind: name === "text" ? name : "none" };
    if (name === "element" || name === "attribute") test = this.elementTest(name);
    else if (name === "document-node" && /element$/.test(this.peek().text)) this.kindTest();
    else if (name === "processing-instruction" && /name|string/.test(this.peek().kind)) this.take();
    this.expect(")");
    return test;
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
    if (uri === XSD_NAMESPACE && lineageOf(local).length > 0) return local;
    throw new StaticError(`${text} is not one of XSD's built-in types, which are all that a test can name`);
  }

  private atomicType(): string {
    const type = this.typeName();
    if (!derivesFrom(type, "anyAtomicType")) throw new StaticError(`xs:${type} is not an atomic type`);
    return type;
  }

  protected singleType(): SingleType {
    const type = this.atomicType();
    if (!isCastTarget(type)) throw new StaticError(`nothing can be cast to xs:${type}`);
    return { type, optional: this.accept("?"), lookup: this.lookup };
  }

  protected sequenceType(): SequenceType {
    if (this.accept("empty-sequence", "(", ")")) return { test: () => false, occurrence: "?" };
    const test = this.accept("item", "(", ")")
      ? () => true
      : this.atKindTest()
        ? ofKind(this.kindTest())
        : ofType(this.atomicType());
    return { test, occurrence: /^[?*+]$/.test(this.peek().text) ? this.take() : "" };
  }
}

export function isCastTarget(type: string): boolean {
  return derivesFrom(type, "anyAtomicType") && type !== "anyAtomicType" && type !== "NOTATION";
}
