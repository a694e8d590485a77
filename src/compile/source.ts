/** The source of one function. What it needs from a schema is passed to it as a constant, and never spelt out. */
export class Source {
  private readonly names = new Map<unknown, string>();

  /** The name under which the code finds a value. */
  constant(value: unknown): string {
    if (!this.names.has(value)) this.names.set(value, `k${this.names.size}`);
    return this.names.get(value) as string;
  }

  /** The expression that calls a function. */
  call(callee: unknown, ...given: unknown[]): string {
    return `${this.constant(callee)}(${given.join()})`;
  }

  /** Runs statements that return the function. */
  run<T>(code: string): T {
    return new Function(...this.names.values(), `"use strict";${code}`)(...this.names.keys());
  }
}

/** A key as a string literal, which engines make a plain property of. Nothing in one can end it. */
export const literal: (key: string) => string = JSON.stringify;
