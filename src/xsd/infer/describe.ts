import type { Names } from "../../builders/binding.js";
import { rootContext } from "../../plan/context.js";
import { xmlName } from "../../plan/names.js";
import { cached } from "../../text/cached.js";
import { notBlank } from "../../text/characters.js";
import { isNCName, qualified, XSI_NAMESPACE } from "../../text/names.js";
import type { Declaration, Entry, Expression } from "../description.js";
import { call, constant, lazyDeclaration, method, options, reference, shape } from "../description.js";
import { camelCase, capitalize, claimKey } from "../keys.js";
import { datatypeFor, isPadded } from "./datatypes.js";
import type { Profile, Slot } from "./profile.js";

/** The builder calls for a schema that accepts all that a profile of documents has seen. */
export function describe(top: Profile): Expression {
  return new Describer(top).document();
}

function nameFor(key: string, names: Names | undefined): string | undefined {
  return isNCName(key.replace(/^_+/, "")) ? xmlName("element", {}, key, { ...rootContext(), names }).local : undefined;
}

class Describer {
  private readonly declarations = new Map<Profile, Declaration>();
  /** The names that have a value with a leading zero anywhere, and so are no numbers anywhere. */
  private readonly padded = new Set<string>();
  /** Each prefix of the samples, with the first URI that they give it. */
  private readonly namespaces = new Map<string, string>();
  private readonly names: Extract<Names, string> | undefined;

  constructor(private readonly top: Profile) {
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
      const value = call("xml.element", constant(qualified(prefix, slot.local)), this.content(slot, true), settings);
      return { key: claimKey(taken, camelCase(slot.local)), value };
    });
    return roots.length === 1 ? roots[0].value : call("xml.choice", shape(roots));
  }

  /** The prefix that a name is written with, or `""`. One that stands for two namespaces goes to the first. */
  private prefixOf({ prefix, uri }: Slot): string {
    return this.namespaces.get(prefix) === uri ? prefix : "";
  }

  private content({ profile, texts, local, nillable }: Slot, isRoot = false): Expression {
    const isSmall = !isRoot && profile?.uses === 1 && profile.children.every((child) => child.profile === undefined);
    const type = !profile
      ? datatypeFor(texts, local, this.padded)
      : isSmall
        ? this.object(profile)
        : reference(cached(this.declarations, profile, () => this.declare(profile)));
    return nillable ? method(type, "nullable") : type;
  }

  private declare(profile: Profile): Declaration {
    const wanted = capitalize(camelCase(profile.local));
    return lazyDeclaration({ role: "complex", names: [wanted, `${wanted}Element`] }, () => this.object(profile));
  }

  private object(profile: Profile): Expression {
    const { attributes, children, texts, count } = profile;
    const taken = new Set<string>();
    const hasText = [...texts].some((text) => notBlank.test(text));
    const ordered = children.filter(({ interleaved }) => interleaved || hasText);
    // Children have the first pick of keys.
    const keys = new Map(children.map((slot) => [slot, ordered.includes(slot) ? "" : this.elementKey(slot, taken)]));
    const counted = (type: Expression, { repeats, parents }: Slot): Expression =>
      repeats ? method(type, "array") : parents < count ? method(type, "optional") : type;

    const fields = attributes.map((slot): Entry => {
      const key = claimKey(taken, camelCase(slot.local), "Attribute");
      const isTypeName = slot.uri === XSI_NAMESPACE && slot.local === "type" && !profile.oddTypeName;
      const type = isTypeName ? call("xs.QName") : datatypeFor(slot.texts, slot.local, this.padded);
      return { key, value: counted(call("xml.attribute", ...this.placement(key, slot, type, "")), slot) };
    });
    if (hasText && children.length === 0) {
      const value = call("xml.text", datatypeFor(texts, profile.local, this.padded));
      fields.push({ key: claimKey(taken, "value", "Text"), value });
    }
    for (const [slot, key] of keys) {
      if (key !== "") fields.push({ key, value: counted(this.element(key, slot, profile), slot) });
      else if (slot === ordered[0]) {
        const branches = this.branches(ordered, profile);
        const value = hasText ? call("xml.mixed", branches) : method(call("xml.choice", branches), "array");
        fields.push({ key: claimKey(taken, hasText ? "content" : "items"), value });
      }
    }
    return call("z.object", shape(fields));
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
