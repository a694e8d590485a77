import { xml } from "xmlzod";
import * as z from "zod";

const text = xml.attribute(z.string());
const number = xml.attribute(z.number());

const Mark = xml.choice({
  rect: z.object({ x: number, y: number, width: number, height: number, fill: text }),
  circle: z.object({ class: text, cx: number, cy: number, r: number, fill: text, title: z.string() }),
  path: z.object({
    d: text,
    fill: text,
    fillOpacity: number.optional(),
    stroke: text,
    strokeWidth: number,
    strokeDasharray: xml.attribute(z.number().array()).optional(),
  }),
  text: z.object({
    transform: text,
    y: number,
    fill: text,
    fontFamily: text,
    fontSize: number,
    textAnchor: xml.attribute(z.enum(["start", "middle", "end"])),
    content: xml.text(z.string()),
  }),
});

/** One thing drawn. */
export type Mark = z.infer<typeof Mark>;

/** As much of SVG as a diagram needs. */
export const Svg = xml.element(
  "svg",
  z.object({
    width: text.optional(),
    height: text.optional(),
    viewBox: xml.attribute("viewBox", z.number().array().length(4)),
    strokeLinecap: text,
    strokeLinejoin: text,
    marks: Mark.array(),
  }),
  { namespace: "http://www.w3.org/2000/svg", names: "kebab" },
);
