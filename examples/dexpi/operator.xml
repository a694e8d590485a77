<?xml version="1.0" encoding="UTF-8"?>
<!-- As some operators write a plant: it has a note, and its catalogue only names symbols that are kept elsewhere. -->
<PlantModel>
  <PlantInformation SchemaVersion="4.1.1" OriginatingSystem="xmlzod" Date="2025-03-01" Time="12:00:00" Is3D="no"
      Units="mm" Discipline="PID">
    <UnitsOfMeasure/>
  </PlantInformation>
  <Equipment ID="drum" TagName="V-201" ComponentClass="PressureVessel" ComponentName="LIB-01">
    <Position><Location X="30" Y="50"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
    <Association Type="is referenced in comment" ItemID="note"/>
    <Nozzle ID="bottom" ComponentClass="Nozzle" ComponentName="LIB-02">
      <Position><Location X="30" Y="30"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
      <ConnectionPoints NumPoints="2">
        <Node ID="bottom-0"/>
        <Node ID="bottom-1" Type="process"><Position><Location X="30" Y="26"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position></Node>
      </ConnectionPoints>
    </Nozzle>
    <Nozzle ID="side" ComponentClass="Nozzle" ComponentName="LIB-02">
      <Position><Location X="42" Y="55"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
      <ConnectionPoints NumPoints="2">
        <Node ID="side-0"/>
        <Node ID="side-1" Type="process"><Position><Location X="46" Y="55"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position></Node>
      </ConnectionPoints>
    </Nozzle>
  </Equipment>
  <Note ID="note" ComponentClass="Note">
    <Label ID="note-label">
      <Text String="1. Slope to the mill, no pockets." Font="Arial" Width="0" Height="3">
        <Position><Location X="18" Y="2"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
      </Text>
    </Label>
    <GenericAttributes Set="DexpiAttributes" Number="2">
      <GenericAttribute Name="LocalNoteIdentifierAssignmentClass" Value="1"/>
      <GenericAttribute Name="NoteTextAssignmentClass" Value="Slope to the mill, no pockets."/>
    </GenericAttributes>
    <Association Type="is a comment referring to" ItemID="drum"/>
  </Note>
  <Equipment ID="mill" TagName="M-202" ComponentClass="Grinder" ComponentName="LIB-03">
    <Position><Location X="100" Y="15"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
    <Nozzle ID="feed" ComponentClass="Nozzle" ComponentName="LIB-02">
      <Position><Location X="90" Y="15"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
      <ConnectionPoints NumPoints="2">
        <Node ID="feed-0"/>
        <Node ID="feed-1" Type="process"><Position><Location X="86" Y="15"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position></Node>
      </ConnectionPoints>
    </Nozzle>
  </Equipment>
  <ProcessInstrumentationFunction ID="gauge" ComponentClass="ProcessInstrumentationFunction" ComponentName="LIB-04">
    <Position><Location X="66" Y="55"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
    <GenericAttributes Set="DexpiAttributes" Number="3">
      <GenericAttribute Name="ProcessInstrumentationFunctionCategoryAssignmentClass" Value="P"/>
      <GenericAttribute Name="ProcessInstrumentationFunctionsAssignmentClass" Value="I"/>
      <GenericAttribute Name="ProcessInstrumentationFunctionNumberAssignmentClass" Value="203"/>
    </GenericAttributes>
    <ConnectionPoints NumPoints="2">
      <Node ID="gauge-0"/>
      <Node ID="gauge-1" Type="signal"><Position><Location X="60" Y="55"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position></Node>
    </ConnectionPoints>
    <InformationFlow ID="impulse" ComponentClass="MeasuringLineFunction">
      <CenterLine NumPoints="2"><Coordinate X="46" Y="55"/><Coordinate X="60" Y="55"/></CenterLine>
      <Connection FromID="side" ToID="gauge"/>
    </InformationFlow>
  </ProcessInstrumentationFunction>
  <PipingNetworkSystem ID="line" ComponentClass="PipingNetworkSystem">
    <PipingNetworkSegment ID="segment" ComponentClass="PipingNetworkSegment">
      <CenterLine NumPoints="3"><Coordinate X="30" Y="26"/><Coordinate X="30" Y="15"/><Coordinate X="56" Y="15"/></CenterLine>
      <PipingComponent ID="valve" ComponentClass="CustomOperatedValve" ComponentName="LIB-05">
        <Position><Location X="60" Y="15"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
        <Label ID="valve-label" ComponentName="LIB-06">
          <Position><Location X="60" Y="21"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
        </Label>
        <GenericAttributes Set="DexpiCustomAttributes" Number="1">
          <GenericAttribute Name="ItemTagAssignmentClass" Value="HV-204"/>
        </GenericAttributes>
        <ConnectionPoints NumPoints="3">
          <Node ID="valve-0"/>
          <Node ID="valve-1" Type="process"><Position><Location X="56" Y="15"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position></Node>
          <Node ID="valve-2" Type="process"><Position><Location X="64" Y="15"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position></Node>
        </ConnectionPoints>
      </PipingComponent>
      <CenterLine NumPoints="2"><Coordinate X="64" Y="15"/><Coordinate X="86" Y="15"/></CenterLine>
      <Connection FromID="bottom" ToID="feed"/>
    </PipingNetworkSegment>
  </PipingNetworkSystem>
  <ShapeCatalogue Name="Library">
    <Equipment ID="shape-1" ComponentName="LIB-01"/>
    <Nozzle ID="shape-2" ComponentName="LIB-02"/>
    <Equipment ID="shape-3" ComponentName="LIB-03"/>
    <ProcessInstrumentationFunction ID="shape-4" ComponentName="LIB-04"/>
    <PipingComponent ID="shape-5" ComponentName="LIB-05"/>
    <Label ID="shape-6" ComponentName="LIB-06"/>
    <Note ID="shape-7" ComponentName="LIB-07"/>
  </ShapeCatalogue>
</PlantModel>
