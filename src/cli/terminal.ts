/** Standard output or standard error. */
export interface Sink {
  /** As a Node stream, it gives false if it is full, and calls `done` once it has passed the data on. */
  write(data: string | Uint8Array, done?: () => void): unknown;
  readonly isTTY?: boolean;
}

/** What a command has of its process. */
export interface Host {
  readonly stdin: AsyncIterable<Uint8Array | string> & { readonly isTTY?: boolean; readonly fd?: number };
  readonly stdout: Sink;
  readonly stderr: Sink;
  readonly env: Readonly<Record<string, string | undefined>>;
  importModule(url: string): Promise<Record<string, unknown>>;
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32 };

/** Styles a text for one of the sinks. */
export type Paint = (style: keyof typeof STYLES, text: string) => string;

/** Colour is for terminals only, and NO_COLOR turns it off there too. */
export function painter(sink: Sink, { env }: Host): Paint {
  const isOn = sink.isTTY === true && !env.NO_COLOR && env.TERM !== "dumb";
  return (style, text) => (isOn ? `\x1B[${STYLES[style]}m${text}\x1B[0m` : text);
}

/** File names and messages may have control characters, which must not reach a terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\t\n])\p{Cc}/gu, "\uFFFD");
}

/** Shows a line on a terminal for as long as some work takes. */
export async function withProgress<T>({ stderr, env }: Host, text: string, work: () => Promise<T>): Promise<T> {
  if (!stderr.isTTY || env.TERM === "dumb") return work();
  // With wrapping off, the line stays one line however wide its characters are.
  stderr.write(`\x1B[?7l${printable(text).replace(/\s/g, " ")}\x1B[?7h`);
  try {
    return await work();
  } finally {
    stderr.write("\r\x1B[2K");
  }
}
