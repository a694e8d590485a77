<?xml version="1.0" encoding="UTF-8"?>
<FlexOffer Version="3.1.0" SenderDomain="fleet.example" RecipientDomain="grid.example" TimeStamp="2030-01-31T09:00:00Z"
    MessageID="0b6f3a52-7c1e-4d09-9a47-5e2c81d0f6a3" ConversationID="c94d1e70-28b5-4f6a-8d13-7a90be45c2f1"
    ISP-Duration="PT15M" TimeZone="Europe/Amsterdam" Period="2030-02-01" CongestionPoint="ean.123456789012345678"
    ExpirationDateTime="2030-01-31T12:00:00Z" Unsolicited="true" Currency="EUR">
  <OfferOption OptionReference="pause-charging" Price="84.50">
    <ISP Power="-250000" Start="69" Duration="8"/>
  </OfferOption>
</FlexOffer>
