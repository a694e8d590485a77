import { isDictionary, isRecord } from "../builders/any-element.js";
import { type ChoiceNode, type Field, isRepeat, isSimple, type Node, type RepeatNode } from "../plan/node.js";
import { itemAt, presentItems } from "../plan/shapes/tuple.js";
import { hasCodec } from "../plan/wrappers.js";
import { count, show } from "../restrictions/messages.js";
import { engineOf } from "../validation/xpath-engine.js";
import { compareAny } from "./any-type.js";
import { compareAttributes } from "./attributes.js";
import { joinTexts } from "./children/entries.js";
import { matchValues } from "./children/match.js";
import { editorOf } from "./content.js";
import type { Patcher } from "./patcher.js";
import { compare, type Pair, pairAt } from "./values.js";
import { atRoot, type Context, convertsValue, Walk } from "./walk.js";

interface Place extends Pair {
  readonly path: readonly PropertyKey[];
}

interface Comparing {
  /** The node whose values are being compared. */
  readonly node: Node;
  /** Whether they are within one of the patcher's `drafts`. */
  readonly isDraft: boolean;
  /** The values outside the outermost codec. The paths below it are not theirs, so that is where a mismatch is shown. */
  readonly decoded: Place | undefined;
}

/**
 * Compares the whole new value with what the edited document gives. They may differ only as a value does from itself
 * once `xml.stringify` has written it: a draft is filled in, and a text has the spelling that its type gives it.
 */
export class Comparison extends Walk<Comparing> {
  readonly mismatches: (Place & { readonly node: Node })[] = [];
  private readonly changed = new Map<unknown, unknown>();

  constructor(
    private readonly patcher: Patcher,
    context: Context & Comparing,
  ) {
    super(patcher.encoder, context);
  }

  /** Notes that the values at hand, or their parts at `keys`, are not the same. */
  differ(pair: Pair, keys: readonly PropertyKey[] = []): void {
    const { node, decoded } = this.context;
    this.mismatches.push({ node, ...(decoded ?? { ...pair, path: [...this.path, ...keys] }) });
  }

  /** Compares the parts of the two values at `keys`. */
  part(keys: readonly PropertyKey[], node: Node, pair: Pair): void {
    const { wanted, found } = pair;
    const isKnownToDiffer = this.changed.has(found) && this.changed.get(found) === wanted;
    if (!isKnownToDiffer && compare(wanted, found, this.changed) !== false) return;
    const isDraft = this.context.isDraft || (typeof wanted === "object" && this.patcher.drafts.has(wanted));
    const path = { last: keys, outer: this.context.path };
    this.with({ path, node, isDraft }, () => this.step(() => this.compareWrapped(node, pair)));
  }

  field(keys: readonly PropertyKey[], field: Field, { wanted, found }: Pair): void {
    // An element with no text reads as one whose text is empty.
    const isEmpty = found === "" || (Array.isArray(found) && found.length === 0);
    if (field.role === "text" && this.context.isDraft && wanted === undefined && isEmpty) return;
    if (field.role !== "xpath") {
      this.part(keys, field.node, { wanted, found });
      return;
    }
    const error = this.patcher.unwritable.get(field);
    // A value that is computed, such as a count, follows the document.
    if (error === undefined && engineOf(field).isComputed(field)) return;
    const pair = { wanted, found: field.xpath?.orderBy === undefined ? found : this.unsorted(field, wanted, found) };
    if (error !== undefined && !this.isSame(field.node, pair)) throw error;
    this.part(keys, field.node, pair);
  }

  private isSame(node: Node, pair: Pair): boolean {
    const trial = new Comparison(this.patcher, this.context);
    trial.part([], node, pair);
    trial.finish();
    return trial.mismatches.length === 0;
  }

  /** The items that reading has sorted, in the order that they were given in. */
  private unsorted({ node }: Field, wanted: unknown, found: unknown): unknown {
    if (!isRepeat(node) || !Array.isArray(wanted) || !Array.isArray(found) || wanted.length !== found.length)
      return found;
    const matches = matchValues(found, wanted);
    const isEqual = wanted.map((item, at) => compare(item, found[matches[at]]) !== false);
    const rest = matches.filter((_, at) => !isEqual[at]).map((from) => found[from]);
    return wanted.map((item, at) => {
      if (isEqual[at]) return found[matches[at]];
      const fitting =
        rest.length > 1 ? rest.findIndex((one) => this.isSame(node.item, { wanted: item, found: one })) : 0;
      return rest.splice(Math.max(fitting, 0), 1)[0];
    });
  }

  private compareWrapped(node: Node, pair: Pair): void {
    const { wanted, found } = pair;
    if (node.kind === "element") this.within(node.declaration, () => this.part([], node.content, pair));
    else if (wanted === undefined && node.kind !== "anyAttributes") {
      if (!this.isFilledIn(node, found)) this.differ(pair);
    } else if (isSimple(node) || !convertsValue(node)) this.compareCore(node, pair);
    else if (hasCodec(node)) this.compareDecoded(node, pair);
    else {
      const overwritten = this.ifEncodable(() => this.encoder.check(node, wanted, 0, node.effects.length));
      this.compareCore(node, { wanted: overwritten ?? wanted, found });
    }
  }

  /** Whether `found` is what reading gives for a value that was left out. */
  private isFilledIn(node: Node, found: unknown): boolean {
    if (node.absence === "computed")
      return this.context.isDraft || compare(this.encoder.compute(node).value, found) !== false;
    const items = this.sideIfEncodable(node, found);
    return !node.optional && Array.isArray(items) && items.length === 0;
  }

  private compareDecoded(node: Node, pair: Pair): void {
    const [wanted, found] = [pair.wanted, pair.found].map((one) => this.sideIfEncodable(node, one));
    const { isDraft, decoded = { ...pair, path: this.path } } = this.context;
    const isEncoded = wanted !== undefined && found !== undefined;
    if (isEncoded && compare(wanted, found) === false)
      this.with({ decoded }, () => this.compareCore(node, { wanted, found }));
    // The difference is one that the codec leaves out of the document.
    else if (!isDraft || (wanted === undefined) !== (found === undefined)) this.differ(pair);
  }

  /** Compares two values as the document holds them. */
  private compareCore(node: Node, pair: Pair): void {
    switch (node.kind) {
      case "element":
        this.part([], node, pair);
        break;
      case "repeat":
      case "mixed":
        this.compareItems(node, pair);
        break;
      case "choice":
        this.compareBranch(node, pair);
        break;
      case "wildcard":
        compareAny(this, node, pair);
        break;
      case "anyAttributes":
        compareAttributes(this, [], pair);
        break;
      default:
        // As for an array, no elements at all are how an optional group or optional entries are empty.
        editorOf(node).compare(this, node, node.spread && pair.found === undefined ? { ...pair, found: {} } : pair);
    }
  }

  private compareItems(node: RepeatNode, pair: Pair): void {
    // No elements at all are how an optional array is empty, too.
    const { wanted: given, found = [] } = pair;
    const asRead = (items: unknown[]): unknown[] =>
      node.kind === "mixed" ? joinTexts(items) : presentItems(node, items);
    const wanted = Array.isArray(given) ? asRead(given) : given;
    if (!Array.isArray(wanted) || !Array.isArray(found) || wanted.length !== found.length) {
      this.differ({ wanted, found });
      return;
    }
    for (const [at, item] of wanted.entries()) this.part([at], itemAt(node, at), { wanted: item, found: found[at] });
  }

  private compareBranch({ options }: ChoiceNode, pair: Pair): void {
    const { wanted, found } = pair;
    const isOneBranch = isRecord(wanted) && isRecord(found) && wanted.kind === found.kind;
    const branch = isOneBranch ? options.find(({ key }) => key === found.kind) : undefined;
    if (branch === undefined) this.differ(pair);
    else this.part(["value"], branch.node, pairAt(pair, "value"));
  }
}

function mismatchesOf(patcher: Patcher, node: Node, pair: Pair): Comparison["mismatches"] {
  const comparison = new Comparison(patcher, atRoot({ node, isDraft: false, decoded: undefined }));
  comparison.part([], node, pair);
  comparison.finish();
  return comparison.mismatches;
}

/** The first of the innermost parts in which two values differ. */
function narrowed(place: Place): Place {
  const { wanted, found, path } = place;
  const areLists = Array.isArray(wanted) && Array.isArray(found) && wanted.length === found.length;
  if (!areLists && !(isDictionary(wanted) && isDictionary(found))) return place;
  for (const key of areLists ? wanted.keys() : Object.keys({ ...wanted, ...found })) {
    const pair = pairAt(place, key);
    if (compare(pair.wanted, pair.found) === false) return narrowed({ ...pair, path: [...path, key] });
  }
  return place;
}

function describe({ wanted, found }: Pair): string {
  if (Array.isArray(wanted) && Array.isArray(found)) return `${count(found.length, "item")} here, not ${wanted.length}`;
  const [got, given] = [found, wanted].map((one) => (one === undefined ? "nothing" : show(one)));
  return `${got} here, not ${given}`;
}

/**
 * Reports where the edited document does not give the new value. `readTwice` gives what two readings make of the source,
 * and of the result: a part that differs between those, such as a random default, is not the edit's doing.
 */
export function checkReadBack(patcher: Patcher, root: Node, pair: Pair, readTwice: () => Pair[]): void {
  const mismatches = mismatchesOf(patcher, root, pair);
  if (mismatches.length === 0) return;
  const unsteady = new Set(readTwice().flatMap((twins) => mismatchesOf(patcher, root, twins).map(({ node }) => node)));
  const reported = new Set<Place["path"]>();
  for (const mismatch of mismatches) {
    if (unsteady.has(mismatch.node) || reported.has(mismatch.path) || patcher.hasTooManyIssues) continue;
    reported.add(mismatch.path);
    const place = narrowed(mismatch);
    patcher.encoder.reportAt(place.path, `The edited document would be read back with ${describe(place)}`);
  }
}
