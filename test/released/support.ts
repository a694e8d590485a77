import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";
import type { XmlIssue } from "xmlzod";

export const checkout = fileURLToPath(new URL("../..", import.meta.url));

const FIXTURES = { f54141d: "test/released/fixtures", "9df210d": "test/released/9df210d/fixtures" };

export type Release = keyof typeof FIXTURES;

export const RELEASES = Object.keys(FIXTURES) as Release[];

export const fixture = (path: string, release: Release = "f54141d") => join(checkout, FIXTURES[release], path);

export const readFixture = (path: string, release?: Release) => readFileSync(fixture(path, release), "utf8");

/** A folder that goes with the file's tests. It is in the project, so that its modules can import "zod". */
export function scratchFolder() {
  mkdirSync(join(checkout, ".scratch"), { recursive: true });
  const folder = mkdtempSync(join(checkout, ".scratch", "released-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function node(cwd: string, args: string[], input = "") {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    const child = execFile(process.execPath, args, { cwd }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    // A program may end without reading its input.
    child.stdin?.on("error", () => {}).end(input);
  });
}

export const tsc = (compiler: string, ...args: string[]) =>
  node(checkout, [join("node_modules", compiler, "bin/tsc"), "--pretty", "false", ...args]);

export const silence = { code: 0, stdout: "", stderr: "" };

/** The part of each issue that is promised. */
export const promised = (error: { issues: readonly XmlIssue[] } | undefined) =>
  error?.issues.map(({ code, path, xml }) => ({ code, path, xml }));

export const rules = (error: { issues: readonly XmlIssue[] } | undefined) => error?.issues.map(({ xml }) => xml.rule);

export async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** What a call throws or rejects with, which must be of this class. */
export async function thrown<E>(type: abstract new (...args: never[]) => E, call: () => unknown): Promise<E> {
  try {
    await call();
  } catch (error) {
    if (error instanceof type) return error;
    throw error;
  }
  throw new Error(`Expected a ${type.name}, but nothing was thrown`);
}

/** A `fetch` that goes nowhere: it notes each request, and answers it with `reply`. */
export function mockFetch(reply: (request: Request) => Response | Promise<Response>) {
  const requests: Request[] = [];
  const fetch: typeof globalThis.fetch = async (url, init) => {
    const request = new Request(url, init);
    requests.push(request);
    return reply(request);
  };
  return { fetch, requests };
}

/** A `fetch` that never answers. */
export const stalledFetch: typeof fetch = (_url, init) =>
  new Promise((_resolve, reject) => init?.signal?.addEventListener("abort", () => reject(init.signal?.reason)));
