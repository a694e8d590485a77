import type { Names } from "../../builders/binding.js";
import { rootContext } from "../../plan/context.js";
import { xmlName } from "../../plan/names.js";
import { notBlank } from "../../text/characters.js";
import { isNCName, XSI_NAMESPACE } from "../../text/names.js";
import { camelCase, capitalize, claimKey } from "../lowering/keys.js";
import { printArguments } from "../printing/expressions.js";
import { Identifiers, RESERVED } from "../printing/identifiers.js";
import { type Layout, plainList, render } from "../printing/layout.js";
import { propertyName, stringLiteral } from "../printing/literals.js";
import { datatypeFor, isPadded } from "./datatypes.js";
import { type Profile, profileOf, type Slot } from "./profile.js";
import type { Sample } from "./sample.js";

/** A module whose `document` accepts all the samples, written as a person would write it. */
export function infer(samples: readonly Sample[], { javascript = false } = {}): string {
  return new Printer(profileOf(samples), !javascript).module(samples.length);
}

function nameFor(key: string, names: Names | undefined): string | undefined {
  return isNCName(key.replace(/^_+/, "")) ? xmlName("element", {}, key, { ...rootContext(), names }).local : undefined;
}

const property = (key: string, value: Layout): Layout => [propertyName(key), ": ", value];

const optionsOf = (options: Record<string, string | undefined>): Layout[] => {
  const items = Object.entries(options).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}: ${stringLiteral(value)}`],
  );
  return items.length === 0 ? [] : [plainList("object", items)];
};

class Printer {
  private readonly statements: string[] = [];
  private readonly identifiers = new Identifiers(RESERVED);
  private readonly constants = new Map<Profile, string>();
  /** The constants that are being printed, and that only a getter can therefore refer to. */
  private readonly open = new Set<Profile>();
  private forwardReferences = 0;
  /** The names that have a value with a leading zero anywhere, and so are no numbers anywhere. */
  private readonly padded = new Set<string>();
  private readonly names: Extract<Names, string> | undefined;
  private usesXs = false;

  constructor(
    private readonly top: Profile,
    private readonly typed: boolean,
  ) {
    const profiles = new Set([top]);
    for (const { children } of profiles) for (const { profile } of children) if (profile) profiles.add(profile);
    const slots = [...profiles].flatMap(({ attributes, children }) => [...attributes, ...children]);
    for (const { local, texts } of [...slots, ...profiles]) if ([...texts].some(isPadded)) this.padded.add(local);
    const spared = (names: Names | undefined): number =>
      slots.filter(({ local }) => nameFor(camelCase(local), names) === local).length;
    const styles = [undefined, "kebab", "snake", "pascal"] as const;
    this.names = styles.reduce((best, style) => (spared(style) > spared(best) ? style : best));
  }

  module(count: number): string {
    const taken = new Set<string>();
    const roots = this.top.children.map((slot) => {
      const options = optionsOf({ namespace: slot.uri || undefined, names: this.names });
      const layout = ["xml.element", printArguments([stringLiteral(slot.local), this.content(slot, true), ...options])];
      return { key: claimKey(taken, camelCase(slot.local)), layout };
    });
    const branches = roots.map(({ key, layout }) => property(key, layout));
    const document = roots.length === 1 ? roots[0].layout : ["xml.choice(", plainList("object", branches, true), ")"];
    const blocks = [
      `// Inferred by xmlzod from ${count} sample${count === 1 ? "" : "s"}. Check what is optional, what repeats and what is a number.`,
      `import { ${this.usesXs ? "xml, xs" : "xml"} } from "xmlzod";\nimport * as z from "zod";`,
      ...this.statements,
      render(["export const document = ", document, ";"]),
    ];
    return `${blocks.join("\n\n")}\n`;
  }

  private datatype(texts: ReadonlySet<string>, name: string): string {
    const call = datatypeFor(texts, name, this.padded);
    this.usesXs ||= call.startsWith("xs.");
    return call;
  }

  private content({ profile, texts, local, nillable }: Slot, isRoot = false): Layout {
    const isSmall = !isRoot && profile?.uses === 1 && profile.children.every((child) => child.profile === undefined);
    const type = !profile ? this.datatype(texts, local) : isSmall ? this.object(profile) : this.constant(profile);
    return nillable ? [type, ".nullable()"] : type;
  }

  private constant(profile: Profile): string {
    if (this.open.has(profile)) this.forwardReferences++;
    let name = this.constants.get(profile);
    if (name === undefined) {
      const wanted = capitalize(camelCase(profile.local));
      name = this.identifiers.claim([wanted, `${wanted}Element`]);
      this.constants.set(profile, name);
      this.open.add(profile);
      const before = this.forwardReferences;
      const value = render([`export const ${name} = `, this.object(profile), ";"]);
      this.forwardReferences = before;
      this.open.delete(profile);
      this.statements.push(this.typed ? `${value}\nexport type ${name} = z.infer<typeof ${name}>;` : value);
    }
    return name;
  }

  private object(profile: Profile): Layout {
    const { attributes, children, texts, count } = profile;
    const taken = new Set<string>();
    const hasText = [...texts].some((text) => notBlank.test(text));
    const ordered = children.filter(({ interleaved }) => interleaved || hasText);
    // Children have the first pick of keys.
    const keys = new Map(
      children.map((slot) => [slot, ordered.includes(slot) ? "" : claimKey(taken, camelCase(slot.local))]),
    );
    const fields = attributes.map((slot) => {
      const key = claimKey(taken, camelCase(slot.local), "Attribute");
      const isTypeName = slot.uri === XSI_NAMESPACE && slot.local === "type" && !profile.oddTypeName;
      this.usesXs ||= isTypeName;
      const type = isTypeName ? "xs.QName()" : this.datatype(slot.texts, slot.local);
      const call = this.placed("xml.attribute", key, slot, type, "");
      return this.field(key, () => [call, slot.parents < count ? ".optional()" : ""]);
    });
    if (hasText && children.length === 0) {
      fields.push(
        this.field(claimKey(taken, "value", "Text"), () => `xml.text(${this.datatype(texts, profile.local)})`),
      );
    }
    for (const slot of children) {
      const key = keys.get(slot) as string;
      const suffix = slot.repeats ? ".array()" : slot.parents < count ? ".optional()" : "";
      if (key !== "") fields.push(this.field(key, () => [this.element(key, slot, profile), suffix]));
      else if (slot === ordered[0]) {
        const [wanted, before, after] = hasText
          ? ["content", "xml.mixed(", ")"]
          : ["items", "xml.choice(", ").array()"];
        fields.push(this.field(claimKey(taken, wanted), () => [before, this.branches(ordered, profile), after]));
      }
    }
    return ["z.object(", plainList("object", fields, fields.length > 1), ")"];
  }

  private branches(slots: readonly Slot[], parent: Profile): Layout {
    const taken = new Set<string>();
    const items = slots.map((slot) => {
      const key = claimKey(taken, camelCase(slot.local));
      return property(key, this.element(key, slot, parent));
    });
    return plainList("object", items, items.length > 1);
  }

  private field(key: string, print: () => Layout): Layout {
    const before = this.forwardReferences;
    const layout = print();
    if (this.forwardReferences === before) return property(key, layout);
    return [`get ${propertyName(key)}() `, plainList("members", [["return ", layout]], true)];
  }

  private element(key: string, slot: Slot, parent: Profile): Layout {
    const isImplied = slot.uri === parent.uri && nameFor(key, this.names) === slot.local;
    return isImplied ? this.content(slot) : this.placed("xml.element", key, slot, this.content(slot), parent.uri);
  }

  private placed(builder: string, key: string, { uri, local }: Slot, type: Layout, inherited: string): Layout {
    const name = nameFor(key, this.names) === local ? [] : [stringLiteral(local)];
    return [builder, printArguments([...name, type, ...optionsOf({ namespace: uri === inherited ? undefined : uri })])];
  }
}
