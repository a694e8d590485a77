import type { AnyElement } from "xmlzod";
import { childOf } from "../tree.js";
import { attitudeRow } from "./attitude.js";
import { type Field, layoutOf } from "./layout.js";
import { ROW } from "./lines.js";
import { USER_DEFINED } from "./notation.js";

/** The KVN text of a message that is valid against its schema. */
export function writeKvn(root: AnyElement): string {
  const [id, version] = [root.attributes.id.trim(), root.attributes.version.trim()];
  const layout = layoutOf(root.qname, version) ?? refuse(`<${root.qname}>`);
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
  if (base !== "double" && base !== "list") return text;
  if (/INF|NaN/.test(text)) refuse(`${text}, the value of ${name}`);
  // A mantissa needs its decimal point.
  return text.replace(/(?<!\S)([-+]?\d+)(?=e)/gi, "$1.0");
}

/** A value that is known by its position. It has the units that the standard fixes, and shows none. */
function cellOf(parent: Field, element: AnyElement): string {
  return textOf(fieldOf(parent, element), element) || refuse(`an empty ${element.qname} in a row of data`);
}

/** `metadata` is that of the enclosing segment. */
function childLines(parent: Field, { children }: Pick<AnyElement, "children">, metadata?: AnyElement): string[] {
  if (parent.interleaved) return children.flatMap((child) => linesOf(fieldOf(parent, child), child));
  return parent.fields.flatMap((field) => {
    const own = children.filter(({ qname }) => qname === field.name);
    const lines = own.flatMap((child) => linesOf(field, child, metadata));
    return lines.length > 0 ? between(field.groupMarker, lines) : [];
  });
}

function linesOf(field: Field, element: AnyElement, metadata?: AnyElement): string[] {
  if (field.name === "COMMENT") return element.text.split(/[\r\n]/).map((line) => `COMMENT ${line}`.trimEnd());
  if (field.form === "row") return row(field, element);
  if (field.form === "attitude") return [attitude(field, element, metadata)];
  if (field.form === "triangle") return triangle(field, element);
  if (field.form === "observation") {
    const [epoch, measurement] = element.children;
    return [assignment(measurement.qname, `${cellOf(field, epoch)} ${cellOf(field, measurement)}`)];
  }
  if (field.fields.length > 0) {
    return between(field.marker, childLines(field, element, metadata ?? childOf(element, "metadata")));
  }

  const { parameter, units } = element.attributes;
  if (field.name === USER_DEFINED && /[\s=]/.test(parameter)) refuse(`the parameter name ${JSON.stringify(parameter)}`);
  const name = field.namedBy ? element.attributes[field.namedBy.attribute] : field.name;
  const keyword = name === USER_DEFINED ? `${USER_DEFINED}_${parameter}` : name;
  return [assignment(keyword, `${textOf(field, element)}${units ? ` [${units}]` : ""}`)];
}

function row(field: Field, element: AnyElement): string[] {
  const comments = element.children.filter(({ qname }) => qname === "COMMENT");
  const children = element.children.slice(comments.length);
  const required = field.fields.filter(({ optional, repeated }) => !optional && !repeated);
  if (children.length !== required.length && children.length !== field.fields.length) {
    refuse(`a ${field.name} with only some of its optional values`);
  }
  const line = children.length > 0 ? children.map((child) => cellOf(field, child)).join(" ") : textOf(field, element);
  if (!ROW.test(line)) refuse(`a ${field.name} that does not begin with a time: ${JSON.stringify(line)}`);
  return [...childLines(field, { children: comments }), line];
}

function attitude(field: Field, { children: [holder] }: AnyElement, metadata?: AnyElement): string {
  const { state, columns } = attitudeRow(field, metadata, (keyword) => refuse(`rows of attitudes without ${keyword}`));
  if (holder.qname !== state) refuse(`<${holder.qname}> where ATTITUDE_TYPE calls for <${state}>`);

  // A rotation is found by its axis, since in KVN only its place in EULER_ROT_SEQ tells that.
  const used = new Set<AnyElement>();
  const cells = columns.map(({ field, group, attributes }) => {
    const [[attribute, axis] = []] = Object.entries(attributes);
    const cell = (group ? childOf(holder, group) : holder)?.children.find((child) =>
      attribute ? child.attributes[attribute] === axis && !used.has(child) : child.qname === field.name,
    );
    if (!cell) refuse(`<${state}> without the ${axis} that the metadata calls for`);
    used.add(cell);
    return textOf(field, cell) || refuse(`an empty ${cell.qname} in a row of data`);
  });
  return cells.join(" ");
}

function triangle(field: Field, { children }: AnyElement): string[] {
  const lines = childLines(field, { children: children.filter((child) => !fieldOf(field, child).units) });
  const entries = children.filter((child) => fieldOf(field, child).units).map((child) => cellOf(field, child));
  for (let width = 1; entries.length > 0; width++) lines.push(entries.splice(0, width).join(" "));
  return lines;
}
