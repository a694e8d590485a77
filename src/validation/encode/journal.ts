import type { Node } from "../../plan/node.js";
import { cached } from "../../text/cached.js";
import type { RawIssue } from "../issue.js";
import { copyIssue } from "../replay.js";
import type { Atom } from "../validation.js";
import type { Encoder } from "./encoder.js";

/** What the encoder made of one part. */
interface Entry {
  readonly node: Node;
  readonly given: unknown;
  encoded: unknown;
  atoms?: readonly Atom[];
  issues?: readonly RawIssue[];
  thrown?: { readonly error: unknown };
}

/**
 * The parts that a direct walk has had encoded. If the walk gives up, the whole value goes to a new encoder, which takes
 * those parts from here, so that none of the user's functions runs twice.
 */
export class Journal {
  private readonly entries: Entry[] = [];
  private unused: Map<Node, Map<unknown, Entry[]>> | undefined = undefined;

  /** Ends the recording. */
  rewind(): void {
    this.unused = new Map();
    for (const entry of this.entries.reverse()) {
      const byValue = cached(this.unused, entry.node, () => new Map<unknown, Entry[]>());
      cached(byValue, entry.given, () => []).push(entry);
    }
  }

  /** Whether this part is to be recorded or, once the recording has ended, has been. */
  covers(node: Node, given: unknown): boolean {
    return this.unused === undefined || Boolean(this.unused.get(node)?.get(given)?.length);
  }

  /** Stands in for `encoder.encode`, for a part that it covers. */
  encode(encoder: Encoder, node: Node, given: unknown): unknown {
    if (this.unused === undefined) return this.record(encoder, node, given);
    const entry = this.unused.get(node)?.get(given)?.pop() as Entry;
    if (entry.thrown !== undefined) throw entry.thrown.error;
    for (const atom of entry.atoms ?? []) encoder.atoms.push(atom);
    for (const issue of entry.issues ?? []) encoder.issues.push(issue);
    return entry.encoded;
  }

  private record(encoder: Encoder, node: Node, given: unknown): unknown {
    const { atoms, issues, collecting } = encoder;
    const before = atoms.length;
    const entry: Entry = { node, given, encoded: undefined };
    this.entries.push(entry);
    encoder.journal = undefined;
    try {
      entry.encoded = encoder.encode(node, given);
    } catch (error) {
      entry.thrown = { error };
      throw error;
    }
    encoder.journal = this;
    if (collecting) entry.atoms = atoms.slice(before);
    if (issues.length > 0) entry.issues = issues.map(copyIssue);
    return entry.encoded;
  }
}
