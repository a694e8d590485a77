import { expectTypeOf } from "vitest";
import { xml } from "xmlzod";
import { parseBody, resource, safeParseBody } from "xmlzod/http";
import * as z from "zod";

const Person = xml.element("person", z.object({ id: xml.attribute(z.int()) }));
type Person = z.infer<typeof Person>;
const baseUrl = "http://127.0.0.1";
const people = resource(Person, {
  baseUrl,
  finders: ["/people", "/people/{id}", "/people?city={city}", "/cities/{city}/people?born={born}"],
});

expectTypeOf(await people.get({ id: 7 })).toEqualTypeOf<Person>();
expectTypeOf(await people.all()).toEqualTypeOf<Person[]>();
expectTypeOf(await people.all().filter({ city: "Oslo" }).get()).toEqualTypeOf<Person>();
expectTypeOf(await people.filter({ born: new Date() }).filter({ city: "Oslo" })).toEqualTypeOf<Person[]>();
expectTypeOf(await people.filter({ born: 1 }).get({ city: "Oslo" })).toEqualTypeOf<Person>();
expectTypeOf(await people.from("/archive").count()).toEqualTypeOf<number>();
for await (const person of people.all()) expectTypeOf(person).toEqualTypeOf<Person>();

// @ts-expect-error no finder has this key
people.get({ name: "Ada" });
// @ts-expect-error nor this one beside a good one
people.filter({ city: "Oslo", name: "Ada" });
// @ts-expect-error no finder has both
people.filter({ id: 7, city: "Oslo" });
// @ts-expect-error nor over a chain
people.filter({ id: 7 }).filter({ city: "Oslo" });
// @ts-expect-error the finder needs a city too
people.get({ born: 1 });
// @ts-expect-error so there is nothing to count yet
people.filter({ born: 1 }).count();
// @ts-expect-error undefined is no value
people.get({ id: undefined });
// @ts-expect-error every finder has keys
resource(Person, { baseUrl, finders: ["/people/{id}"] }).all();

declare const configured: string[];
expectTypeOf(await resource(Person, { baseUrl, finders: configured }).get({ any: 1 })).toEqualTypeOf<Person>();

declare const express: import("express").Request;
declare const fastify: import("fastify").FastifyRequest;
declare const hono: import("hono").Context;
expectTypeOf(await parseBody(Person, express)).toEqualTypeOf<Person>();
expectTypeOf(await parseBody(Person, fastify)).toEqualTypeOf<Person>();
const result = await safeParseBody(Person, hono.req);
if (result.success) expectTypeOf(result.data).toEqualTypeOf<Person>();
else hono.text(result.error.message, result.error.status);
