// Each line is true by XPath 2.0, or by "XQuery 1.0 and XPath 2.0 Functions and Operators", in the time zone UTC.
const lines = (text: string): string[] => text.trim().split(/\s*\n\s*/);

export const truths = {
  numbers: lines(`
    0.1 + 0.2 eq 0.3
    0.1e0 + 0.2e0 ne 0.3e0
    9007199254740993 - 9007199254740992 eq 1
    7 div 2 eq 3.5 and 7 idiv 2 eq 3 and -7 idiv 2 eq -3 and -7 mod 2 eq -1 and 4.5 mod 1.2 eq 0.9
    (4 div 2) instance of xs:decimal and not((4 div 2) instance of xs:integer)
    (xs:byte(1) + xs:byte(1)) instance of xs:integer and (xs:float(1) + 1.5) instance of xs:float
    1e0 div 0 eq xs:double('INF') and xs:double('NaN') ne xs:double('NaN')
    2 + 3 * 4 - -1 eq 15 and - - 2 eq 2 and 10 - 2 - 3 eq 5
    xs:float('0.1') eq 0.1 and xs:float('0.1') ne 0.1e0
    empty(() + 1) and empty(() eq 1) and xs:untypedAtomic('2') * 2 eq 4
    round(2.5) eq 3 and round(-2.5) eq -2 and floor(-0.5) eq -1 and ceiling(-1.5) eq -1 and abs(-1.5) eq 1.5
    string(round(-0.2e0)) eq '-0'
    round-half-to-even(2.5) eq 2 and round-half-to-even(3.5) eq 4 and round-half-to-even(1.245, 2) eq 1.24
    round-half-to-even(12350, -2) eq 12400 and round-half-to-even(12, -9) eq 0
    round-half-to-even(xs:float('0.05'), 1) eq xs:float('0.1') and round-half-to-even(0.125e0, 2) eq 0.12e0
    max((xs:token('zither'), xs:anyURI('urn:b'))) instance of xs:token and min((xs:anyURI('a'), 'b')) instance of xs:string
    sum(()) eq 0 and empty(sum((), ())) and sum((1, 2.5)) eq 3.5 and avg((1, 2)) eq 1.5 and empty(avg(()))
    max((1, 2e0)) instance of xs:double and min((3, 1.5)) eq 1.5 and max(('a', 'b')) eq 'b'
    string(max((1, xs:double('NaN'), 2))) eq 'NaN' and string(number('x')) eq 'NaN' and number(true()) eq 1`),
  casts: lines(`
    string(1e6) eq '1.0E6' and string(123456.5e0) eq '123456.5' and string(1.5e-7) eq '1.5E-7'
    string(2.50) eq '2.5' and string(-0.0) eq '0' and string(xs:float('0.1')) eq '0.1' and string(.5) eq '0.5'
    xs:integer(-2.9) eq -2 and xs:integer(2.9e0) eq 2 and xs:boolean('1') and not(xs:boolean(0.0))
    not(300 castable as xs:byte) and not('1.0' castable as xs:integer) and ' 7 ' castable as xs:int
    () castable as xs:int? and not(() castable as xs:int) and not((1, 2) castable as xs:int)
    not(xs:double('INF') castable as xs:decimal) and not(1 castable as xs:date) and not(1 castable as xs:anyURI)
    string(xs:base64Binary(xs:hexBinary('ff00'))) eq '/wA=' and xs:hexBinary('0a') eq xs:hexBinary('0A')
    string(xs:date(xs:dateTime('2024-02-29T23:00:00-05:00'))) eq '2024-02-29-05:00'
    string(xs:gMonthDay(xs:date('2024-02-29'))) eq '--02-29' and string(xs:time('10:00:00.500')) eq '10:00:00.5'
    string(xs:dateTime(xs:date('2024-02-29Z'))) eq '2024-02-29T00:00:00Z'
    string(xs:duration('-P14MT90M')) eq '-P1Y2MT1H30M' and string(xs:yearMonthDuration(xs:duration('P1D'))) eq 'P0M'
    xs:token(' a  b ') eq 'a b' and xs:token('a') instance of xs:string and not('a' instance of xs:token)
    (1, 2) instance of xs:integer+ and () instance of empty-sequence() and not(() instance of item())
    (1 treat as xs:decimal) eq 1`),
  sequences: lines(`
    deep-equal((for $a in 1 to 2, $b in ($a, 5) return $a * $b), (1, 5, 4, 10))
    (some $a in (1, 2) satisfies $a eq 2) and (every $a in () satisfies false())
    every $a in 1 satisfies (every $a in $a + 1 satisfies $a eq 2) and $a eq 1
    if (()) then false() else (: a (: nested :) comment :) empty(3 to 1)
    (1, 2) = (2, 3) and (1, 2) != (1, 2) and not(() = ()) and xs:untypedAtomic('10') > 9
    xs:untypedAtomic('10') < xs:untypedAtomic('9') and xs:untypedAtomic('1') = true()
    (5 to 9)[2] eq 6 and (5 to 9)[last()] eq 9 and (5 to 9)[. mod 2 = 0][2] eq 8 and empty((5 to 9)[1.5])
    deep-equal(index-of((1, 2, 1.0), 1), (1, 3)) and count(distinct-values((1, 1.0, 1e0, '1'))) eq 2
    deep-equal(insert-before((1, 2), 0, 9), (9, 1, 2)) and deep-equal(remove((1, 2, 3), 2), (1, 3))
    deep-equal(reverse(subsequence(1 to 5, 2, 2)), (3, 2)) and exactly-one(1) eq 1 and empty(zero-or-one(()))
    deep-equal(xs:double('NaN'), xs:double('NaN')) and not(deep-equal(1, '1'))`),
  strings: lines(`
    'it''s' eq "it's" and concat('a', 1, (), true()) eq 'a1true' and string-join(('a', 'b'), '-') eq 'a-b'
    string-length('a😀') eq 2 and substring('a😀bc', 2, 2) eq '😀b' and '😀' gt 'ﬁ'
    substring('abcde', 1.5, 2.6) eq 'bcd' and substring('abcde', 0, 3) eq 'ab' and substring('abc', 0e0 div 0) eq ''
    substring-before('a=b=c', '=') eq 'a' and substring-after('a=b=c', '=') eq 'b=c' and substring-after('a', '') eq 'a'
    translate('banana', 'ana', 'o') eq 'booo' and normalize-space(' a  b ') eq 'a b' and upper-case('aß') eq 'ASS'
    compare('a', 'b') eq -1 and empty(compare((), 'a')) and contains((), '') and ends-with('ab', 'b')
    codepoints-to-string(string-to-codepoints('a😀')) eq 'a😀' and string-length(normalize-unicode('é', 'NFD')) eq 2
    encode-for-uri('a b/é!') eq 'a%20b%2F%C3%A9%21' and iri-to-uri('a b/é%20') eq 'a%20b/%C3%A9%20'
    escape-html-uri('a bé') eq 'a b%C3%A9' and resolve-uri('../c', 'http://example.com/a/b/') eq 'http://example.com/a/c'
    QName('urn:a', 'p:n') eq QName('urn:a', 'q:n') and prefix-from-QName(QName('urn:a', 'p:n')) eq 'p'
    namespace-uri-from-QName(xs:QName('xs:int')) eq 'http://www.w3.org/2001/XMLSchema'`),
  patterns: lines(String.raw`
    matches('abc', 'b') and not(matches('abc', '^b')) and matches('abc', '^a.c$') and matches('', '^$')
    matches('ABC', 'a b c', 'ix') and matches('a b', 'a[ ]b', 'x') and matches('a$', 'a\$')
    matches('b', '^[a-z-[aeiou]]$') and not(matches('e', '^[a-z-[aeiou]]$')) and matches('é1', '^\p{Ll}\d$')
    matches(codepoints-to-string((97, 10, 98)), '^b$', 'm') and not(matches(codepoints-to-string(10), '.'))
    matches(codepoints-to-string(10), '.', 's') and matches('😀', '^.$')
    matches('abab', '^(ab)\1$') and not(matches('abba', '^(ab)\1$')) and matches('aab', '^(a*)*\1b$')
    matches('aaa', '^a{2,3}$') and not(matches('aaaa', '^a{2,3}$')) and matches('b', '^(a|)b$')
    replace('2024-05', '(\d+)-(\d+)', '$2/$1') eq '05/2024' and replace('aaa', 'a+?', 'b') eq 'bbb'
    replace('a,b,,c', ',+', '\$') eq 'a$b$c' and replace('ab', '(a)|(b)', '[$1|$2]') eq '[a|][|b]'
    replace('abab', 'a|ab', '$0$0') eq 'aabaab' and replace('aXaX', '(a|b)*X', '-') eq '--'
    deep-equal(tokenize(' a b', '\s+'), ('', 'a', 'b')) and empty(tokenize('', ','))`),
  dates: lines(`
    xs:date('2024-01-31') + xs:yearMonthDuration('P1M') eq xs:date('2024-02-29')
    xs:date('2024-03-01') - xs:date('2024-02-01') eq xs:dayTimeDuration('P29D')
    xs:dayTimeDuration('PT2H') + xs:time('23:30:00') eq xs:time('01:30:00')
    xs:dateTime('2024-01-01T00:00:00.25') - xs:dayTimeDuration('PT0.5S') eq xs:dateTime('2023-12-31T23:59:59.75')
    xs:dateTime('2024-01-01T01:00:00+01:00') eq xs:dateTime('2024-01-01T00:00:00')
    xs:yearMonthDuration('P1Y') * 1.5 eq xs:yearMonthDuration('P18M') and 2 * xs:dayTimeDuration('PT1H') gt xs:dayTimeDuration('PT119M')
    xs:dayTimeDuration('P1D') div xs:dayTimeDuration('PT16H') eq 1.5 and xs:duration('P1Y') eq xs:duration('P12M')
    sum((xs:dayTimeDuration('PT1H'), xs:dayTimeDuration('PT2H'))) eq xs:dayTimeDuration('PT3H')
    years-from-duration(xs:duration('-P14M')) eq -1 and months-from-duration(xs:duration('-P14M')) eq -2
    hours-from-duration(xs:duration('PT25H')) eq 1 and seconds-from-duration(xs:duration('PT61.5S')) eq 1.5
    day-from-date(xs:date('2024-05-17')) eq 17 and seconds-from-time(xs:time('10:00:01.5')) eq 1.5
    timezone-from-date(xs:date('2024-05-17-05:00')) eq xs:dayTimeDuration('-PT5H') and empty(year-from-date(()))
    string(adjust-date-to-timezone(xs:date('2024-05-17Z'), xs:dayTimeDuration('-PT3H'))) eq '2024-05-16-03:00'
    string(adjust-time-to-timezone(xs:time('10:00:00+02:00'), ())) eq '10:00:00'
    string(adjust-dateTime-to-timezone(xs:dateTime('2024-05-17T01:00:00+02:00'))) eq '2024-05-16T23:00:00Z'
    string(dateTime(xs:date('2024-05-17'), xs:time('10:00:00Z'))) eq '2024-05-17T10:00:00Z'
    current-dateTime() eq current-dateTime() and current-date() gt xs:date('2020-01-01')`),
};

/** Each is a dynamic error or a type error. */
export const errors = lines(String.raw`
  1 div 0
  1e0 idiv 0
  1 eq '1'
  1 = '1'
  (1, 2) eq 1
  'a' + 1
  1.5 to 2
  boolean((1, 2))
  xs:int('x')
  xs:byte(128)
  1 treat as xs:string
  string-length(1)
  sum(('a', 'b'))
  max((1, 'a'))
  xs:duration('P1M') lt xs:duration('P30D')
  xs:gYear('2024') lt xs:gYear('2025')
  xs:date('2024-01-01') + xs:date('2024-01-01')
  one-or-more(())
  matches('a', '(')
  matches('a', 'a', 'z')
  matches('a', '\1')
  replace('a', 'x*', '')
  replace('a', 'a', '$')
  tokenize('a', '')
  compare('a', 'b', 'urn:other')
  resolve-uri(':', 'http://example.com/')
  resolve-uri('b', 'http://example.com/a#fragment')
  error()`);
