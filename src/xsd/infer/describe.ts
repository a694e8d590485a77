import type { Names } from "../../builders/binding.js";
import { rootContext } from "../../plan/context.js";
import { xmlName } from "../../plan/names.js";
import { cached } from "../../text/cached.js";
import { isNCName, qualified, XSI_NAMESPACE } from "../../text/names.js";
import type { Declaration, Entry, Expression } from "../description.js";
import { call, constant, lazyDeclaration, method, options, reference, shape } from "../description.js";
import { camelCase, capitalize, claimKey } from "../keys.js";
import { datatypeFor, isPadded, looseDatatypeFor } from "./datatypes.js";
import type { Profile, Slot } from "./profile.js";
import { entryParts, hasText, isRecord, wrappedItem } from "./shapes.js";

/** How far a schema may go beyond what the samples show. */
export interface Inference {
  /** Finds wrappers, records and entries. */
  readonly shapes?: boolean;
  /** Makes fields optional, types wide, and keeps children that no sample has. */
  readonly loose?: boolean;
}

/** The builder calls for a schema that accepts all that a profile of documents has seen. */
export function describe(top: Profile, inference: Inference = {}): Expression {
  return new Describer(top, inference).document();
}

function nameFor(key: string, names: Names | undefined): string | undefined {
  return isNCName(key.replace(/^_+/, "")) ? xmlName("element", {}, key, { ...rootContext(), names }).local : undefined;
}

function recordOf(values: Expression): Expression {
  return call("z.record", call("z.string"), values);
}

class Describer {
  private readonly declarations = new Map<Profile, Declaration>();
  /** The names that have a value with a leading zero anywhere, and so are no numbers anywhere. */
  private readonly padded = new Set<string>();
  /** Each prefix of the samples, with the first URI that they give it. */
  private readonly namespaces = new Map<string, string>();
  private readonly names: Extract<Names, string> | undefined;

  constructor(
    private readonly top: Profile,
    private readonly inference: Inference,
  ) {
    const profiles = new Set([top]);
    for (const { children } of profiles) for (const { profile } of children) if (profile) profiles.add(profile);
    const slots = [...profiles].flatMap(({ attributes, children }) => [...attributes, ...children]);
    for (const { local, texts } of [...slots, ...profiles]) if ([...texts].some(isPadded)) this.padded.add(local);
    for (const { prefix, uri } of slots) if (prefix !== "") cached(this.namespaces, prefix, () => uri);
    const spared = (names: Names | undefined): number =>
      slots.filter((slot) => !this.prefixOf(slot) && nameFor(camelCase(slot.local), names) === slot.local).length;
    const styles = [undefined, "kebab", "snake", "pascal"] as const;
    this.names = styles.reduce((best, style) => (spared(style) > spared(best) ? style : best));
  }

  document(): Expression {
    const taken = new Set<string>();
    const entries = [...this.namespaces].flatMap(([key, uri]) => (key === "xml" ? [] : { key, value: constant(uri) }));
    const roots = this.top.children.map((slot) => {
      const prefix = this.prefixOf(slot);
      const settings = options({
        namespace: prefix || !slot.uri ? undefined : constant(slot.uri),
        names: this.names && constant(this.names),
        namespaces: entries.length === 0 ? undefined : { kind: "record", entries },
      });
      const value = call("xml.element", this.nameOf(slot), this.content(slot, true), settings);
      return { key: claimKey(taken, camelCase(slot.local)), value };
    });
    return roots.length === 1 ? roots[0].value : call("xml.choice", shape(roots));
  }

  /** The prefix that a name is written with, or `""`. One that stands for two namespaces goes to the first. */
  private prefixOf({ prefix, uri }: Slot): string {
    return this.namespaces.get(prefix) === uri ? prefix : "";
  }

  private datatype({ texts, local }: Pick<Slot, "texts" | "local">): Expression {
    return (this.inference.loose ? looseDatatypeFor : datatypeFor)(texts, local, this.padded);
  }

  private content(slot: Slot, isRoot = false): Expression {
    const type = slot.profile ? this.complexType(slot.profile, isRoot) : this.datatype(slot);
    return slot.nillable ? method(type, "nullable") : type;
  }

  private complexType(profile: Profile, isRoot: boolean): Expression {
    const { local, children, uses } = profile;
    if (this.inference.shapes && isRecord(profile)) {
      return recordOf(this.datatype({ local, texts: new Set(children.flatMap(({ texts }) => [...texts])) }));
    }
    const isSmall = !isRoot && uses === 1 && children.every((child) => child.profile === undefined);
    return isSmall ? this.object(profile) : reference(cached(this.declarations, profile, () => this.declare(profile)));
  }

  private declare(profile: Profile): Declaration {
    const wanted = capitalize(camelCase(profile.local));
    return lazyDeclaration({ role: "complex", names: [wanted, `${wanted}Element`] }, () => this.object(profile));
  }

  private object(profile: Profile): Expression {
    const { attributes, children } = profile;
    const taken = new Set<string>();
    const isTextual = hasText(profile);
    const ordered = children.filter(({ interleaved }) => interleaved || isTextual);
    // Children have the first pick of keys.
    const keys = new Map(children.map((slot) => [slot, ordered.includes(slot) ? "" : this.elementKey(slot, taken)]));

    const fields = attributes.map((slot): Entry => {
      const key = claimKey(taken, camelCase(slot.local), "Attribute");
      const isTypeName = slot.uri === XSI_NAMESPACE && slot.local === "type" && !profile.oddTypeName;
      const type = isTypeName ? call("xs.QName") : this.datatype(slot);
      return { key, value: this.counted(call("xml.attribute", ...this.placement(key, slot, type, "")), slot, profile) };
    });
    if (isTextual && children.length === 0) {
      const value = call("xml.text", this.datatype(profile));
      fields.push({ key: claimKey(taken, "value", "Text"), value });
    }
    for (const [slot, key] of keys) {
      if (key !== "") fields.push({ key, value: this.field(key, slot, profile) });
      else if (slot === ordered[0]) {
        const branches = this.branches(ordered, profile);
        const value = isTextual ? call("xml.mixed", branches) : method(call("xml.choice", branches), "array");
        fields.push({ key: claimKey(taken, isTextual ? "content" : "items"), value });
      }
    }
    return call(this.inference.loose && !isTextual ? "z.looseObject" : "z.object", shape(fields));
  }

  private counted(type: Expression, { repeats, parents }: Slot, { count }: Profile): Expression {
    if (repeats) return method(type, "array");
    return parents < count || this.inference.loose ? method(type, "optional") : type;
  }

  private field(key: string, slot: Slot, parent: Profile): Expression {
    const shaped = this.inference.shapes && slot.uri === parent.uri ? this.shaped(slot, parent) : undefined;
    return shaped ?? this.counted(this.element(key, slot, parent), slot, parent);
  }

  /** A child as entries, or as a wrapper around entries or an array. */
  private shaped(slot: Slot, parent: Profile): Expression | undefined {
    const item = wrappedItem(slot);
    if (item === undefined) return this.entries(slot);
    const entries = this.entries(item);
    const wrapper = this.nameOf(slot);
    const list = entries
      ? call("xml.element", wrapper, entries)
      : method(call("xml.element", this.nameOf(item), this.content(item), options({ wrapper })), "array");
    return this.counted(list, slot, parent);
  }

  private entries(slot: Slot): Expression | undefined {
    const parts = entryParts(slot);
    if (parts === undefined) return undefined;
    const { key, value } = parts;
    const values = value ? this.content(value.slot) : this.datatype(slot.profile as Profile);
    const paths = options({ key: constant(key.path), value: value && constant(value.path) });
    return call("xml.entries", this.nameOf(slot), recordOf(values), paths);
  }

  private nameOf(slot: Slot): Expression {
    return constant(qualified(this.prefixOf(slot), slot.local));
  }

  private branches(slots: readonly Slot[], parent: Profile): Expression {
    const taken = new Set<string>();
    const keys = slots.map((slot) => this.elementKey(slot, taken));
    return shape(keys.map((key, index) => ({ key, value: this.element(key, slots[index], parent) })));
  }

  /** A prefixed name is its own key. It still claims the plain one, since the keys of its siblings are promised. */
  private elementKey(slot: Slot, taken: Set<string>): string {
    const key = claimKey(taken, camelCase(slot.local));
    return this.prefixOf(slot) ? qualified(slot.prefix, slot.local) : key;
  }

  private element(key: string, slot: Slot, parent: Profile): Expression {
    const [name, type, settings] = this.placement(key, slot, this.content(slot), parent.uri);
    return name || settings ? call("xml.element", name, type, settings) : type;
  }

  /** The arguments of a builder: of the name and the namespace, only what the key and the parent don't imply. */
  private placement(
    key: string,
    slot: Slot,
    type: Expression,
    inherited: string,
  ): [name: Expression | undefined, type: Expression, options: Expression | undefined] {
    const { uri, local } = slot;
    const prefix = this.prefixOf(slot);
    const name = qualified(prefix, local);
    const isImplied = prefix
      ? key === name && nameFor(local, this.names) === local
      : nameFor(key, this.names) === local;
    const namespace = prefix || uri === inherited ? undefined : constant(uri);
    return [isImplied ? undefined : constant(name), type, options({ namespace })];
  }
}
