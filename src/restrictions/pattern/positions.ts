import type { Term } from "./syntax.js";

/** A term that knows its place in the pattern. */
export interface Node {
  readonly id: number;
  readonly term: Term;
  readonly parent: Node | undefined;
  readonly children: Node[];
  /** In a sequence, the node that follows. */
  next: Node | undefined;
  /** Whether it matches the empty string. */
  nullable: boolean;
}

/**
 * One way in which the text so far can be matched: the character term that must come next, and for each repeat
 * around it, outermost first, the least and the greatest number of further rounds. Repeats are never unrolled.
 */
export interface Thread {
  readonly node: Node;
  readonly rounds: readonly number[];
}

/** All the ways in which the text so far can go on, and whether it may end here. */
export interface Frontier {
  readonly threads: readonly Thread[];
  readonly accepts: boolean;
}

/** Numbers the terms of a pattern and links them. The root is the first node. */
export function link(root: Term): Node[] {
  const nodes: Node[] = [];
  const add = (term: Term, parent: Node | undefined): Node => {
    const node: Node = { id: nodes.length, term, parent, children: [], next: undefined, nullable: false };
    nodes.push(node);
    if (term.kind === "char") return node;
    const { children } = node;
    for (const child of term.kind === "repeat" ? [term.term] : term.terms) children.push(add(child, node));
    if (term.kind === "sequence") for (const [at, child] of children.entries()) child.next = children[at + 1];
    if (term.kind === "choice") node.nullable = children.some((child) => child.nullable);
    else node.nullable = children.every((child) => child.nullable) || (term.kind === "repeat" && term.min === 0);
    return node;
  };
  add(root, undefined);
  return nodes;
}

/** Adds a thread for each character that `node` can start with. */
function enter(node: Node, rounds: readonly number[], threads: Thread[]): void {
  const { term, children } = node;
  if (term.kind === "char") threads.push({ node, rounds });
  else if (term.kind === "repeat") startRound(node, rounds, children[0].nullable ? 0 : term.min, term.max, threads);
  else {
    for (const child of children) {
      enter(child, rounds, threads);
      if (term.kind === "sequence" && !child.nullable) break;
    }
  }
}

/** A round always takes a character: where the body can be empty, empty rounds make up the minimum instead. */
function startRound(repeat: Node, outer: readonly number[], min: number, max: number, threads: Thread[]): void {
  if (max > 0) enter(repeat.children[0], [...outer, Math.max(min - 1, 0), max - 1], threads);
}

/** Adds the threads that follow once a thread's character is matched, and tells whether the pattern can end there. */
function leave(thread: Thread, threads: Thread[], left: Set<string>): boolean {
  let { node, rounds } = thread;
  while (node.parent !== undefined) {
    const place = `${node.id} ${rounds}`;
    if (left.has(place)) return false;
    left.add(place);
    if (node.next !== undefined) {
      node = node.next;
      enter(node, rounds, threads);
      if (!node.nullable) return false;
    } else {
      node = node.parent;
      if (node.term.kind === "repeat") {
        const [min, max] = rounds.slice(-2);
        rounds = rounds.slice(0, -2);
        startRound(node, rounds, min, max, threads);
        if (min > 0) return false;
      }
    }
  }
  return true;
}

/** The rounds that allow exactly what `a` and `b` do between them, if there are such. */
function unite(a: readonly number[], b: readonly number[]): readonly number[] | undefined {
  let covered = true;
  let differing = 0;
  let where = 0;
  for (let at = 0; at < a.length; at += 2) {
    if (b[at] < a[at] || b[at + 1] > a[at + 1]) covered = false;
    if (b[at] !== a[at] || b[at + 1] !== a[at + 1]) {
      differing++;
      where = at;
    }
  }
  if (covered) return a;
  if (differing > 1 || b[where] > a[where + 1] + 1 || a[where] > b[where + 1] + 1) return undefined;
  return a.with(where, Math.min(a[where], b[where])).with(where + 1, Math.max(a[where + 1], b[where + 1]));
}

/** By node, and then so that a thread comes before those that it covers. */
function byCoverage(a: Thread, b: Thread): number {
  if (a.node !== b.node) return a.node.id - b.node.id;
  for (let at = 0; at < a.rounds.length; at++) {
    if (a.rounds[at] !== b.rounds[at]) return a.rounds[at] < b.rounds[at] === (at % 2 === 0) ? -1 : 1;
  }
  return 0;
}

/** How many of its neighbours a thread is compared with, which keeps merging linear. */
const REACH = 16;

/** Merges threads that differ only in their counts. This is what keeps `(a{1,1000}){1,1000}` to a few threads. */
function merge(threads: Thread[]): Thread[] {
  const kept: Thread[] = [];
  for (const thread of threads.sort(byCoverage)) {
    let united: readonly number[] | undefined;
    for (let at = kept.length - 1; !united && at >= kept.length - REACH && kept[at]?.node === thread.node; at--) {
      united = unite(kept[at].rounds, thread.rounds);
      if (united) kept[at] = { node: thread.node, rounds: united };
    }
    if (!united) kept.push(thread);
  }
  return kept;
}

/** The frontier before any text. */
export function begin(root: Node): Frontier {
  const threads: Thread[] = [];
  enter(root, [], threads);
  return { threads: merge(threads), accepts: root.nullable };
}

/** The frontier after one more character, given the threads that it matched. */
export function advance(matched: readonly Thread[]): Frontier {
  const threads: Thread[] = [];
  const left = new Set<string>();
  let accepts = false;
  for (const thread of matched) accepts = leave(thread, threads, left) || accepts;
  return { threads: merge(threads), accepts };
}
