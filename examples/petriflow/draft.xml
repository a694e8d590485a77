<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up net with faults of the kinds that older nets have. -->
<document>
    <id>loan</id>
    <title>Book loan</title>
    <initials>LOAN</initials>
    <data type="actor">
        <id>reader</id>
        <title>Reader</title>
    </data>
    <transition>
        <id>lend</id>
        <x>180</x>
        <y>100</y>
        <colour>green</colour>
        <dataGroup>
            <id>form</id>
            <dataRef><id>due</id><logic><behavior>editable</behavior></logic></dataRef>
        </dataGroup>
    </transition>
    <place>
        <id>shelf</id>
        <x>60.5</x>
        <y>100</y>
        <label>On the shelf</label>
        <static>false</static>
    </place>
    <arc>
        <id>out</id>
        <type>regular</type>
        <sourceId>lend</sourceId>
        <destinationId>lent</destinationId>
        <multiplicity>1</multiplicity>
    </arc>
</document>
