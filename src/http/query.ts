import type { FinderValue } from "./finder.js";

/** What one query may set for itself. */
export interface QueryOptions {
  /** Ends the query with the signal's reason, as the resource's own signal does too. */
  signal?: AbortSignal;
  /** Milliseconds, in place of the resource's. */
  timeout?: number;
}

/** The records at one URL. Nothing is sent until it is awaited or iterated, and each such use sends a request. */
export interface Records<T> extends Pick<Promise<T[]>, "then" | "catch" | "finally">, AsyncIterable<T> {
  /** The same records. */
  all(options?: QueryOptions): Records<T>;
  /** The only record. Throws a `NotFoundError` or a `MultipleFoundError` if there is not exactly one. */
  get(keys?: Record<string, never>, options?: QueryOptions): Promise<T>;
  /** Fetches the records and counts them. */
  count(options?: QueryOptions): Promise<number>;
}

type KeysOf<Template extends string> = string extends Template
  ? string
  : Template extends `${string}{${infer Key}}${infer Rest}`
    ? Key | KeysOf<Rest>
    : never;

/** The finders that have all the given keys. */
type Having<Template extends string, Given> = Template extends unknown
  ? [Given] extends [KeysOf<Template>]
    ? Template
    : never
  : never;

/** The finder that has the given keys and no other. */
type Exactly<Template extends string, Given> = string extends Template
  ? Template
  : Template extends unknown
    ? [KeysOf<Template>] extends [Given]
      ? Having<Template, Given>
      : never
    : never;

/** Stands where keys were expected that no finder has, so that the compiler's message names the finders. */
type Require<Found, Template> = [Found] extends [never] ? { "no finder has these keys": Template } : unknown;

/** A query that can take more keys. */
export interface Filterable<T, Template extends string, Given extends string> {
  /** Adds keys, in place of any of the same name. Nothing is sent. */
  filter<Key extends KeysOf<Template> = never>(
    keys: Record<Key, FinderValue> & NoInfer<Require<Having<Template, Given | Key>, Template>>,
    options?: QueryOptions,
  ): Query<T, Template, Given | Key>;
  /** The only record that has these keys. Throws a `NotFoundError` or a `MultipleFoundError` if there is not one. */
  get<Key extends KeysOf<Template> = never>(
    keys: Record<Key, FinderValue> & NoInfer<Require<Exactly<Template, Given | Key>, Template>>,
    options?: QueryOptions,
  ): Promise<T>;
}

/** A query with some keys. It has records once those are exactly the keys of a finder. */
export type Query<T, Template extends string = string, Given extends string = never> = [
  Exactly<Template, Given>,
] extends [never]
  ? Filterable<T, Template, Given>
  : Filterable<T, Template, Given> & Records<T>;

/** The records of a service. `all` and `count` need a finder with no keys. */
export type Resource<T, Template extends string = string> = Filterable<T, Template, never> & {
  /** The records at an absolute URL, or at a path that is put after `baseUrl` as a finder is. */
  from(url: string | URL, options?: QueryOptions): Records<T>;
} & ([Exactly<Template, never>] extends [never]
    ? unknown
    : {
        /** Every record, by the finder that has no keys. Nothing is sent yet. */
        all(options?: QueryOptions): Query<T, Template>;
        /** Fetches every record and counts them. */
        count(options?: QueryOptions): Promise<number>;
      });
