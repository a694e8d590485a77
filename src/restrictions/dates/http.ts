import { shift } from "./arithmetic.js";
import { DATE_TIME, type Scanned, scanCalendar, writeCalendar } from "./calendar.js";
import { compileLayout, type Layout } from "./layout.js";
import { rfc822Cause, rfc822Layout } from "./rfc822.js";

/** HTTP's two obsolete forms as RFC 822 has them: `Sunday, 06-Nov-94 08:49:37 GMT` and `Sun Nov 6 08:49:37 1994`. */
function asRfc822(text: string): string {
  return text
    .replace(/^([a-z]+, \d\d)-([a-z]{3})-(\d\d) /i, "$1 $2 $3 ")
    .replace(/^([a-z]{3}) ([a-z]{3}) (\d\d?) ([\d:]{8}) (\d{4})$/i, "$1, $3 $2 $5 $4 GMT");
}

/** The same instant in UTC. A time with no offset is no instant, and stays as it is. */
function inUtc(lexical: string): string {
  const value = scanCalendar(lexical, DATE_TIME, Infinity) as Scanned;
  if (!value.offset) return lexical;
  const { year, fraction, offset } = value;
  const utc = shift({ ...value, year: 0, exactYear: BigInt(year), fraction: "" }, 0n, BigInt(offset * -60), 0);
  return writeCalendar({ ...utc, year: 0, exactYear: BigInt(utc.year), fraction, offset: 0 });
}

/** HTTP's date, RFC 9110 §5.6.7. As that asks of a recipient, the obsolete forms and those of mail are read too. */
export function httpLayout(): Layout {
  const mail = rfc822Layout();
  return {
    toLexical: (text) => mail.toLexical(asRfc822(text))?.match(/^\d{4}-.*/)?.[0],
    fromLexical: compileLayout("%a, %d %b %Y %T GMT", DATE_TIME).fromLexical,
    normalize: inUtc,
    expected: (text) => `an HTTP date ${rfc822Cause(asRfc822(text)) ?? "such as Tue, 10 Jun 2003 04:00:00 GMT"}`,
  };
}
