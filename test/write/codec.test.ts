import { sValidator } from "@hono/standard-validator";
import { initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { Hono } from "hono";
import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";

const Order = xml.codec(xml.element("order", z.object({ qty: z.int().min(1) })));
const orderOf = (qty: number) => `<order><qty>${qty}</qty></order>`;
const issue = { path: ["qty"], xml: { path: "/order/qty", line: 1 } };

describe("Hono's validator", () => {
  const app = new Hono()
    .post("/form", sValidator("form", z.object({ order: Order })), (c) => c.json(c.req.valid("form").order))
    .post("/json", sValidator("json", Order), (c) => c.json(c.req.valid("json")));
  const post = (path: string, type: string, body: string) =>
    app.request(path, { method: "POST", headers: { "content-type": type }, body });

  test("reads XML in a field of a form", async () => {
    const send = (qty: number) =>
      post("/form", "application/x-www-form-urlencoded", String(new URLSearchParams({ order: orderOf(qty) })));
    expect(await (await send(2)).json()).toEqual({ qty: 2 });
    const refused = await send(0);
    expect(refused.status).toBe(400);
    expect(await refused.json()).toMatchObject({ error: [{ ...issue, path: ["order", "qty"] }] });
  });

  test("reads XML in a JSON string, but never sees a body that is XML itself", async () => {
    expect(await (await post("/json", "application/json", JSON.stringify(orderOf(2)))).json()).toEqual({ qty: 2 });
    expect((await post("/json", "application/xml", orderOf(2))).status).toBe(400);
  });
});

describe("tRPC", () => {
  const t = initTRPC.create();
  const router = t.router({ place: t.procedure.input(Order).mutation(({ input }) => input.qty) });

  test("takes XML as a procedure's input", async () => {
    const headers = { "content-type": "application/json" };
    const req = new Request("http://localhost/place", { method: "POST", headers, body: JSON.stringify(orderOf(2)) });
    expect(await (await fetchRequestHandler({ endpoint: "", req, router })).json()).toEqual({ result: { data: 2 } });
  });

  test("refuses a bad document, with our issues as the cause", async () => {
    await expect(router.createCaller({}).place(orderOf(0))).rejects.toMatchObject({
      code: "BAD_REQUEST",
      cause: { issues: [issue] },
    });
  });
});
