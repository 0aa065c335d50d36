<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-21T12:03:10.178266+00:00 by Eclipse SUMO netconvert 1.28.0
<netconvertConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netconvertConfiguration.xsd">

    <input>
        <node-files value="four-way.nod.xml"/>
        <edge-files value="four-way.edg.xml"/>
        <connection-files value="four-way.con.xml"/>
    </input>

    <output>
        <output-file value="four-way.net.xml"/>
    </output>

    <processing>
        <offset.disable-normalization value="true"/>
    </processing>

    <tls_building>
        <tls.yellow.time value="4"/>
        <tls.allred.time value="5"/>
    </tls_building>

    <junctions>
        <no-turnarounds value="true"/>
    </junctions>

</netconvertConfiguration>
-->

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="-416.40,-416.40,416.40,416.40" origBoundary="-416.40,-416.40,416.40,416.40" projParameter="!"/>

    <edge id=":centre_0" function="internal">
        <lane id=":centre_0_0" index="0" speed="9.11" length="18.71" shape="-4.80,16.40 -5.53,11.32 -7.70,7.70 -11.33,5.52 -16.40,4.80"/>
    </edge>
    <edge id=":centre_1" function="internal">
        <lane id=":centre_1_0" index="0" speed="13.89" length="32.80" shape="-4.80,16.40 -4.80,-16.40"/>
        <lane id=":centre_1_1" index="1" speed="13.89" length="32.80" shape="-1.60,16.40 -1.60,-16.40"/>
    </edge>
    <edge id=":centre_3" function="internal">
        <lane id=":centre_3_0" index="0" speed="11.24" length="5.01" shape="-1.60,16.40 -0.89,11.44"/>
    </edge>
    <edge id=":centre_16" function="internal">
        <lane id=":centre_16_0" index="0" speed="11.24" length="24.02" shape="-0.89,11.44 -0.47,8.53 2.90,2.90 8.53,-0.47 16.40,-1.60"/>
    </edge>
    <edge id=":centre_4" function="internal">
        <lane id=":centre_4_0" index="0" speed="9.11" length="18.71" shape="16.40,4.80 11.32,5.53 7.70,7.70 5.52,11.33 4.80,16.40"/>
    </edge>
    <edge id=":centre_5" function="internal">
        <lane id=":centre_5_0" index="0" speed="13.89" length="32.80" shape="16.40,4.80 -16.40,4.80"/>
        <lane id=":centre_5_1" index="1" speed="13.89" length="32.80" shape="16.40,1.60 -16.40,1.60"/>
    </edge>
    <edge id=":centre_7" function="internal">
        <lane id=":centre_7_0" index="0" speed="11.24" length="5.01" shape="16.40,1.60 11.44,0.89"/>
    </edge>
    <edge id=":centre_17" function="internal">
        <lane id=":centre_17_0" index="0" speed="11.24" length="24.02" shape="11.44,0.89 8.53,0.47 2.90,-2.90 -0.47,-8.53 -1.60,-16.40"/>
    </edge>
    <edge id=":centre_8" function="internal">
        <lane id=":centre_8_0" index="0" speed="9.11" length="18.71" shape="4.80,-16.40 5.53,-11.32 7.70,-7.70 11.33,-5.52 16.40,-4.80"/>
    </edge>
    <edge id=":centre_9" function="internal">
        <lane id=":centre_9_0" index="0" speed="13.89" length="32.80" shape="4.80,-16.40 4.80,16.40"/>
        <lane id=":centre_9_1" index="1" speed="13.89" length="32.80" shape="1.60,-16.40 1.60,16.40"/>
    </edge>
    <edge id=":centre_11" function="internal">
        <lane id=":centre_11_0" index="0" speed="11.24" length="5.01" shape="1.60,-16.40 0.89,-11.44"/>
    </edge>
    <edge id=":centre_18" function="internal">
        <lane id=":centre_18_0" index="0" speed="11.24" length="24.02" shape="0.89,-11.44 0.47,-8.53 -2.90,-2.90 -8.53,0.47 -16.40,1.60"/>
    </edge>
    <edge id=":centre_12" function="internal">
        <lane id=":centre_12_0" index="0" speed="9.11" length="18.71" shape="-16.40,-4.80 -11.32,-5.53 -7.70,-7.70 -5.52,-11.33 -4.80,-16.40"/>
    </edge>
    <edge id=":centre_13" function="internal">
        <lane id=":centre_13_0" index="0" speed="13.89" length="32.80" shape="-16.40,-4.80 16.40,-4.80"/>
        <lane id=":centre_13_1" index="1" speed="13.89" length="32.80" shape="-16.40,-1.60 16.40,-1.60"/>
    </edge>
    <edge id=":centre_15" function="internal">
        <lane id=":centre_15_0" index="0" speed="11.24" length="5.01" shape="-16.40,-1.60 -11.44,-0.89"/>
    </edge>
    <edge id=":centre_19" function="internal">
        <lane id=":centre_19_0" index="0" speed="11.24" length="24.02" shape="-11.44,-0.89 -8.53,-0.47 -2.90,2.90 0.47,8.53 1.60,16.40"/>
    </edge>

    <edge id="east" from="east" to="centre" priority="-1">
        <lane id="east_0" index="0" speed="13.89" length="400.00" shape="416.40,4.80 16.40,4.80"/>
        <lane id="east_1" index="1" speed="13.89" length="400.00" shape="416.40,1.60 16.40,1.60"/>
    </edge>
    <edge id="east.exit" from="centre" to="east" priority="-1">
        <lane id="east.exit_0" index="0" speed="13.89" length="400.00" shape="16.40,-4.80 416.40,-4.80"/>
        <lane id="east.exit_1" index="1" speed="13.89" length="400.00" shape="16.40,-1.60 416.40,-1.60"/>
    </edge>
    <edge id="north" from="north" to="centre" priority="-1">
        <lane id="north_0" index="0" speed="13.89" length="400.00" shape="-4.80,416.40 -4.80,16.40"/>
        <lane id="north_1" index="1" speed="13.89" length="400.00" shape="-1.60,416.40 -1.60,16.40"/>
    </edge>
    <edge id="north.exit" from="centre" to="north" priority="-1">
        <lane id="north.exit_0" index="0" speed="13.89" length="400.00" shape="4.80,16.40 4.80,416.40"/>
        <lane id="north.exit_1" index="1" speed="13.89" length="400.00" shape="1.60,16.40 1.60,416.40"/>
    </edge>
    <edge id="south" from="south" to="centre" priority="-1">
        <lane id="south_0" index="0" speed="13.89" length="400.00" shape="4.80,-416.40 4.80,-16.40"/>
        <lane id="south_1" index="1" speed="13.89" length="400.00" shape="1.60,-416.40 1.60,-16.40"/>
    </edge>
    <edge id="south.exit" from="centre" to="south" priority="-1">
        <lane id="south.exit_0" index="0" speed="13.89" length="400.00" shape="-4.80,-16.40 -4.80,-416.40"/>
        <lane id="south.exit_1" index="1" speed="13.89" length="400.00" shape="-1.60,-16.40 -1.60,-416.40"/>
    </edge>
    <edge id="west" from="west" to="centre" priority="-1">
        <lane id="west_0" index="0" speed="13.89" length="400.00" shape="-416.40,-4.80 -16.40,-4.80"/>
        <lane id="west_1" index="1" speed="13.89" length="400.00" shape="-416.40,-1.60 -16.40,-1.60"/>
    </edge>
    <edge id="west.exit" from="centre" to="west" priority="-1">
        <lane id="west.exit_0" index="0" speed="13.89" length="400.00" shape="-16.40,4.80 -416.40,4.80"/>
        <lane id="west.exit_1" index="1" speed="13.89" length="400.00" shape="-16.40,1.60 -416.40,1.60"/>
    </edge>

    <tlLogic id="centre" type="static" programID="0" offset="0">
        <phase duration="36" state="GGGgrrrrGGGgrrrr"/>
        <phase duration="4"  state="yyyyrrrryyyyrrrr"/>
        <phase duration="5"  state="rrrrrrrrrrrrrrrr"/>
        <phase duration="36" state="rrrrGGGgrrrrGGGg"/>
        <phase duration="4"  state="rrrryyyyrrrryyyy"/>
        <phase duration="5"  state="rrrrrrrrrrrrrrrr"/>
    </tlLogic>

    <junction id="centre" type="traffic_light" x="0.00" y="0.00" incLanes="north_0 north_1 east_0 east_1 south_0 south_1 west_0 west_1" intLanes=":centre_0_0 :centre_1_0 :centre_1_1 :centre_16_0 :centre_4_0 :centre_5_0 :centre_5_1 :centre_17_0 :centre_8_0 :centre_9_0 :centre_9_1 :centre_18_0 :centre_12_0 :centre_13_0 :centre_13_1 :centre_19_0" shape="-6.40,16.40 6.40,16.40 6.68,13.34 7.51,10.84 8.90,8.90 10.84,7.51 13.34,6.68 16.40,6.40 16.40,-6.40 13.34,-6.68 10.84,-7.51 8.90,-8.90 7.51,-10.84 6.68,-13.34 6.40,-16.40 -6.40,-16.40 -6.68,-13.34 -7.51,-10.84 -8.90,-8.90 -10.84,-7.51 -13.34,-6.68 -16.40,-6.40 -16.40,6.40 -13.34,6.68 -10.84,7.51 -8.90,8.90 -7.51,10.84 -6.68,13.34" radius="10.00">
        <request index="0"  response="0000000000000000" foes="0000000001100000" cont="0"/>
        <request index="1"  response="1000000000000000" foes="1111100011100000" cont="0"/>
        <request index="2"  response="1000000010000000" foes="1111100011100000" cont="0"/>
        <request index="3"  response="1000011010000000" foes="1110011011100000" cont="1"/>
        <request index="4"  response="0000011000000000" foes="0000011000000000" cont="0"/>
        <request index="5"  response="0000111000001111" foes="1000111000001111" cont="0"/>
        <request index="6"  response="0000111000001111" foes="1000111000001111" cont="0"/>
        <request index="7"  response="0110111000001110" foes="0110111000001110" cont="1"/>
        <request index="8"  response="0000000000000000" foes="0110000000000000" cont="0"/>
        <request index="9"  response="0000000010000000" foes="1110000011111000" cont="0"/>
        <request index="10" response="1000000010000000" foes="1110000011111000" cont="0"/>
        <request index="11" response="1000000010000110" foes="1110000011100110" cont="1"/>
        <request index="12" response="0000000000000110" foes="0000000000000110" cont="0"/>
        <request index="13" response="0000111100001110" foes="0000111110001110" cont="0"/>
        <request index="14" response="0000111100001110" foes="0000111110001110" cont="0"/>
        <request index="15" response="0000111001101110" foes="0000111001101110" cont="1"/>
    </junction>
    <junction id="east" type="dead_end" x="416.40" y="0.00" incLanes="east.exit_0 east.exit_1" intLanes="" shape="416.40,0.00 416.40,-6.40 416.40,0.00"/>
    <junction id="north" type="dead_end" x="0.00" y="416.40" incLanes="north.exit_0 north.exit_1" intLanes="" shape="0.00,416.40 6.40,416.40 0.00,416.40"/>
    <junction id="south" type="dead_end" x="0.00" y="-416.40" incLanes="south.exit_0 south.exit_1" intLanes="" shape="0.00,-416.40 -6.40,-416.40 0.00,-416.40"/>
    <junction id="west" type="dead_end" x="-416.40" y="0.00" incLanes="west.exit_0 west.exit_1" intLanes="" shape="-416.40,0.00 -416.40,6.40 -416.40,0.00"/>

    <junction id=":centre_16_0" type="internal" x="-0.89" y="11.44" incLanes=":centre_3_0 south_0 south_1" intLanes=":centre_5_0 :centre_5_1 :centre_7_0 :centre_8_0 :centre_9_0 :centre_9_1 :centre_13_0 :centre_13_1 :centre_15_0"/>
    <junction id=":centre_17_0" type="internal" x="11.44" y="0.89" incLanes=":centre_7_0 west_0 west_1" intLanes=":centre_1_0 :centre_1_1 :centre_3_0 :centre_9_0 :centre_9_1 :centre_11_0 :centre_12_0 :centre_13_0 :centre_13_1"/>
    <junction id=":centre_18_0" type="internal" x="0.89" y="-11.44" incLanes=":centre_11_0 north_0 north_1" intLanes=":centre_0_0 :centre_1_0 :centre_1_1 :centre_5_0 :centre_5_1 :centre_7_0 :centre_13_0 :centre_13_1 :centre_15_0"/>
    <junction id=":centre_19_0" type="internal" x="-11.44" y="-0.89" incLanes=":centre_15_0 east_0 east_1" intLanes=":centre_1_0 :centre_1_1 :centre_3_0 :centre_4_0 :centre_5_0 :centre_5_1 :centre_9_0 :centre_9_1 :centre_11_0"/>

    <connection from="east" to="north.exit" fromLane="0" toLane="0" via=":centre_4_0" tl="centre" linkIndex="4" dir="r" state="o"/>
    <connection from="east" to="west.exit" fromLane="0" toLane="0" via=":centre_5_0" tl="centre" linkIndex="5" dir="s" state="o"/>
    <connection from="east" to="west.exit" fromLane="1" toLane="1" via=":centre_5_1" tl="centre" linkIndex="6" dir="s" state="o"/>
    <connection from="east" to="south.exit" fromLane="1" toLane="1" via=":centre_7_0" tl="centre" linkIndex="7" dir="l" state="o"/>
    <connection from="north" to="west.exit" fromLane="0" toLane="0" via=":centre_0_0" tl="centre" linkIndex="0" dir="r" state="O"/>
    <connection from="north" to="south.exit" fromLane="0" toLane="0" via=":centre_1_0" tl="centre" linkIndex="1" dir="s" state="O"/>
    <connection from="north" to="south.exit" fromLane="1" toLane="1" via=":centre_1_1" tl="centre" linkIndex="2" dir="s" state="O"/>
    <connection from="north" to="east.exit" fromLane="1" toLane="1" via=":centre_3_0" tl="centre" linkIndex="3" dir="l" state="o"/>
    <connection from="south" to="east.exit" fromLane="0" toLane="0" via=":centre_8_0" tl="centre" linkIndex="8" dir="r" state="O"/>
    <connection from="south" to="north.exit" fromLane="0" toLane="0" via=":centre_9_0" tl="centre" linkIndex="9" dir="s" state="O"/>
    <connection from="south" to="north.exit" fromLane="1" toLane="1" via=":centre_9_1" tl="centre" linkIndex="10" dir="s" state="O"/>
    <connection from="south" to="west.exit" fromLane="1" toLane="1" via=":centre_11_0" tl="centre" linkIndex="11" dir="l" state="o"/>
    <connection from="west" to="south.exit" fromLane="0" toLane="0" via=":centre_12_0" tl="centre" linkIndex="12" dir="r" state="o"/>
    <connection from="west" to="east.exit" fromLane="0" toLane="0" via=":centre_13_0" tl="centre" linkIndex="13" dir="s" state="o"/>
    <connection from="west" to="east.exit" fromLane="1" toLane="1" via=":centre_13_1" tl="centre" linkIndex="14" dir="s" state="o"/>
    <connection from="west" to="north.exit" fromLane="1" toLane="1" via=":centre_15_0" tl="centre" linkIndex="15" dir="l" state="o"/>

    <connection from=":centre_0" to="west.exit" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":centre_1" to="south.exit" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_1" to="south.exit" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":centre_3" to="east.exit" fromLane="0" toLane="1" via=":centre_16_0" dir="l" state="m"/>
    <connection from=":centre_16" to="east.exit" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":centre_4" to="north.exit" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":centre_5" to="west.exit" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_5" to="west.exit" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":centre_7" to="south.exit" fromLane="0" toLane="1" via=":centre_17_0" dir="l" state="m"/>
    <connection from=":centre_17" to="south.exit" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":centre_8" to="east.exit" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":centre_9" to="north.exit" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_9" to="north.exit" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":centre_11" to="west.exit" fromLane="0" toLane="1" via=":centre_18_0" dir="l" state="m"/>
    <connection from=":centre_18" to="west.exit" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":centre_12" to="south.exit" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":centre_13" to="east.exit" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_13" to="east.exit" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":centre_15" to="north.exit" fromLane="0" toLane="1" via=":centre_19_0" dir="l" state="m"/>
    <connection from=":centre_19" to="north.exit" fromLane="0" toLane="1" dir="l" state="M"/>

</net>
