import { readFileSync } from "node:fs";
import { XmlDocument, XmlValidateError, XsdValidator } from "libxml2-wasm";
import { xmlRegisterFsInputProviders } from "libxml2-wasm/lib/nodejs.mjs";

xmlRegisterFsInputProviders();

/** libxml2's verdict on documents, by the schema in a file. */
export function libxml2Validator(path) {
  const source = XmlDocument.fromBuffer(readFileSync(path), { url: path });
  const validator = XsdValidator.fromDoc(source);
  return {
    accepts(text) {
      const document = XmlDocument.fromString(text);
      try {
        validator.validate(document);
        return true;
      } catch (error) {
        if (error instanceof XmlValidateError) return false;
        throw error;
      } finally {
        document.dispose();
      }
    },
    dispose() {
      validator.dispose();
      source.dispose();
    },
  };
}
