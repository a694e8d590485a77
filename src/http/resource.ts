import type * as z from "zod";
import type { ReadOptions } from "../index.js";
import { exchange, httpUrl, placeOf, type Reply, type TransportOptions } from "./exchange.js";
import { below, Finders, type Keys } from "./finder.js";
import type { QueryOptions, Resource } from "./query.js";
import { recordsOf } from "./records.js";
import { HttpError, MultipleFoundError, NoFinderError, NotFoundError } from "./resource-errors.js";

/** Where a resource is, how it is fetched, and read options for its replies. */
export interface ResourceOptions<Template extends string = string>
  extends TransportOptions,
    Omit<ReadOptions, "baseUrl"> {
  /** What each finder that is a path is put after. `headers` go only to its origin. */
  baseUrl: string | URL;
  /** URL templates, such as `"/people/{id}"`, or absolute ones. No two may have the same keys. */
  finders: readonly Template[];
  /** Where a collection has its records, such as `"/feed/entry"`. By default they are the root's children. */
  path?: string;
}

interface Service<T> {
  locate(keys: Keys): URL;
  fetch(url: URL, options: QueryOptions): Promise<T[]>;
}

const ACCEPT = "application/xml, text/xml, */*;q=0.1";

function httpError(url: URL, { status, statusText, headers, bytes }: Reply): HttpError {
  const start = new TextDecoder()
    .decode(bytes.subarray(0, 200))
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  const answer = `${status} ${statusText}`.trim();
  return new HttpError(`${placeOf(url)} answered ${answer}${start && `: ${start}`}`, { status, headers, body: bytes });
}

function combine(outer: QueryOptions, inner: QueryOptions = {}): QueryOptions {
  const both = outer.signal && inner.signal && AbortSignal.any([outer.signal, inner.signal]);
  return { signal: both ?? inner.signal ?? outer.signal, timeout: inner.timeout ?? outer.timeout };
}

class LazyQuery<T> {
  constructor(
    private readonly service: Service<T>,
    private readonly keys: Keys,
    private readonly options: QueryOptions,
  ) {}

  filter(keys: Keys, options?: QueryOptions): LazyQuery<T> {
    return new LazyQuery(this.service, { ...this.keys, ...keys }, combine(this.options, options));
  }

  all(options?: QueryOptions): LazyQuery<T> {
    return this.filter({}, options);
  }

  async get(keys: Keys = {}, options?: QueryOptions): Promise<T> {
    const url = this.service.locate({ ...this.keys, ...keys });
    const records = await this.service.fetch(url, combine(this.options, options)).catch((cause: unknown) => {
      if (!(cause instanceof HttpError) || (cause.status !== 404 && cause.status !== 410)) throw cause;
      throw new NotFoundError(`Expected one record at ${placeOf(url)}, found none (${cause.status})`, { cause });
    });
    if (records.length === 1) return records[0];
    const expected = `Expected one record at ${placeOf(url)}`;
    throw records.length === 0
      ? new NotFoundError(`${expected}, found none`)
      : new MultipleFoundError(`${expected}, found ${records.length}`);
  }

  async count(options?: QueryOptions): Promise<number> {
    return (await this.all(options)).length;
  }

  // biome-ignore lint/suspicious/noThenProperty: awaiting a query is what sends it
  then<A, B>(fulfilled?: (records: T[]) => A, rejected?: (reason: unknown) => B): Promise<A | B> {
    return this.run().then(fulfilled, rejected);
  }

  catch<B>(rejected?: (reason: unknown) => B): Promise<T[] | B> {
    return this.run().catch(rejected);
  }

  finally(settled?: () => void): Promise<T[]> {
    return this.run().finally(settled);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<T> {
    yield* await this.run();
  }

  private async run(): Promise<T[]> {
    return this.service.fetch(this.service.locate(this.keys), this.options);
  }
}

/** The records of a REST service. The keys of a query pick the URL template that has exactly those keys. */
export function resource<S extends z.core.$ZodType, const Template extends string>(
  schema: S,
  options: ResourceOptions<Template>,
): Resource<z.output<S>, Template> {
  const base = httpUrl(options.baseUrl);
  const finders = new Finders(options.finders);

  const fetch = async (url: URL, { signal, timeout }: QueryOptions): Promise<z.output<S>[]> => {
    // A URL given to `from` is often a link in a reply, and the headers often hold a secret.
    const headers = url.origin === base.origin ? options.headers : undefined;
    const request = { method: "GET", headers: { accept: ACCEPT } };
    const reply = await exchange(url, request, { ...options, headers, signal, timeout });
    if (reply.status < 200 || reply.status > 299) throw httpError(url, reply);
    if (reply.status === 204) return [];
    const encoding = options.encoding ?? reply.charset;
    return recordsOf(schema, reply.bytes, { ...options, encoding, baseUrl: url.href, signal });
  };

  const root = new LazyQuery({ fetch, locate: (keys) => finders.find(keys, base) }, {}, options);

  const from = (url: string | URL, own?: QueryOptions): LazyQuery<z.output<S>> => {
    const locate = (keys: Keys): URL => {
      if (Object.keys(keys).length > 0) throw new NoFinderError("A query from a URL has no finder to take keys");
      return URL.canParse(String(url)) ? httpUrl(url) : below(base, String(url));
    };
    return new LazyQuery({ fetch, locate }, {}, combine(options, own));
  };

  // Not the query itself, which would be sent whenever an async function returned it.
  const methods = {
    all: root.all.bind(root),
    filter: root.filter.bind(root),
    get: root.get.bind(root),
    count: root.count.bind(root),
    from,
  };
  return methods as unknown as Resource<z.output<S>, Template>;
}
