import type { AnyElement, Draft } from "xmlzod";
import { type Field, layoutOf } from "./kvn/layout.js";
import { Message } from "./schema/index.js";
import { converter, inUnits } from "./units.js";

/** What to do about the units of a message's quantities. */
export interface UnitOptions {
  /** Convert a quantity in compatible units to the standard's, where it would be an issue. */
  convertUnits?: boolean;
  /** On reading, give every quantity its units, also where the source leaves them out. */
  showUnits?: boolean;
}

/** Applies the options to a message or a combined file, in place. What is wrong with it is left to the schema. */
export function settleUnits(root: AnyElement, options: UnitOptions): void {
  function settle({ fields, units }: Field, element: AnyElement): void {
    for (const child of element.children) {
      const field = fields.find(({ name }) => name === child.qname);
      if (field) settle(field, child);
    }
    if (!units) return;
    const [usual] = units.allowed;
    const shown = element.attributes.units?.trim();
    if (shown === undefined) {
      if (options.showUnits) element.attributes.units = usual;
      return;
    }
    const convert = options.convertUnits && !units.allowed.includes(shown) && converter(shown, usual);
    if (!convert) return;
    element.text = element.text.replace(/\S+/g, convert);
    element.attributes.units = usual;
  }

  for (const message of root.qname === "ndm" ? root.children : [root]) {
    const layout = layoutOf(message.qname, message.attributes.version?.trim());
    if (layout) settle(layout, message);
  }
}

/** A copy of a message in which each quantity that the schema refuses for its units is converted, if it can be. */
export function converted(message: Draft<typeof Message>): Draft<typeof Message> {
  const copy = structuredClone(message);
  for (const issue of Message.safeParse(copy).error?.issues ?? []) {
    if (issue.code !== "invalid_value" || issue.path.at(-1) !== "units") continue;
    const quantity = issue.path.slice(0, -1).reduce((parent, key) => Reflect.get(parent, key), Object(copy));
    const usual = String(issue.values[0]);
    const isNumeric = [quantity.value].flat().every((each) => typeof each === "number");
    if (isNumeric && converter(String(quantity.units), usual)) Object.assign(quantity, inUnits(quantity, usual));
  }
  return copy;
}
