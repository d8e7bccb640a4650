<?xml version="1.0" encoding="utf-8"?>
<rdf:RDF xmlns:cim="http://iec.ch/TC57/CIM100#" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
  <cim:BaseVoltage rdf:ID="primary"><cim:IdentifiedObject.name>primary</cim:IdentifiedObject.name><cim:BaseVoltage.nominalVoltage>12470</cim:BaseVoltage.nominalVoltage></cim:BaseVoltage>
  <cim:CoordinateSystem rdf:ID="wgs84"><cim:IdentifiedObject.name>wgs84</cim:IdentifiedObject.name><cim:CoordinateSystem.crsUrn>urn:ogc:def:crs:EPSG::4326</cim:CoordinateSystem.crsUrn></cim:CoordinateSystem>
  <cim:ConnectivityNode rdf:ID="yard"><cim:IdentifiedObject.name>yard</cim:IdentifiedObject.name></cim:ConnectivityNode>
  <cim:ConnectivityNode rdf:ID="head"><cim:IdentifiedObject.name>head</cim:IdentifiedObject.name></cim:ConnectivityNode>
  <cim:ConnectivityNode rdf:ID="farm"><cim:IdentifiedObject.name>farm</cim:IdentifiedObject.name></cim:ConnectivityNode>
  <cim:EnergySource rdf:ID="grid"><cim:IdentifiedObject.name>grid</cim:IdentifiedObject.name><cim:ConductingEquipment.BaseVoltage rdf:resource="#primary"/></cim:EnergySource>
  <cim:Terminal rdf:ID="grid-1"><cim:Terminal.ConductingEquipment rdf:resource="#grid"/><cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber><cim:Terminal.ConnectivityNode rdf:resource="#yard"/></cim:Terminal>
  <cim:Breaker rdf:ID="breaker"><cim:IdentifiedObject.name>breaker</cim:IdentifiedObject.name><cim:ConductingEquipment.BaseVoltage rdf:resource="#primary"/><cim:Switch.normalOpen>false</cim:Switch.normalOpen></cim:Breaker>
  <cim:Terminal rdf:ID="breaker-1"><cim:Terminal.ConductingEquipment rdf:resource="#breaker"/><cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber><cim:Terminal.ConnectivityNode rdf:resource="#yard"/></cim:Terminal>
  <cim:Terminal rdf:ID="breaker-2"><cim:Terminal.ConductingEquipment rdf:resource="#breaker"/><cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber><cim:Terminal.ConnectivityNode rdf:resource="#head"/></cim:Terminal>
  <cim:ACLineSegment rdf:ID="main"><cim:IdentifiedObject.name>main</cim:IdentifiedObject.name><cim:ConductingEquipment.BaseVoltage rdf:resource="#primary"/><cim:Conductor.length>900</cim:Conductor.length><cim:ACLineSegment.r>0.3</cim:ACLineSegment.r><cim:ACLineSegment.x>0.4</cim:ACLineSegment.x><cim:PowerSystemResource.Location rdf:resource="#route"/></cim:ACLineSegment>
  <cim:Terminal rdf:ID="main-1"><cim:Terminal.ConductingEquipment rdf:resource="#main"/><cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber><cim:Terminal.ConnectivityNode rdf:resource="#head"/></cim:Terminal>
  <cim:Terminal rdf:ID="main-2"><cim:Terminal.ConductingEquipment rdf:resource="#main"/><cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber><cim:Terminal.ConnectivityNode rdf:resource="#farm"/></cim:Terminal>
  <cim:LoadBreakSwitch rdf:ID="tie"><cim:IdentifiedObject.name>tie</cim:IdentifiedObject.name><cim:ConductingEquipment.BaseVoltage rdf:resource="#primary"/><cim:Switch.normalOpen>true</cim:Switch.normalOpen><cim:Switch.open>false</cim:Switch.open></cim:LoadBreakSwitch>
  <cim:Terminal rdf:ID="tie-1"><cim:Terminal.ConductingEquipment rdf:resource="#tie"/><cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber><cim:Terminal.ConnectivityNode rdf:resource="#yard"/></cim:Terminal>
  <cim:Terminal rdf:ID="tie-2"><cim:Terminal.ConductingEquipment rdf:resource="#tie"/><cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber><cim:Terminal.ConnectivityNode rdf:resource="#farm"/></cim:Terminal>
  <cim:EnergyConsumer rdf:ID="dairy"><cim:IdentifiedObject.name>dairy</cim:IdentifiedObject.name><cim:ConductingEquipment.BaseVoltage rdf:resource="#primary"/><cim:EnergyConsumer.customerCount>12</cim:EnergyConsumer.customerCount><cim:EnergyConsumer.p>80000</cim:EnergyConsumer.p></cim:EnergyConsumer>
  <cim:Terminal rdf:ID="dairy-1"><cim:Terminal.ConductingEquipment rdf:resource="#dairy"/><cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber><cim:Terminal.ConnectivityNode rdf:resource="#farm"/></cim:Terminal>
  <cim:Location rdf:ID="route"><cim:IdentifiedObject.name>route</cim:IdentifiedObject.name></cim:Location>
  <cim:PositionPoint rdf:ID="route-1"><cim:PositionPoint.Location rdf:resource="#route"/><cim:PositionPoint.sequenceNumber>1</cim:PositionPoint.sequenceNumber><cim:PositionPoint.xPosition>-121.6</cim:PositionPoint.xPosition><cim:PositionPoint.yPosition>37</cim:PositionPoint.yPosition></cim:PositionPoint>
  <cim:PositionPoint rdf:ID="route-2"><cim:PositionPoint.Location rdf:resource="#route"/><cim:PositionPoint.sequenceNumber>2</cim:PositionPoint.sequenceNumber><cim:PositionPoint.xPosition>-121.59</cim:PositionPoint.xPosition><cim:PositionPoint.yPosition>37</cim:PositionPoint.yPosition></cim:PositionPoint>
</rdf:RDF>
