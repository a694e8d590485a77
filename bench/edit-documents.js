// Documents of many items, each with a change to one attribute of every item.
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import { Feed, feedText } from "./orders.js";

const lines = (count, line) => Array.from({ length: count }, (_, n) => `\n  ${line(n)}`).join("");

const attributes = { id: xml.attribute(z.string()), stock: xml.attribute(z.int()) };
const Row = z.object({ ...attributes, name: xml.attribute(z.string()) });
const Item = z.object({ ...attributes, name: z.string(), price: z.number() });
const listOf = (item, options) => xml.element("items", z.object({ item: item.array() }), options);

const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:shop" elementFormDefault="qualified">
  <xs:element name="items"><xs:complexType><xs:sequence>
    <xs:element name="item" maxOccurs="unbounded"><xs:complexType>
      <xs:sequence><xs:element name="name" type="xs:string"/><xs:element name="price" type="xs:decimal"/></xs:sequence>
      <xs:attribute name="id" type="xs:string" use="required"/>
      <xs:attribute name="stock" type="xs:int" use="required"/>
    </xs:complexType></xs:element>
  </xs:sequence></xs:complexType></xs:element>
</xs:schema>`;

const rowsText = (count) =>
  `<items>${lines(count, (n) => `<item id="i${n}" stock="${n % 500}" name="Item ${n}"/>`)}\n</items>`;

function itemsText(count, declaration = "", p = "") {
  const children = (n) => `<${p}name>Item ${n}</${p}name><${p}price>${n % 90}.50</${p}price>`;
  const item = (n) => `<${p}item id="i${n}" stock="${n % 500}">${children(n)}</${p}item>`;
  return `<${p}items${declaration}>${lines(count, item)}\n</${p}items>`;
}

function restock({ item: items }) {
  for (const item of items) item.stock++;
}

export const DOCUMENTS = {
  "attributes only": { schema: () => listOf(Row), text: rowsText, change: restock },
  "the same as bytes": { schema: () => listOf(Row), text: rowsText, change: restock, isBytes: true },
  "with children": { schema: () => listOf(Item), text: itemsText, change: restock },
  "with a prefix": {
    schema: () => listOf(Item, { namespace: "urn:shop" }),
    text: (count) => itemsText(count, ' xmlns:s="urn:shop"', "s:"),
    change: restock,
  },
  "from an XSD": {
    schema: async () => (await loadXsd("https://shop.example/items.xsd", { resolve: () => XSD })).element("items"),
    text: (count) => itemsText(count, ' xmlns="urn:shop"'),
    change: restock,
  },
  orders: {
    schema: () => Feed,
    text: feedText,
    change({ orders }) {
      for (const order of orders) order.status = order.status === "open" ? "paid" : "open";
    },
  },
};

/** Other changes to the orders. */
export const CHANGES = {
  "one value": ({ orders }) => {
    orders[orders.length >> 1].customer.name = "Ada";
  },
  "the array reversed": ({ orders }) => void orders.reverse(),
  "a text in each item": ({ orders }) => {
    for (const order of orders) order.customer.name = "Ada";
  },
};
