import { expectTypeOf } from "vitest";
import { xml } from "xmlzod";
import { connect } from "xmlzod/node";
import * as z from "zod";

const incoming = xml.choice({ ping: z.int(), news: z.string() });
const outgoing = xml.choice({ pong: z.int(), order: z.object({ line: z.string().array() }) });
const place = { port: 1, incoming, outgoing };

const link = await connect({
  ...place,
  heartbeat: {
    message: () => ({ kind: "pong", value: Date.now() }),
    reply: (message) => (message.kind === "ping" ? { kind: "pong", value: message.value } : undefined),
  },
});

for await (const message of link) expectTypeOf(message).toEqualTypeOf<z.infer<typeof incoming>>();
expectTypeOf(await link.receive()).toEqualTypeOf<z.infer<typeof incoming> | undefined>();
link.send({ kind: "order", value: {} });
connect({ ...place, heartbeat: { message: { kind: "pong", value: 1 } } });

// @ts-expect-error this message only comes in
link.send({ kind: "news", value: "" });
// @ts-expect-error nor can it be the heartbeat
connect({ ...place, heartbeat: { message: () => ({ kind: "news", value: "" }) } });
// @ts-expect-error nor the answer to one
connect({ ...place, heartbeat: { reply: (message) => message } });
// @ts-expect-error an answer's value is checked
connect({ ...place, heartbeat: { reply: ({ kind }) => ({ kind: "pong", value: kind }) } });
