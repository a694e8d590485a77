/** A mistake in a schema, as opposed to one in the data that it is given. */
export class XmlSchemaError extends Error {
  constructor(message: string) {
    super(message);
    this.name = "XmlSchemaError";
  }
}

/** The same, for code of ours that knows where the facets at fault were written. */
export class ComponentError extends XmlSchemaError {
  constructor(
    message: string,
    readonly names: readonly string[],
  ) {
    super(message);
  }
}
