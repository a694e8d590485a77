import { once } from "node:events";
import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, expectTypeOf, onTestFinished, test } from "vitest";
import { type Resolver, type XmlError, xml } from "xmlzod";
import { TransportError as HttpTransportError } from "xmlzod/http";
import {
  accept,
  type ConnectOptions,
  connect,
  folderResolver,
  type Heartbeat,
  type Link,
  type LinkOptions,
  type ParseFileOptions,
  parseFile,
  TransportError,
  type WriteFileOptions,
  writeFile,
} from "xmlzod/node";
import * as z from "zod";
import { collect, rules, scratchFolder, thrown } from "./support.js";

const reason = new Error("stop");
const { signal } = new AbortController();

describe("files", () => {
  const Book = xml.element("book", z.object({ chapter: z.string().array() }));
  const folder = scratchFolder();

  test("writeFile and parseFile", async () => {
    async function* chapters() {
      yield* ["One", "Two"];
    }
    const file = join(folder, "book.xml");
    const options: WriteFileOptions = { declaration: false, mode: 0o600, timeout: 60_000, signal };
    await writeFile(Book, { chapter: chapters() }, file, options);
    expect(readFileSync(file, "utf8")).toBe("<book><chapter>One</chapter><chapter>Two</chapter></book>");
    if (process.platform !== "win32") expect(statSync(file).mode & 0o777).toBe(0o600);

    await expect(writeFile(Book, {}, pathToFileURL(file), { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    const book = await parseFile(Book, pathToFileURL(file));
    expectTypeOf(book).toEqualTypeOf<{ chapter: string[] }>();
    expect(book).toEqual({ chapter: ["One", "Two"] });
    await expect(parseFile(Book, file, { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
  });

  test("folderResolver", async () => {
    const parts = join(folder, "parts");
    mkdirSync(parts);
    writeFileSync(join(parts, "one.xml"), "<chapter>One</chapter>");
    writeFileSync(join(folder, "outside.xml"), "<chapter>Outside</chapter>");

    function including(href: string, resolve: Resolver) {
      const main = join(parts, "main.xml");
      const options: ParseFileOptions = { xinclude: true, resolve, timeout: 60_000, signal };
      writeFileSync(main, `<book><include xmlns="http://www.w3.org/2001/XInclude" href="${href}"/></book>`);
      return parseFile(Book, main, options);
    }
    expect(await including("one.xml", folderResolver(parts))).toEqual({ chapter: ["One"] });
    await thrown(z.ZodError, () => including("../outside.xml", folderResolver(parts)));
    await thrown(z.ZodError, () => including("one.xml", folderResolver(pathToFileURL(parts), { maxBytes: 5 })));
  });
});

describe("sockets", () => {
  const Message = xml.choice({ n: z.int(), ping: z.int(), pong: z.int() });
  type Schema = typeof Message;
  type Message = z.infer<Schema>;
  const schemas = { incoming: Message, outgoing: Message };

  async function listen(serve: (socket: Socket) => unknown) {
    const sockets: Socket[] = [];
    const server = createServer((socket) => {
      sockets.push(socket.on("error", () => {}));
      serve(socket);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => {
      for (const socket of sockets) socket.destroy();
      server.close();
    });
    return { host: "127.0.0.1", port: (server.address() as AddressInfo).port };
  }

  test("connect and accept", async () => {
    const address = await listen(async (socket) => {
      const options: LinkOptions<Schema, Schema> = { ...schemas, timeout: 60_000, signal };
      const link = accept(socket, options);
      for await (const { value } of link) await link.send({ kind: "n", value: 2 * value });
    });
    const options: ConnectOptions<Schema, Schema> = { ...address, ...schemas, tls: false };
    const link: Link<Message, Message> = await connect(options);
    await link.send({ kind: "n", value: 21 });
    expect(await link.receive()).toEqual({ kind: "n", value: 42 });
    await link.close();
    expect(await link.receive()).toBeUndefined();
  });

  test("onError, write and the read options", async () => {
    let sent = "";
    const address = await listen((socket) =>
      socket.once("data", (data) => {
        sent = String(data);
        socket.end("<n>x</n><N>2</N>");
      }),
    );
    const errors: XmlError[] = [];
    const onError = (error: XmlError) => errors.push(error);
    const link = await connect({ ...address, ...schemas, onError, ignoreCase: true, write: { declaration: false } });
    await link.send({ kind: "n", value: 1 });
    const messages = await collect(link);
    expectTypeOf(messages).toEqualTypeOf<Message[]>();
    expect(messages).toEqual([{ kind: "n", value: 2 }]);
    expect(errors.map(rules)).toEqual([["value"]]);
    expect(sent.trim()).toBe("<n>1</n>");
  });

  test("a heartbeat is sent and answered", async () => {
    const address = await listen(async (socket) => {
      const link = accept(socket, {
        ...schemas,
        heartbeat: { message: () => ({ kind: "ping", value: 7 }), interval: 10, timeout: 60_000 },
      });
      const answer = await link.receive();
      if (answer?.kind === "pong") await link.send({ kind: "n", value: answer.value });
      await link.close();
    });
    const heartbeat: Heartbeat<Message, Message> = {
      reply: ({ kind, value }) => (kind === "ping" ? { kind: "pong", value } : undefined),
    };
    const link = await connect({ ...address, ...schemas, heartbeat });
    expect(await link.receive()).toEqual({ kind: "n", value: 7 });
    await link.close();
  });

  test("a broken link is a TransportError", async () => {
    async function codeOf(serve: (socket: Socket) => unknown, options?: Partial<ConnectOptions<Schema, Schema>>) {
      const address = await listen(serve);
      const receive = async () => (await connect({ ...address, ...schemas, ...options })).receive();
      return (await thrown(TransportError, receive)).code;
    }
    expect(TransportError).toBe(HttpTransportError);
    expect(await codeOf((socket) => socket.end("<n>1"))).toBe("truncated");
    expect(await codeOf(() => {}, { heartbeat: { message: { kind: "ping", value: 1 }, timeout: 20 } })).toBe("timeout");
    for (const tls of [true, { minVersion: "TLSv1.3" } as const]) {
      expect(await codeOf((socket) => socket.write("<n>This is not TLS</n>"), { tls })).toBe("tls");
    }
  });
});
