<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-21T10:36:56.618208+00:00 by Eclipse SUMO netconvert 1.28.0
<netconvertConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netconvertConfiguration.xsd">

    <input>
        <node-files value="crossing.nod.xml"/>
        <edge-files value="crossing.edg.xml"/>
        <connection-files value="crossing.con.xml"/>
    </input>

    <output>
        <output-file value="crossing.net.xml"/>
    </output>

    <processing>
        <offset.disable-normalization value="true"/>
    </processing>

    <tls_building>
        <tls.yellow.time value="6"/>
    </tls_building>

    <junctions>
        <no-turnarounds value="true"/>
    </junctions>

</netconvertConfiguration>
-->

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="-2005.60,-2005.60,505.60,505.60" origBoundary="-2005.60,-2005.60,505.60,505.60" projParameter="!"/>

    <edge id=":centre_0" function="internal">
        <lane id=":centre_0_0" index="0" speed="20.00" length="11.20" shape="0.00,-5.60 0.00,5.60"/>
    </edge>
    <edge id=":centre_1" function="internal">
        <lane id=":centre_1_0" index="0" speed="20.00" length="11.20" shape="-5.60,0.00 5.60,0.00"/>
    </edge>

    <edge id="east" from="centre" to="east" priority="-1" spreadType="center">
        <lane id="east_0" index="0" speed="20.00" length="500.00" shape="5.60,0.00 505.60,0.00"/>
    </edge>
    <edge id="north" from="centre" to="north" priority="-1" spreadType="center">
        <lane id="north_0" index="0" speed="20.00" length="500.00" shape="0.00,5.60 0.00,505.60"/>
    </edge>
    <edge id="south" from="south" to="centre" priority="-1" spreadType="center">
        <lane id="south_0" index="0" speed="20.00" length="2000.00" shape="0.00,-2005.60 0.00,-5.60"/>
    </edge>
    <edge id="west" from="west" to="centre" priority="-1" spreadType="center">
        <lane id="west_0" index="0" speed="20.00" length="2000.00" shape="-2005.60,0.00 -5.60,0.00"/>
    </edge>

    <tlLogic id="centre" type="static" programID="0" offset="0">
        <phase duration="39" state="Gr"/>
        <phase duration="6"  state="yr"/>
        <phase duration="39" state="rG"/>
        <phase duration="6"  state="ry"/>
    </tlLogic>

    <junction id="centre" type="traffic_light" x="0.00" y="0.00" incLanes="south_0 west_0" intLanes=":centre_0_0 :centre_1_0" shape="-1.60,5.60 1.60,5.60 2.04,3.38 2.60,2.60 3.38,2.04 4.38,1.71 5.60,1.60 5.60,-1.60 3.38,-2.04 2.60,-2.60 2.04,-3.38 1.71,-4.38 1.60,-5.60 -1.60,-5.60 -2.04,-3.38 -2.60,-2.60 -3.38,-2.04 -4.38,-1.71 -5.60,-1.60 -5.60,1.60 -3.38,2.04 -2.60,2.60 -2.04,3.38 -1.71,4.38">
        <request index="0" response="00" foes="10" cont="0"/>
        <request index="1" response="01" foes="01" cont="0"/>
    </junction>
    <junction id="east" type="dead_end" x="505.60" y="0.00" incLanes="east_0" intLanes="" shape="505.60,-1.60 505.60,1.60"/>
    <junction id="north" type="dead_end" x="0.00" y="505.60" incLanes="north_0" intLanes="" shape="1.60,505.60 -1.60,505.60"/>
    <junction id="south" type="dead_end" x="0.00" y="-2005.60" incLanes="" intLanes="" shape="-1.60,-2005.60 1.60,-2005.60"/>
    <junction id="west" type="dead_end" x="-2005.60" y="0.00" incLanes="" intLanes="" shape="-2005.60,1.60 -2005.60,-1.60"/>

    <connection from="south" to="north" fromLane="0" toLane="0" via=":centre_0_0" tl="centre" linkIndex="0" dir="s" state="O"/>
    <connection from="west" to="east" fromLane="0" toLane="0" via=":centre_1_0" tl="centre" linkIndex="1" dir="s" state="o"/>

    <connection from=":centre_0" to="north" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_1" to="east" fromLane="0" toLane="0" dir="s" state="M"/>

</net>
