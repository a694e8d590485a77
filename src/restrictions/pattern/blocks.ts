/**
 * The Unicode blocks that XSD 1.0 §F.1.1 lists, under their old and their present names, and a few later ones.
 * Blocks start and end on multiples of 16, so each code point is given without its last hexadecimal digit.
 */
const BLOCKS =
  " BasicLatin:0-7 Latin-1Supplement:8-F LatinExtended-A:10-17 LatinExtended-B:18-24 IPAExtensions:25-2A" +
  " SpacingModifierLetters:2B-2F CombiningDiacriticalMarks:30-36 GreekandCoptic:37-3F Cyrillic:40-4F" +
  " CyrillicSupplement:50-52 Armenian:53-58 Hebrew:59-5F Arabic:60-6F Syriac:70-74 Thaana:78-7B Devanagari:90-97" +
  " Bengali:98-9F Gurmukhi:A0-A7 Gujarati:A8-AF Oriya:B0-B7 Tamil:B8-BF Telugu:C0-C7 Kannada:C8-CF Malayalam:D0-D7" +
  " Sinhala:D8-DF Thai:E0-E7 Lao:E8-EF Tibetan:F0-FF Myanmar:100-109 Georgian:10A-10F HangulJamo:110-11F" +
  " Ethiopic:120-137 Cherokee:13A-13F UnifiedCanadianAboriginalSyllabics:140-167 Ogham:168-169 Runic:16A-16F" +
  " Khmer:178-17F Mongolian:180-18A LatinExtendedAdditional:1E0-1EF GreekExtended:1F0-1FF GeneralPunctuation:200-206" +
  " SuperscriptsandSubscripts:207-209 CurrencySymbols:20A-20C CombiningDiacriticalMarksforSymbols:20D-20F" +
  " LetterlikeSymbols:210-214 NumberForms:215-218 Arrows:219-21F MathematicalOperators:220-22F" +
  " MiscellaneousTechnical:230-23F ControlPictures:240-243 OpticalCharacterRecognition:244-245" +
  " EnclosedAlphanumerics:246-24F BoxDrawing:250-257 BlockElements:258-259 GeometricShapes:25A-25F" +
  " MiscellaneousSymbols:260-26F Dingbats:270-27B BraillePatterns:280-28F LatinExtended-C:2C6-2C7" +
  " CJKRadicalsSupplement:2E8-2EF KangxiRadicals:2F0-2FD IdeographicDescriptionCharacters:2FF-2FF" +
  " CJKSymbolsandPunctuation:300-303 Hiragana:304-309 Katakana:30A-30F Bopomofo:310-312" +
  " HangulCompatibilityJamo:313-318 Kanbun:319-319 BopomofoExtended:31A-31B EnclosedCJKLettersandMonths:320-32F" +
  " CJKCompatibility:330-33F CJKUnifiedIdeographsExtensionA:340-4DB CJKUnifiedIdeographs:4E0-9FF YiSyllables:A00-A48" +
  " YiRadicals:A49-A4C LatinExtended-D:A72-A7F HangulSyllables:AC0-D7A HighSurrogates:D80-DB7" +
  " HighPrivateUseSurrogates:DB8-DBF LowSurrogates:DC0-DFF PrivateUseArea:E00-F8F CJKCompatibilityIdeographs:F90-FAF" +
  " AlphabeticPresentationForms:FB0-FB4 ArabicPresentationForms-A:FB5-FDF CombiningHalfMarks:FE2-FE2" +
  " CJKCompatibilityForms:FE3-FE4 SmallFormVariants:FE5-FE6 ArabicPresentationForms-B:FE7-FEF" +
  " HalfwidthandFullwidthForms:FF0-FFE Specials:FFF-FFF OldItalic:1030-1032 Gothic:1033-1034 Deseret:1040-1044" +
  " ByzantineMusicalSymbols:1D00-1D0F MusicalSymbols:1D10-1D1F MathematicalAlphanumericSymbols:1D40-1D7F" +
  " Emoticons:1F60-1F64 CJKUnifiedIdeographsExtensionB:2000-2A6D CJKCompatibilityIdeographsSupplement:2F80-2FA1" +
  " Tags:E000-E007 Greek:37-3F CombiningMarksforSymbols:20D-20F PrivateUse:E00-F8F,F000-10FFF";

/** The inside of a character class (flag `u`) for the block with this name, if there is one. */
export function blockRanges(name: string): string | undefined {
  const start = BLOCKS.indexOf(` ${name}:`);
  if (start < 0) return undefined;
  const [ranges] = BLOCKS.slice(start + name.length + 2).split(" ", 1);
  return ranges.replace(/(\w+)-(\w+),?/g, (_, first, last) => `\\u{${first}0}-\\u{${last}F}`);
}
