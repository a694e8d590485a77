// CAP allows one kind of XML signature: an enveloped one, as a child of <alert> (1.2, section 3.3.4.1).
import { type ReadOptions, xml } from "xmlzod";
import { type SignOptions, sign, type VerifyOptions, verify } from "xmlzod/signature";
import { AnyAlert } from "./versions.js";

/** The signer's key and certificate, and how to read the alert. */
export type SignAlertOptions = Pick<SignOptions, "key" | "certificate" | "hash"> & Pick<ReadOptions, "emptyAsAbsent">;

/** A valid alert of either version with a signature of all of it added, and nothing else changed. */
export function signAlert(source: string, options: SignAlertOptions): Promise<string>;
export function signAlert(source: Uint8Array, options: SignAlertOptions): Promise<Uint8Array>;
export async function signAlert(source: string | Uint8Array, options: SignAlertOptions): Promise<string | Uint8Array> {
  const { key, certificate, hash, emptyAsAbsent } = options;
  if (xml.parse(AnyAlert, source, { emptyAsAbsent }).value.signatures.length > 0) {
    throw new Error("The alert is signed already, and a second signature would break the first");
  }
  return sign(source, { key, certificate, hash });
}

/**
 * The alert that one of the trusted `keys` has signed, read from the signed bytes alone. It throws a `SignatureError`,
 * or a `ZodError` if what was signed is no valid alert.
 */
export function verifyAlert(source: string | Uint8Array, options: VerifyOptions): Promise<AnyAlert> {
  return verify(AnyAlert, source, options);
}
