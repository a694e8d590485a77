const UBL = "urn:oasis:names:specification:ubl:schema:xsd";

const amount = (name, value) => `<cbc:${name} currencyID="EUR">${value}</cbc:${name}>`;
const VAT = "<cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme>";
const STANDARD_RATE = `<cbc:ID>S</cbc:ID><cbc:Percent>20</cbc:Percent>${VAT}`;

const party = (name, taxId) => `<cac:Party>
    <cac:PostalAddress><cac:Country><cbc:IdentificationCode>FR</cbc:IdentificationCode></cac:Country></cac:PostalAddress>
    <cac:PartyTaxScheme><cbc:CompanyID>${taxId}</cbc:CompanyID>${VAT}</cac:PartyTaxScheme>
    <cac:PartyLegalEntity><cbc:RegistrationName>${name}</cbc:RegistrationName></cac:PartyLegalEntity>
  </cac:Party>`;

const line = (id) => `
  <cac:InvoiceLine>
    <cbc:ID>${id}</cbc:ID>
    <cbc:InvoicedQuantity unitCode="H87">2</cbc:InvoicedQuantity>
    ${amount("LineExtensionAmount", "10.00")}
    <cac:Item>
      <cbc:Name>Part ${id}</cbc:Name>
      <cac:ClassifiedTaxCategory>${STANDARD_RATE}</cac:ClassifiedTaxCategory>
    </cac:Item>
    <cac:Price>${amount("PriceAmount", "5.00")}</cac:Price>
  </cac:InvoiceLine>`;

/** A UBL invoice of so many lines that breaks no rule of EN 16931. */
export function invoiceOf(lines) {
  const [net, tax] = [lines * 10, lines * 2];
  return `<Invoice xmlns="${UBL}:Invoice-2" xmlns:cac="${UBL}:CommonAggregateComponents-2" xmlns:cbc="${UBL}:CommonBasicComponents-2">
  <cbc:CustomizationID>urn:cen.eu:en16931:2017</cbc:CustomizationID>
  <cbc:ID>1</cbc:ID>
  <cbc:IssueDate>2025-03-01</cbc:IssueDate>
  <cbc:DueDate>2025-04-01</cbc:DueDate>
  <cbc:InvoiceTypeCode>380</cbc:InvoiceTypeCode>
  <cbc:DocumentCurrencyCode>EUR</cbc:DocumentCurrencyCode>
  <cac:AccountingSupplierParty>${party("Seller", "FR00111111111")}</cac:AccountingSupplierParty>
  <cac:AccountingCustomerParty>${party("Buyer", "FR00222222222")}</cac:AccountingCustomerParty>
  <cac:TaxTotal>
    ${amount("TaxAmount", tax)}
    <cac:TaxSubtotal>
      ${amount("TaxableAmount", net)}${amount("TaxAmount", tax)}<cac:TaxCategory>${STANDARD_RATE}</cac:TaxCategory>
    </cac:TaxSubtotal>
  </cac:TaxTotal>
  <cac:LegalMonetaryTotal>
    ${amount("LineExtensionAmount", net)}${amount("TaxExclusiveAmount", net)}
    ${amount("TaxInclusiveAmount", net + tax)}${amount("PayableAmount", net + tax)}
  </cac:LegalMonetaryTotal>${Array.from({ length: lines }, (_, index) => line(index + 1)).join("")}
</Invoice>`;
}
