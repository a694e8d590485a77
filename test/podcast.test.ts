import { XmlDocument } from "libxml2-wasm";
import { expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { exported } from "./xsd/export/judges.js";

const namespaces = { itunes: "http://www.itunes.com/dtds/podcast-1.0.dtd", dc: "http://purl.org/dc/elements/1.1/" };
const Episode = z.object({
  title: z.string(),
  link: z.url(),
  "dc:creator": z.string().optional(),
  pubDate: xs.dateTime({ format: "rfc822" }),
  description: xml.innerXml(),
  enclosure: z.object({ url: xml.attribute(z.url()), length: xml.attribute(z.int()) }),
  "itunes:duration": z.int(),
});
const Channel = z.object({
  lang: xml.attribute("xml:lang", z.string()),
  title: z.string(),
  "itunes:owner": z.record(z.string(), z.string()),
  item: Episode.array(),
});
const Feed = xml.element("rss", z.object({ version: xml.attribute(z.string()), channel: Channel }), { namespaces });

// It has text outside the root, HTML's entities, a bare & and <, forbidden characters, and no declaration of dc.
// Its bytes are windows-1252, though it says UTF-8.
const dirty = Buffer.from(
  `
Notice: undefined index in feed.php
<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:itunes="${namespaces.itunes}">
  <channel xml:lang="en">
    <title>Tide&nbsp;Tables & Caf&eacute; Talk</title>
    <itunes:owner><itunes:name>Zo\xEB</itunes:name><itunes:email>zoe@example.org</itunes:email></itunes:owner>
    <item>
      <title>\x93Neap\x94 < spring\x0B&#1;</title>
      <link>https://example.org/?show=1&episode=2</link>
      <dc:creator>Ada</dc:creator>
      <pubDate>10 Jun 2003 04:00 EST</pubDate>
      <description>Why the <b>moon</b> pulls&hellip; Q&A</description>
      <enclosure url="https://example.org/1.mp3?a=1&b=2" length="2048"/>
      <itunes:duration>1800</itunes:duration>
    </item>
  </channel>
</rss>
Served in 0.2 s`,
  "latin1",
);

test("a short schema reads a feed that has every fault which recover repairs", () => {
  expect(xml.safeParse(Feed, dirty).error?.issues[0].message).toContain("recover");
  const lines = [];
  const feed = xml.parse(Feed, dirty, { recover: (repair) => lines.push(repair.xml.line) });
  expect([...new Set(lines)]).toEqual(expect.arrayContaining([6, 7, 9, 10, 11, 13, 14, 19]));
  expect(json.encode(Feed, feed).channel).toEqual({
    lang: "en",
    title: "Tide\u00A0Tables & Café Talk",
    "itunes:owner": { name: "Zoë", email: "zoe@example.org" },
    item: [
      {
        title: "“Neap” < spring",
        link: "https://example.org/?show=1&episode=2",
        "dc:creator": "Ada",
        pubDate: "2003-06-10T04:00:00-05:00",
        description: "Why the <b>moon</b> pulls… Q&amp;A",
        enclosure: { url: "https://example.org/1.mp3?a=1&b=2", length: 2048 },
        "itunes:duration": 1800,
      },
    ],
  });
});

test("libxml2 finds what is written back well-formed, and valid by the schema's XSD", async () => {
  const feed = xml.parse(Feed, dirty, { recover: true });
  const written = xml.stringify(Feed, feed, { indent: 2 });
  const document = XmlDocument.fromString(written);
  const paths = ["//dc:creator", "//description/b", "//pubDate"];
  const texts = paths.map((path) => document.get(path, namespaces)?.content);
  document.dispose();
  expect(texts).toEqual(["Ada", "moon", "Tue, 10 Jun 2003 04:00:00 -0500"]);
  expect(xml.parse(Feed, written)).toEqual(feed);
  (await exported(Feed)).agree([written], []);
});
