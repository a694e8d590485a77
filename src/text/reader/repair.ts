import type { Cursor, Position } from "../cursor.js";

/** What a reader needs in order to get past the faults that are common in the wild. */
export interface Recovery {
  /** The URIs of prefixes that a document uses without declaring them. */
  readonly namespaces?: ReadonlyMap<string, string>;
}

/** A fault that a reader got past, at the place where it would have stopped. */
export interface Repair {
  readonly message: string;
  readonly position?: Position;
  /** The local names of the open elements, as `/order/line`. */
  readonly path: string;
}

export type RepairListener = (repair: Repair) => void;

/** Gives a new cursor over some input, which tells the listener of its repairs. */
export type Opener = (listener?: RepairListener) => Cursor;

/** The message for a fault that is not repaired. `remedy` is, say, "kept as text". */
export function unrepaired(fault: string, remedy: string): string {
  return `${fault}. To have it ${remedy}, set recover`;
}

/** Such a message without its advice, for a caller that has no `recover`. A place may follow the advice. */
export function withoutRemedy(message: string): string {
  return message.replace(/\. To have it [^.]*, set recover(?=$| \(in )/, "");
}

/** The message for a fault that is repaired. */
export function repaired(fault: string, remedy: string): string {
  return `${fault}. It was ${remedy}`;
}

/** The fault alone, from such a message. */
export function faultOf({ message }: Repair): string {
  return message.slice(0, message.lastIndexOf(". It was "));
}

/** Below zero if `a` comes first. Without positions, as in a DOM, neither does. */
export function comparePositions(a: Position | undefined, b: Position | undefined): number {
  return a && b ? a.line - b.line || a.column - b.column : 0;
}

/**
 * Gives a listener for each reading of one input. Every reading makes the same repairs in the same order, so each passes
 * on only those that no earlier one reached.
 */
export function onceEach<T>(listener: (repair: T) => void): () => (repair: T) => void {
  let told = 0;
  return () => {
    let seen = 0;
    return (repair) => {
      if (++seen <= told) return;
      told = seen;
      listener(repair);
    };
  };
}
