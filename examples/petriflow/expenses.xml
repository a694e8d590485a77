<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up process that uses most of Petriflow. -->
<document>
	<id>expenses</id>
	<version>2.1.0</version>
	<initials>EXP</initials>
	<title name="title">Expense claim</title>
	<icon>receipt</icon>
	<defaultRole/>
	<anonymousRole>false</anonymousRole>
	<transitionRole>0</transitionRole>
	<tags><tag key="owner">finance</tag></tags>
	<caseName dynamic="true">"Claim " + new Date()</caseName>
	<roleRef><id>clerk</id><caseLogic><create>true</create><delete>false</delete><view>true</view></caseLogic></roleRef>
	<userRef><id>watchers</id><caseLogic><view>true</view></caseLogic></userRef>
	<processEvents><event type="upload"><id>uploaded</id></event></processEvents>
	<caseEvents>
		<event type="create">
			<id>created</id>
			<actions phase="post"><action id="greet"><![CDATA[if (1 < 2) log.info("new")]]></action></actions>
			<message>Claim opened</message>
		</event>
	</caseEvents>
	<transaction><id>review</id><title>Review</title></transaction>

	<role global="true"><id>clerk</id><title>Clerk</title></role>
	<role><id>manager</id><name>Manager</name><event type="assign"><id>promoted</id><title>Promote</title></event></role>
	<function scope="process" name="gross">{ net -> net * 1.2 }</function>

	<!-- Amounts are net of tax. -->
	<data type="number" immediate="true">
		<id>amount</id>
		<title>Amount</title>
		<placeholder>0.00</placeholder>
		<desc>As on the receipt</desc>
		<validations>
			<validation>
				<expression dynamic="false">inrange 1,5000</expression>
				<message>Too much</message>
				<name>range</name>
				<arguments><argument><key>max</key><dynamic>false</dynamic><value>5000</value></argument></arguments>
			</validation>
		</validations>
		<init>1</init>
		<format><currency><code/><fractionSize>2</fractionSize><locale>sk_SK</locale></currency></format>
		<event type="set"><id>changed</id><actions phase="pre"><actionRef><id>greet</id></actionRef></actions></event>
	</data>
	<data type="multichoice_map">
		<id>kind</id>
		<title>Kind</title>
		<options><option key="rail" name="rail">Rail</option><option key="food">Food</option></options>
		<inits><init>rail</init></inits>
		<view><list>3</list></view>
		<component>
			<name>icon</name>
			<properties>
				<property key="divider">true</property>
				<option_icons><icon key="rail" type="material">train</icon></option_icons>
			</properties>
		</component>
	</data>
	<data type="file">
		<id>receipt</id>
		<title>Receipt</title>
		<view><image><true>seen</true><false>unseen</false></image></view>
		<encryption algorithm="AES">true</encryption>
		<action trigger="get">log.info("read")</action>
		<actionRef><id>greet</id></actionRef>
		<documentRef><id>7</id><fields>1</fields><fields>2</fields></documentRef>
		<storage><type>s3</type><host>files</host><bucket>receipts</bucket></storage>
		<remote/>
		<length>80</length>
	</data>
	<data type="enumeration"><id>urgency</id><title>Urgency</title><values>Low</values><values dynamic="1">top()</values><valid>required</valid><view><htmlEditor/></view></data>
	<data type="caseRef"><id>trip</id><title>Trip</title><options><init>none</init></options><view><buttonType>flat</buttonType></view><allowedNets><allowedNet>trips</allowedNet></allowedNets></data>
	<mapping><id>batch</id><transitionRef>pay</transitionRef><trigger type="time"><exact>2030-01-31T18:00:00Z</exact></trigger></mapping>
	<i18n locale="sk"><i18nString name="title">Výdavky</i18nString><i18nString name="rail">Vlak</i18nString></i18n>

	<transition>
		<id>pay</id><x>180</x><y>100</y>
		<label>Pay</label>
		<tags><tag key="step">last</tag></tags>
		<layout type="grid">
			<cols>4</cols><rows>2</rows><offset>0</offset>
			<fieldAlignment>top</fieldAlignment><hideEmptyRows>all</hideEmptyRows><compactDirection>up</compactDirection>
		</layout>
		<icon>paid</icon>
		<priority>1</priority>
		<assignPolicy>auto</assignPolicy>
		<dataFocusPolicy>manual</dataFocusPolicy>
		<finishPolicy>manual</finishPolicy>
		<trigger type="user"/>
		<trigger type="time"><delay>P3D</delay></trigger>
		<transactionRef><id>review</id></transactionRef>
		<roleRef>
			<id>manager</id>
			<logic><perform>true</perform><delegate>true</delegate><view>true</view><cancel>true</cancel><finish>true</finish><assign>true</assign></logic>
		</roleRef>
		<usersRef><id>watchers</id><logic><assigned>false</assigned></logic></usersRef>
		<assignedUser><cancel>true</cancel><reassign>false</reassign></assignedUser>
		<dataRef><id>kind</id><logic><behavior>visible</behavior></logic></dataRef>
		<dataGroup>
			<id>main</id><cols>2</cols><rows>1</rows><layout>flow</layout>
			<title>Claim</title><alignment>start</alignment><stretch>true</stretch>
			<dataRef>
				<id>amount</id>
				<logic><behavior>editable</behavior><behavior>required</behavior></logic>
				<layout>
					<x>0</x><y>0</y><rows>1</rows><cols>2</cols><offset>0</offset>
					<template>material</template><appearance>outline</appearance><alignment>center</alignment>
				</layout>
				<component><name>currency</name><property key="code">EUR</property></component>
			</dataRef>
		</dataGroup>
		<event type="finish"><id>paid</id><message>Paid</message><title>Pay now</title></event>
	</transition>

	<place><id>start</id><x>60</x><y>100</y><label>Filed</label><tokens>1</tokens><static>false</static></place>
	<place><id>done</id><x>300</x><y>100</y><label/><tokens>0</tokens><isStatic>false</isStatic></place>

	<arc><id>in</id><type/><sourceId>start</sourceId><destinationId>pay</destinationId><multiplicity>1</multiplicity></arc>
	<arc>
		<id>out</id><type>variable</type><sourceId>pay</sourceId><destinationId>done</destinationId>
		<multiplicity>1</multiplicity><reference>amount</reference>
		<breakpoint><x>240</x><y>140</y></breakpoint>
	</arc>
</document>
