import fc from "fast-check";
import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { assert } from "xmlzod/assert";
import * as z from "zod";

const Item = z.object({ id: xml.attribute(z.int()), name: z.string(), note: z.string() });
const items = Array.from({ length: 1500 }, (_, n) => `<i id="${n}"><name>n${n}</name><note>z${n}</note></i>`);

// With few steps beyond those that the document's size allows, quadratic work would meet the limit.
test.each([
  "every $x in i satisfies $x/@id lt count(i)",
  "every $x in i satisfies $x/@id le max(i/@id)",
  "not(i/name = i/note)",
  "not(i/@id < i/@id[. = 0])",
  "every $x in i satisfies $x/name = i/name",
  "every $x in i satisfies count(i[@id eq $x/@id]) eq 1",
  "every $x in i satisfies .//i[name = $x/name]/note = $x/note",
  "every $n in 2 to count(i) satisfies i[$n]/@id gt i[$n - 1]/@id",
  "every $x in i satisfies some $y in i satisfies $x/@id = $y/@id",
  "every $x in i satisfies some $y in i satisfies $y/name eq $x/name and $y/note = $x/note",
  "every $x in i satisfies not(some $y in i satisfies $y/name = $x/note)",
  "empty(i[not(some $y in ../i satisfies $y/@id = @id)])",
  "empty(i[not(name = ../i/name)])",
  "every $x in i satisfies count($x/preceding-sibling::i) eq $x/@id",
])("%s takes steps in proportion to the document", (expression) => {
  const List = xml.element("r", assert(z.object({ i: Item.array() }), expression));
  expect(xml.safeParse(List, `<r>${items.join("")}</r>`, { limits: { xpathSteps: 30_000 } }).error).toBeUndefined();
});

const holds = (expression) => xml.safeParse(xml.element("r", assert(z.string(), expression)), "<r/>").success;
const NUMBERS = [
  ["1", "2", "3", "2.5", "0.1"],
  ["1e0", "2.5e0", "0.1e0", "xs:double('NaN')", "-0e0"],
  ["xs:float(1)", "xs:float('0.1')", "xs:float('NaN')", "xs:float(0)"],
  ["xs:untypedAtomic('1')", "xs:untypedAtomic('01')", "xs:untypedAtomic('0.1')", "xs:untypedAtomic('NaN')"],
];
const list = fc
  .constantFrom(...NUMBERS, NUMBERS.flat())
  .chain((pool) => fc.subarray(pool, { minLength: 1, maxLength: 3 }))
  .map((values) => `(for $n in 1 to 16 return (${values}))`);

test("long lists compare as their pairs do (XPath 2.0 §3.5.2)", () => {
  const agrees = (left, right, operator) => {
    const byPairs = `(some $a in ${left}, $b in ${right} satisfies $a ${operator} $b)`;
    expect(holds(`(${left} ${operator} ${right}) eq ${byPairs}`)).toBe(true);
  };
  fc.assert(fc.property(list, list, fc.constantFrom("=", "!=", "<", "<=", ">", ">="), agrees), {
    seed: 1,
    numRuns: 200,
  });
});

test("a search by key finds what a search of each item does", () => {
  const agrees = (among, wanted) => {
    const byPairs = `count(for $a in ${among} return if ($a = $b) then 1 else ())`;
    expect(holds(`every $b in ${wanted} satisfies count(${among}[. = $b]) eq ${byPairs}`)).toBe(true);
  };
  fc.assert(fc.property(list, list, agrees), { seed: 1, numRuns: 60 });
});

test("a join finds what a search of each item does", () => {
  const agrees = (among, wanted) => {
    const byPairs = `exists(for $a in ${among} return if ($a = $b) then 1 else ())`;
    expect(holds(`every $b in ${wanted} satisfies (some $a in ${among} satisfies $a = $b) eq ${byPairs}`)).toBe(true);
  };
  fc.assert(fc.property(list, list, agrees), { seed: 1, numRuns: 60 });
});

test("a join still asks for the rest of its condition, and for a key that depends on the outer item", () => {
  const join = (condition) => holds(`every $a in 1 to 20 satisfies some $b in 1 to 20 satisfies ${condition}`);
  expect(join("$a = $b and $b lt 20")).toBe(false);
  expect(join("$a + $b = 21")).toBe(true);
});

test("what a loop does not change is still evaluated only if it is reached", () => {
  expect(holds("every $a in (1, 2) satisfies if ($a gt 2) then 1 div 0 else true()")).toBe(true);
});
