// Bank statements in ISO 20022's camt.053, of any size. The XSD is in the folder of public test data.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const data = process.env.XMLZOD_DATA ?? fileURLToPath(new URL("../../shared/data", import.meta.url));
export const camtXsd = join(data, "industry/camt053/xsd/camt.053.001.02.xsd");
export const hasCamt = existsSync(camtXsd);
export const CAMT = "urn:iso:std:iso:20022:tech:xsd:camt.053.001.02";

const entry = (n) => `
      <Ntry>
        <Amt Ccy="EUR">${n}.25</Amt>
        <CdtDbtInd>${n % 3 ? "CRDT" : "DBIT"}</CdtDbtInd>
        <Sts>BOOK</Sts>
        <BookgDt><Dt>2026-03-02</Dt></BookgDt>
        <ValDt><Dt>2026-03-03</Dt></ValDt>
        <AcctSvcrRef>REF-${n}</AcctSvcrRef>
        <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>RCDT</Cd><SubFmlyCd>ESCT</SubFmlyCd></Fmly></Domn></BkTxCd>
        <NtryDtls>
          <TxDtls>
            <Refs><EndToEndId>E2E-${n}</EndToEndId></Refs>
            <RltdPties>
              <Dbtr><Nm>Customer ${n}</Nm></Dbtr>
              <DbtrAcct><Id><IBAN>DE02120300000000202051</IBAN></Id></DbtrAcct>
            </RltdPties>
            <RmtInf><Ustrd>Invoice ${n} of March</Ustrd></RmtInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>`;

const OPENING = `
    <Stmt>
      <Id>S-1</Id>
      <CreDtTm>2026-03-04T06:00:00Z</CreDtTm>
      <Acct><Id><IBAN>NL91ABNA0417164300</IBAN></Id></Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="EUR">100.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-03-01</Dt></Dt>
      </Bal>`;

/** A document of about `size` bytes, in chunks of 64 KB, whose statements have `perStatement` entries each. */
export function camt(size, perStatement) {
  const statement = `${OPENING}${Array.from({ length: perStatement }, (_, n) => entry(n)).join("")}\n    </Stmt>`;
  const repeats = Math.ceil(1e6 / statement.length);
  const batch = Buffer.from(statement.repeat(repeats));
  const batches = Math.ceil(size / batch.length);
  async function* source() {
    yield Buffer.from(`<Document xmlns="${CAMT}"><BkToCstmrStmt>
    <GrpHdr><MsgId>M-1</MsgId><CreDtTm>2026-03-04T06:00:00Z</CreDtTm></GrpHdr>`);
    for (let index = 0; index < batches; index++)
      for (let at = 0; at < batch.length; at += 65_536) yield Buffer.from(batch.subarray(at, at + 65_536));
    yield Buffer.from("</BkToCstmrStmt></Document>");
  }
  return { source: source(), entries: batches * repeats * perStatement, bytes: batches * batch.length };
}
