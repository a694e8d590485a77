/** A mistake in a schema, as opposed to one in the data that it is given. */
export class XmlSchemaError extends Error {
  constructor(message: string) {
    super(message);
    this.name = "XmlSchemaError";
  }
}
