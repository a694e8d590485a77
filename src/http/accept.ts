import { type ContentType, isJsonMediaType, isXmlMediaType, parseMediaTypes } from "./content-type.js";

/** How closely a range names a type: RFC 9110 §12.5.1. Each parameter of the range makes it closer still. */
const ANY = 0;
const ANY_SUBTYPE = 2;
const EXACT = 4;
/** Not the RFC's: a range that names another type of the same format, as `application/hal+json` does for JSON. */
const SAME_FORMAT = 3;

function weightOf({ parameters }: ContentType): number {
  const weight = Number.parseFloat(parameters.get("q") ?? "");
  return weight >= 0 ? Math.min(weight, 1) : 1;
}

/** How closely a range names an offer, or undefined if it does not match. */
function closeness(range: ContentType, offer: ContentType): number | undefined {
  const parameters = [...range.parameters].filter(([name]) => name !== "q");
  if (parameters.some(([name, value]) => offer.parameters.get(name)?.toLowerCase() !== value.toLowerCase()))
    return undefined;
  if (range.mediaType === offer.mediaType) return EXACT + parameters.length;
  if (range.mediaType === offer.mediaType?.replace(/\/.*/, "/*")) return ANY_SUBTYPE;
  return range.mediaType === "*/*" ? ANY : undefined;
}

function isSameFormat(a: ContentType, b: ContentType): boolean {
  return [isXmlMediaType, isJsonMediaType].some((is) => is(a.mediaType ?? "") && is(b.mediaType ?? ""));
}

/** How much an offer is wanted, most telling first; or undefined if it is refused. */
function rankOf(offer: ContentType, ranges: readonly ContentType[]): number[] | undefined {
  const [match] = ranges
    .map((range) => ({ weight: weightOf(range), close: closeness(range, offer) ?? -1 }))
    .filter(({ close }) => close >= 0)
    .sort((a, b) => b.close - a.close);
  const related = ranges.reduce(
    (most, range) => (isSameFormat(range, offer) ? Math.max(most, weightOf(range)) : most),
    0,
  );
  if (match === undefined) return related > 0 ? [0, SAME_FORMAT, related] : undefined;
  // `text/xml` is only another name, with which `*/*` must not undo what the header says of `application/xml`.
  if (match.weight === 0 || (match.close === ANY && offer.mediaType === "text/xml")) return undefined;
  return match.close < SAME_FORMAT && related > 0
    ? [match.weight, SAME_FORMAT, related]
    : [match.weight, match.close, 0];
}

/** The offer that an `Accept` header wants most, and of equals the first. With no header, any will do. */
export function negotiate<T extends ContentType>(header: string | undefined, offers: readonly T[]): T | undefined {
  const ranges = parseMediaTypes(header);
  if (ranges.length === 0) return offers[0];
  const ranked = offers.flatMap((offer) => {
    const rank = rankOf(offer, ranges);
    return rank === undefined ? [] : { offer, rank };
  });
  ranked.sort((a, b) => b.rank.reduce((order, part, index) => order || part - a.rank[index], 0));
  return ranked[0]?.offer;
}
