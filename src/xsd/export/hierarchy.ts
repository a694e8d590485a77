import { stepsOf } from "../../builders/content/model.js";
import { toClark, XSD_NAMESPACE } from "../../text/names.js";
import { capitalize } from "../keys.js";
import { fixOrder } from "./content-models.js";
import type { Export, Family } from "./context.js";
import { type ComplexType, complexType, group, isSame, type Particle, type Type } from "./model.js";

/**
 * Gives each element of `xml.derived` its type. XSD lets an `xsi:type` name only what derives from the element's own
 * type, so the variants are made to extend the default one, or else an abstract type that is made up for them.
 */
export function deriveFamilies(context: Export): void {
  const byName = new Map<string, ComplexType>();
  const resolved = context.families.map((family) => ({
    family,
    members: family.variants.map((variant) => memberFor(variant, family, byName, context)),
  }));
  const all = new Set(resolved.flatMap(({ members }) => members).filter((member) => member?.kind === "complex"));
  // Narrow families first: where one is part of another, it becomes a branch of the other's tree. Of two with the same
  // members, the one with a default type is the lower.
  resolved.sort((a, b) => a.members.length - b.members.length || b.family.fallback - a.family.fallback);
  for (const { family, members } of resolved) {
    const { element, fallback } = family;
    const complex = members.filter((member) => member?.kind === "complex");
    const base = complex.length === members.length && join(complex, complex[fallback], all, family, context);
    if (base) element.type = base;
    else context.lose(element, "The types have no common base in XSD: content is checked only by its xsi:type, if any");
  }
  for (const { family, members } of resolved) {
    const { element } = family;
    for (const other of all) {
      if (members.includes(other) || !lineOf(other).includes(element.type)) continue;
      context.lose(element, `The xsi:type ${other.name?.local} is not valid here, though XSD allows it`);
    }
  }
}

/** The global type that a variant's name stands for. */
function memberFor(
  { name, type, doc }: Family["variants"][number],
  { element }: Family,
  byName: Map<string, ComplexType>,
  context: Export,
): Type | undefined {
  if (name?.uri === XSD_NAMESPACE) return undefined;
  const { path } = element;
  if (type.kind === "builtin" && type.local === "anyType") return undefined;
  if (name !== undefined && type.kind !== "complex" && type.kind !== "builtin" && isSame(type.name, name)) {
    context.globals.types.add(type);
    return type;
  }
  let member: ComplexType = type.kind === "complex" ? type : complexType(path, { text: type });
  if (name === undefined) return member;
  const clark = toClark(name.uri, name.local);
  const known = byName.get(clark);
  if (known !== undefined) {
    if (isSame({ ...known, name }, { ...member, name })) return known;
    context.lose(element, `The type ${name.local} is defined in two ways, and XSD has the one of ${known.path}`);
    return known;
  }
  if (member.name !== undefined && !isSame(member.name, name)) member = { ...member, losses: [...member.losses] };
  member.name = name;
  member.doc ??= doc;
  byName.set(clark, member);
  context.globals.types.add(member);
  return member;
}

/** A type and its bases, the nearest first. */
function lineOf(type: ComplexType): Type[] {
  return type.base ? [type, ...lineOf(type.base)] : [type];
}

function join(
  members: ComplexType[],
  fallback: ComplexType | undefined,
  all: ReadonlySet<ComplexType>,
  { element }: Family,
  context: Export,
): ComplexType | undefined {
  const loose = members.filter((member) => !(fallback && lineOf(member).includes(fallback)));
  const tops = [...new Set(loose.map((member) => lineOf(member).at(-1) as ComplexType))];
  if (fallback === undefined && tops.length === 1 && tops[0].abstract) return tops[0];
  const hint = `${capitalize(element.name.local)}Base`;
  const base = fallback ?? complexType(element.path, { hint, abstract: true, text: tops[0]?.text });
  // A type that was made up has no content of its own, so it can take on that of a base.
  const heirs = [...all].filter((type) => {
    const line = lineOf(type) as ComplexType[];
    return tops.includes(line[line.length - 1]) && line.slice(1).every(({ abstract }) => abstract);
  });
  if (tops.some((top) => lineOf(base).includes(top)) || !heirs.every((heir) => canExtend(heir, base))) return undefined;
  for (const heir of heirs) {
    if (partsOf(heir.particle).length > partsOf(base.particle).length && base.particle) {
      for (const type of [base, heir]) {
        if (type.particle?.term.kind === "all") fixOrder(type.particle.term, type, context);
      }
    }
    for (const between of lineOf(heir).slice(1) as ComplexType[]) {
      const { particle, attributes, anyAttribute, mixed } = base;
      Object.assign(between, { particle, attributes, anyAttribute, mixed });
    }
  }
  for (const top of tops) top.base = base;
  return base;
}

function partsOf(particle: Particle | undefined): readonly Particle[] {
  if (particle === undefined) return [];
  return particle.term.kind === "all" && particle.min === 1 ? particle.term.particles : stepsOf(particle);
}

/** Whether a type is its base with more at the end, which is all that an extension can be: XSD §3.4.2. */
function canExtend(type: ComplexType, base: ComplexType): boolean {
  const [own, inherited] = [partsOf(type.particle), partsOf(base.particle)];
  const isEmpty = inherited.length === 0 && !base.mixed;
  return (
    isSame(type.text, base.text) &&
    (isEmpty || type.mixed === base.mixed) &&
    isSame(own.slice(0, inherited.length), inherited) &&
    (own.length === inherited.length || !own.some(({ term }) => term.kind === "all")) &&
    base.attributes.every((attribute) => type.attributes.some((other) => isSame(other, attribute))) &&
    (base.anyAttribute === undefined || isSame(type.anyAttribute, base.anyAttribute))
  );
}

/** The particles that a type adds to those of its base. */
export function ownParticle({ particle, base, path }: ComplexType): Particle | undefined {
  const inherited = partsOf(base?.particle).length;
  if (inherited === 0) return particle;
  const particles = partsOf(particle).slice(inherited);
  return particles.length === 0 ? undefined : group("sequence", particles, path);
}
