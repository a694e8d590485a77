import type { Bounds } from "../../builders/content/model.js";
import { cached } from "../../text/cached.js";
import { DtdReader, occurrence, separator } from "../../text/dtd/dtd.js";
import { describePlace, type Place, type Source, tolerate } from "../documents/faults.js";
import type {
  AttributeDeclaration,
  ContentParticle,
  ContentSpec,
  Declarations,
  ElementDeclaration,
} from "./declarations.js";
import type { DtdScanner } from "./scanner.js";

const MAX_NESTING = 200;

/** Who names an external entity, and by what public identifier. */
export interface Referrer {
  readonly from: Source;
  readonly publicId: string | undefined;
}

/** Reads a DTD as a document's reader does, but keeps the element and attribute declarations that validity needs. */
export class DeclarationReader extends DtdReader {
  /** By the URL of the entity. */
  readonly referrers = new Map<string, Referrer>();
  private readonly elements = new Map<string, ElementDeclaration>();
  private readonly attributes = new Map<string, Map<string, AttributeDeclaration>>();
  private literals: string[] = [];

  constructor(private readonly scanner: DtdScanner) {
    super(scanner);
    scanner.dtd = this.dtd;
  }

  /** Reads some external subsets in turn, as the modules of one DTD. */
  read(urls: readonly string[]): Declarations {
    const { scanner } = this;
    for (const url of urls) this.extSubset(url, 0);
    const place = { source: scanner.files.get(urls[0]) as Source, position: undefined };
    return { place, elements: this.elements, attributes: this.attributes, entities: [...this.dtd.entities.values()] };
  }

  /** elementdecl, §3.2. */
  protected override elementDecl(): void {
    const place = this.placeOf("<!ELEMENT");
    this.requireSpace();
    const name = this.name("an element name");
    this.requireSpace();
    const content = this.contentSpec();
    this.close();
    const first = this.elements.get(name);
    if (first) tolerate(place, `<${name}> is already declared at ${describePlace(first)}`, "The first one holds");
    else this.elements.set(name, { ...place, name, content });
  }

  private contentSpec(): ContentSpec {
    const { scanner } = this;
    if (scanner.skip("EMPTY")) return { kind: "EMPTY" };
    if (scanner.skip("ANY")) return { kind: "ANY" };
    if (!scanner.skip("(")) scanner.expected('"EMPTY", "ANY" or "("');
    this.space();
    if (scanner.skip("#PCDATA")) return { kind: "mixed", names: this.mixed() };
    return { kind: "children", particle: this.group(1) };
  }

  /** The rest of a choice or a seq, §3.2.1. */
  private group(depth: number): ContentParticle {
    const { scanner } = this;
    if (depth > MAX_NESTING) scanner.fail(`The content model has more than ${MAX_NESTING} levels`);
    const bounds = (): Bounds => {
      const mark = scanner.match(occurrence);
      return { min: mark === "?" || mark === "*" ? 0 : 1, max: mark === "+" || mark === "*" ? Infinity : 1 };
    };
    const particles: ContentParticle[] = [];
    for (let joint = ""; ; ) {
      this.space();
      if (scanner.skip("(")) particles.push(this.group(depth + 1));
      else particles.push({ term: { name: this.name("an element name") }, ...bounds() });
      this.space();
      if (scanner.skip(")")) return { term: { kind: joint === "|" ? "choice" : "sequence", particles }, ...bounds() };
      if (joint === "") joint = scanner.match(separator) || scanner.expected('"|", "," or ")"');
      else if (!scanner.skip(joint)) scanner.expected(`"${joint}" or ")"`);
    }
  }

  /** AttlistDecl, §3.3. */
  protected override attlistDecl(): void {
    const { scanner } = this;
    this.requireSpace();
    const list = cached(this.attributes, this.name("an element name"), () => new Map());
    while (this.space() && !scanner.sees(">")) {
      const place = scanner.place();
      const name = this.name("an attribute name");
      const definition = this.attDef();
      // The first declaration is binding.
      if (!list.has(name)) list.set(name, { ...place, name, ...definition });
    }
    scanner.expect(">");
  }

  /** To a schema, the names of notations are values like any others. */
  protected override enumeratedValue(): string {
    return super.enumeratedValue(false);
  }

  /** A system identifier is relative to the file that was read, wherever a catalog found that. */
  protected override externalId(notation: boolean, base?: string): string | undefined {
    const from = this.scanner.files.get(base ?? "");
    this.literals = [];
    const url = super.externalId(notation, from?.url);
    const publicId = this.literals.length === 2 ? this.literals[0].trim().replace(/\s+/g, " ") : undefined;
    if (from && url !== undefined) cached(this.referrers, url, () => ({ from, publicId }));
    return url;
  }

  protected override literal(): string {
    const text = super.literal();
    this.literals.push(text);
    return text;
  }

  private name(what: string): string {
    return this.scanner.qName(what).raw;
  }

  /** Where the keyword that was just read begins. */
  private placeOf(keyword: string): Place {
    return this.scanner.place(this.scanner.offset - keyword.length);
  }
}
