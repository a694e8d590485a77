import type * as z from "zod";
import { placementsOf } from "../../builders/placement.js";
import { schemaError } from "../../plan/context.js";
import { elementsOf } from "../../plan/node.js";
import { type Plan, planOf } from "../../plan/plan.js";
import { owning } from "../../text/abortable.js";
import { aliasOf } from "../../text/aliases.js";
import { cached } from "../../text/cached.js";
import type { Limits } from "../../text/limits.js";
import { fromClark, isNCName, type Name, toClark } from "../../text/names.js";
import type { Opener } from "../../text/reader/repair.js";
import { MessageReader } from "../../text/stream/messages.js";
import { matchesStep, RecordReader, type Step } from "../../text/stream/records.js";
import type { Framed } from "../../text/stream/stream.js";
import { isUndeclared } from "../../text/undeclared.js";
import { causeOf } from "../../validation/cause.js";
import { errorOf, issueAt } from "../../validation/issue.js";
import { refuseRules } from "../../validation/rules.js";
import { chainOf } from "../../zod/definition.js";
import { isAsyncError } from "../../zod/issues.js";
import { limitsOf } from "../options.js";
import { foundTag, matchLoosely } from "../tolerance/hints.js";
import { isTolerated, type Reading, told } from "../tolerance/skipped.js";
import { readDocument, readDocumentAsync } from "./document.js";
import { type Event, type MessagesOptions, pump, type StreamSource } from "./pump.js";
import { cursorsOf, framingOptionsOf, listenerOf, loaderOf, textOptionsOf } from "./source.js";
import { includeAll } from "./xinclude.js";

export interface StreamOptions extends MessagesOptions {
  /** Where the records are, such as `"/feed/entry"`. A step is a local name, a name with one of the schema's prefixes, a Clark name or `*`. */
  path: string;
}

interface Framing {
  readonly reader: RecordReader | MessageReader;
  readonly planFor: (framed: Framed) => Plan;
  /** Adapts the issues and skips of the nth record. It throws if the stream cannot go on. */
  readonly review: (reading: Reading, nth: number) => void;
  /** The reading to tell of in place of this one, if the record is an unknown element that may be passed over. */
  readonly passOver?: (reading: Reading) => Reading | undefined;
  readonly finish?: () => void;
}

/** `await`, for a generator of events. */
function* awaited<T>(promise: Promise<T>): Generator<Promise<unknown>, T> {
  const results: T[] = [];
  yield promise.then((result) => results.push(result));
  return results[0];
}

function readFrames<T>(
  source: StreamSource,
  options: MessagesOptions,
  limits: Limits,
  { reader, planFor, review, passOver, finish }: Framing,
): AsyncGenerator<T, void> {
  const pass = { limits, partial: reader instanceof RecordReader };
  const load = loaderOf(options, true);
  let asynchronous = false;
  let count = 0;

  const read = (framed: Framed): Reading | Promise<Reading> => {
    const plan = planFor(framed);
    const open: Opener = (own) => framed.open(own);
    if (options.xinclude) {
      const included = includeAll(open, textOptionsOf(options, limits, load, plan), load, reader.baseUrl());
      return readDocumentAsync(plan, cursorsOf(included, options), options, pass);
    }
    const direct = cursorsOf(open, options);
    try {
      if (!asynchronous) return readDocument(plan, direct, options, pass);
    } catch (error) {
      if (!isAsyncError(error)) throw error;
      asynchronous = true;
    }
    return readDocumentAsync(plan, direct, options, pass);
  };

  function* events(): Generator<Event<T>> {
    while (!reader.finished) {
      yield;
      for (let framed = reader.next(); framed !== undefined; framed = reader.next()) {
        const result = read(framed);
        const reading = result instanceof Promise ? yield* awaited(result) : result;
        const unknown = reading.issues.length > 0 ? passOver?.(reading) : undefined;
        const outcome = unknown ?? reading;
        count++;
        if (outcome.issues.length > 0 || outcome.skipped !== undefined) review(outcome, count);
        told(outcome);
        if (unknown === undefined) yield outcome.issues.length > 0 ? outcome.issues : { item: outcome.value as T };
      }
    }
    finish?.();
  }
  return pump(source, reader, events(), options);
}

/** A step as it is written: its prefix has yet to be looked up. */
type WrittenStep = Step & { readonly prefix?: string };

function stepsOfPath(path: unknown): WrittenStep[] {
  const texts = typeof path === "string" ? (path.match(/\/(\{[^}]*\})?[^/]*/g) ?? []) : [];
  const steps = texts.map((text): WrittenStep => {
    if (text[1] === "{") return fromClark(text.slice(1));
    const [, prefix, local] = /^\/(?:([^:]+):)?(.*)$/s.exec(text) as RegExpExecArray;
    return { uri: undefined, local, prefix };
  });
  if (steps.length === 0 || texts.join("") !== path || steps.some(({ local }) => local !== "*" && !isNCName(local))) {
    throw new TypeError(`path must be like "/feed/entry" or "/{urn:feed}feed/*", found ${JSON.stringify(path)}`);
  }
  return steps;
}

/** A prefix in a path is the schema's, like any other: what a document calls a namespace never matters. */
function resolveStep({ uri, local, prefix }: WrittenStep, { namespaces }: Plan): Step {
  if (prefix === undefined) return { uri, local };
  if (namespaces.has(prefix)) return { uri: namespaces.get(prefix), local };
  throw new TypeError(
    `The prefix of "${prefix}:${local}" in path is unknown: add { namespaces: { ${prefix}: "…" } } to the record's xml.element, or write "${local}", which matches in any namespace`,
  );
}

/** To XPath, a record is a document of its own. A field that plainly wants what lies around it would be silently absent. */
function refuseOutwardPaths({ root, xpaths }: Plan, outermost: string): void {
  const records = elementsOf(root).filter((node) => node.kind === "element");
  const own = records.flatMap(({ content }) => (content.kind === "object" ? content.body.get().xpaths : []));
  for (const field of xpaths) {
    const expression = field.xpath?.expression ?? "";
    const outward = /(^|[(,|\s])(\.\.|(parent|ancestor|preceding|following)(-sibling)?\s*::)/.test(
      expression.replace(/\[.*?\]/g, ""),
    );
    const top = /(?:^|[(,|\s])\/(?:[\w.-]+:)?([\w.-]+)/.exec(expression)?.[1];
    const fromRoot = top === outermost && !records.some(({ declaration }) => declaration.local === top);
    if (fromRoot || (outward && own.includes(field))) {
      throw schemaError(
        field.node,
        `looks outside its record with "${expression}", but a stream keeps only the record`,
      );
    }
  }
}

const namespacesSeen = /* @__PURE__ */ new WeakMap<object, Set<string>>();

/** A namespace that a document chose. Each one costs the schema a plan that is kept, so there may be only so many. */
function admitted(uri: string, schema: object): string {
  const seen = cached(namespacesSeen, schema, () => new Set());
  if (seen.size < 64 && !isUndeclared(uri)) seen.add(uri);
  return seen.has(uri) ? uri : "";
}

/** The names of the records that take their namespace from the document. */
function namesWithoutNamespace(schema: z.core.$ZodType, { root }: Plan): Name[] {
  const isNamed = placementsOf(chainOf(schema)).some(
    (placement) => "name" in placement && placement.name !== undefined,
  );
  const elements = root.kind === "choice" || !isNamed ? elementsOf(root) : [];
  return elements.flatMap((node) => (node.kind === "element" && node.declaration.uri === "" ? node.declaration : []));
}

/**
 * The records at a path, one by one and in constant memory. A schema that has no name takes it from
 * the last step, and its namespace from that step or else from the first record.
 */
export function stream<S extends z.core.$ZodType>(
  schema: S,
  source: StreamSource,
  options: StreamOptions,
): AsyncGenerator<z.output<S>, void> {
  return owning(source, () => streamAt(schema, source, options));
}

function streamAt<T>(schema: z.core.$ZodType, source: StreamSource, options: StreamOptions): AsyncGenerator<T, void> {
  const written = stepsOfPath(options?.path);
  refuseRules(options, "by xml.stream, which never holds the whole document: use xml.parse");
  const limits = limitsOf(options);
  const { local, uri } = written.at(-1) as Step;
  const name = local === "*" ? undefined : local;
  const steps = written.map((step) => resolveStep(step, planOf(schema, name, uri)));
  const [first, last] = [steps[0] as Step, steps.at(-1) as Step];
  let plan = planOf(schema, name, last.uri);
  let heirs = last.uri === undefined ? namesWithoutNamespace(schema, plan) : [];
  if (steps.length > 1) refuseOutwardPaths(plan, first.local);
  const { ignoreCase, ignoreNamespaces, namespaceAliases: aliases, xinclude } = options;
  const tests = steps.map(({ uri, local }) => ({
    uri: ignoreNamespaces ? undefined : uri,
    local,
    ignoreCase,
    aliases,
  }));
  const reader = new RecordReader(tests, framingOptionsOf(options, limits, plan), xinclude, listenerOf(options));
  const parents = steps
    .slice(0, -1)
    .map(({ local }) => `/${local}`)
    .join("");

  return readFrames(source, options, limits, {
    reader,
    planFor(framed): Plan {
      if (heirs.length === 0) return plan;
      const cursor = framed.open();
      cursor.next(false);
      if (matchLoosely(cursor, heirs, { ignoreCase, ignoreNamespaces: true }) === undefined) return plan;
      heirs = [];
      plan = planOf(schema, name, admitted(aliasOf(aliases, cursor.uri), schema));
      return plan;
    },
    passOver({ issues: [issue] }): Reading | undefined {
      const { unknownElements: listener } = options;
      const { root } = causeOf(issue);
      if (root === undefined || name !== undefined || steps.length === 1 || !isTolerated(listener)) return undefined;
      const skip = { ...issue, message: `Skipped the unknown element ${foundTag(root.found)}` };
      return {
        value: undefined,
        issues: [],
        skipped: typeof listener === "function" ? [{ listener, issue: skip }] : [],
      };
    },
    review({ issues, skipped = [] }, nth): void {
      for (const { xml } of [...issues, ...skipped.map(({ issue }) => issue)]) {
        if (xml.rule === "syntax") throw errorOf(issues);
        if (steps.length > 1 && !(xml.rule === "limit" && xml.path.startsWith(`${parents}/`))) {
          xml.path = parents + xml.path.replace(/^\/[^/]*/, `/${last.local}[${nth}]`);
        }
      }
    },
    finish(): void {
      const root = reader.rootName;
      if (root === undefined || matchesStep(tests[0] as Step, root)) return;
      const message = `Expected the root element <${toClark(first.uri ?? "", first.local)}>, found <${toClark(root.uri, root.local)}>`;
      throw errorOf([issueAt({ rule: "unexpected", path: `/${root.local}` }, message)]);
    },
  });
}

/** Whole documents that arrive back to back, as on a socket. */
export function messages<S extends z.core.$ZodType>(
  schema: S,
  source: StreamSource,
  options: MessagesOptions = {},
): AsyncGenerator<z.output<S>, void> {
  return owning(source, () => {
    const limits = limitsOf(options);
    const plan = planOf(schema);
    const reader = new MessageReader(framingOptionsOf(options, limits, plan), listenerOf(options));
    return readFrames(source, options, limits, { reader, planFor: () => plan, review: () => {} });
  });
}
