<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:shop" id="007">
  <placed>2024-05-17T09:30:00+02:00</placed>
  <line sku="101-AB">
    <qty>2</qty>
    <price>2.50</price>
  </line>
  <line sku="102-CD">
    <qty>1</qty>
    <price>9.99</price>
    <note>Gift wrap &amp; card</note>
  </line>
  <card last4="0042"/>
</order>
