import * as z from "zod";
import type { XmlIssue } from "../../index.js";
import { instanceRulesOf } from "../../plan/instance.js";
import type { Body, ElementNode } from "../../plan/node.js";
import { planOf } from "../../plan/plan.js";
import { clip, firstFew } from "../../restrictions/messages.js";
import { cached } from "../../text/cached.js";
import { type Name, toClark } from "../../text/names.js";
import type { TreeElement } from "../../text/tree.js";
import type { Operation, Port } from "../../xsd/wsdl/service.js";
import { actionIn } from "../message/addressing.js";
import { type Envelope, envelopeOf, hasOneChild } from "../message/envelope.js";
import { isForReceiver, isOwnRole } from "../message/header-block.js";
import { asLiteral, rewritten, type Tolerance, toleranceOf } from "../message/incoming.js";
import { type EnvelopeReader, envelopeReader } from "../message/read-envelope.js";
import { attributeOf, type Rewrite } from "../message/source.js";
import { quoted, type Version } from "../message/versions.js";
import { Refusal } from "./refusal.js";
import { invalid, type Received } from "./request.js";

/** An operation that can be served. */
export interface Route {
  readonly name: string;
  readonly operation: Operation;
}

/** A valid request. */
export interface Call extends Route {
  readonly envelope: Envelope;
}

function elementsIn(body: Body | undefined): ElementNode[] {
  return [...(body?.named.values() ?? [])].flat().map(({ node }) => node as ElementNode);
}

const bodyOf = ({ content }: ElementNode): Body | undefined => instanceRulesOf(content).body;

/** A header block for another role is not ours to act on, or to judge: SOAP 1.2 Part 1 §2.6. */
function withoutForeignBlocks(version: Version): Rewrite {
  const isOurs = (block: TreeElement): boolean =>
    isOwnRole(attributeOf(block, version.role, version.namespace), version);
  return (envelope) => {
    const [header] = envelope.children;
    header.children = header.children.filter(isOurs);
    return envelope;
  };
}

/** Finds the operation of a request, and reads the request by it. */
export class Router {
  /** The Clark names of the headers that any operation declares. */
  readonly headers = new Set<string>();
  /** By the Clark names of the elements that their bodies may have. Those that may have none are under `""`. */
  private readonly byElement = new Map<string, Route[]>();
  /** The operations whose bodies may have any element. */
  private readonly open: Route[] = [];
  private readonly readers = new Map<Route, EnvelopeReader>();

  constructor(
    port: Port,
    private readonly version: Version,
    private readonly options: Tolerance,
  ) {
    for (const [name, operation] of Object.entries(port.operations)) {
      if ("unsupported" in operation) continue;
      const route = { name, operation };
      const { input } = operation;
      const [header, body] = elementsIn(bodyOf(planOf(envelopeOf(input, version, "read")).root as ElementNode)).map(
        bodyOf,
      );
      for (const { declaration } of elementsIn(header)) this.headers.add(toClark(declaration.uri, declaration.local));
      const names = new Set(elementsIn(body).map(({ declaration }) => this.keyOf(declaration)));
      if (!hasOneChild(input)) names.add("");
      for (const each of names) cached(this.byElement, each, () => []).push(route);
      if (body === undefined || body.wildcards.length > 0) this.open.push(route);
    }
  }

  /** Throws a `Refusal` unless just one operation takes the request. */
  callOf(received: Received): Call {
    const outcomes = this.candidates(received).map((route) => this.read(route, received));
    const calls = outcomes.filter((outcome): outcome is Call => !(outcome instanceof Refusal));
    if (calls.length === 0) throw outcomes[0];
    if (calls.length === 1) return calls[0];
    const names = calls.map(({ name }) => name).join(", ");
    throw new Refusal("Sender", `Expected a SOAP action that says which of these operations is meant: ${names}`);
  }

  private keyOf({ uri, local }: Name): string {
    const name = this.options.ignoreNamespaces ? local : toClark(uri, local);
    return this.options.ignoreCase ? name.toLowerCase() : name;
  }

  private candidates({ first, blocks, action }: Received): readonly Route[] {
    const named = this.byElement.get(first ? this.keyOf(first) : "") ?? [];
    const all = this.open.length === 0 ? named : [...new Set([...named, ...this.open])];
    if (all.length === 0) {
      const namesakes = [...this.byElement.keys()].filter((name) => name.endsWith(`}${first?.local}`));
      const expected = namesakes.length > 0 ? firstFew(namesakes, 3) : "the element of an operation";
      const found = first ? clip(toClark(first.uri, first.local), 200) : "none";
      throw new Refusal("Sender", `Expected ${expected} in /Envelope/Body, found ${found}`);
    }
    if (all.length === 1) return all;
    // Compared as HTTP has them, where what is not ASCII is percent-encoded.
    const stated = quoted(actionIn(blocks) ?? action() ?? "");
    const meant = all.filter(({ operation: { action = "", addressingAction = action } }) =>
      [action, addressingAction].some((each) => quoted(each) === stated),
    );
    return [meant, named].find(({ length }) => length > 0) ?? all;
  }

  private read(route: Route, { source, encoding, blocks }: Received): Call | Refusal {
    const { version } = this;
    const { input } = route.operation;
    const read = cached(this.readers, route, () => envelopeReader(input, version));
    const isAllOurs = blocks.every((block) => isForReceiver(block, version));
    const ours = isAllOurs ? source : rewritten(source, withoutForeignBlocks(version));
    const options = Object.assign(toleranceOf(this.options, input.encoded), { encoding });
    try {
      return {
        name: route.name,
        operation: route.operation,
        envelope: read(asLiteral(ours, input.encoded, "request"), options),
      };
    } catch (error) {
      if (error instanceof z.ZodError && error.issues.every((issue) => "xml" in issue))
        return invalid(error.issues as XmlIssue[]);
      throw error;
    }
  }
}
