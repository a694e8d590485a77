<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.1">
  <identifier>frost-0007</identifier>
  <sender>desk@weather.example</sender>
  <sent>2030-04-02T16:05:12.250+02:00</sent>
  <status>Exercise</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <references></references>
  <info>
    <category>Met</category>
    <event>Late frost</event>
    <responseType>Monitor</responseType>
    <urgency>Expected</urgency>
    <severity>Minor</severity>
    <certainty>Likely</certainty>
    <resource>
      <resourceDesc>Map of the orchards</resourceDesc>
      <uri>https://weather.example/frost.png</uri>
    </resource>
    <area>
      <areaDesc>The upper valley</areaDesc>
      <polygon></polygon>
      <geocode><valueName>district</valueName><value>012</value></geocode>
      <altitude>900 ft</altitude>
    </area>
  </info>
</alert>
