import type { AnyElement } from "xmlzod";
import type { Field } from "./layout.js";
import { ROW } from "./lines.js";
import { USER_DEFINED } from "./notation.js";

/** The KVN text of a message that is valid against its schema. */
export function writeKvn(layout: Field, root: AnyElement): string {
  const { id, version } = root.attributes;
  return `${[assignment(id, version), ...childLines(layout, root)].join("\n")}\n`;
}

function refuse(what: string): never {
  throw new Error(`KVN has no way to write ${what}`);
}

function assignment(keyword: string, value: string): string {
  return `${keyword.padEnd(20)} = ${value}`.trimEnd();
}

function between(marker: string | undefined, lines: string[]): string[] {
  return marker ? ["", `${marker}_START`, ...lines, `${marker}_STOP`] : lines;
}

function fieldOf({ fields }: Field, { qname }: AnyElement): Field {
  return fields.find(({ name }) => name === qname) ?? refuse(`<${qname}>`);
}

/** A value on one line. */
function textOf({ name, base }: Field, element: AnyElement): string {
  const text = element.text.replace(/\s*[\r\n]\s*/g, " ").trim();
  if (base !== "double") return text;
  if (/INF|NaN/.test(text)) refuse(`${text}, the value of ${name}`);
  // A mantissa needs its decimal point.
  return text.replace(/^([-+]?\d+)(?=e)/i, "$1.0");
}

/** A value that is known by its position. It has the units that the standard fixes, and shows none. */
function cellOf(parent: Field, element: AnyElement): string {
  return textOf(fieldOf(parent, element), element) || refuse(`an empty ${element.qname} in a row of data`);
}

function childLines(parent: Field, { children }: Pick<AnyElement, "children">): string[] {
  if (parent.interleaved) return children.flatMap((child) => linesOf(fieldOf(parent, child), child));
  return parent.fields.flatMap((field) => {
    const lines = children.filter(({ qname }) => qname === field.name).flatMap((child) => linesOf(field, child));
    return lines.length > 0 ? between(field.groupMarker, lines) : [];
  });
}

function linesOf(field: Field, element: AnyElement): string[] {
  if (field.name === "COMMENT") return element.text.split(/[\r\n]/).map((line) => `COMMENT ${line}`.trimEnd());
  if (field.form === "row") return [row(field, element)];
  if (field.form === "triangle") return triangle(field, element);
  if (field.form === "observation") {
    const [epoch, measurement] = element.children;
    return [assignment(measurement.qname, `${cellOf(field, epoch)} ${cellOf(field, measurement)}`)];
  }
  if (field.fields.length > 0) return between(field.marker, childLines(field, element));

  const { parameter, units } = element.attributes;
  if (field.name === USER_DEFINED && /[\s=]/.test(parameter)) refuse(`the parameter name ${JSON.stringify(parameter)}`);
  const keyword = field.name === USER_DEFINED ? `${USER_DEFINED}_${parameter}` : field.name;
  return [assignment(keyword, `${textOf(field, element)}${units ? ` [${units}]` : ""}`)];
}

function row(field: Field, element: AnyElement): string {
  const { children } = element;
  const required = field.fields.filter(({ optional }) => !optional);
  if (children.length !== required.length && children.length !== field.fields.length) {
    refuse(`a ${field.name} with only some of its optional values`);
  }
  const line = children.length > 0 ? children.map((child) => cellOf(field, child)).join(" ") : textOf(field, element);
  return ROW.test(line) ? line : refuse(`a ${field.name} that does not begin with a time: ${JSON.stringify(line)}`);
}

function triangle(field: Field, { children }: AnyElement): string[] {
  const lines = childLines(field, { children: children.filter((child) => !fieldOf(field, child).units) });
  const entries = children.filter((child) => fieldOf(field, child).units).map((child) => cellOf(field, child));
  for (let width = 1; entries.length > 0; width++) lines.push(entries.splice(0, width).join(" "));
  return lines;
}
