/** One expression for each parameter of a function. */
type Arguments<P> = { [K in keyof P]: unknown };

/**
 * An expression of generated code whose value is a `T`. In a template, `writer.text("t")` gives just that source, and
 * the type checker sees the member that it names, so that renaming one cannot break the code unnoticed.
 */
export type Named<T> = T extends (...given: infer P) => unknown
  ? (...given: Arguments<P>) => string
  : { readonly [K in keyof T]-?: Named<NonNullable<T[K]>> };

export function named<T>(expression: string): Named<T> {
  return new Proxy(() => {}, {
    get: (_, key) => (key === Symbol.toPrimitive ? () => expression : named(`${expression}.${String(key)}`)),
    apply: (_, __, given) => `${expression}(${given.map(String)})`,
  }) as Named<T>;
}

/** The source of one function. What it needs from a schema is passed to it as a constant, and never spelt out. */
export class Source {
  private readonly names = new Map<unknown, string>();

  /** The name under which the code finds a value. */
  constant(value: unknown): string {
    if (!this.names.has(value)) this.names.set(value, `k${this.names.size}`);
    return this.names.get(value) as string;
  }

  /** A constant whose members the code uses. */
  object<T>(value: T): Named<T> {
    return named(this.constant(value));
  }

  /** The expression that calls a function. */
  call<P extends unknown[]>(callee: (...given: P) => unknown, ...given: NoInfer<Arguments<P>>): string {
    return `${this.constant(callee)}(${given.map(String)})`;
  }

  /** Runs statements that return the function. */
  run<T>(code: string): T {
    return new Function(...this.names.values(), `"use strict";${code}`)(...this.names.keys());
  }
}

/** A key as a string literal, which engines make a plain property of. Nothing in one can end it. */
export const literal: (key: string) => string = JSON.stringify;
