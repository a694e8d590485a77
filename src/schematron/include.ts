import { cached } from "../text/cached.js";
import { TextError } from "../text/error.js";
import { resolveLimits } from "../text/limits.js";
import { XML_NAMESPACE } from "../text/names.js";
import { openText } from "../text/reader/reader.js";
import { resolveUrl } from "../text/url.js";
import { type Content, contentAt, type Resolve, Unreadable } from "./documents.js";
import { attributeOf, type Element, elementsIn, kindOf, readElement, refuse, required, tokenOf } from "./source.js";

/** Where rule files come from. */
export interface RuleFiles {
  readonly resolve: Resolve | undefined;
  /** What messages call the file at a URL. */
  readonly labelOf: (url: string) => string;
}

function parse(content: Content, url: string | undefined, { resolve, labelOf }: RuleFiles): Element {
  const file = url === undefined ? "the rules" : labelOf(url);
  try {
    const load = (entity: string): Content => contentAt(entity, resolve);
    const cursor = openText(content, { limits: resolveLimits(undefined), baseUrl: url, load });
    cursor.next(false);
    const root = readElement(cursor, { file, base: url, lookup: () => undefined, keepsSpace: false });
    cursor.finish();
    return root;
  } catch (error) {
    if (error instanceof Unreadable) refuse({ file, position: undefined }, `Cannot read its DTD: ${error.message}`);
    if (error instanceof TextError) refuse({ file, position: error.position }, error.message);
    throw error;
  }
}

function withId(element: Element, id: string): Element | undefined {
  if (tokenOf(element, "id") === id || attributeOf(element, "id", XML_NAMESPACE) === id) return element;
  return elementsIn(element).reduce<Element | undefined>((found, child) => found ?? withId(child, id), undefined);
}

/**
 * The first pass. It reads a rule file, and puts in place of each `include` the element that it names, and in place of
 * each `extends` with an `href` the content of that element.
 */
export function include(content: Content, baseUrl: string | undefined, files: RuleFiles): Element {
  const main = parse(content, baseUrl, files);
  const roots = new Map([[baseUrl ?? "", main]]);

  const targetOf = (reference: Element): Element => {
    const href = required(reference, "href");
    const [path, id] = href.split("#");
    const url = resolveUrl(path, reference.base);
    try {
      const root = cached(roots, url, () => parse(contentAt(url, files.resolve), url, files));
      return id ? (withId(root, id) ?? refuse(reference, `Cannot find "${href}": no element has that id`)) : root;
    } catch (error) {
      if (error instanceof Unreadable) refuse(reference, `Cannot read "${href}": ${error.message}`);
      throw error;
    }
  };

  /** `trail` has the elements that are being included. */
  const replace = (child: Element | string, trail: readonly Element[]): readonly (Element | string)[] => {
    if (typeof child === "string") return [child];
    const kind = kindOf(child);
    if (kind !== "include" && (kind !== "extends" || attributeOf(child, "href") === undefined)) {
      return [{ ...child, children: child.children.flatMap((each) => replace(each, trail)) }];
    }
    const target = targetOf(child);
    if (trail.includes(target)) refuse(child, `"${required(child, "href")}" includes itself`);
    if (kindOf(target) === "") refuse(target, `Expected an element of ISO Schematron, found <${target.local}>`);
    return (kind === "include" ? [target] : target.children).flatMap((each) => replace(each, [...trail, target]));
  };

  return { ...main, children: main.children.flatMap((child) => replace(child, [main])) };
}
