import { type Counts, canEnd, FIRST, nextRound, type Quantifier, same, unite } from "./counts.js";
import type { Term } from "./syntax.js";

/** A term that knows its place in the pattern. */
export interface Node {
  readonly id: number;
  readonly term: Term;
  readonly parent: Node | undefined;
  readonly children: readonly Node[];
  /** The repeats that it is in, outermost first. */
  readonly repeats: readonly Quantifier[];
  /** In a sequence, the node that follows. */
  next: Node | undefined;
  /** Whether it matches the empty string. */
  nullable: boolean;
}

/**
 * A way in which the text so far can be matched: the character term that must come next, and the rounds that each
 * repeat around it is in. Repeats are counted, never unrolled.
 */
export interface Thread {
  readonly node: Node;
  readonly rounds: readonly Counts[];
}

/** All the ways in which the text so far can go on, and whether it may end here. */
export interface Frontier {
  readonly threads: readonly Thread[];
  readonly accepts: boolean;
}

/** Numbers the terms of a pattern and links them. The root is the first node. */
export function link(root: Term): Node[] {
  const nodes: Node[] = [];
  const add = (term: Term, parent: Node | undefined, repeats: readonly Quantifier[]): Node => {
    const children: Node[] = [];
    const node: Node = { id: nodes.length, term, parent, children, repeats, next: undefined, nullable: false };
    nodes.push(node);
    if (term.kind === "repeat") {
      const quantifier = { min: term.min, max: term.max };
      children.push(add(term.term, node, [...repeats, quantifier]));
      // A round always takes a character. Where the body can be empty, empty rounds make up the minimum unseen.
      if (children[0].nullable) quantifier.min = 0;
      node.nullable = quantifier.min === 0;
    } else if (term.kind !== "char") {
      for (const child of term.terms) children.push(add(child, node, repeats));
      if (term.kind === "sequence") for (const [at, child] of children.entries()) child.next = children[at + 1];
      node.nullable = children[term.kind === "choice" ? "some" : "every"]((child) => child.nullable);
    }
    return node;
  };
  add(root, undefined, []);
  return nodes;
}

/** Adds a thread for each character that `node` can start with. */
function enter(node: Node, rounds: readonly Counts[], threads: Thread[]): void {
  const { term, children } = node;
  if (term.kind === "char") threads.push({ node, rounds });
  else if (term.kind === "repeat") {
    if (term.max > 0) enter(children[0], [...rounds, FIRST], threads);
  } else {
    for (const child of children) {
      enter(child, rounds, threads);
      if (term.kind === "sequence" && !child.nullable) break;
    }
  }
}

/**
 * Adds the threads that follow once a thread's character is matched, and tells whether the pattern can end there.
 * `left` has the rounds with which each node was last left, since doing that again would add nothing.
 */
function leave(thread: Thread, threads: Thread[], left: Map<Node, readonly Counts[]>): boolean {
  let { node, rounds } = thread;
  while (node.parent !== undefined) {
    if (left.get(node)?.every((counts, at) => same(counts, rounds[at]))) return false;
    left.set(node, rounds);
    if (node.next !== undefined) {
      node = node.next;
      enter(node, rounds, threads);
      if (!node.nullable) return false;
      continue;
    }
    if (node.parent.term.kind === "repeat") {
      const depth = rounds.length - 1;
      const next = nextRound(rounds[depth], node.repeats[depth]);
      if (next !== undefined) enter(node, rounds.with(depth, next), threads);
      if (!canEnd(rounds[depth], node.repeats[depth])) return false;
      rounds = rounds.slice(0, depth);
    }
    node = node.parent;
  }
  return true;
}

/** The one thread that can do just what two at the same node can, if there is such. */
function join(a: Thread, b: Thread): Thread | undefined {
  let differing = 0;
  let aCovers = true;
  let bCovers = true;
  const rounds: Counts[] = [];
  for (let at = 0; at < a.rounds.length; at++) {
    rounds.push(a.rounds[at]);
    if (same(a.rounds[at], b.rounds[at])) continue;
    rounds[at] = unite(a.rounds[at], b.rounds[at], a.node.repeats[at]);
    aCovers &&= same(rounds[at], a.rounds[at]);
    bCovers &&= same(rounds[at], b.rounds[at]);
    if (++differing > 1 && !aCovers && !bCovers) return undefined;
  }
  return { node: a.node, rounds };
}

function byPlace(a: Thread, b: Thread): number {
  let order = a.node.id - b.node.id;
  for (let at = 0; order === 0 && at < a.rounds.length; at++) order = a.rounds[at].low - b.rounds[at].low;
  return order;
}

/** How many of its neighbours a thread is tried with, which keeps merging linear. */
const REACH = 32;

/** Joins threads that differ only in their rounds. This is what keeps `(a{1,1000}){1,1000}` to a few threads. */
function merge(threads: Thread[]): Thread[] {
  const kept: Thread[] = [];
  for (let thread of threads.sort(byPlace)) {
    const nearest = Math.max(kept.length - REACH, 0);
    for (let at = kept.length - 1; at >= nearest && kept[at].node === thread.node; at--) {
      const joined = join(kept[at], thread);
      if (joined === undefined) continue;
      thread = joined;
      kept.splice(at, 1);
    }
    kept.push(thread);
  }
  return kept;
}

/** The frontier before any text. */
export function begin(root: Node): Frontier {
  const threads: Thread[] = [];
  enter(root, [], threads);
  return { threads, accepts: root.nullable };
}

/** The frontier after one more character, given the threads that it matched. */
export function advance(matched: readonly Thread[]): Frontier {
  const threads: Thread[] = [];
  const left = new Map<Node, readonly Counts[]>();
  let accepts = false;
  for (const thread of matched) accepts = leave(thread, threads, left) || accepts;
  return { threads: merge(threads), accepts };
}
