import { XmlDate, XmlDateTime, XmlDuration, XmlPeriod, XmlTime } from "xmlzod";
import type { Library } from "./fixtures/generated/library/index.js";

const leaf = { tail: "", attributes: {}, namespaces: {}, children: [] };

/** The value of `fixtures/xsd/library.xml`. */
export const library: Library = {
  version: "1",
  open: true,
  address: {
    idAttribute: 7,
    id: "main",
    line: "first",
    town: "Delft",
    line2: "second",
    line2_2: "third",
    gpsPositionId: [52.01, 4.36],
    postCode: null,
  },
  shelf: [
    {
      code: "A1",
      capacity: 40,
      work: [
        {
          kind: "book",
          value: {
            id: "b1",
            state: "worn",
            title: "Tides",
            author: { type: "Person", value: { name: "Ada", born: new XmlPeriod({ year: 1970 }) } },
            words: 81000n,
            blurb: {
              content: ["A ", { kind: "em", value: { content: ["very ", { kind: "code", value: "wet" }] } }, " tale"],
            },
          },
        },
        {
          kind: "film",
          value: { id: "f1", state: "good", title: "Dunes", length: new XmlDuration({ hours: 1, minutes: 30 }) },
        },
      ],
      shelf: [
        {
          code: "A2",
          capacity: "unbounded",
          work: [
            {
              kind: "book",
              value: {
                id: "b2",
                state: "good",
                title: "Rules",
                author: { type: "Party", value: { name: "The board" } },
                words: 12n,
              },
            },
          ],
          shelf: [],
        },
      ],
    },
  ],
  member: [{ card: 9007199254740993n, name: "Bo", address: "Canal 1" }],
  loan: [
    { shelf: "A1", work: "b1", dueDate: new XmlDate(2024, 5, 17), renewals: 0 },
    {
      shelf: "A1",
      work: "f1",
      returned: new XmlDateTime(2024, 5, 1, 10, 0, 0, "", 0),
      fine: { currency: "EUR", value: "1.50" },
      renewals: 2,
    },
    {
      shelf: "A2",
      work: "b2",
      returned: new XmlDateTime(2024, 5, 2, 10, 0, 0, "", 0),
      fine: { currency: "EUR", value: null },
      renewals: 1,
    },
  ],
  log: {
    items: [
      { kind: "opened", value: new XmlTime(9, 0) },
      { kind: "closed", value: new XmlTime(12, 0) },
      { kind: "opened", value: new XmlTime(13, 0) },
    ],
  },
  extra: { ...leaf, qname: "{urn:example:library}Extra", text: "free text", attributes: { floor: "2" } },
  extensions: {
    anyAttributes: { "{urn:example:other}source": "import" },
    any: [
      { qname: "{urn:example:people}Visits", type: null, value: 3, attributes: {} },
      { ...leaf, qname: "{urn:example:other}note", text: "kept" },
    ],
  },
};
