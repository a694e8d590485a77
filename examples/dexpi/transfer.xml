<?xml version="1.0" encoding="UTF-8"?>
<PlantModel>
  <PlantInformation SchemaVersion="4.1.1" OriginatingSystem="xmlzod" Date="2025-03-01" Time="12:00:00" Is3D="no"
      Units="mm" Discipline="PID">
    <UnitsOfMeasure/>
  </PlantInformation>
  <Extent><Min X="0" Y="0"/><Max X="100" Y="50"/></Extent>
  <Equipment ID="tank" TagName="T1" ComponentClass="Tank" ComponentName="TANK">
    <Position><Location X="20" Y="25"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
    <Text String="T1" Font="Arial" Width="0" Height="4" Justification="CenterCenter">
      <Position><Location X="20" Y="25"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
    </Text>
    <Nozzle ID="outlet"/>
  </Equipment>
  <Equipment ID="pump" TagName="P1" ComponentClass="CentrifugalPump" ComponentName="PUMP">
    <Position><Location X="80" Y="15"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
    <Text String="P1" Font="Arial" Width="0" Height="4" Justification="CenterCenter">
      <Position><Location X="80" Y="26"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
    </Text>
    <Nozzle ID="suction"/>
  </Equipment>
  <PipingNetworkSystem ID="line">
    <GenericAttributes Number="1"><GenericAttribute Name="LineNumberAssignmentClass" Value="101"/></GenericAttributes>
    <PipingNetworkSegment ID="segment">
      <CenterLine NumPoints="2">
        <Presentation LineWeight="0.4"/>
        <Coordinate X="30" Y="15"/><Coordinate X="48" Y="15"/>
      </CenterLine>
      <PipingComponent ID="valve" TagName="V1" ComponentClass="GateValve" ComponentName="VALVE">
        <Position><Location X="52" Y="15"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
        <Scale X="2" Y="2"/>
      </PipingComponent>
      <CenterLine NumPoints="2">
        <Presentation LineWeight="0.4"/>
        <Coordinate X="56" Y="15"/><Coordinate X="74" Y="15"/>
      </CenterLine>
      <Connection FromID="outlet" ToID="suction"/>
    </PipingNetworkSegment>
  </PipingNetworkSystem>
  <ShapeCatalogue Name="Shapes">
    <Equipment ID="tank-shape" ComponentName="TANK">
      <PolyLine NumPoints="4">
        <Presentation LineWeight="0.4"/>
        <Coordinate X="-10" Y="10"/><Coordinate X="-10" Y="-15"/><Coordinate X="10" Y="-15"/><Coordinate X="10" Y="10"/>
      </PolyLine>
      <TrimmedCurve StartAngle="0" EndAngle="180">
        <Ellipse PrimaryAxis="10" SecondaryAxis="5">
          <Presentation LineWeight="0.4"/>
          <Position><Location X="0" Y="10"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
        </Ellipse>
      </TrimmedCurve>
    </Equipment>
    <Equipment ID="pump-shape" ComponentName="PUMP">
      <Circle Radius="6">
        <Presentation LineWeight="0.4"/>
        <Position><Location X="0" Y="0"/><Axis X="0" Y="0" Z="1"/><Reference X="1" Y="0" Z="0"/></Position>
      </Circle>
      <PolyLine NumPoints="3">
        <Presentation LineWeight="0.4"/>
        <Coordinate X="0" Y="6"/><Coordinate X="6" Y="0"/><Coordinate X="0" Y="-6"/>
      </PolyLine>
    </Equipment>
    <PipingComponent ID="valve-shape" ComponentName="VALVE">
      <Shape NumPoints="4">
        <Presentation LineWeight="0.4"/>
        <Coordinate X="-2" Y="1"/><Coordinate X="2" Y="-1"/><Coordinate X="2" Y="1"/><Coordinate X="-2" Y="-1"/>
      </Shape>
    </PipingComponent>
  </ShapeCatalogue>
</PlantModel>
