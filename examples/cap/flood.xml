<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>flood-0042</identifier>
  <sender>duty@rivers.example</sender>
  <sent>2030-03-14T05:30:00+01:00</sent>
  <status>Exercise</status>
  <msgType>Alert</msgType>
  <scope>Private</scope>
  <addresses>harbour-master "Mill Lane fire station"</addresses>
  <info>
    <category>Met</category>
    <event>River flood</event>
    <responseType>Prepare</responseType>
    <urgency>Expected</urgency>
    <severity>Severe</severity>
    <certainty>Likely</certainty>
    <headline>The river may top the east quay by noon</headline>
    <parameter><valueName>gauge</valueName><value>Old Bridge</value></parameter>
    <parameter><valueName>crest</valueName><value>4.20 m</value></parameter>
    <parameter><valueName>gauge</valueName><value>East Quay</value></parameter>
    <area>
      <areaDesc>The east quay and the streets behind it</areaDesc>
      <polygon>52.1,5.1 52.1,5.2 52.2,5.2 52.1,5.1</polygon>
      <circle>52.15,5.18 1.5</circle>
      <geocode><valueName>district</valueName><value>007</value></geocode>
    </area>
  </info>
</alert>
